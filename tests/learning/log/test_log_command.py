import io
import json
import time

import pytest
from support.records import confirmation

from tuikkc.cli.main import main
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation, Forget, Undo
from tuikkc.lexicon.word import Phrase

NOON = time.mktime((2026, 5, 13, 12, 0, 0, 0, 0, -1))
NEXT_DAY = NOON + 86400


@pytest.fixture
def log(home, capsys):
    slip = confirmation("誤り/あやまり", time=NOON, keys=9)
    found = (Phrase.of("巣箱キュー", "すばこきゅー", "substring"),)
    Log(home).append(
        confirmation("新聞/しんぶん 記者/きしゃ", time=NOON, keys=12),
        confirmation(
            "今日/きょう 貴社/きしゃ+へ", "今日/きょう 記者/きしゃ+へ", time=NOON, keys=15
        ),
        slip,
        Undo(slip.id, time=NOON),
        Confirmation("すば", (), (), found, "prediction", "documents", keys=6, time=NEXT_DAY),
        confirmation("\x1b[2J\x9b", "", how="typed", time=NEXT_DAY, keys=4),
        Forget("貴社", "きしゃ", time=NEXT_DAY),
    )

    def log(*words):
        assert main(["log", *words]) == 0
        return capsys.readouterr().out.splitlines()

    return log


def test_show(log):
    assert log("show") == [
        "2026-05-13 12:00  新聞記者  (しんぶんきしゃ)",
        "2026-05-13 12:00  今日貴社へ  (きょうきしゃへ; 記者へ -> 貴社へ)",
        "2026-05-13 12:00  誤り  (あやまり)",
        "2026-05-13 12:00  undid 誤り",
        "2026-05-14 12:00  巣箱キュー  (すば; from the documents pane; "
        "巣箱キュー: document substring)",
        "2026-05-14 12:00  ?[2J?",
        "2026-05-14 12:00  forgot 貴社 (きしゃ)",
    ]
    assert log("show", "-n", "1") == log("show", "forgot") == log("show")[-1:]
    assert all(line.isprintable() and json.loads(line)["id"] for line in log("show", "--json"))


def test_stats(log):
    assert [line.split() for line in log("stats")[1:]] == [
        ["2026-05-13", "2", "9", "4", "0", "50%", "3.00"],
        ["2026-05-14", "2", "10", "1", "1", "-", "1.00"],
        ["total", "4", "19", "5", "1", "50%", "1.95"],
    ]
    month, total = map(json.loads, log("stats", "--by", "month", "--json"))
    assert (month["name"], total["first_candidate_rate"]) == ("2026-05", 0.5)


def test_forget_clear_and_path(log, home, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("貴社\n".encode())))
    log("forget", "-")
    assert len(log("show")) == 5
    assert log("path") == [str(home.data / "log.jsonl")]
    log("clear")
    assert log("show") == []
    assert log("stats")[1].split() == ["total", "0", "0", "0", "0", "-", "-"]
