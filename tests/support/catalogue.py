"""The messages in the code, as Babel extracts them, and the Japanese catalogue.

`python tests/support/catalogue.py` brings ja.po up to date with the code: new messages get an
empty translation to fill in, and messages that are gone are dropped.
"""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).parents[2] / "tuikkc"
PO_FILE = PACKAGE / "messages" / "ja.po"


def extracted():
    """(file, message) pairs. A message with a plural is a pair of texts."""
    keywords = {"_": None, "N_": None, "ngettext": (1, 2)}
    return [(found[0], found[2]) for found in extract_from_dir(PACKAGE, keywords=keywords)]


def japanese():
    with PO_FILE.open("rb") as file:
        return read_po(file, abort_invalid=True)


def updated():
    old = japanese()
    new = Catalog("ja", fuzzy=False)
    for path, message in extracted():
        known = old.get(message)
        text = known.string if known else ""
        if isinstance(message, tuple) == isinstance(text, str):  # it has gained or lost a plural
            text = (text,) if isinstance(text, str) else text[0]
        comments = known.user_comments if known else ()
        new.add(message, text, locations=[(path, None)], user_comments=comments)
    return new


def save(catalogue):
    """Keeps the header as it is written. Babel's own has dates, which change at every run."""
    header = PO_FILE.read_bytes().partition(b"\n\n")[0]
    with PO_FILE.open("wb") as file:
        file.write(header + b"\n\n")
        write_po(file, catalogue, width=0, include_lineno=False, omit_header=True)


if __name__ == "__main__":
    save(updated())
