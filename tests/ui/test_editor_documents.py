"""The left pane and the documents menu, in the real program."""

from support import editing as keys
from support.editing import ctrl, editor, left_pane, wait_for_line

from tuikkc.documents.lists import DocumentLists

NOTES = "はじめに\n" + "霧灯台の前で集合ね。\n霧灯台は遠い。\n" * 3


def offers(terminal, text):
    terminal.wait_for(lambda: text in left_pane(terminal))


def test_a_document_is_added_used_compared_switched_off_and_removed(tmp_path, home):
    notes = tmp_path / "notes.txt"
    notes.write_text(NOTES)
    with editor(cwd=tmp_path) as terminal:
        terminal.wait_for("Ctrl-D adds some")
        terminal.send(ctrl("d") + "\rno\t\r")
        terminal.wait_for("[x] ")
        assert DocumentLists(home).paths() == [notes]
        terminal.send(ctrl("g") + "kiritoudai")
        offers(terminal, "霧灯台")
        terminal.send(keys.F12)
        terminal.wait_for("yours    霧灯台")
        terminal.send(keys.TAB)
        terminal.wait_for("notes.txt:")
        terminal.send("\r")
        terminal.wait_for(
            lambda: terminal.lines[1].startswith("霧灯台") and "*" in terminal.lines[0]
        )
        terminal.send(ctrl("d") + keys.DOWN + "\r")
        terminal.wait_for(lambda: DocumentLists(home).entries() == [(notes, False)])
        terminal.send(keys.DELETE)
        terminal.wait_for(lambda: DocumentLists(home).entries() == [])


def test_a_sample_and_a_new_set(tmp_path, home):
    (tmp_path / "notes.txt").write_text(NOTES)
    with editor(cwd=tmp_path) as terminal:
        terminal.send(ctrl("d") + keys.DOWN + "\r")
        terminal.wait_for("[x] chat.txt")
        terminal.send(keys.UP * 2 + "\rwork\rnotes.txt\r")
        terminal.wait_for("(*) work")
        terminal.wait_for("docs: (work) notes.txt")
        terminal.send(ctrl("g") + keys.F2)
        terminal.wait_for("docs: (default) chat.txt")
    assert DocumentLists(home).paths("work") == [tmp_path / "notes.txt"]


def test_a_missing_path_is_named_and_private_mode_remembers_nothing(tmp_path, home):
    (tmp_path / "notes.txt").write_text(NOTES)
    with editor("--private", cwd=tmp_path) as terminal:
        terminal.wait_for("PRIVATE")
        terminal.send(ctrl("d") + "\rnowhere\r")
        # The message stays until a later key. It has the whole path, and may wrap anywhere.
        terminal.wait_for(lambda: "nowhere:" in "".join(terminal.text.split()))
        terminal.send("\rnotes.txt\r" + ctrl("g") + "kiri")
        offers(terminal, "霧灯台")
        terminal.send("\r" + ctrl("w"))
        terminal.wait_for("No word can be added")
        terminal.hang_up()
        assert terminal.wait() == 129
    assert not home.data.exists()


def test_typing_goes_on_while_documents_are_indexed(tmp_path):
    (tmp_path / "notes.txt").write_text(NOTES * 2000)
    with editor("--docs", tmp_path / "notes.txt") as terminal:
        terminal.send("kiri")
        wait_for_line(terminal, "きり")
        offers(terminal, "霧灯台")  # without another key
        terminal.wait_for(lambda: "indexing" not in terminal.lines[0])
