"""What counts as a Latin word inside Japanese text."""

import re

MARKS = ".-_/:@'+#=&"  # those that may stand between the letters and digits of one word

# A letter first, and no mark at the end but those of C++ and C#: vim, EC2, utf-8, README.md.
LATIN_WORD = re.compile(
    rf"[A-Za-z][A-Za-z0-9]*(?:[{re.escape(MARKS)}]{{1,3}}[A-Za-z0-9]+)*(?:\+\+|#)?"
)
