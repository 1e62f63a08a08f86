"""Aozora Bunko's notation, which sites for novels also use: 蓮池《はすいけ》, ［＃notes］."""

import re

from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

_LEGEND = re.compile(r"^-{20,}\n[【［《].*(?:\n(?!-{20}).*){0,60}\n-{20,}$", re.MULTILINE)
_COLOPHON = re.compile(r"\n(?:底本[：:]|［＃本文終わり］)")
_MISSING_CHARACTER = re.compile(r"※［＃([^［］\n]{0,200})］")
_NOTE = re.compile(r"［＃[^［］\n]{0,500}］")
_STRESS = re.compile(r"《《([^《》\n]{1,100})》》")
_RUBY = re.compile(r"《([^《》\n]{1,50})》")
# Without a bar to mark its start, ruby stands over the run of one kind of character before it.
# These match the text reversed.
_MARKED_BASE = re.compile(r"[^｜|]+(?=[｜|])")
_KANJI_BASE = re.compile(f"[{KANJI}ヶ〓]+")
_OTHER_BASE = re.compile(f"[{KATAKANA}ー]+|[{HIRAGANA}]+|[A-Za-zＡ-Ｚａ-ｚ]+|")
_KANA = re.compile(f"[{HIRAGANA}{KATAKANA}ー\u3099\u309a\uff66-\uff9f]+")
_LONGEST_BASE = 30


def read_aozora(text: str) -> tuple[str, list[tuple[str, str]]]:
    """The text, with each line in its place, and its ruby. 映画《月の港》 is no ruby, and stays."""
    if "《" not in text and "［＃" not in text and "青空文庫" not in text[-1000:]:
        return text, []
    legend = _LEGEND.search(text, 0, 5000)
    if legend:
        text = text[: legend.start()] + "\n" * legend[0].count("\n") + text[legend.end() :]
    colophon = _COLOPHON.search(text, max(0, len(text) - 10_000))
    published = bool(legend or (colophon and "青空文庫" in text[-1000:]))
    if published and colophon:
        text = text[: colophon.start() + 1]
    text = _MISSING_CHARACTER.sub(_character, text)
    text = _NOTE.sub("", _NOTE.sub("", text))  # a note may quote another
    pieces = _RUBY.split(_STRESS.sub(r"\1", text))
    ruby = []
    for at in range(1, len(pieces), 2):
        before, reading = pieces[at - 1], pieces[at]
        backwards = before[: -_LONGEST_BASE - 1 : -1].partition("\n")[0]
        if base := _MARKED_BASE.match(backwards):
            pieces[at - 1] = before[: -base.end() - 1] + base[0][::-1]
        elif published:
            base = _KANJI_BASE.match(backwards) or _OTHER_BASE.match(backwards)
        elif _KANA.fullmatch(reading):
            base = _KANJI_BASE.match(backwards)
        if base:
            ruby.append((base[0][::-1], reading))
        pieces[at] = "" if base else f"《{reading}》"
    return "".join(pieces), [pair for pair in ruby if "〓" not in pair[0]]


def _character(note: re.Match[str]) -> str:
    """The character that a note gives by its Unicode or JIS X 0213 number."""
    try:
        if code := re.search(r"U\+([0-9A-Fa-f]{4,5})", note[1]):
            character = chr(int(code[1], 16))
            return character if character.isprintable() else "〓"
        if code := re.search(r"(?<![\d-])([12])-(\d\d?)-(\d\d?)(?![\d-])", note[1]):
            plane = b"\x8f" if code[1] == "2" else b""
            return (plane + bytes([0xA0 + int(code[2]), 0xA0 + int(code[3])])).decode(
                "euc_jis_2004"
            )
    except ValueError:
        pass
    return "〓"
