"""The input method as a state machine: keys in, view out. It knows no terminal.

Start at `method`. `keymap` turns a key into an action, and `dispatch` gives that to the module of
the state: `idle`, `composing`, `choosing` or `converting`. They change the `session`.
"""
