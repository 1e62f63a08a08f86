"""Damaged and hostile files, made from the sound ones of `support.documents`."""

import io
import re
import zipfile

from support.documents import written, zipped

from tuikkc.documents.formats.extract import extract
from tuikkc.errors import TuikkcError
from tuikkc.text.printable import printable

SENTENCES = [f"{word}の橋を渡った。" for word in ("霧ヶ窪", "𠮷野", "髙木", "ガラス", "朝", "夜")]
_PIECES = [
    *"\n\r\t\x1b\0 あ漢ｶﾞ\u3099\u2028｜《》[](){}<>*`|#-:;,=~_/\\$%&\"'@!+.^",
    *("\n\n", "    ", "$$", "```", "<!--", "<![", "&#10;", "&#xD800;", "\\ud800", "_xD800_"),
    *(
        "<ruby>",
        "<rb>",
        "<rt>",
        "<rtc>",
        "</ruby>",
        "<pre>",
        "<sup>",
        "<rPh>",
        "［＃",
        "※",
        "U+000A",
    ),
    *("\\ruby{", "\\begin{align}", "\\def", "\\verb", "\\color", ".. ", "::", "#+begin_src", "* "),
    *("-1", "99999999999", "null", "=?x?B?あ?=", "Content-Type: multipart/mixed; boundary=A\n"),
    *("09:00 ", "2026.04.01 水曜日\n", "charset=", "\x1b$B", "\x1b(I"),
]
_TOKEN = re.compile(rb"<[^<>]*>|\w+|[\x80-\xff]{3}|.", re.DOTALL)


def mutated(name, chance):
    """In an archive, one part is changed as a rule, so that the damage gets past the checksums."""
    data = written(name, SENTENCES)
    if data.startswith(b"PK") and chance.random() < 0.85:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = {part: archive.read(part) for part in archive.namelist()}
        part = chance.choice(list(parts))
        return zipped(parts | {part: _changed(parts[part], chance)})
    return _changed(data, chance)


def _changed(data, chance):
    tokens = _TOKEN.findall(data)
    for _ in range(chance.choice([1, 1, 2, 5, 30])):
        at, length = chance.randrange(len(tokens) + 1), chance.choice([0, 0, 1, 1, 3, 20])
        other = chance.randrange(len(tokens) + 1)
        (piece,) = chance.choices(
            [
                chance.choice(_PIECES).encode(),
                b"".join(tokens[other : other + chance.choice([1, 2, 10])]),
                chance.randbytes(1),
                b"",
            ],
            [10, 10, 1, 4],
        )
        tokens[at : at + length] = [piece * chance.choice([1] * 30 + [2, 3, 300])]
    return b"".join(tokens)


def check(path):
    """Whether the file gave text. Fails unless that text, or else the message, is safe to show."""
    try:
        document = extract(path)
    except TuikkcError as error:
        assert path.name in str(error) and printable(str(error)) == str(error)
        return False
    lines = document.text.split("\n")
    assert len(lines) == len(document.lines) and min(document.lines) > 0
    assert all(printable(line) == line for line in [*lines, *document.warnings])
    return True
