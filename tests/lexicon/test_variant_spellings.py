import pytest

from tuikkc import Converter
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.variant_spellings import usual_entry

FILLER = "朝から雨が降っていた。駅まで歩いて電車に乗った。私は友人の家を訪ねた。\n"


@pytest.mark.parametrize(
    ("surface", "reading", "usual"),
    [
        ("じぶん", "じぶん", "自分"),
        ("近よっ", "ちかよっ", "近寄っ"),
        ("ケイベツ", "けいべつ", "軽蔑"),
        ("場処", "ばしょ", "場所"),
        ("吾々", "われわれ", "我々"),
        ("慴え", "おびえ", "怯え"),
        ("時間", "どま", None),  # a word in its own right
        ("葉諸", "ばしょ", None),  # nothing in common
        ("蒼鱗剤", "そうりんざい", None),
    ],
)
def test_a_variant_is_traced_to_its_dictionary_word(surface, reading, usual):
    lexicon = SystemLexicon.open()
    entry = usual_entry(lexicon, surface, reading)
    assert (None if entry is None else lexicon.surface(entry)) == usual


@pytest.mark.parametrize(
    ("text", "typed", "expected"),
    [
        (
            "それはじぶんで決めた。じぶんの部屋に戻る。じぶんを責めた。",
            "あねはじぶんのかさをさした",
            "姉はじぶんの傘をさした",
        ),
        (
            "吾々は考える。それが吾々の務めだ。吾々も行く。",
            "これはわれわれにひつようだ",
            "これは吾々に必要だ",
        ),
        (
            "その場処を探す。暗い場処に置く。同じ場処で待つ。",
            "あねはそのばしょをみた",
            "姉はその場処を見た",
        ),
    ],
)
def test_the_documents_spelling_is_written_though_the_dictionary_lacks_it(
    tmp_path, text, typed, expected
):
    (tmp_path / "a.txt").write_text((FILLER + text + "\n") * 3, encoding="utf-8")
    with Converter() as plain, Converter(docs=[tmp_path / "a.txt"]) as own:
        assert plain.convert(typed, context=FILLER) != expected
        assert own.convert(typed, context=FILLER) == expected
