"""Characters and keys, below any knowledge of words.

Start at `composer`, which keeps the keys beside the kana that a `romaji_table` gives for them.
`encoding` reads text files as people save them, and `width` measures text on a terminal.
"""
