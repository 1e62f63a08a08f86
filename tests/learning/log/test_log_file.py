import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.records import confirmation

from tuikkc.errors import TuikkcError
from tuikkc.learning.log.erase import clear, erase
from tuikkc.learning.log.log_file import Cursor, Log
from tuikkc.learning.log.records import Confirmation, Forget, Undo, from_line, standing, to_line
from tuikkc.lexicon.word import Phrase


@pytest.fixture
def log(home):
    return Log(home)


def scribble(log, data):
    with log.path.open("ab") as file:
        file.write(data)


@given(st.text(st.characters(codec="utf-8")))
def test_any_text_comes_back_from_one_line(text):
    phrase = Phrase.of(text, text, "substring", text)
    for record in (Confirmation(text, (text,), (), (phrase,), pane=text), Forget(text, text)):
        assert to_line(record).count(b"\n") == 1
        assert from_line(to_line(record)) == (record, b"")


def test_typed_text_cannot_pass_for_a_newer_version(log):
    log.append(confirmation('{"version":9}'))
    log.append(confirmation("次"))
    assert len(log.read().records) == 2


def test_reading_creates_nothing_and_writing_is_for_the_owner(log):
    assert log.read() == log.tail(5) == ([], Cursor(), [], False)
    assert not log.changed(Cursor())
    assert not log.home.data.exists()
    log.append(confirmation("語"))
    assert (log.path.stat().st_mode & 0o777, log.home.data.stat().st_mode & 0o777) == (0o600, 0o700)


def test_a_cursor_gives_only_what_is_new(log):
    first, second = confirmation("一"), confirmation("二")
    log.append(first)
    cursor = Cursor(*json.loads(json.dumps(log.read().cursor)))
    assert not log.changed(cursor)
    log.append(second, Undo(first.id))
    assert log.changed(cursor)
    assert log.valid(cursor)
    reading = log.read(cursor)
    assert (reading.records[0], len(reading.records), reading.restarted) == (second, 2, False)
    assert standing(log.read().records) == [second]


def test_a_rewrite_is_noticed_even_in_the_same_inode_at_the_same_length(log):
    log.append(confirmation("一", time=1))
    cursor = log.read().cursor
    other = confirmation("二", time=1)
    log.path.write_bytes(to_line(other))
    assert not log.valid(cursor)
    assert log.read(cursor)[::3] == ([other], True)
    clear(log)
    assert log.changed(cursor)
    assert log.read(cursor)[::3] == ([], True)


@pytest.mark.parametrize("count", [0, 1, 7, 150, 300, 1000])
def test_tail_and_batches(log, count):
    records = [confirmation(f"語{number}") for number in range(300)]
    log.append(*records[:295])
    scribble(log, b"junk\n\n")
    log.append(*records[295:])
    assert log.tail(count).records == records[max(0, 300 - count) :]
    assert not log.changed(log.tail(count).cursor)
    assert [record for part in log.batches(count + 1) for record in part.records] == records


def test_a_line_cut_anywhere_is_told_once_and_harms_no_other(log):
    first, cut, last = confirmation("一"), confirmation("二"), confirmation("三")
    log.append(first)
    for length in range(1, len(to_line(cut)) - 1, 7):
        log.path.write_bytes(to_line(first) + to_line(cut)[:length])
        reading = log.read()
        assert (reading.records, len(reading.notices)) == ([first], 1)
        assert not log.changed(reading.cursor)
        log.append(last)
        assert log.read(reading.cursor)[::2] == ([last], [])


def test_random_bytes_lose_only_the_records_that_they_hit(log):
    records = [confirmation(f"語{number}") for number in range(4)]
    lines, noise = [to_line(record) for record in records], random.Random(1).randbytes(3000)
    log.append(records[0])
    scribble(log, noise + lines[1] + lines[2][:50] + bytes(20) + lines[2][70:] + lines[3])
    reading = log.read()
    assert reading.records == [records[0], records[1], records[3]]
    assert len(reading.notices) == 1


@pytest.mark.parametrize("wrong", [None, True, -1, 1e99, "x", [], [[]], [{}], {"a": 1}])
def test_a_field_of_the_wrong_type_never_gets_through(wrong):
    fields = json.loads(to_line(confirmation("語/ご", before=("前",))))
    for name in fields:
        record, damage = from_line(json.dumps(fields | {name: wrong}).encode())
        assert damage or from_line(to_line(record)) == (record, b"")
    fields["confirmed"][0]["words"][0][2] = wrong
    assert from_line(json.dumps(fields).encode())[0] is None


def test_a_log_saved_by_a_windows_editor_reads_the_same(log):
    records = [confirmation("一"), confirmation("二")]
    log.append(*records)
    log.path.write_bytes(
        b"\xef\xbb\xbf" + log.path.read_bytes().replace(b"\n", b"\r\n\r\n").strip()
    )
    assert log.read()[::2] == (records, [])


def test_a_newer_log_is_left_untouched(log):
    old = confirmation("語")
    log.append(old)
    scribble(log, '{"version": 2, "words": "語"}\n'.encode())
    before = log.path.read_bytes()
    for change in (lambda: log.append(old), lambda: erase(log, "語"), lambda: clear(log)):
        with pytest.raises(TuikkcError, match=r"newer tuikkc \(format version 2\)"):
            change()
    reading = log.read()
    assert reading.records == [old]
    assert ["newer" in notice for notice in reading.notices] == [True]
    assert log.path.read_bytes() == before
