"""The language models, as they are read and asked. `build/training` makes them.

Start at `models`, which opens those that score words: `recurrent`, `ngram` and `word_pairs`.
`key_models` opens those that judge keys before conversion: `kana_ngram` and `latin_words`.
"""
