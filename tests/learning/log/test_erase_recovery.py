import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tuikkc.cli.main import main
from tuikkc.learning.log.erase import erase
from tuikkc.learning.log.log_file import Log
from tuikkc.store.recovery_format import Unsaved, from_bytes, to_pieces


def leave(home, path, text):
    home.recovery.mkdir(parents=True, exist_ok=True)
    copy = home.recovery / "a.json"
    copy.write_bytes(b"".join(to_pieces(Unsaved(text, len(text), path))))
    return lambda: from_bytes(copy.read_bytes(), copy)


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16"])
@pytest.mark.parametrize(
    ("edited", "left"),
    [
        ("宇野に会う。\n宇野へ返信。", "に会う。\n宇野へ返信。"),
        ("宇野へ返信。宇野へ電話。", "宇野へ返信。へ電話。"),
        ("明日、宇宇野野と宇野さんへ返信。", "明日、と宇野さんへ返信。"),
    ],
)
def test_only_the_places_that_the_file_lacks_go(home, tmp_path, capsys, encoding, edited, left):
    path = tmp_path / "memo.txt"
    path.write_text("宇野さんへ返信。" if "さん" in edited else "宇野へ返信。", encoding)
    read = leave(home, path, edited)
    assert main(["log", "forget", "宇野"]) == 0
    assert (read().text, read().cursor, read().erased) == (left, len(left), True)
    assert f"erased it from the recovery copy of {path}" in capsys.readouterr().err


def test_a_copy_that_has_it_only_from_the_file_is_named_and_untouched(home, tmp_path, capsys):
    path = tmp_path / "memo.txt"
    path.write_text("宇野へ返信。")
    read = leave(home, path, "至急、宇野へ返信。")
    main(["log", "forget", "宇野"])
    assert (read().text, read().erased) == ("至急、宇野へ返信。", False)
    assert f"it is also in {path}" in capsys.readouterr().err


TEXTS = st.text("宇野あ\n", max_size=30)


@given(TEXTS, TEXTS, TEXTS)
@settings(max_examples=30)
def test_a_copy_keeps_as_many_as_the_file_has(home, tmp_path, saved, before, after):
    path = tmp_path / "memo.txt"
    path.write_text(saved)
    read = leave(home, path, before + saved + after)
    erase(Log(home), "宇野")
    assert read().text.count("宇野") == saved.count("宇野")
    assert read().text.count("あ") == (before + saved + after).count("あ")
    assert path.read_text() == saved
