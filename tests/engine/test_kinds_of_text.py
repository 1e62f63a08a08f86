"""What is learned from one kind of text is kept out of a plainly different kind."""

import random

import pytest

from tuikkc import InputMethod
from tuikkc.engine.engine import Engine
from tuikkc.lab.eval.correction_reach import KANA_ONLY, Row, correct_by_keys
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.mixture import MANY_PAGES
from tuikkc.learning.retraining import retrain
from tuikkc.lexicon.word import surface_of
from tuikkc.store.paths import shipped
from tuikkc.text.romaji import to_romaji

REPORT = "政府は同日、半導体の輸出規制を強化する方針を発表した。経済産業省の調査によると、"


def many_pages(sample):
    lines = (shipped("userdocs") / sample).read_text(encoding="utf-8").split()[1:]
    return random.Random(0).sample(lines * 14, len(lines) * 14)


def test_in_other_text_one_letter_in_mid_sentence_brings_no_rows(tmp_path):
    text = "\n".join(many_pages("classical.txt"))
    assert len(text) > MANY_PAGES
    (tmp_path / "tale.txt").write_text(text, encoding="utf-8")

    def rows(keys):
        with InputMethod([tmp_path / "tale.txt"], private=True) as method:
            return [row.tail for row in list(map(method.press, keys))[-1].documents]

    assert rows(to_romaji("そのころみやこにおはしけるひとの") + "t")
    report = to_romaji("せいふははんどうたいのゆしゅつきせいを")
    assert rows(report + "t") == []
    assert any(row.startswith("露草") for row in rows(report + "tuyu"))


def test_in_other_text_no_common_word_is_taken_by_a_reading_that_it_does_not_have(tmp_path):
    lines = many_pages("classical.txt") + ["それが本来の姿なり。"] * 5  # 来 can be き, as in 来た
    (tmp_path / "tale.txt").write_text("\n".join(lines), encoding="utf-8")
    convert = Engine(docs=[tmp_path / "tale.txt"]).converter.convert
    assert surface_of(convert("ほんきのじつりょく")) == "本気の実力"
    assert surface_of(convert("ほんらいのじつりょく")) == "本来の実力"


def chatted(home, lines=None):
    """An engine whose log and model hold chat."""
    engine, lines = Engine(KANA_ONLY), many_pages("chat.txt")[:lines]
    analysed = {line: tuple(engine.converter.analyse(line)) for line in set(lines)}
    for line in lines:
        reading = "".join(phrase.reading for phrase in analysed[line])
        engine.confirm(Confirmation(reading, (), analysed[line], analysed[line]))
    return retrained(home, engine)


def retrained(home, engine):
    engine.close()
    retrain(home, KANA_ONLY)
    return Engine(KANA_ONLY)


def teach(engine, reading, text):
    assert surface_of(engine.converter.convert(reading)) != text
    assert correct_by_keys(InputMethod(engine=engine), Row("", reading, text))


@pytest.mark.parametrize(("lines", "in_a_report"), [(30, "たいへん"), (None, "大変")])
def test_a_spelling_stays_in_its_kind_of_text_once_the_log_tells_kinds(home, lines, in_a_report):
    engine = chatted(home, lines)
    teach(engine, "きのうはたいへんだったね", "昨日はたいへんだったね")
    assert "たいへん" in surface_of(engine.converter.convert("きょうもたいへんだよね"))
    typed = "かんれんきぎょうのぎょうせきはたいへんきびしいじょうきょうにある"
    assert in_a_report in surface_of(engine.converter.convert(typed, REPORT))
    assert in_a_report in surface_of(engine.converter.convert(typed))


def test_kanji_for_an_auxiliary_stays_in_its_kind_of_text_and_another_word_does_not(home):
    engine = chatted(home)
    teach(engine, "なんかさむくなってきたね", "なんか寒くなって来たね")
    teach(engine, "きのうはおさけをのんだよ", "昨日はお酒を呑んだよ")
    engine = retrained(home, engine)
    assert "なって来た" in surface_of(engine.converter.convert("きょうもねむくなってきたよ"))
    typed = "かんれんきぎょうのぎょうせきはきびしくなってきている"
    assert "なってきて" in surface_of(engine.converter.convert(typed, REPORT))
    typed = "せいじんのやくはんすうがおさけをのんでいる"
    assert "呑んで" in surface_of(engine.converter.convert(typed, REPORT))


def test_another_word_reaches_as_far_after_retraining(home):
    engine = chatted(home)
    teach(engine, "ともだちにあう", "友達に逢う")
    teach(engine, "おさけをのむ", "お酒を呑む")
    convert = retrained(home, engine).converter.convert
    assert surface_of(convert("えきでともだちにあいます")) == "駅で友達に逢います"
    assert surface_of(convert("おさけはのまない")) == "お酒は呑まない"


@pytest.mark.parametrize(("word", "reading"), [("霧ヶ瀬", "きりがせ"), ("蒼鱗剤", "そうりんざい")])
def test_a_word_seen_once_is_found_after_plainly_other_text(tmp_path, word, reading):
    lines = [*many_pages("classical.txt"), f"先日、{word}の話を聞いた。"]
    (tmp_path / "tale.txt").write_text("\n".join(lines), encoding="utf-8")
    converter = Engine(docs=[tmp_path / "tale.txt"]).converter
    scorer = converter.statistical.scorer
    assert scorer.personal.handicap(scorer.likeness(converter.statistical.words_of(REPORT))) > 0
    assert surface_of(converter.convert(f"{reading}について", REPORT)) == f"{word}について"
