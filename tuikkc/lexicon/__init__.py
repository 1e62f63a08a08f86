"""Words and their readings.

Start at `word` for the types, then `system` for the compiled dictionary. `kanji`, `align` and
`mixed` find words by any mixture of kanji and kana. `user/` is the user dictionary.
"""
