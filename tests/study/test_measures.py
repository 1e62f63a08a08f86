"""Every expected value here was worked out from the definitions in docs/studies.md."""

import pytest
from support.study import Paper, timed

from tuikkc.lab.study.measures import choices, measure
from tuikkc.lab.study.questionnaire import SCALES, scores


def check(paper, **expected):
    found = measure(paper.trial)
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_a_clean_conversion():
    paper = Paper("海に")
    for time, key, preedit in [
        (2.0, "u", "う"),
        (2.2, "m", "うm"),
        (2.4, "i", "うみ"),
        (2.6, "n", "うみn"),
        (2.8, "i", "うみに"),
    ]:
        paper.key(time, key, preedit)
    paper.key(3.2, "space", "海に", "convert", "converting")
    paper.key(4.0, "enter", "", "commit", commit=("海に", "conversion", "", 1))
    check(
        paper,
        reading_seconds=2,
        seconds=2,
        cpm=30,  # (2 - 1) characters in 2 s
        kspc=3.5,
        total_error_rate=0,
        conversions=1,
        mean_rank=1,
        first_choice_share=100,
        prediction_share=0,
        choice_seconds=1.2,
    )


def test_a_trial_with_a_backspace_a_second_candidate_and_a_prediction():
    paper = Paper("木に登る")
    paper.key(1.0, "k", "k").key(1.2, "u", "く").key(1.8, "bs", "", "backspace")
    paper.key(2.0, "k", "k").key(2.2, "i", "き").key(2.4, "n", "きn").key(2.6, "i", "きに")
    paper.key(3.0, "space", "気に", "convert", "converting")
    paper.key(3.6, "space", "木に", "next", "converting")
    paper.key(4.2, "enter", "", "commit", commit=("木に", "conversion", "dictionary", 2))
    paper.key(4.4, "n", "n").key(4.6, "o", "の").key(4.8, "b", "のb")
    paper.key(5.4, "tab", "上る", "predict", "choosing")
    paper.key(6.0, "enter", "", "commit", commit=("上る", "prediction", "documents", 1))
    check(
        paper,
        keys=15,
        cpm=36,
        kspc=3.75,
        correct=3,
        incorrect_not_fixed=1,
        incorrect_fixed=1,
        corrected_error_rate=20,
        uncorrected_error_rate=20,
        total_error_rate=40,
        msd_error_rate=25,
        conversions=1,
        choices=2,
        mean_rank=1.5,
        first_choice_share=50,
        prediction_share=50,
        documents_share=50,
        choice_seconds=1.4,
    )


def test_without_conversion_the_rates_are_the_usual_ones():
    paper = Paper("the quick brown")
    for time, key in enumerate([*"th quix", "bs", *"ck brpown"]):
        paper.key(time, key, "", commit=None if key == "bs" else (key, "typed", "", 1))
    assert paper.text == "th quick brpown"
    check(
        paper,
        correct=13,
        incorrect_not_fixed=2,
        incorrect_fixed=1,
        kspc=17 / 15,
        corrected_error_rate=100 / 16,
        uncorrected_error_rate=200 / 16,
        msd_error_rate=200 / 15,
        mean_rank=None,
        choice_seconds=None,
    )


def test_what_counts_as_erased():
    paper = Paper("今日")
    paper.key(1, "k", "k").key(2, "y", "ky").key(3, "o", "きょ")
    paper.key(4, "del", "きょ", "delete")  # nothing to its right
    paper.key(5, "space", "居", "convert", "converting")
    paper.key(6, "bs", "きょ", "back")  # only leaves the conversion
    paper.key(7, "esc", "", "discard")  # two kana
    paper.key(8, "bs", "")  # nothing to its left
    paper.key(9, "k", "k").key(10, "tab", "京都", "predict", "choosing")
    paper.key(11, "enter", "", "commit", commit=("京都", "prediction", "dictionary", 1))
    paper.key(12, "f5", "k", "undo", erase=2)  # two characters
    paper.key(13, "tab", "京都", "predict", "choosing")
    paper.key(14, "2", "", commit=("今日は", "prediction", "dictionary", 2))
    paper.key(15, "bs", "")  # one character
    check(paper, erased_reading=2, erased_text=3, incorrect_fixed=5, corrected_error_rate=500 / 7)
    assert [choice.seconds for choice in choices(paper.trial)] == [2, 2]


def test_a_letter_that_commits_ends_one_choice_and_starts_the_next():
    paper = Paper("亜胃").key(1, "a", "あ").key(2, "space", "亜", "convert", "converting")
    paper.key(4, "i", "い", commit=("亜", "conversion", "", 1))
    paper.key(5, "space", "意", "convert", "converting")
    paper.key(6, "2", "胃", state="converting")  # a digit picks, and is no part of the reading
    paper.key(9, "enter", "", "commit", commit=("胃", "conversion", "dictionary", 2))
    assert [(c.rank, c.seconds) for c in choices(paper.trial)] == [(1, 3), (2, 5)]
    check(paper, conversions=2)


def test_a_copy_that_is_too_long_counts_against_its_own_length():
    found = measure(timed("海", 1, typed="海に行く"))
    assert (found["correct"], found["msd_error_rate"]) == (1, 75)


def test_differences_that_nobody_can_see_are_no_errors():
    assert measure(timed("が〜", 1, typed="か\u3099～"))["incorrect_not_fixed"] == 0


def test_one_key_has_no_speed():
    paper = Paper("あ").key(1, "あ", "", commit=("あ", "typed", "", 1))
    check(paper, cpm=None, kspc=1)


def answers(scale, values):
    return {question.name: value for question, value in zip(SCALES[scale], values, strict=True)}


@pytest.mark.parametrize(
    ("values", "score"),
    [([5, 1] * 5, 100), ([1, 5] * 5, 0), ([3] * 10, 50), ([4, 2, 5, 1, 3, 2, 4, 3, 4, 2], 75)],
)
def test_sus(values, score):
    assert scores(answers("sus", values)) == {"sus": score}


def test_raw_tlx_is_the_mean():
    found = scores(answers("tlx", [60, 10, 35, 20, 55, 0]))
    assert (found["tlx"], found["tlx_mental"], found["tlx_frustration"]) == (30, 60, 0)


def test_a_scale_with_a_skipped_item_has_no_score():
    assert scores(answers("sus", [None] + [3] * 9) | {"ease": 4, "comment": "5"}) == {"ease": 4}
