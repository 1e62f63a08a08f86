"""EUC-JP and ISO-2022-JP as Windows writes them (CP51932 and CP50221), which Python lacks.

Windows fills rows that JIS X 0208 leaves empty: row 13 has ① and ㈱, and rows 89 to 92 have IBM's
kanji, such as 髙 and 﨑. JIS X 0213 puts other kanji in rows 89 to 92 (郄 where Windows has 髙), so
we read a file as JIS X 0213 only if it has codes that Windows does not.
"""

import codecs
import re
from contextlib import suppress
from functools import cache

# No decoder yields a lone surrogate, so this marks bytes that could not be read, and nothing else.
FAILED = "\udfff"

ASCII, _ROMAN, _KANA, _KANJI, _SUPPLEMENT = b"\x1b(B", b"\x1b(J", b"\x1b(I", b"\x1b$B", b"\x1b$(D"
ESCAPE = re.compile(rb"\x1b(?:\([BJI]|\$[@B]|\$\([DOPQ])")
JIS_X_0213 = {"euc_jp": "euc_jis_2004", "iso2022_jp": "iso2022_jp_2004"}

_WINDOWS_ROWS = (13, 89, 90, 91, 92)
# Windows' names for characters that JIS X 0208 has under other names: ～ is its 〜.
_STANDARD_FORMS = str.maketrans("～－∥￠￡￢", "〜−‖¢£¬")


def decode_marking(data: bytes, encoding: str) -> str:
    """The text, with FAILED in place of the bytes that are not valid."""
    if encoding == "iso2022_jp_2004":  # Python's codec lacks the older escapes
        data = re.sub(rb"\x1b\$(?:[@B]|\(O)", b"\x1b$(Q", data).replace(_ROMAN, ASCII)
    return incremental_decoder(encoding).decode(data, final=True)


def incremental_decoder(encoding: str, *, mixed: bool = False) -> codecs.IncrementalDecoder:
    """`mixed` is for a stream, which may show that it is JIS X 0213 only after it has begun."""
    if encoding == "euc_jp":
        return codecs.getincrementaldecoder(encoding)("tuikkc.mixed" if mixed else "tuikkc.windows")
    if encoding == "iso2022_jp":
        return codecs.getincrementaldecoder("iso2022_jp_ext")("tuikkc.windows")
    return codecs.getincrementaldecoder(encoding)("tuikkc.mark")


class LineEncoder:
    """Encodes new lines for a file, with no more extensions than they need or the file has."""

    def __init__(self, encoding: str, data: bytes) -> None:
        self._encoding = encoding
        self._has_supplement = (b"\x8f" if encoding == "euc_jp" else _SUPPLEMENT) in data

    def encode(self, line: str, state: bytes = ASCII) -> bytes:
        """`state` is the escape in force before the line. Raises UnicodeEncodeError."""
        if self._encoding == "euc_jp":
            return b"".join(map(self._euc, line))
        if self._encoding != "iso2022_jp":
            return (ASCII if state != ASCII else b"") + line.encode(self._encoding)
        pieces = []
        for escape, code in [*map(self._iso, line), (ASCII, b"")]:
            pieces.append(code if escape == state else escape + code)
            state = escape
        return b"".join(pieces)

    def _euc(self, character: str) -> bytes:
        windows = _windows_codes().get(character)
        try:
            code = character.translate(_STANDARD_FORMS).encode("euc_jp")
        except UnicodeEncodeError:
            if windows:
                return windows
            raise
        # 彅 is both in JIS X 0212, which Windows cannot read, and among IBM's kanji.
        return windows if windows and len(code) == 3 and not self._has_supplement else code

    def _iso(self, character: str) -> tuple[bytes, bytes]:
        code = self._euc(character)
        seven_bit = bytes(byte & 0x7F for byte in code)
        if len(code) == 1:
            return ASCII if character.isascii() else _ROMAN, code  # ¥ and ‾ are not ASCII
        if code[0] == 0x8E:
            return _KANA, seven_bit[1:]
        if code[0] != 0x8F:
            return _KANJI, seven_bit
        if not self._has_supplement:  # RFC 1468 does not allow JIS X 0212
            raise UnicodeEncodeError(self._encoding, character, 0, 1, "not in JIS X 0208")
        return _SUPPLEMENT, seven_bit[1:]


@cache
def _windows_characters() -> dict[bytes, str]:
    """By their EUC codes. cp932 has the same rows, so each is looked up there."""
    characters = {}
    for row in _WINDOWS_ROWS:
        for cell in range(1, 95):
            lead, trail = divmod((row - 1) * 94 + cell - 1, 188)
            code = [lead + (0x81 if lead < 0x1F else 0xC1), trail + (0x40 if trail < 63 else 0x41)]
            with suppress(UnicodeDecodeError):
                characters[bytes([0xA0 + row, 0xA0 + cell])] = bytes(code).decode("cp932")
    return characters


@cache
def _windows_codes() -> dict[str, bytes]:
    return {character: code for code, character in _windows_characters().items()}


def _read_as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    code = error.object[error.start : error.start + 2]
    if error.encoding != "euc_jp" and code.isascii():
        code = bytes(byte | 0x80 for byte in code)
    if character := _windows_characters().get(code):
        return character, error.start + 2
    # Pass over the whole character, or its second byte would spoil all the kanji after it.
    size = 3 if code.startswith(b"\x8f") else 2
    whole = re.fullmatch(
        rb"[\x8f\xa1-\xfe][\xa1-\xfe]+", error.object[error.start : error.start + size]
    )
    return FAILED, error.start + len(whole[0]) if whole else error.end


def _read_as_either(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    character, end = _read_as_windows(error)
    if character == FAILED:
        with suppress(UnicodeDecodeError):
            character = error.object[error.start : end].decode("euc_jis_2004")
    return character, end


codecs.register_error("tuikkc.mark", lambda error: (FAILED, error.end))
codecs.register_error("tuikkc.windows", _read_as_windows)
codecs.register_error("tuikkc.mixed", _read_as_either)
