import time
from dataclasses import replace

import pytest

from tuikkc.cli.main import main
from tuikkc.engine.engine import Engine
from tuikkc.learning import phrase_choices
from tuikkc.learning.lessons import DAY
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.retraining import retrain
from tuikkc.learning.snapshot import snapshot_path
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.settings.schema import Settings


def converted(reading, context="", engine=None):
    """By a new engine unless one is given: what a restart would give."""
    return surface_of((engine or Engine()).converter.convert(reading, context))


def correction(engine, reading, surface, context=""):
    offered = engine.converter.convert(reading, context)
    found = [
        phrase
        for phrase in engine.converter.candidates(reading, context)
        if phrase.surface == surface
    ]
    chosen = found[0] if found else Phrase.of(surface, reading, "unknown")
    return Confirmation(reading, engine.converter.words_before(context), tuple(offered), (chosen,))


def choose(engine, reading, surface, context=""):
    assert converted(reading, context, engine) != surface
    confirmation = correction(engine, reading, surface, context)
    engine.confirm(confirmation)
    return confirmation


@pytest.fixture(params=["at once", "retrained"])
def settle(request, home):
    return lambda: request.param == "retrained" and retrain(home, Settings())


@pytest.mark.parametrize(
    ("reading", "surface"),
    [
        ("きしゃ", "喜捨"),
        ("こうえん", "後援"),
        ("ありがとう", "アリガトウ"),
        ("ぎっとはぶ", "gittohabu"),
    ],
)
def test_a_correction_leads_next_time_and_after_a_restart(settle, reading, surface):
    engine = Engine()
    choose(engine, reading, surface)
    settle()
    assert converted(reading, engine=engine) == converted(reading) == surface
    assert converted(reading, "それでは。") == surface


def test_learning_is_by_context(settle):
    engine = Engine()
    choose(engine, "きしゃ", "貴社")
    settle()
    assert converted("しんぶんきしゃ") == "新聞記者"
    assert converted("きしゃ", "新聞") == "記者"
    assert converted("きしゃかいけん") == "記者会見"


def test_the_latest_choice_leads(settle):
    engine, usual = Engine(), converted("きしゃ")
    choose(engine, "きしゃ", "喜捨")
    choose(engine, "きしゃ", usual)
    settle()
    assert converted("きしゃ") == usual


def test_a_moved_boundary_is_learned(settle):
    engine, reading = Engine(), "きょうはいしゃにいく"
    wanted = ["きょう", "はいしゃに", "いく"]
    offered = engine.converter.convert(reading)
    if [phrase.reading for phrase in offered] == wanted:
        wanted = ["きょうは", "いしゃに", "いく"]
    chosen = tuple(engine.converter.candidates(part)[0] for part in wanted)
    engine.confirm(Confirmation(reading, (), tuple(offered), chosen))
    settle()
    assert [phrase.reading for phrase in Engine().converter.convert(reading)] == wanted


def test_a_substring_stays_after_its_document_is_removed(settle, tmp_path):
    (tmp_path / "a.txt").write_text("先日、蒼鱗剤の話を聞いた。\n", encoding="utf-8")
    assert "蒼鱗剤" not in converted("あさにそうりんざいをのむ")
    engine = Engine(docs=[tmp_path / "a.txt"])
    offered = tuple(engine.converter.convert("そうりんざいのはなし"))
    engine.confirm(Confirmation("そうりんざいのはなし", (), offered, offered))
    settle()
    assert converted("あさにそうりんざいをのむ") == "朝に蒼鱗剤を飲む"
    assert converted("あさに蒼りんざいをのむ") == "朝に蒼鱗剤を飲む"
    assert "蒼鱗剤" in [row.surface for row in Engine().panes.suggest("そうり")[1]]


def test_undo_and_forget_take_back_what_was_taught(settle):
    engine, usual = Engine(), converted("きしゃ")
    confirmation = choose(engine, "きしゃ", "喜捨")
    settle()
    engine.undo(confirmation.id)
    assert converted("きしゃ", engine=engine) == converted("きしゃ") == usual
    choose(engine, "きしゃ", "喜捨")
    settle()
    assert engine.forget(engine.converter.convert("きしゃ"))
    assert converted("きしゃ", engine=engine) == converted("きしゃ") == usual
    assert not engine.forget(engine.converter.convert("きしゃ"))
    choose(engine, "きしゃ", "喜捨")
    settle()
    assert converted("きしゃ") == "喜捨"


def test_a_commit_is_taken_back_even_if_private_mode_came_in_between():
    engine, usual = Engine(), converted("きしゃ")
    confirmation = choose(engine, "きしゃ", "喜捨")
    engine.private = True
    engine.undo(confirmation.id)
    assert converted("きしゃ") == usual


def test_old_choices_fade():
    engine, usual = Engine(), converted("きしゃ")
    engine.confirm(replace(correction(engine, "きしゃ", "喜捨"), time=time.time() - 400 * DAY))
    assert converted("きしゃ") == usual


def test_digits_and_dates_are_not_learned(settle):
    engine = Engine()
    date = Phrase.of("2031/04/05", "きょう", "special")
    engine.confirm(Confirmation("きょう", (), tuple(engine.converter.convert("きょう")), (date,)))
    pin = tuple(engine.converter.convert("48151623"))
    engine.confirm(Confirmation("48151623", (), pin, pin))
    settle()
    assert converted("きょう") == "今日"
    for each in (engine, Engine()):
        documents, dictionary = each.panes.suggest("4815")
        assert [row.surface for row in documents + dictionary] == ["4815"]


