"""One spelling for text that looks the same, whichever system saved it."""

import re
import unicodedata
from functools import lru_cache

# Colours, cursor moves, window titles and the like, as in a saved terminal session.
_ESCAPE_SEQUENCE = re.compile(
    r"\x1b(?:\[[0-?]*+[ -/]*+[@-~]|[\]PX^_][^\x07\x1b\n]*+(?:\x07|\x1b\\)|[ -/]*+[0-~])"
)
_MARKS = "\u0300-\u036f\u3099\u309a"
_UNSEEN = "\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ud800-\udfff"
_BLANK = "\0-\t\v-\x1f\x7f-\xa0\u2028\u2029\ufffd"
_HALF_WIDTH = "\uff61-\uff9f"
# PDFs often name a glyph by a look-alike: the radical ⽔ for 水, or the vertical ︒ for 。.
_GLYPH_FORMS = "\u2e80-\u2fd5\ufb00-\ufb06\ufe10-\ufe19\ufe30-\ufe48"
# Those that NFKC leaves alone, or takes to ASCII or to an old form.
_USUAL_FORMS = str.maketrans(
    "⺠⻁⻄⻑⻘⻝⻤⻨⻩⻫⻭⻯⻲⼾︵︶︕︖︙", "民虎西長青食鬼麦黄斉歯竜亀戸（）！？…"
)
_ANY_OF_THEM = re.compile(f"[{_MARKS}{_UNSEEN}{_BLANK}{_HALF_WIDTH}{_GLYPH_FORMS}]")
# The same JIS character is one of these from cp932 and the other from EUC-JP or ISO-2022-JP.
_WINDOWS_FORMS = {"\uff5e": "\u301c", "\uff0d": "\u2212", "\u2225": "\u2016"}


def normalise(text: str) -> str:
    """Compose kana, widen half-width ones, and remove controls. The number of lines stays."""
    for windows, standard in _WINDOWS_FORMS.items():
        text = text.replace(windows, standard)
    if not _ANY_OF_THEM.search(text):
        return text
    text = _ESCAPE_SEQUENCE.sub("", text)
    text = re.sub(f"[{_UNSEEN}]", "", text)
    text = re.sub(f"[{_BLANK}]", " ", text)
    text = re.sub(f"[{_HALF_WIDTH}{_GLYPH_FORMS}]+", lambda run: _widened(run[0]), text)
    # Not NFC throughout, which would also turn the 神 (U+FA19) of a name into the common one.
    if re.search(f"[{_MARKS}]", text):
        text = re.sub(f"[^\n\uf900-\ufaff][{_MARKS}]{{1,4}}", lambda c: _composed(c[0]), text)
    return text


@lru_cache(4096)
def _widened(run: str) -> str:
    wide = unicodedata.normalize("NFKC", run.translate(_USUAL_FORMS))
    return wide.replace("\u3099", "゛").replace("\u309a", "゜")  # marks that found no kana


@lru_cache(4096)
def _composed(characters: str) -> str:
    return unicodedata.normalize("NFC", characters)
