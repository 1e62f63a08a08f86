"""Kana-kanji conversion. The user's own words and models come from outside, as plug-ins.

Start at `sentence_converter`. `lattice` lists the words, `decoder` searches them, `estimator`
picks the steps that `scorer` prices, and `second_pass` ranks the best paths again. `phrases` and
`candidates` make what the user edits, and `completer` the right pane. `keystrokes/` finds Latin
words and slips.
"""