def habit(engine, count):
    """Confirmations in which こと is always corrected to 事."""
    verbs = [
        ("よむ", "読む"),
        ("かく", "書く"),
        ("みる", "見る"),
        ("はなす", "話す"),
        ("まつ", "待つ"),
    ]
    made = []
    for reading, verb in verbs:
        offered = tuple(engine.converter.convert(reading + "ことがおおい"))
        chosen = tuple(engine.converter.analyse(verb + "事が多い"))
        made.append((reading + "ことがおおい", (), offered, chosen))
    return [Confirmation(*made[number % len(made)]) for number in range(count)]


def test_retraining_carries_a_habit_to_new_sentences(home, capsys):
    assert converted("はしることがすくない", "待つ人が多い。") == "走ることが少ない"
    Log(home).append(*habit(Engine(), 100))
    assert main(["retrain"]) == 0
    assert "retrained on 100 confirmations" in capsys.readouterr().out
    assert Engine().user.learner.model
    assert converted("はしることがすくない", "待つ人が多い。") == "走る事が少ない"


def test_retraining_starts_by_itself_at_the_300th_confirmation(home):
    *earlier, before_last, last = habit(Engine(), 300)
    Log(home).append(*earlier)
    engine = Engine()
    engine.confirm(before_last)
    assert engine.user.learner.retraining is None
    engine.confirm(last)
    assert engine.user.learner.retraining.wait(120) == 0
    assert snapshot_path(home).stat().st_mode & 0o777 == 0o600
    assert engine.poll()
    assert engine.user.learner.model


def test_a_choice_holds_in_its_own_place_only():
    engine = Engine()
    choose(engine, "きしゃの", "喜捨の")
    assert converted("きしゃの") == "喜捨の"
    assert converted("きしゃのしつもん") == "記者の質問"


def test_a_choice_of_long_ago_holds_in_the_users_own_kind_of_text_only(home, monkeypatch):
    engine = Engine()
    choose(engine, "きしゃ", "喜捨")
    Log(home).append(*habit(engine, 100))
    retrain(home, Settings())
    own, other = "待つ事が多い。読む事が多い。", "政府は経済対策を発表した。首相が会見を開いた。"
    assert converted("きしゃ", other) == "喜捨"
    monkeypatch.setattr(phrase_choices, "_ANY_TEXT", 1)
    assert converted("きしゃ", own) == "喜捨"
    assert converted("きしゃ", other) == "記者"


def test_damage_deep_in_a_large_snapshot_is_found_at_the_start(home):
    readings = [f"ながいよみ{number:027}" for number in range(4000)]
    phrases = [(Phrase.of(reading * 3, reading, "dictionary"),) for reading in readings]
    Log(home).append(*(Confirmation(each[0].reading, (), each, each) for each in phrases))
    retrain(home, Settings())
    assert not Engine().user.notices()
    data = snapshot_path(home).read_bytes()
    middle = data.index(b"dictionary", len(data) - 100_000)
    snapshot_path(home).write_bytes(data[:middle] + b'\\"' + data[middle + 2 :])
    assert "is damaged" in Engine().user.notices()[0]


def test_a_learned_word_that_is_often_written_does_not_displace_a_common_one(home):
    engine = Engine()
    engine.user.learner.automatic = False
    for _time in range(3):
        engine.confirm(correction(engine, "こうへい", "枝梗兵"))
    for _time in range(40):
        phrases = tuple(engine.converter.analyse("今日は山で植物の名前を調べた。"))
        engine.confirm(Confirmation("", (), phrases, phrases))
    retrain(home, Settings())
    assert converted("こうへいなさいばんをうける") == "公平な裁判を受ける"


def respelled(engine, reading, offered, chosen):
    phrases = [tuple(engine.converter.analyse(text)) for text in (offered, chosen)]
    return Confirmation(reading, (), *phrases)


def test_a_spelling_that_is_accepted_far_more_often_is_not_ruled_out_by_the_rarer_one():
    engine = Engine()
    engine.confirm(respelled(engine, "かさをもつ", "傘を持つ", "傘をもつ"))
    engine.confirm(respelled(engine, "かさをもつ", "傘をもつ", "傘を持つ"))
    for _ in range(4):
        engine.confirm(respelled(engine, "ゆめをもつ", "夢を持つ", "夢をもつ"))
        for _ in range(5):
            engine.confirm(respelled(engine, "かさをもつ", "傘を持つ", "傘を持つ"))
    assert converted("きょうみをもった") == "興味を持った"


def test_one_correction_against_a_careful_users_habit_lapses_and_a_second_one_stays(home):
    engine = Engine()
    usual = respelled(engine, "かさをもつ", "傘を持つ", "傘を持つ")
    rare = respelled(engine, "ゆめをもつ", "夢を持つ", "夢をもつ")
    Log(home).append(*habit(engine, 50), *[replace(usual, id=str(n)) for n in range(20)], rare)
    assert converted("きょうみをもった") == "興味をもった"
    retrain(home, Settings())
    assert converted("きょうみをもった") == "興味を持った"
    Log(home).append(respelled(engine, "かぎをもつ", "鍵を持つ", "鍵をもつ"))
    retrain(home, Settings())
    assert converted("きょうみをもった") == "興味をもった"


def test_a_new_word_not_used_lately_is_still_found_but_displaces_no_ordinary_word(home):
    engine = Engine()
    choose(engine, "はんちょう", "半丁")
    choose(engine, "そうりんざい", "蒼鱗剤")
    assert converted("ぜんいんではんちょうをきめる", engine=engine) == "全員で半丁を決める"
    for kana in "あいうえおかきくけこさしすせそたちつてと":
        choose(engine, "ぬぽ" + kana, "鵺ぽ" + kana)
    assert converted("ぜんいんではんちょうをきめる") == "全員で班長を決める"
    assert converted("みせでそうりんざいをかう") == "店で蒼鱗剤を買う"
    assert converted("はんちょう") == "半丁"
