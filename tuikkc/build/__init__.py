"""Making the data that the product reads.

Start at `__main__`, which compiles the `system_lexicon` from `mozc`'s dictionary and `added_words`;
`hook` runs it at install. `training/` makes the models. `kanji_table`, `joyo_table` and `numbers`
each write one committed table.
"""
