"""The settings. Start at `schema`, which lists them; `toml_file` reads and checks the user's file,
and `key_table` gives the romaji or kana table that they choose.
"""
