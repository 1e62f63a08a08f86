import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuikkc.convert import weights
from tuikkc.convert.second_pass import pair_features
from tuikkc.convert.sentence_converter import SentenceConverter, stream
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import surface_of
from tuikkc.lm.models import Models
from tuikkc.store.paths import shipped

PIECES = [
    "きょう",
    "は",
    "の",
    "かんじ",
    "ん",
    "っ",
    "ー",
    "ゃ",
    "を",
    "した",
    "、",
    "12",
    "Ab",
    "漢",
    "カナ",
    "m",
    "😀",
    " ",
]
inputs = st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join)


def fresh():
    return SentenceConverter(SystemLexicon.open(), Models.open(shipped("models")))


@pytest.fixture(scope="module")
def converter():
    return fresh()


def converted(converter, reading, context=""):
    return surface_of(converter.convert(reading, context))


@given(inputs, inputs)
def test_typing_with_backspaces_gives_what_converting_at_once_gives(converter, first, second):
    for end in range(1, len(first) + 1):
        converter.convert(first[:end], "")
    text = first[: len(first) // 2] + second
    for end in range(len(first) // 2 + 1, len(text) + 1):
        typed = converter.convert(text[:end], "")
    other = fresh()
    assert typed == other.convert(text, "")
    ((cost, edges),), ((other_cost, other_edges),) = converter.best(text, ""), other.best(text, "")
    assert (cost, edges) == (pytest.approx(other_cost), other_edges)


@given(inputs)
def test_phrases_cover_the_input_and_keep_what_is_not_hiragana(converter, text):
    phrases = converter.convert(text, "")
    assert "".join(phrase.reading for phrase in phrases) == text
    for kept in ("12", "Ab", "漢", "カナ", "😀", " ", "、"):
        assert surface_of(phrases).count(kept) >= text.count(kept)


@given(st.lists(inputs, min_size=1, max_size=4))
def test_inputs_searched_together_come_out_as_they_do_alone(converter, texts):
    pairs = list(zip(texts, ["", "記者を待つ。", "新聞", "長い" * 40], strict=False))
    alone = [converter.best(*pair)[0][0] for pair in pairs]
    converter.prepare(pairs)
    assert [converter.best(*pair)[0][0] for pair in pairs] == pytest.approx(alone, abs=1e-3)
    converter.prepare([])


def test_a_cost_is_the_weighted_sum_of_its_features(converter):
    reading, context = "ぽげらっちょをみたきしゃが3にんきた", "記者を待つ。"
    ((cost, edges),) = converter.best(reading, context)
    features = np.zeros((1, len(edges), len(weights.NAMES)))
    paths = converter.scorer.follow(converter.start(context), [edges], features)
    total = features.sum(axis=1) + converter.scorer.endings(paths)
    assert total[0, weights.OTHER] == pytest.approx(0, abs=1e-3)
    assert total[0, weights.SAID_BEFORE] == total[0, weights.UNKNOWN] == 1
    total[:, weights.NEIGHBOURS : weights.PAIRS + 1] = pair_features(
        converter.scorer, converter.words_of(context), [(cost, edges)]
    )
    assert (total @ converter.scorer.weights).item() == pytest.approx(cost, abs=1e-3)


@pytest.mark.parametrize(
    ("reading", "context", "expected"),
    [
        ("にほんごをにゅうりょくする", "", "日本語を入力する"),
        ("はしをわたる", "", "橋を渡る"),
        ("はしでごはんをたべる", "", "箸でご飯を食べる"),
        ("きしゃ", "新聞", "記者"),
        ("はなしをきこう", "", "話を聞こう"),
        pytest.param(
            "きこうとおもう", "", "聞こうと思う", marks=pytest.mark.xfail(reason="a known miss")
        ),
        ("こんにちは", "", "こんにちは"),
        ("こうえん", "大学で教授の", "講演"),
        ("こうえん", "子供と近所の", "公園"),
        ("ずんどこべろんちょをかう", "", "ズンドコベロンチョを買う"),
        ("ねるまもおしんで", "", "寝る間も惜しんで"),
        ("Pythonで2024ねんに", "", "Pythonで2024年に"),
    ],
)
def test_conversions(converter, reading, context, expected):
    assert converted(converter, reading, context) == expected


def test_the_n_best_are_distinct_and_in_order(converter):
    found = converter.best("きしゃのきしゃがきしゃできしゃした", "", 10)
    surfaces = {"".join(edge.word.surface for edge in edges) for _, edges in found}
    assert len(surfaces) == 10
    assert [cost for cost, _ in found] == sorted(cost for cost, _ in found)


def test_a_long_line_is_converted_in_bounded_pieces(converter):
    pieces = []

    def convert(reading, context):
        pieces.append(len(reading))
        return converter.convert(reading, context)

    phrases = list(stream(convert, "にほんごをべんきょうして" * 80, ""))
    assert surface_of(phrases) == "日本語を勉強して" * 80
    assert max(pieces) <= 400
    assert sum(pieces) < 1.3 * 12 * 80


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("日本語を入力する", "にほんごをにゅうりょくする"),
        ("源氏は", "げんじは"),
        ("猫", "ねこ"),
        ("今日の紅茶", "きょうのこうちゃ"),
    ],
)
def test_written_text_is_read(converter, text, reading):
    assert "".join(phrase.reading for phrase in converter.analyse(text, "")) == reading
