"""Keeping text from files and users from acting on a terminal."""

import re

# C0 and C1 controls, line separators, bidirectional overrides, and the lone surrogates that stand
# for undecodable bytes in file names.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str, replacement: str = "?") -> str:
    """`text` on one line, with each control character replaced."""
    return _UNSAFE.sub(replacement, text)
