"""Terminal front ends, and what they share.

editor/ is the full-screen editor, wrap/ gives any program Japanese input, and line_prompt.py is
`--line`. Start with widget.py, which joins the input method to prompt_toolkit. panes.py,
floating_panes.py and status.py make styled lines without prompt_toolkit, so wrap can use them.
"""
