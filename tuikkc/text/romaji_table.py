"""The tables that turn keys into kana: our romaji, the JIS kana layout, and a user's own."""

import json
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from tuikkc.built_files import find, unusable
from tuikkc.text.romaji_rules import Row, Table

# Written when the package is built: importing romkan2 would take a seventh of the start.
ROMKAN = find("text/romkan.json")

# Typed twice, these give っ. ("nn" is ん, and "ww" waits for a vowel so that "www" stays.)
DOUBLING = frozenset("bcdfghjklmpqrstvxyz")

# Each stands for five rows: kyき is kya きゃ, kyi きぃ and so on; twと is twa とぁ and so on.
_GLIDES = (
    "kyき gyぎ syし zyじ jyじ tyち cyち dyぢ nyに hyひ byび pyぴ myみ ryり fyふ vyゔ thて dhで"
)
_SMALL_VOWELS = "twと dwど kwく gwぐ swす zwず qwく hwふ fwふ"
_ROWS = """
    vuゔ vaゔぁ viゔぃ veゔぇ voゔぉ  caか ciし cuく ceせ coこ  qaくぁ qiくぃ quく qeくぇ qoくぉ
    tsaつぁ tsiつぃ tseつぇ tsoつぉ  whaうぁ whiうぃ whuう wheうぇ whoうぉ  wuう yeいぇ sheしぇ
    t'iてぃ t'uとぅ t'yuてゅ d'iでぃ d'uどぅ d'yuでゅ hwyuふゅ  wyiゐ wyeゑ
    xyiぃ xyeぇ xkaヵ xkeヶ  nnん xnん
    zh← zj↓ zk↑ zl→ z.… z,‥ z/・ z-〜 z[『 z]』
"""
# Every table gets these, on the keys that it has no other use for.
_PUNCTUATION = "[「 ]」 ~〜 ?？ !！ (（ )） {｛ }｝ ,、 .。 /・"

# JIS X 6002, by what a terminal receives from a Japanese keyboard. The keys of ろ and ー both
# send \, so ー is on its shifted key. Shift+0 sends ~ or nothing, so を is also Shift+^.
_JIS_KANA = r"""
    1ぬ 2ふ 3あ 4う 5え 6お 7や 8ゆ 9よ 0わ -ほ ^へ |ー ¥ー
    qた wて eい rす tか yん uな iに oら pせ @゛ [゜
    aち sと dし fは gき hく jま kの lり ;れ :け ]む
    zつ xさ cそ vひ bこ nみ mも ,ね .る /め \ろ _ろ
    #ぁ $ぅ %ぇ &ぉ 'ゃ (ゅ )ょ ~を Eぃ Zっ {「 }」 <、 >。 ?・
"""
_COMBINING = {"゛": "\u3099", "゜": "\u309a"}
_USUAL_SHARE = 0.9  # of a table's rows are ours, if it is ordinary romaji with a few changes


@cache
def table(punctuation: str = "、。", slash: str = "・") -> Table:
    """Our romaji. Rows come in the order of preference: a kana's usual spelling is its first."""
    return Table(_punctuated(_romaji_rows(), punctuation, slash), is_usual=True)


def kana_table(punctuation: str = "、。", slash: str = "・") -> Table:
    rows = [Row(row[0], row[1]) for row in _JIS_KANA.split()]
    return own_table(rows, punctuation, slash)


def own_table(rows: list[Row], punctuation: str = "、。", slash: str = "・") -> Table:
    """A table of these rows, with the punctuation and the voiced kana that they leave out."""
    ours = {(row.keys, row.text) for row in _romaji_rows()}
    kana = [row for row in rows if row.text.isalpha()]
    is_usual = sum(row[:2] in ours for row in kana) > _USUAL_SHARE * len(kana)
    return Table(_punctuated([*_voiced(rows), *rows], punctuation, slash), is_usual=is_usual)


def voiced(kana: str, mark: str) -> str | None:
    """が for か and ゛, or None where the two do not join."""
    joined = unicodedata.normalize("NFC", kana + _COMBINING.get(mark, mark))
    return joined if len(joined) == len(kana) and mark in _COMBINING else None


def _voiced(rows: list[Row]) -> Iterator[Row]:
    """Where ゛ has a key, the keys of か and then that key give が."""
    for mark in {row.text: row for row in rows if row.text in _COMBINING}.values():
        for row in rows:
            if not row.pending and (text := voiced(row.text, mark.text)):
                yield Row(row.keys + mark.keys, text)


def _punctuated(rows: Iterable[Row], punctuation: str, slash: str) -> list[Row]:
    """With the usual marks on the keys that are free, and 、。・ as the settings want them."""
    rows = list(rows)
    taken = {row.keys[0] for row in rows}
    rows += [Row(row[0], row[1]) for row in _PUNCTUATION.split() if row[0] not in taken]
    wanted = {"、": punctuation[0], "。": punctuation[1], "・": slash}
    # Only on single keys: z/ asks for ・ whatever the settings say.
    return [
        row._replace(text=wanted[row.text]) if row.text in wanted and len(row.keys) == 1 else row
        for row in rows
    ]


def _split(row: str) -> tuple[str, str]:
    keys = row.encode("ascii", "ignore").decode()
    return keys, row[len(keys) :]


def _romaji_rows() -> list[Row]:
    """romkan2's rows, and those that input methods add to them."""
    try:
        base = json.loads(ROMKAN.read_bytes())
    except (OSError, ValueError):
        raise unusable(ROMKAN) from None
    # romkan2 spells out kka, kki and the rest, for which one row with a pending key will do.
    rows = {keys: kana for keys, kana in base.items() if keys[1:2] != keys[0] and keys != "n"}
    for families, smalls in ((_GLIDES, "ゃぃゅぇょ"), (_SMALL_VOWELS, "ぁぃぅぇぉ")):
        for keys, kana in map(_split, families.split()):
            rows |= {keys + v: kana + small for v, small in zip("aiueo", smalls, strict=True)}
    rows |= map(_split, _ROWS.split())
    rows |= {"l" + keys[1:]: kana for keys, kana in rows.items() if keys[0] == "x" and kana != "ん"}
    rows |= {"t" + keys: "っ" + kana for keys, kana in rows.items() if keys.startswith("ch")}
    rows |= {"w" + keys: "っ" + kana for keys, kana in rows.items() if keys.startswith("w")}
    doubled = [Row(key + key, "っ", key) for key in sorted(DOUBLING)]
    return [*(Row(keys, kana) for keys, kana in rows.items()), Row("n", "ん"), *doubled]
