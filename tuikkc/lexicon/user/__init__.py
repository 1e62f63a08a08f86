"""The user dictionary: its entries, its files, other input methods' formats, and look-up.

Start at `dictionary`. It keeps each list of entries in a `wordlist`, which is compiled to a
`lookup_table` with every `inflection`. `exchange` reads and writes other programs' files.
"""

from tuikkc.lexicon.user.dictionary import UserDictionary
from tuikkc.lexicon.user.entry import Entry

__all__ = ["Entry", "UserDictionary"]
