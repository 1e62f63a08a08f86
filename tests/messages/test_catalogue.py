"""No message lacks its Japanese, and what scripts read does not depend on the language."""

import argparse
import ast
import re
from string import Formatter

import pytest
from support.catalogue import PACKAGE, PO_FILE, extracted, japanese

from tuikkc.cli.main import COMMANDS, main, parser_for
from tuikkc.messages import speaking
from tuikkc.messages.po_file import translations

# Where a text reaches the user: these calls, and these keywords of any call.
SHOWING = {"TuikkcError", "UsageError", "UnusableFile", "ArgumentTypeError", "tell", "input"}
KEYWORDS = {"help", "description", "epilog"}
JAPANESE = re.compile("[ぁ-んァ-ヶ一-龥]")


def first(text):
    """A message with a plural is a tuple of its forms."""
    return text if isinstance(text, str) else text[0]


def pairs():
    return {first(message.id): first(message.string) for message in japanese() if message.id}


def test_the_catalogue_has_the_messages_of_the_code_and_no_others():
    """To mend: run `python tests/support/catalogue.py`, and translate the new entries."""
    assert set(pairs()) == {first(message) for _path, message in extracted()}
    assert [english for english, text in pairs().items() if not text] == []


def test_our_reader_finds_what_babel_finds():
    ours = translations(PO_FILE.read_text("utf-8"))
    assert {english: text for english, text in ours.items() if english} == pairs()


def fields(text):
    braces = {name for _text, name, *_rest in Formatter().parse(text) if name is not None}
    return braces, text.count("{}"), sorted(re.findall(r"%(?:\(\w+\))?[srd]\b", text))


def test_a_translation_has_the_fields_of_its_message():
    for message in filter(lambda message: message.id, japanese()):
        # Japanese has one form for any count, so it takes the fields of the plural.
        english = message.id[-1] if message.pluralizable else message.id
        assert fields(english) == fields(first(message.string)), english


def bare_words(node):
    """Two English words in a text that does not pass through the catalogue."""
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_", "ngettext"):
        return False
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and bool(re.search("[a-z]{2} [a-z]{2}", node.value))
    return any(map(bare_words, ast.iter_child_nodes(node)))


def shown_texts(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            if getattr(node.func, "id", getattr(node.func, "attr", "")) in SHOWING:
                yield from node.args
            yield from (keyword.value for keyword in node.keywords if keyword.arg in KEYWORDS)


def test_no_error_or_help_bypasses_the_catalogue():
    bare = [
        f"{path.relative_to(PACKAGE)}:{text.lineno}"
        for path in PACKAGE.rglob("*.py")
        for text in shown_texts(ast.parse(path.read_text("utf-8")))
        if bare_words(text)
    ]
    assert bare == []


def helps(parser):
    yield from (parser.description, parser.epilog)
    for action in parser._actions:
        yield action.help
        if isinstance(action, argparse._SubParsersAction):
            yield from (choice.help for choice in action._choices_actions)
            for inner in action.choices.values():
                yield from helps(inner)


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_all_the_help_of_a_command_is_japanese(command):
    with speaking("ja"):
        texts = set(helps(parser_for(command))) - {None, argparse.SUPPRESS}
    assert [text for text in texts if not JAPANESE.search(text)] == []


def test_what_scripts_read_is_the_same_in_both_languages(monkeypatch, tmp_path, capsys):
    commands = [
        ["dict", "list"],
        ["dict", "export"],
        ["convert", "--nbest", "3", "kyouhaiitenki"],
        ["convert", "--json", "--explain", "きょうはいいてんき"],
        ["convert", "--json", "--explain", "--method", "two-bunsetsu", "きょうはいいてんき"],
        ["predict", "--json", "kyou"],
        ["replay", "--json", "arimassu<space><enter>12<space><space>"],
        ["log", "stats", "--json"],
        ["romaji"],
        ["docs", "add", "no-such-file"],
        ["no", "such", "command"],
    ]
    results = {}
    for locale in ("en_US.UTF-8", "ja_JP.UTF-8"):
        monkeypatch.setenv("LC_ALL", locale)
        monkeypatch.setenv("TUIKKC_HOME", str(tmp_path / locale))
        assert main(["dict", "add", "たこふくてい", "蛸福亭"]) == 0
        capsys.readouterr()
        results[locale] = [(main(command), capsys.readouterr().out) for command in commands]
    assert results["en_US.UTF-8"] == results["ja_JP.UTF-8"]
    assert [status for status, _output in results["ja_JP.UTF-8"]] == [0] * 9 + [1, 2]
