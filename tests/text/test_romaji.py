import re

import pytest
import romkan2
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.text.composer import Composer
from tuikkc.text.romaji import continuations, to_kana, to_romaji
from tuikkc.text.romaji_table import table

SPELLINGS = {
    "both spellings": "si=し shi=し ti=ち chi=ち tu=つ tsu=つ hu=ふ fu=ふ "
    "zi=じ ji=じ di=ぢ ca=か ci=し",
    "n": "nn=ん n'=ん xn=ん sango=さんご hon=ほん kin'en=きんえん kinen=きねん kanna=かんあ "
    "konnnichiha=こんにちは konya=こにゃ kan.=かん。 kan1=かん1 shimbun=しmぶん",
    "doubled": "kitte=きって matcha=まっちゃ maccha=まっちゃ www=www wwa=っわ "
    "kkka=っっか kitt=きっt",
    "small": "xa=ぁ la=ぁ xya=ゃ lyo=ょ xtu=っ ltu=っ xtsu=っ ltsu=っ xwa=ゎ xka=ヵ lke=ヶ",
    "glides": "kya=きゃ kye=きぇ sha=しゃ sya=しゃ cha=ちゃ cya=ちゃ ja=じゃ "
    "jya=じゃ she=しぇ dyi=ぢぃ",
    "loan sounds": "thi=てぃ dhi=でぃ dhu=でゅ twu=とぅ dwu=どぅ tsa=つぁ fa=ふぁ wha=うぁ wi=うぃ "
    "who=うぉ ye=いぇ kwa=くぁ qa=くぁ t'i=てぃ",
    "v and old kana": "vu=ゔ va=ゔぁ wyi=ゐ wye=ゑ",
    "z symbols": "zh=← zj=↓ zk=↑ zl=→ z.=… z,=‥ z/=・ z-=〜 z[=『 z]=』",
    "punctuation": "-=ー ,=、 .=。 [=「 ]=」 ~=〜 /=・ ?=？ !=！ (a)=（あ）",
    "capitals": "Hello=Hello ABCdesu=ABCです moZc=もZc honA=ほんA A-1.=A-1. McDonald=McDonald",
    "numbers": "3.14=3.14 1,000=1,000 1,2ko=1、2こ 5/13=5/13 03-12=03-12 1z/2=1・2 1.=1。 "
    "-5=-5 su-pa-5=すーぱー5",
}


@pytest.mark.parametrize("rows", SPELLINGS.values(), ids=SPELLINGS)
def test_each_class_of_spelling(rows):
    expected = dict(row.split("=") for row in rows.split())
    assert {keys: to_kana(keys) for keys in expected} == expected


def test_romkan_is_followed_except_where_input_methods_differ():
    for keys, kana in romkan2.ROMKAN_H.items():
        if keys != "dyi":
            assert to_kana(keys) == kana.replace("う゛", "ゔ"), keys


def test_settings_change_punctuation_and_capitals():
    assert to_kana("a,i./", "，．", "／") == "あ，い．／"
    assert to_kana("PANwokau", capitals="katakana") == "パンをかう"


def test_latin_text_in_a_line_ends_at_the_next_romaji_word():
    assert to_kana("watashiha Tanaka desu") == "わたしは Tanaka です"
    assert to_kana("Hello world") == "Hello world"


def test_a_long_line_reads_like_its_parts():
    assert to_kana("kyakkannteki3.14ABCde" * 500) == "きゃっかんてき3.14ABCで" * 500


def typed(*steps):
    """Strings are typed; anything else is a method to call."""
    composer = Composer()
    for step in steps:
        for key in step if isinstance(step, str) else [step]:
            composer.type(key) if isinstance(key, str) else key(composer)
    return composer


def left(composer):
    composer.move_to(composer.cursor - 1)


def test_stranded_letters_join_again():
    assert typed("kb", Composer.backspace, "a").text == "か"
    assert typed("tkyo", left, left, "o").text == "ときょ"


def test_backspace_takes_one_visible_character():
    composer = typed("kya", Composer.backspace)
    assert (composer.text, to_romaji(composer.keys)) == ("き", "ki")


def test_pending_letters_and_what_they_may_become():
    pending = {"ka": "", "kan": "n", "kky": "ky", "kb": "b", "Ab": ""}
    assert {keys: typed(keys).pending for keys in pending} == pending
    assert set(continuations("n")) == set("んなにぬねの")
    assert continuations("ts") == ("つ",)
    assert "って" in continuations("t")
    assert continuations("") == ()


def test_latin_can_be_left_and_entered_by_hand():
    assert typed("Git", Composer.switch_latin, "de", Composer.switch_latin, "ls").text == "Gitでls"


def test_shortest_usual_keys():
    assert to_romaji("きっぷをかんがえる、きんえん。しゃじょう") == "kippuwokangaeru,kinnen.syajou"


KANA = sorted({row.text for row in table().rows.values()})
KEYS = "aiueokstnhmyrwgzdbpcxlAK'-.,1 "


@given(st.lists(st.sampled_from([*KANA, *"んっんっ漢"])).map("".join))
def test_any_kana_can_be_typed(kana):
    assert to_kana(to_romaji(kana)) == kana


@given(st.text(KEYS))
def test_every_key_is_kept(keys):
    assert typed(keys).keys == keys


@given(st.text(KEYS))
def test_no_vowel_is_left_as_a_letter_outside_latin_text(keys):
    assert not re.search("[aiueo]", typed(keys.lower()).text)


@given(st.lists(st.sampled_from([*KEYS, *"<>⌫⌦漢"] + ["<", "⌫"] * 3)))
def test_an_edit_touches_only_what_is_beside_the_cursor(steps):
    composer = Composer()
    for step in steps:
        text, cursor = composer.text, composer.cursor
        if step == "⌫":
            composer.backspace()
            assert composer.text == text[: max(cursor - 1, 0)] + text[cursor:]
        elif step == "⌦":
            composer.delete()
            assert composer.text == text[:cursor] + text[cursor + 1 :]
        elif step in "<>":
            composer.move_to(cursor + (1 if step == ">" else -1))
            assert composer.text.replace("ん", "n") == text.replace("ん", "n")
        else:
            composer.type(step)
            assert composer.text.startswith(text[: max(cursor - 4, 0)])
            assert composer.text[composer.cursor :] == text[cursor:]
        assert 0 <= composer.cursor <= len(composer.text)
