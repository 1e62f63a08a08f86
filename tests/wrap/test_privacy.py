"""What is typed with Japanese off, in private mode or at a password prompt is written nowhere."""

import random

import pytest
from support.wrapped import TOGGLE, Probe, logged, write_settings

from tuikkc.text.composer import Composer

F3 = "\x1bOR"
SYLLABLES = ["nu", "pe", "zo", "gya", "ru", "pyo", "ze", "mu"]


def kana(keys):
    composer = Composer()
    for key in keys:
        composer.type(key)
    return composer.text


def forms(secret):
    """Any three syllables in a row, as keys, hiragana and katakana."""
    for at in range(len(secret) - 2):
        keys = "".join(secret[at : at + 3])
        katakana = "".join(chr(ord(char) + 0x60) for char in kana(keys))
        yield from (keys, kana(keys), katakana)


def with_japanese_off(probe, keys):
    probe.send(f"{TOGGLE}{keys} {keys}{TOGGLE}")
    probe.receives(f"{keys} {keys}")


def pasted(probe, keys):
    probe.send(f"{TOGGLE}\x1b[200~{kana(keys)}\x1b[201~{TOGGLE}")
    probe.receives(f"\x1b[200~{kana(keys)}\x1b[201~")


def in_private_mode(probe, keys):
    probe.send(f"{F3}{keys}\r{F3}")
    probe.receives(kana(keys))


def at_a_prompt(probe, keys):
    probe.send("\r")
    probe.receives("\r")
    probe.shows("\r\nEnter passphrase for key 'id': ", then="'id': ")
    probe.send(keys + "\r")
    probe.receives(keys + "\r")
    probe.shows("\r\n$ ", then="$ ")


def with_echo_off(probe, keys):
    with probe.reading_a_line_unseen():
        probe.send(keys + "\n")
        probe.receives(keys + "\n")


@pytest.mark.parametrize(("layout", "screen"), [("cursor", "\x1b[?1049h"), ("fixed", "")])
def test_no_secret_reaches_the_home_folder(layout, screen, tmp_path, home):
    write_settings(home, f'layout = "{layout}"')
    chance, secrets = random.Random(layout), []
    ways = [with_japanese_off, pasted, in_private_mode, at_a_prompt, with_echo_off] * 3
    with Probe(tmp_path) as probe:
        probe.shows(screen + "$ ", then="$ ")
        probe.send(TOGGLE)
        for way in chance.sample(ways, len(ways)):
            secrets.append(chance.choices(SYLLABLES, k=5))
            way(probe, "".join(secrets[-1]))
            probe.send("neko \r")  # is logged with its context
            probe.receives("猫")
        probe.process.terminate()
        probe.wait()
    written = logged(home)
    assert written.count("猫".encode()) >= len(ways)
    for form in (form for secret in secrets for form in forms(secret)):
        for encoding in ("utf-8", "utf-16-le", "utf-32-le", "unicode_escape"):
            assert form.encode(encoding) not in written
