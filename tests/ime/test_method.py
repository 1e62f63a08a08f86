"""What scenario files cannot say: the log's fields, labels, limits, and any keys at all."""

import re
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tuikkc import InputMethod
from tuikkc.documents.lists import DocumentLists
from tuikkc.engine.engine import Engine
from tuikkc.ime.key_names import NAMES, parse_keys
from tuikkc.ime.labels import ACTIONS
from tuikkc.ime.text_field import TextField
from tuikkc.learning.log.log_file import Log
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.schema import Settings
from tuikkc.store.paths import Home
from tuikkc.text.printable import printable
from tuikkc.text.romaji import to_kana


def opened(docs=(), **changes):
    return TextField(InputMethod(engine=Engine(Settings(**changes), docs=docs)))


def play(field, keys):
    return [field.press(key) for key in parse_keys(keys)][-1]


def logged(home):
    return Log(home).read().records


def readings(phrases):
    return "".join(word.reading for phrase in phrases for word in phrase.words)


def test_a_correction_is_logged_with_what_was_offered(home):
    field = opened()
    play(field, "honwo<space><enter>")
    first = play(field, "kanji<space>").preedit
    third = play(field, "<space><space>").preedit
    play(field, "<enter>")
    plain, corrected = logged(home)
    assert plain.offered == plain.confirmed
    assert (plain.how, plain.pane, plain.rank, plain.keys) == ("conversion", None, 0, 7)
    assert (corrected.input, "".join(corrected.before)) == ("かんじ", "本を")
    assert (surface_of(corrected.offered), surface_of(corrected.confirmed)) == (first, third)
    assert (corrected.pane, corrected.rank, corrected.keys) == ("dictionary", 2, 9)


def test_each_key_counts_for_one_confirmation(home):
    keys = "honwoyomu<space><c-n>ka<tab>a<enter>"
    play(opened(), keys)
    assert len(logged(home)) == 4
    assert sum(record.keys for record in logged(home)) == len(parse_keys(keys))


def test_predictions_and_forms_are_logged_under_their_full_reading(home):
    field = opened()
    view = play(field, "ariga<tab>")
    row = [row.surface for row in view.dictionary].index("ありがとう")
    play(field, f"{row + 1}test<f10><enter>")
    prediction, form = logged(home)
    assert (prediction.input, readings(prediction.confirmed)) == ("ありが", "ありがとう")
    assert (prediction.how, prediction.rank) == ("prediction", row)
    assert (surface_of(form.confirmed), readings(form.confirmed)) == ("test", "test")


def test_private_words_are_not_logged_as_the_words_before(home):
    play(opened(), "<f3>himitsu<space><enter><f3>a<enter>")
    assert [record.before for record in logged(home)] == [()]


def test_what_is_typed_with_japanese_off_is_not_context(home):
    play(opened(), "<c-^>hunter2<c-^>a<enter>")
    assert [record.before for record in logged(home)] == [()]


def test_space_asks_for_no_candidates_until_they_are_shown(monkeypatch):
    field = opened()
    engine, asked = field.method.engine, []
    candidates = engine.converter.candidates
    monkeypatch.setattr(
        engine.converter, "candidates", lambda *given: asked.append(1) or candidates(*given)
    )
    play(field, "honwoyomu<space><right>")
    assert not asked
    play(field, "<space><space>")
    assert len(asked) == 1


def test_pages_follow_the_setting_and_wrap_round():
    field = opened(page_size=3)
    view = play(field, "kou<space><space>")
    total = view.position[1]
    assert (len(view.dictionary), view.selected, view.position[0]) == (3, 1, 2)
    view = play(field, "<pgdn>")
    assert (view.selected, view.position[0], view.preedit) == (0, 4, view.dictionary[0].surface)
    assert play(field, "2").preedit == view.dictionary[1].surface
    assert play(field, "<space><pgup><up>").position[0] == total


def test_dates_are_labelled_and_keep_their_particle(home):
    field = opened()
    before = date.today()
    view = play(field, "kyouha<space><space>")
    days = {f"{day:%Y/%m/%d}は" for day in (before, date.today())}
    assert [row.label for row in view.dictionary if row.surface in days] == ["今日"]


def test_a_substring_of_the_documents_is_labelled(tmp_path):
    document = tmp_path / "story.txt"
    document.write_text("朝になると霧棚峠を越えた。霧棚峠には茶屋がある。", "utf-8")
    view = play(opened([document]), "kiridanatouge<space>" + "<s-right>" * 7 + "<space>")
    assert [row.label for row in view.dictionary if row.surface == "霧棚峠"] == ["文書"]


