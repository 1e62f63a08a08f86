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


@pytest.mark.parametrize(("is_long", "in_a_report"), [(False, "たいへん"), (True, "大変")])
def test_a_spelling_stays_in_its_kind_of_text_once_the_log_tells_kinds(home, is_long, in_a_report):
    engine = Engine(KANA_ONLY)
    lines = many_pages("chat.txt")[: None if is_long else 30]
    analysed = {line: tuple(engine.converter.analyse(line)) for line in set(lines)}
    for line in lines:
        reading = "".join(phrase.reading for phrase in analysed[line])
        engine.confirm(Confirmation(reading, (), analysed[line], analysed[line]))
    engine.close()
    retrain(home, KANA_ONLY)
    engine = Engine(KANA_ONLY)
    taught = Row("", "きのうはたいへんだったね", "昨日はたいへんだったね")
    assert surface_of(engine.converter.convert(taught.reading)) != taught.text
    assert correct_by_keys(InputMethod(engine=engine), taught)
    assert "たいへん" in surface_of(engine.converter.convert("きょうもたいへんだよね"))
    typed = "かんれんきぎょうのぎょうせきはたいへんきびしいじょうきょうにある"
    assert in_a_report in surface_of(engine.converter.convert(typed, REPORT))
