"""Which language is spoken, and that commands, the library and argparse follow it."""

import errno
import os
import subprocess
import sys

import pytest

from tuikkc import Converter, TuikkcError
from tuikkc.cli import docs
from tuikkc.cli.main import COMMANDS, main
from tuikkc.messages import _, language, ngettext, set_language, speaking
from tuikkc.messages.standard_library import strerror
from tuikkc.settings.toml_file import settings_path
from tuikkc.text.width import width


def write_settings(home, text):
    home.config.mkdir(parents=True, exist_ok=True)
    settings_path(home).write_text(text, "utf-8")


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, "en"),
        ({"LANG": "ja_JP.UTF-8"}, "ja"),
        ({"LANG": "ja_JP.eucJP", "LC_ALL": ""}, "ja"),
        ({"LANG": "ja_JP.UTF-8", "LC_MESSAGES": "en_GB.UTF-8"}, "en"),
        ({"LC_MESSAGES": "ja_JP.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "de_DE.UTF-8"}, "en"),
        ({"LANG": "en_US.UTF-8", "LANGUAGE": "de:ja:en"}, "ja"),
        ({"LANG": "ja_JP.UTF-8", "LANGUAGE": "en"}, "en"),
        ({"LANG": "C.UTF-8", "LANGUAGE": "ja"}, "en"),
    ],
)
def test_the_locale(monkeypatch, variables, expected):
    for name in ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert language() == expected


def test_a_study_goes_before_the_setting_and_that_before_the_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    set_language("en")
    assert _("options") == "options"
    with speaking("ja"), speaking("auto"):
        set_language("en")
        assert _("options") == "オプション"
    assert language() == "en"


def test_a_text_without_a_translation_stays_english():
    with speaking("ja"):
        assert [ngettext("a yak", "yaks", count) for count in (1, 2)] == ["a yak", "yaks"]
        assert strerror(OSError(errno.EXDEV, "Cross-device link")) == "Cross-device link"


def test_the_setting_reaches_argparse_and_the_systems_errors(home, capsys):
    write_settings(home, 'language = "ja"')
    assert main(["study", "run"]) == 2
    assert "次の引数が必要です: DIR, --participant" in capsys.readouterr().err
    assert main(["study", "init", os.devnull]) == 1
    assert capsys.readouterr().err.endswith(": ファイルがすでにあります\n")


@pytest.mark.parametrize("mistake", ["page_size = 0", "page_size = 七"])
def test_the_library_names_a_mistake_in_the_settings_in_their_language(home, mistake):
    write_settings(home, f'{mistake}\nlanguage = "ja"')
    with pytest.raises(TuikkcError, match="ください"):
        Converter()


def test_help_is_given_although_the_settings_are_broken(home, capsys):
    write_settings(home, "[[[")
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    assert capsys.readouterr().out.startswith("usage: tuikkc")


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_japanese_help_fits_the_terminal(command, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "80")
    with speaking("ja"), pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("使い方: tuikkc")
    assert [line for line in lines if width(line) > 80 and not line.isascii()] == []
    assert [line for line in lines if line.lstrip().startswith(("、", "。"))] == []


def test_english_never_opens_the_catalogue():
    code = (
        "import sys; from tuikkc.cli.main import main; main(['study']);"
        "sys.exit('tuikkc.messages.po_file' in sys.modules)"
    )
    for locale, opened in (("C.UTF-8", 0), ("ja_JP.UTF-8", 1)):
        environment = os.environ | {"LC_ALL": locale}
        done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
        assert done.returncode == opened


@pytest.mark.parametrize(
    "error",
    [MemoryError(), OSError(errno.ENOMEM, "no"), ImportError("x.so: failed to map segment")],
)
def test_running_out_of_memory_is_one_line(error, monkeypatch, capsys):
    def run(args):
        raise error

    monkeypatch.setattr(docs, "run", run)
    assert main(["docs", "list"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("tuikkc: out of memory")