def test_a_key_goes_round_the_sets_of_documents(home, tmp_path):
    assert "no other set" in play(opened(), "<f2>").message
    document = tmp_path / "novel.txt"
    document.write_text("源氏の君は庭に出た。源氏の君は笛を吹いた。", "utf-8")
    DocumentLists(home).add(document, "novel")
    field = opened()
    assert not play(field, "genji").documents
    view = play(field, "<f2>")
    assert "novel" in view.message and view.documents
    assert DocumentLists(home).current == "novel"
    assert not play(field, "<f2>").documents


def test_a_long_composition_is_committed_between_two_kana(monkeypatch):
    monkeypatch.setattr("tuikkc.ime.composing.MAX_COMPOSITION", 4)
    field = opened()
    view = play(field, "nihonngowo")
    assert (field.text, view.preedit) == ("日本語", "を")


def test_compare_shows_what_learning_changed():
    field = opened()
    play(field, "nihongo<f7><enter><enter>nihongo")
    assert field.method.compare() == ("日本語", "ニホンゴ")


def test_hints_name_keys_that_do_what_they_say():
    field = opened(keymap="atok")
    for keys in ("<esc>", "Ab", "<tab>", "<esc><esc>honwoyomu<space>", "<enter>", "<c-^>"):
        play(field, keys)
        assert field.method.hints()
        for key, action in field.method.hints():
            assert action in ACTIONS
            assert action == "pick" or field.method.action(key) == action


SYLLABLES = ["ka", "ni", "ho", "nn", "go", "wo", "shi", "tte", "kyo", "u", "0", "[", "]", "."]
ROMAJI = st.sampled_from([*SYLLABLES, *"n12-A+=z字ア"])
KEYS = st.sampled_from([*sorted(NAMES), "\x1b", "\x00", "\u202e", "\udc80", "m-x", "", "😀"])
USUAL = st.sampled_from(parse_keys("<space><space><enter><tab><s-left><s-right><right><f4><f5>"))


@pytest.fixture(scope="module")
def engines(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any-keys")
    (folder / "notes.txt").write_text(
        "日本語を書く。日本語を読む。今日は蟹\x1b[31mを見た。" * 2, "utf-8"
    )
    usual = Settings(private=True)
    variants = [usual, replace(usual, keymap="atok", live=True, capitals="katakana", page_size=2)]
    return [Engine(s, docs=[folder / "notes.txt"], home=Home.under(folder)) for s in variants]


@settings(max_examples=120)
@given(st.integers(0, 1), st.lists(ROMAJI.map(list) | (KEYS | USUAL).map(lambda key: [key])))
def test_any_keys_leave_a_sound_view(engines, which, strokes):
    field = TextField(InputMethod(engine=engines[which]))
    for key in (key for stroke in strokes for key in stroke):
        length = len(field.text)
        view = field.press(key)
        assert view.erase <= length
        assert printable(view.committed + view.preedit) == view.committed + view.preedit
        assert 0 <= view.cursor <= len(view.preedit)
        assert bool(view.preedit) == (view.state not in ("idle", "off"))
        assert not view.pane or view.selected < len(getattr(view, view.pane))
        assert field.text.endswith(field.method.context)
    view = field.method.view
    assert field.method.flush().committed.replace("ん", "n") == view.preedit.replace("ん", "n")


CORRECTIONS = "<space><up><pgdn><left><right><s-left><s-right><home><end><f7><f10><c-n><c-r>"


@given(
    st.lists(st.sampled_from(SYLLABLES), min_size=1),
    st.lists(st.sampled_from(parse_keys(CORRECTIONS))),
)
def test_however_it_is_corrected_all_that_was_typed_is_committed(
    engines, monkeypatch, romaji, keys
):
    confirmations = []
    monkeypatch.setattr(engines[0], "confirm", confirmations.append)
    field = TextField(InputMethod(engine=engines[0]))
    view = play(field, "".join(romaji) + "<space>")
    views = [view]
    for key in keys:
        views.append(view := field.press(key) if view.preedit else view)
    if view.preedit:
        field.press("enter")
    offered, confirmed = (
        "".join(phrase.reading for record in confirmations for phrase in getattr(record, side))
        for side in ("offered", "confirmed")
    )
    assert offered == confirmed
    if not any(view.repaired for view in views) and not re.search("[a-z]", confirmed):
        assert confirmed == to_kana("".join(romaji))
    assert field.text == "".join(surface_of(record.confirmed) for record in confirmations)
