"""Reading the translations from a gettext .po file.

The .po file is read as it is, so an edit shows at the next start, with nothing to compile.
Importing a library for this would take longer than all the rest of `tuikkc --help`.
"""

import re

_STRINGS = r'((?:".*"\n)+)'  # a text may be continued over several lines
_ENTRY = re.compile(
    rf"(#, fuzzy.*\n(?:#.*\n)*)?msgid {_STRINGS}(?:msgid_plural (?:\".*\"\n)+)?"
    rf"msgstr(?:\[0\])? {_STRINGS}"
)
_ESCAPES = {"n": "\n", "t": "\t"}


def translations(source: str) -> dict[str, str]:
    """English text -> translation. The header, and empty or fuzzy entries, are left out."""
    entries = _ENTRY.findall(source + "\n")
    pairs = ((_text(english), _text(other)) for fuzzy, english, other in entries if not fuzzy)
    return {english: other for english, other in pairs if english and other}


def _text(strings: str) -> str:
    text = strings[1:-2].replace('"\n"', "")
    if "\\" in text:
        return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)
    return text
