import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.records import confirmation, files_holding

from tuikkc.errors import TuikkcError, UsageError
from tuikkc.learning.log.erase import clear, erase
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Forget, to_line
from tuikkc.lexicon.word import surface_of

SECRET = "鷺森葛籠"
NAME = "鷺森/さぎもり+葛籠/つづら"


@pytest.fixture
def log(home):
    return Log(home)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.mark.parametrize("text", [SECRET, "森葛", "さぎもりつづら", "籠さんが来"])
def test_text_goes_across_words_and_phrases_and_by_its_reading(log, text):
    kept = [confirmation("前の/まえの 文/ぶん"), confirmation("後の/あとの 文/ぶん")]
    log.append(kept[0], confirmation(f"{NAME}+さんが 来た/きた"), kept[1])
    assert erase(log, text) == 1
    assert log.path.read_bytes() == b"".join(map(to_line, kept))
    assert log.path.stat().st_mode & 0o777 == 0o600


def test_a_record_that_only_saw_the_text_loses_that_field(log):
    after = confirmation("来た/きた", before=("鷺森", "葛籠", "が"))
    corrected = confirmation("詐欺/さぎ", offered=NAME, before=("前",))
    log.append(after, corrected, Forget(SECRET, "さぎもりつづら"))
    assert erase(log, SECRET) == 3
    assert log.read().records == [replace(after, before=()), replace(corrected, offered=())]


def test_text_typed_over_several_commits_goes_whole(log):
    first = confirmation("昨日/きのう")
    last = confirmation("です", before=("森", "葛", "籠"))
    parts = [("鷺", "昨日"), ("森", "鷺"), ("葛", "森"), ("籠", "葛")]
    log.append(first, *(confirmation(part, before=(before,)) for part, before in parts), last)
    erase(log, SECRET)
    assert log.read().records == [first, replace(last, before=())]


def test_separate_texts_are_not_read_as_one(log):
    log.append(confirmation("日本"), confirmation("日曜"))
    cursor = log.read().cursor
    assert erase(log, "本日") == 0
    assert log.valid(cursor)
    assert erase(log, "version") == erase(log, "dictionary") == 0


def test_damaged_lines_go_only_if_they_hold_the_text(log):
    kept = confirmation("語")
    secret = to_line(confirmation(NAME))
    escaped = json.dumps(json.loads(secret)).encode()
    log.append(kept)
    with log.path.open("ab") as file:
        file.write(
            b"\xff junk\n" + secret[:-30] + to_line(kept) + escaped[:-30] + b"\n" + secret[:-9]
        )
        file.write(b"\n" + secret.decode().encode("cp932"))
    assert erase(log, SECRET) == 4
    assert log.path.read_bytes() == to_line(kept) + b"\xff junk\n" + to_line(kept)


@given(
    st.lists(st.text("甲乙丙", min_size=1, max_size=3), max_size=12),
    st.text("甲乙", min_size=1, max_size=4),
)
def test_no_record_holds_the_text_afterwards_and_unrelated_ones_stay(log, commits, text):
    records = [
        confirmation("+".join(commit), before=tuple("".join(commits[:at])[-3:]))
        for at, commit in enumerate(commits)
    ]
    clear(log)
    log.append(*records)
    erase(log, text)
    left = log.read().records
    assert all(text not in "".join(r.before) + surface_of(r.confirmed) for r in left)
    unrelated = {r.id for r in records if set(surface_of(r.confirmed)).isdisjoint(text)}
    assert unrelated <= {record.id for record in left}


@pytest.fixture
def traces(log, home):
    log.append(confirmation(SECRET))
    write(home.learned / "model.bin", SECRET)
    write(home.cache / "documents" / "old.index", SECRET)
    write(home.data / ".log.jsonl.0badf00d.tmp", SECRET)
    write(home.recovery / "a.json", json.dumps({"version": 1, "text": f"鷺森{SECRET}葛籠さんへ"}))
    write(home.recovery / "cut.json", f'{{"version": 1, "text": "宛先は{SECRET}')
    write(home.recovery / ".a.json.0badf00d.tmp", SECRET)


def test_forgetting_reaches_every_file(log, home, traces):
    erase(log, SECRET)
    assert files_holding(home, SECRET) == []
    assert json.loads((home.recovery / "a.json").read_text()) == {"version": 1, "text": "さんへ"}
    assert (home.recovery / "cut.json").read_text().endswith("宛先は")


def test_clearing_reaches_every_file(log, home, traces):
    clear(log)
    assert [path for path in home.data.rglob("*") if path.is_file() and path.stat().st_size] == []


def test_a_newer_recovery_file_is_named_and_left(log, home):
    content = json.dumps({"version": 2, "text": SECRET})
    write(home.recovery / "a.json", content)
    for change in (lambda: erase(log, SECRET), lambda: clear(log)):
        with pytest.raises(TuikkcError, match=r"a\.json is from a newer"):
            change()
    assert (home.recovery / "a.json").read_text() == content


def test_a_linked_log_is_erased_where_it_really_is(log, tmp_path):
    log.append(confirmation(SECRET), confirmation("語"))
    real = log.path.rename(tmp_path / "synced.jsonl")
    log.path.symlink_to(real)
    erase(log, SECRET)
    assert log.path.is_symlink()
    assert SECRET not in real.read_text()


def test_empty_text_is_refused(log):
    with pytest.raises(UsageError):
        erase(log, "")


@pytest.mark.parametrize(
    "before", [("tan", " ", "lake"), ("lake", "です"), ("ke",), ("blue", " ", "tan")]
)
def test_the_last_words_of_a_secret_that_was_never_confirmed_go(log, before):
    record = confirmation("ね", before=before)
    log.append(record)
    assert erase(log, "deep blue tan lake") == 1
    assert log.read().records == [replace(record, before=())]


def test_confirmed_text_that_only_begins_as_the_text_ends_stays(log):
    log.append(confirmation("森林/しんりん"), confirmation("です", before=("森林",)))
    assert erase(log, "青森") == 0


def test_a_linked_cache_folder_loses_our_files_alone(log, home, tmp_path):
    write(tmp_path / "disk" / "0123.index", SECRET)
    write(tmp_path / "disk" / "thesis.txt", SECRET)
    home.cache.mkdir(parents=True)
    (home.cache / "documents").symlink_to(tmp_path / "disk")
    erase(log, SECRET)
    assert [path.name for path in (home.cache / "documents").iterdir()] == ["thesis.txt"]
