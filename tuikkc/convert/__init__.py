"""Kana-kanji conversion. It knows nothing of the user, and takes their words and models as plug-ins.

Start at `sentence_converter`. `lattice` lists the words, `decoder` searches them, `scorer` prices
each step and `second_pass` ranks the best paths again. `phrases` and `candidates` make what the
user edits, and `completer` the right pane. `keystrokes/` finds Latin words and slips.
"""
