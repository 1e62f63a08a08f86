"""An index that finds the strings of unanalysed text by their readings.

Start at `document_index`. `matcher` walks the `suffix_array` a kana at a time. `substrings` gives
the matches to the decoder as words, and `continuations` gives them to the left pane as rows.
"""
