"""Japanese input for any terminal program, which runs on a pty of its own.

    terminal -> input_parser -> router -> keyboard -> program
    program -> output_scanner -> split_screen -> terminal_display -> terminal

Start with `router`, which decides where each key goes; `relay` only moves the bytes.
`terminal_display` shows the composition: `at_cursor` lays it out and `overlay` paints it, over a
screen that `model` remembers. Where that screen is not known, or with `layout = "fixed"`, the
composition goes in a `band` below the program.
"""
