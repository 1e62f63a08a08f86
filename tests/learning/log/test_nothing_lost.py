"""Real processes that are killed, run side by side, and meet disks and files in a bad way."""

import itertools
import random
import time
from collections import Counter
from contextlib import ExitStack

import pytest
from support.forks import DEADLINE, Fork, fill_disk, obey_permissions
from support.records import confirmation, files_holding

from tuikkc import InputMethod
from tuikkc.cli.main import main
from tuikkc.documents.lists import DocumentLists
from tuikkc.errors import TuikkcError
from tuikkc.ime.key_names import parse_keys
from tuikkc.learning.log.erase import erase
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import standing
from tuikkc.learning.retraining import retrain
from tuikkc.lexicon.user import Entry, UserDictionary
from tuikkc.lexicon.user.dictionary import Batch
from tuikkc.lexicon.word import surface_of
from tuikkc.settings.schema import Settings

SECRET = "鷺杜葛籠"
ROMAJI = ["yama", "kawa", "umi", "sora", "hana", "tori", "kaze", "tuki"]


def play(method, keys):
    """What was committed, and the messages that were shown."""
    views = [method.press(key) for key in parse_keys(keys)]
    return "".join(view.committed for view in views), [v.message for v in views if v.message]


def logged(home):
    return Counter(surface_of(record.confirmed) for record in standing(Log(home).read().records))


def user_files(home):
    files = (home.data / name for name in ("log.jsonl", "dictionary.tsv", "shelf.json"))
    return {path.name: path.read_bytes() for path in files}


@pytest.fixture(autouse=True)
def used_home(home, tmp_path):
    """A home with something of everything. Making it also loads all that the forks will need."""
    (tmp_path / "notes.txt").write_text("山と川のメモ\n")
    DocumentLists(home).add(tmp_path / "notes.txt", "other")
    UserDictionary(home).add("もふる", "モフる", "verb")
    method = InputMethod()
    for word in ROMAJI:
        play(method, f"{word}wo<space><enter>")
    method.close()
    erase(Log(home), SECRET)
    retrain(home, Settings())


def committing(report, home, seed):
    method, chance = InputMethod(), random.Random(seed)
    report("ready")
    while True:
        report(["committed", play(method, f"{chance.choice(ROMAJI)}<space><space><enter>")[0]])


def retraining(report, home, seed):
    report("ready")
    while True:
        retrain(home, Settings())


def forgetting(report, home, seed):
    report("ready")
    while True:
        Log(home).append(confirmation(f"{SECRET}/さぎもりつづら"))
        erase(Log(home), SECRET)


def importing(report, home, seed):
    source = home.data.parent / "words.txt"
    report("ready")
    for number in itertools.count():
        words = [f"語{seed}の{number}{part}" for part in "甲乙"]
        source.write_text("".join(f"ごごご\t{word}\t名詞\n" for word in words))
        assert main(["dict", "import", "--as", ("own", "bulk")[number % 2], str(source)]) == 0
        report(["imported", words[0]])


def test_two_hundred_kills(home):
    chance = random.Random(1)
    shown, imported = logged(home), set()
    for seed in range(200):
        with Fork([committing, retraining, forgetting, importing][seed % 4], home, seed) as fork:
            assert fork.read() == "ready"
            # Some get to finish a piece of work first, however slow the machine.
            reports = [fork.read()] if seed % 8 in (0, 3) else []
            time.sleep(chance.uniform(0, 0.04))  # the moment of the kill, not a wait
            reports += fork.kill()
        shown.update(text for kind, text in reports if kind == "committed")
        imported.update(word for kind, word in reports if kind == "imported")

        assert shown <= logged(home)
        method = InputMethod(private=True)
        assert play(method, "mofutta<space><enter>") == ("モフった", [])
        assert method.engine.user.notices() == Log(home).read().notices == []
        method.close()
    words = {entry.word for entry in UserDictionary(home).entries()}
    assert imported <= words
    assert {
        word[:-1] + "乙" for word in words if word.endswith("甲")
    } <= words  # whole or not at all
    erase(Log(home), SECRET)
    assert files_holding(home, SECRET) == []


