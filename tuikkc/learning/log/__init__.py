"""The log of confirmations, from which all that is learned derives.

Start at `records` for what a line holds, and at `log_file` for how it is written and read.
"""
