"""The name of the key that a terminal sent, as xterm, rxvt, modifyOtherKeys or CSI-u has it."""

import re

from tuikkc.text.printable import printable

OTHER = "other"  # a key that the input method has no name for

_SHIFT, _ALT, _CTRL = 1, 2, 4
_LOCKS = 64 | 128
_CAPS_LOCK = 64
_RELEASE = 3

_PLAIN = {0: "c-space", 8: "bs", 9: "tab", 13: "enter", 27: "esc", 32: "space", 127: "bs"}
_BY_LETTER = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end"}
_BY_LETTER |= {"P": "f1", "Q": "f2", "R": "f3", "S": "f4", "Z": "s-tab"}
_BY_NUMBER = {1: "home", 3: "del", 4: "end", 5: "pgup", 6: "pgdn", 7: "home", 8: "end"}
_BY_NUMBER |= {n: f"f{i}" for i, n in enumerate((*range(11, 16), *range(17, 22), 23, 24), 1)}
# What Ctrl makes of these in a plain terminal. CSI-u reports Ctrl-^ as Ctrl-6, for one.
_AS_CONTROL = dict(zip("2 345678/-?~", "@@[\\]^_?__?^", strict=True))
_KEYPAD = "0123456789./*-+\r="
_SS3_KEYPAD = dict(zip("pqrstuvwxynojmkMXl", _KEYPAD + ",", strict=True))
_KITTY_KEYPAD = dict(enumerate(_KEYPAD + ",", 57399))
# With Num Lock off, kitty gives the keypad's keys codes of their own. 57425 is Insert.
_KITTY_KEYPAD_MOVES = dict(
    enumerate(("left", "right", "up", "down", "pgup", "pgdn", "home", "end", OTHER, "del"), 57417)
)
_KITTY_MODIFIER_KEYS = (*range(57358, 57361), *range(57441, 57455))
# rxvt tells the modifiers by the last character: ESC [ 3 ^ is Ctrl-Delete.
_RXVT_MODIFIERS = {"$": _SHIFT, "^": _CTRL, "@": _SHIFT | _CTRL}
_SEQUENCE = re.compile(r"\x1b[\[O]([0-9:;]{0,60})([A-Za-z~$^@])")


def character_name(char: str) -> str:
    code = ord(char)
    return _PLAIN.get(code) or (f"c-{chr(code + 64).lower()}" if code < 32 else char)


def sequence_name(sequence: str) -> str | None:
    """None for what is no key press: a report, a focus change, a release, Shift alone."""
    if len(sequence) == 2:
        return f"m-{character_name(sequence[1])}"
    if sequence.startswith("\x1b[[") and sequence[3:] in tuple("ABCDE"):  # the Linux console
        return f"f{'ABCDE'.index(sequence[3]) + 1}"
    if not (found := _SEQUENCE.fullmatch(sequence)):
        return None
    final = found[2]
    if sequence[1] == "O" and final in _SS3_KEYPAD:
        return character_name(_SS3_KEYPAD[final])
    if final in "abcd" and not found[1]:  # rxvt's arrows: ESC [ d with Shift, ESC O d with Ctrl
        return _modified(_BY_LETTER[final.upper()], _CTRL if sequence[1] == "O" else _SHIFT)
    if final in _RXVT_MODIFIERS and found[1].isdigit():
        return _modified(_BY_NUMBER.get(int(found[1]), OTHER), _RXVT_MODIFIERS[final])
    if sequence[1] == "O" and found[1].isdigit():  # old xterms and Konsole: ESC O 2 D
        return sequence_name(f"\x1b[1;{found[1]}{final}")
    fields = [[int(n or 0) for n in field.split(":")] for field in f"{found[1]};;".split(";")]
    codes, (modifiers, event, *_), text = fields[0], [*fields[1], 0], fields[2]
    modifiers = max(modifiers - 1, 0)
    if event == _RELEASE:
        return None
    if final == "u":
        return _coded(codes, modifiers, text[0])
    if final == "~" and codes[0] == 27:
        return _coded(text, modifiers, 0)
    if final == "~":
        return _modified(_BY_NUMBER.get(codes[0], OTHER), modifiers)
    if final in _BY_LETTER and codes[0] <= 1:
        return _modified(_BY_LETTER[final], 0 if final == "Z" else modifiers)
    return None


def _modified(name: str, modifiers: int) -> str:
    prefix = {0: "", _SHIFT: "s-", _ALT: "m-", _CTRL: "c-"}.get(modifiers & ~_LOCKS)
    return OTHER if prefix is None or name == OTHER else prefix + name


def _coded(codes: list[int], modifiers: int, text: int) -> str | None:
    """The name that the same key has in a plain terminal, so that keymaps work alike."""
    code, shifted = [*codes, 0][:2]
    if code in _KITTY_MODIFIER_KEYS:
        return None
    if code in _KITTY_KEYPAD_MOVES:
        return _modified(_KITTY_KEYPAD_MOVES[code], modifiers)
    if max(code, shifted, text) > 0x10FFFF or modifiers & ~(_SHIFT | _ALT | _CTRL | _LOCKS):
        return OTHER
    char = _KITTY_KEYPAD.get(code) or chr(text or (modifiers & _SHIFT and shifted) or code)
    if "\ue000" <= char <= "\uf8ff" or (char > "\x7f" and printable(char) != char):
        return OTHER
    if modifiers & _CTRL:
        base = _AS_CONTROL.get(char, char.upper() if char.isascii() else char)
        if "?" <= base <= "_":
            char = chr(ord(base) ^ 64)
        elif char.isprintable():
            return OTHER
    elif char == "\t" and modifiers & _SHIFT:
        return "s-tab"
    elif modifiers & (_SHIFT | _CAPS_LOCK) and not text and char.isascii():
        char = char.upper()
    return "m-" * bool(modifiers & _ALT) + character_name(char)
