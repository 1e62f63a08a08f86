"""Finding the encoding of a Japanese text file, and writing text back the same way."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, takewhile
from pathlib import Path
from typing import IO

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.text.jis import FAILED, JIS_X_0213, decode_marking, incremental_decoder

_BOMS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16's mark, which it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SHIFT_JIS_LABEL = re.compile("s(hift)?[-_]?jis|932$(?<!51932)|31j|ms_kanji", re.IGNORECASE)
_EUC_JP_LABEL = re.compile("euc.*(jp|jis|japanese)|51932", re.IGNORECASE)
# The bytes show these encodings more surely than a label does. The last three are Python's own.
_NEEDLESS_LABEL = re.compile("utf|ascii|jis|2022.?jp|5022|escape|punycode|idna", re.IGNORECASE)
# <meta charset="…">, <?xml encoding="…"?>, and the `coding: …` of Emacs, Python and Ruby.
_DECLARATION = re.compile(rb"""(?:charset *=|coding *[:=]) *["']?([\w.-]{2,40})""", re.IGNORECASE)
_SAMPLE = 1 << 16
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]|\x1b(?:\$[@B(]|\(I)")
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1b"))
_KANA = "[\u3041-\u30ff]"
_HIRAGANA = "[\u3041-\u3093]"
_KANJI = "[\u4e00-\u9fff]"
# A failure, or what Python's cp932 makes of the bytes that Shift_JIS does not use.
_MISREAD = f"[{FAILED}\x80\uf8f0-\uf8f3]"


class NotText(TuikkcError):
    """A picture, a program or another file that was never meant to be read as text."""

    def __init__(self, name: str) -> None:
        super().__init__(_("{name} is a binary file, not text").format(name=name))


@dataclass(frozen=True)
class Decoded:
    text: str  # with its line ends as they are
    encoding: str = "utf-8"
    bom: bytes = b""
    data: bytes | None = field(default=None, repr=False, compare=False)

    def encode(self, text: str) -> bytes:
        """`text` as this file would hold it. Raises TuikkcError for a character it cannot hold."""
        if text == self.text and self.data is not None:
            return self.data
        if self.encoding.startswith("utf"):
            try:
                return self.bom + text.encode(self.encoding)
            except UnicodeEncodeError as error:
                raise self._lacks(text.count("\n", 0, error.start) + 1, text[error.start]) from None
        from tuikkc.text.reencode import Unwritable, reencode

        try:
            return reencode(text, self.encoding, self.text if self.data else "", self.data or b"")
        except Unwritable as error:
            raise self._lacks(error.line, error.character) from None

    def _lacks(self, line: int, character: str) -> TuikkcError:
        return TuikkcError(
            _("line {line}: {encoding} has no {character} (U+{code:04X})").format(
                line=line, encoding=self.encoding, character=character, code=ord(character)
            )
        )


def decode(data: bytes, name: str, *, lenient: bool = False) -> Decoded:
    """Read UTF-8, UTF-16, cp932, EUC-JP or ISO-2022-JP, whichever `data` is.

    With `lenient`, a few bad bytes become U+FFFD instead of failing the whole file.
    """
    encoding, bom = _detect(data, name, whole=True)
    text, encoding = _best_variant(data[len(bom) :], encoding)
    if (at := text.find(FAILED)) >= 0 and not lenient:
        line = unify_line_ends(text[:at]).count("\n") + 1
        message = _("{name}, line {line}: bytes that are not valid {encoding}")
        raise TuikkcError(message.format(name=name, line=line, encoding=encoding))
    return Decoded(text.replace(FAILED, "\ufffd"), encoding, bom, data)


def decode_labelled(data: bytes, charset: str | None, name: str) -> str:
    """The text of a mail or a web page, which says what its encoding is.

    The label settles what the bytes cannot: 珈琲 in Shift_JIS is also 獻琥 in EUC-JP. Labels are
    often stale, so it is not followed if the bytes are UTF-8, or are not valid in that encoding.
    """
    if charset and not data.startswith(tuple(_BOMS)) and not _is_utf8(data):
        text = _as_labelled(data, charset)
        if text is not None and not _is_garbled(text, data):
            return text
    return decode(data, name, lenient=True).text


def declared_charset(data: bytes) -> str | None:
    """The encoding that a page or a program names near its beginning."""
    label = _DECLARATION.search(data, 0, 2048)
    return label[1].decode() if label else None


def _is_utf8(data: bytes) -> bool:
    return FAILED not in decode_marking(data, "utf-8")


def _as_labelled(data: bytes, charset: str) -> str | None:
    if _EUC_JP_LABEL.search(charset):
        text = _best_variant(data, "euc_jis_2004" if _names_0213(charset) else "euc_jp")[0]
    elif _SHIFT_JIS_LABEL.search(charset):
        text = decode_marking(data, "shift_jis_2004" if _names_0213(charset) else "cp932")
    else:
        with suppress(LookupError, ValueError):
            return None if _NEEDLESS_LABEL.search(charset) else data.decode(charset)
        return None
    return None if re.search(_MISREAD, text) else text


def _is_garbled(text: str, data: bytes) -> bool:
    """Wrong labels may fit: あい in EUC-JP is ､｢､､ in Shift_JIS, and anything is Latin-1."""
    if re.search(_HIRAGANA, text):
        return False
    readings = (_attempt(data[:_SAMPLE], encoding, whole=False) for encoding in ("euc_jp", "cp932"))
    return any(
        FAILED not in other and _count(_HIRAGANA, other) > max(2, _count(_KANJI, other) / 5)
        for other in readings
    )


def _names_0213(charset: str) -> bool:
    return "2004" in charset or "0213" in charset


def _best_variant(data: bytes, encoding: str) -> tuple[str, str]:
    """The text, with FAILED for bad bytes, and its encoding: JIS X 0213 only if that reads more."""
    text = decode_marking(data, encoding)
    if FAILED in text and (newer := JIS_X_0213.get(encoding)):
        other = decode_marking(data, newer)
        if other.count(FAILED) < text.count(FAILED):
            return other, newer
    return text, encoding


def read_text(path: Path) -> str:
    """The text of a file in any of the encodings, with each line end made \\n."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise TuikkcError(f"{path}: {strerror(error)}") from None
    return unify_line_ends(decode(data, str(path)).text)


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decode_lines(stream: IO[bytes], name: str = "") -> Iterator[str]:
    """The lines of a stream, without their ends, each as soon as it has arrived."""
    return chain.from_iterable(decode_arrivals(stream, name))


def decode_arrivals(stream: IO[bytes], name: str = "") -> Iterator[list[str]]:
    """The same lines, in lists of those that arrived together."""
    name = name or _("standard input")
    newlines = io.IncrementalNewlineDecoder(None, translate=True)

    def arrivals() -> Iterator[list[str]]:
        pieces: list[str] = []
        for text in _decode_chunks(stream, name):
            *ended, rest = newlines.decode(text).split("\n")
            if ended:
                yield ["".join(pieces) + ended[0], *ended[1:]]
                pieces.clear()
            pieces.append(rest)
        if newlines.decode("", final=True) or any(pieces):
            yield ["".join(pieces)]

    done = 0
    for lines in arrivals():
        good = list(takewhile(lambda line: FAILED not in line, lines))
        yield good
        done += len(good)
        if len(good) < len(lines):
            message = _("{name}, line {line}: bytes that are not text in its encoding")
            raise TuikkcError(message.format(name=name, line=done + 1))


def _decode_chunks(stream: IO[bytes], name: str) -> Iterator[str]:
    read = getattr(stream, "read1", stream.read)
    held = b""
    # ASCII tells nothing, so the decision waits for the first whole line that holds more.
    while chunk := read(_SAMPLE):
        held += chunk
        if len(held) < _SAMPLE and b"\n" not in chunk and b"\r" not in chunk:
            continue
        end = max(held.rfind(b"\n"), held.rfind(b"\r")) + 1 or len(held)
        if b"\0" in held or _BEYOND_ASCII.search(held, 0, end):
            break
        yield held[:end].decode("ascii")
        held = held[end:]
    encoding, bom = _detect(held, name, whole=not chunk)
    decoder = incremental_decoder(_best_variant(held[len(bom) :], encoding)[1], mixed=True)
    yield decoder.decode(held[len(bom) :])
    while chunk and (chunk := read(_SAMPLE)):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)


def _count(pattern: str, text: str) -> int:
    return len(re.findall(pattern, text))


def _attempt(sample: bytes, encoding: str, whole: bool) -> str:
    return incremental_decoder(encoding).decode(sample, final=whole)


def _detect(data: bytes, name: str, *, whole: bool) -> tuple[str, bytes]:
    """The encoding and the byte-order mark. Without `whole`, `data` may end inside a character."""
    for bom, marked in _BOMS.items():
        if data.startswith(bom):
            return marked, bom
    head = data[:_SAMPLE]
    if b"\0" in head and (wide := _unmarked_utf16(head)):
        return wide, b""
    controls = len(head) - len(head.translate(None, _CONTROLS))
    if controls > len(head) / 10 and (b"\0" in head or controls > 20):
        raise NotText(name)
    first = _BEYOND_ASCII.search(data)
    if not first:
        return "utf-8", b""
    sample = data[first.start() : first.start() + _SAMPLE]
    if sample.isascii():
        return "iso2022_jp", b""
    whole = whole and first.start() + _SAMPLE >= len(data)
    if encoding := _eight_bit(sample, whole) or _unmarked_utf16(head):
        return encoding, b""
    if b"\0" in head:
        raise NotText(name)
    message = _("{name} is not text in UTF-8, UTF-16, Shift_JIS, EUC-JP or ISO-2022-JP")
    raise TuikkcError(message.format(name=name))


def _unmarked_utf16(sample: bytes) -> str | None:
    """UTF-16 without a byte-order mark: the byte order that gives much ASCII or kana, if any."""
    for encoding in ("utf-16-le", "utf-16-be"):
        text = _attempt(sample, encoding, whole=False)
        usual = _count("[\t\n\r -~\u3000-\u30ff\uff01-\uff9f]", text)
        if usual > len(text) / 4 and _count(f"[\0-\x08\ufffd{FAILED}]", text) <= len(text) / 100:
            return encoding
    return None


def _eight_bit(sample: bytes, whole: bool) -> str | None:
    utf8 = _attempt(sample, "utf-8", whole)
    faults = utf8.count(FAILED)
    # Slightly damaged UTF-8 is often valid cp932 (縺薙ｓ), so it must be recognised first.
    if not faults or _count(_KANA, utf8) + _count(_KANJI, utf8) / 4 > faults:
        return "utf-8"
    euc = incremental_decoder("euc_jp", mixed=True).decode(sample, final=whole)
    sjis = _attempt(sample, "cp932", whole)
    euc_faults, sjis_faults = euc.count(FAILED), _count(_MISREAD, sjis)
    # cp932's half-width katakana also read as EUC-JP, as kanji with never a kana among them.
    half_width = _count("[\uff61-\uff9f]", sjis)
    only_half_width = half_width >= 6 and half_width == _count("[^\0-\x7f]", sjis)
    if not euc_faults and not (only_half_width and not _count(_KANA, euc)):
        return "euc_jp"
    # In a Western code page, an accented letter and the next one read as a rare kanji.
    if not sjis_faults and re.search(rb"[\x81-\x9f]|[\xa1-\xdf]{2}", sample):
        return "cp932"
    if _count(_KANA, euc) > 5 * euc_faults:
        return "euc_jp"
    return "cp932" if _count(_KANA, sjis) > 5 * sjis_faults else None