def test_four_instances_lose_nothing_and_learn_from_each_other(home):
    # Only F7 makes katakana of these readings, so whoever converts them so has learned it.
    lessons = {"sinbunsha": "シンブンシャ", "tosyokan": "トショカン"}
    lessons |= {"yuubinkyoku": "ユウビンキョク", "daidokoro": "ダイドコロ"}

    def unlearned(method):
        method.engine.poll()
        for keys, word in lessons.items():
            play(method, f"{keys}<space>")
            if method.view.preedit != word:
                yield word
            play(method, "<esc><esc>")

    def instance(report, number):
        method = InputMethod()
        for step in range(30):
            method.context = ""
            keys = f"{list(lessons)[number]}<f7>" if step == 10 else f"{ROMAJI[step % 8]}<space>"
            report(play(method, keys + "<enter>")[0])
            if number == 0 and step % 3 == 0:
                retrain(home, Settings())
            if number == 1 and step % 3 == 0:
                Log(home).append(confirmation(SECRET))
                assert erase(Log(home), SECRET) == 1
        method.context = ""
        deadline = time.monotonic() + DEADLINE / 2
        while missing := list(unlearned(method)):
            assert time.monotonic() < deadline, missing
            time.sleep(0.05)
        method.close()

    method = InputMethod(private=True)
    assert list(unlearned(method)) == list(lessons.values())
    method.close()
    shown = logged(home)
    with ExitStack() as stack:
        for fork in [stack.enter_context(Fork(instance, number)) for number in range(4)]:
            shown.update(fork.finish())
    assert logged(home) == shown
    assert Log(home).read().notices == files_holding(home, SECRET) == []


def type_on(report, prepare=lambda: None):
    prepare()
    method = InputMethod()
    text, messages = play(method, "mofutta<space><enter>" * 3)
    method.close()
    report([text, messages + method.engine.user.notices()])


def typed_with_one_message(cause, *arguments):
    with Fork(type_on, *arguments) as fork:
        [(text, messages)] = fork.finish()
    assert text == "モフった" * 3
    assert [cause in message for message in messages] == [True], messages


@pytest.mark.parametrize(
    ("damage", "cause", "saved"),
    [
        (b'{"version":1,"kind":"confirmation","id":"cut', "damaged line", 3),
        (random.Random(1).randbytes(2000), "damaged line", 3),
        (b'{"version":2,"kind":"something new"}\n', "newer tuikkc", 0),
    ],
    ids=["cut", "random", "newer"],
)
def test_typing_goes_on_over_a_bad_log(home, damage, cause, saved):
    with Log(home).path.open("ab") as file:
        file.write(damage)
    before = Log(home).path.read_bytes()
    typed_with_one_message(cause)
    after = Log(home).path.read_bytes()
    assert after.startswith(before) if saved else after == before
    assert logged(home)["モフった"] == saved


@pytest.mark.parametrize("cache", ["dictionary.bin", "learned/*"])
@pytest.mark.parametrize("damage", [lambda data: data[: len(data) // 2], lambda data: data[::-1]])
def test_typing_goes_on_over_a_damaged_cache(home, cache, damage):
    for path in home.cache.glob(cache):
        data = path.read_bytes()
        path.unlink()
        path.write_bytes(damage(data))
    before = user_files(home)
    typed_with_one_message(str(home.cache))
    assert all(user_files(home)[name].startswith(data) for name, data in before.items())


def read_only(home):
    for path in [*home.data.rglob("*"), home.data]:
        path.chmod(0o500 if path.is_dir() else 0o400)
    obey_permissions()


@pytest.fixture
def writable_afterwards(home):
    yield
    for path in [home.data, *home.data.rglob("*")]:
        path.chmod(0o700)


def test_typing_goes_on_with_a_full_disk(home):
    before = user_files(home)
    typed_with_one_message("cannot write", lambda: fill_disk(len(before["log.jsonl"]) + 50))
    assert user_files(home) == before


def test_typing_goes_on_in_a_read_only_folder(home, writable_afterwards):
    before = user_files(home)
    typed_with_one_message("Permission denied", lambda: read_only(home))
    assert user_files(home) == before


@pytest.mark.parametrize("trouble", [lambda _: fill_disk(40), read_only], ids=["full", "read-only"])
def test_a_change_that_cannot_be_written_empties_nothing(home, trouble, writable_afterwards):
    def change(report):
        trouble(home)
        for attempt in (
            lambda: erase(Log(home), "やま"),
            lambda: UserDictionary(home).add("あ", "亜"),
            lambda: UserDictionary(home).add_imported([Batch("a", [Entry("あ", "亜")], "bulk")]),
            lambda: DocumentLists(home).choose("other"),
        ):
            with pytest.raises(TuikkcError, match=r"File too large|Permission denied"):
                attempt()

    before = user_files(home)
    with Fork(change) as fork:
        fork.finish()
    assert user_files(home) == before
    assert list(home.data.rglob("*.tmp")) == []
