"""Files as released versions wrote them. Add a folder for each new version; never change one."""

import shutil
from pathlib import Path

import pytest

from tuikkc.documents.lists import DocumentLists
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import standing
from tuikkc.lexicon.user import Entry, UserDictionary
from tuikkc.lexicon.word import ANY, Word, surface_of


@pytest.fixture(autouse=True, params=sorted(Path(__file__).parent.glob("version-*")))
def stored(request, home):
    shutil.copytree(request.param, home.data)


def test_log(home):
    reading = Log(home).read()
    corrected, predicted, _, forgotten = reading.records
    assert reading.notices == []
    assert standing(reading.records) == [corrected]
    assert (surface_of(corrected.offered), surface_of(corrected.confirmed)) == ("記者へ", "貴社へ")
    assert (corrected.before, corrected.rank, corrected.keys) == (("明日", "は"), 1, 10)
    assert predicted.confirmed[0].words == (
        Word("巣箱キュー", "すばこきゅー", ANY, ANY, "substring"),
    )
    assert (forgotten.surface, forgotten.reading) == ("汽車", "きしゃ")


def test_user_dictionary(home):
    dictionary = UserDictionary(home)
    assert dictionary.notices == []
    assert dictionary.entries()[0] == Entry("さぎもり", "鷺森", "姓", "架空の姓")
    assert dictionary.suppressed == {("きしゃ", "汽車")}
    found = [
        dictionary.lookup(r)[0].surface for r in ("もふっ", "おせ", "きそうしょり", "ぞもふる")
    ]
    assert found == ["モフっ", "お世話になっております", "帰巣処理", "ゾモフる"]


def test_shelf(home):
    shelf = DocumentLists(home)
    assert (shelf.notices, shelf.sets(), shelf.current) == ([], ["default", "小説"], "小説")
    assert shelf.paths() == [Path("/home/user/一章.txt")]
