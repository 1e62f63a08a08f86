"""The command line, with one module for each command.

Start at `main`, which imports only the command that was asked for. `options` has the shared flags.
"""
