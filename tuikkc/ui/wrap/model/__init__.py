"""What the terminal's screen holds, so that it can be put back after we have drawn over it.

Start with `mirror`, which keeps the output that has gone to the terminal until there is time to
read it. `emulator` parses that output and drives `grid`, a pyte screen that also knows what it
does not know. `cells` has the rows and their colours.
"""
