"""SKK's dictionaries: `てん /点/天;annotation/`."""

import re
from collections.abc import Iterable, Iterator

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.entry import Entry, make_entry
from tuikkc.lexicon.user.inflection import ABBREVIATION, OKURI_ARI, PREFIX, SUFFIX, SUPPRESSED
from tuikkc.messages import _

LINE = re.compile(r"([^\s;][^ \t]*)[ \t]+/(.*)")

_OKURI_KEY = re.compile(r">?[^\0-\x7f]+[a-z]")
_OKURI_BLOCK = re.compile(r"/\[[^\0-\x7f]+/.*")  # repeats the line's words for each okurigana
_STRING = r'"((?:[^"\\]|\\.)*+)"'
_CALL = re.compile(rf"\((concat|skk-ignore-dic-word)((?: *{_STRING})++) *\)")
_LISP = re.compile(r"\([a-z][a-z0-9-]*(?: .*|(?<=[a-z])-[a-z0-9-]+)\)")
_NUMERIC = re.compile(r"#\d")


def read_line(line: str) -> Iterator[Entry | TuikkcError | None]:
    """For each word its entry, what is wrong with it, or None if it is a program or a number."""
    match = LINE.fullmatch(line.strip())
    if not match or not match[2].endswith("/"):
        yield TuikkcError(_("not of the form `reading /word/word/`"))
        return
    key, words, word_class = match[1], match[2], "名詞"
    if _OKURI_KEY.fullmatch(key):
        key, words, word_class = key.lstrip(">"), _OKURI_BLOCK.sub("", words), OKURI_ARI
    elif key.isascii():
        word_class = ABBREVIATION
    elif key.endswith(">"):
        key, word_class = key[:-1], PREFIX
    elif key.startswith(">"):
        key, word_class = key[1:], SUFFIX
    for candidate in filter(None, words.split("/")):
        word, _semicolon, note = candidate.partition(";")
        try:
            call = _CALL.fullmatch(word) if word.startswith("(") else None
            if call and call[1] != "concat":
                yield from (make_entry(key, each, SUPPRESSED) for each in _strings(call))
            elif (not call and _LISP.fullmatch(word)) or ("#" in key and _NUMERIC.search(word)):
                yield None
            else:
                yield make_entry(key, _unescaped(word), word_class, _unescaped(note))
        except TuikkcError as error:
            yield error


def _strings(call: re.Match[str]) -> list[str]:
    def character(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 8)) if escape[1] else {"n": "\n"}.get(escape[2], escape[2])

    return [re.sub(r"\\(?:([0-7]{1,3})|(.))", character, s) for s in re.findall(_STRING, call[2])]


def _unescaped(text: str) -> str:
    call = _CALL.fullmatch(text) if text.startswith("(concat") else None
    return "".join(_strings(call)) if call else text


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[/;"\\]', lambda special: f"\\{ord(special[0]):03o}", text) + '"'


def _escaped(text: str) -> str:
    """Also what looks like Lisp, which SKK would run."""
    return f"(concat {_quoted(text)})" if re.search(r"[/;]|^[(\[][\0-\x7f]", text) else text


def write(entries: Iterable[Entry]) -> str:
    parts: dict[bool, dict[str, dict[str, str]]] = {True: {}, False: {}}
    for reading, word, word_class, comment in entries:
        key = {PREFIX: f"{reading}>", SUFFIX: f">{reading}"}.get(word_class, reading)
        key = key.replace("ゔ", "う゛").replace(";", "；")
        ignored = word_class == SUPPRESSED
        text = f"(skk-ignore-dic-word {_quoted(word)})" if ignored else _escaped(word)
        note = f";{_escaped(comment)}" if comment and not ignored else ""
        parts[word_class == OKURI_ARI].setdefault(key, {}).setdefault(text, note)
    lines = [";; -*- mode: fundamental; coding: utf-8 -*-"]
    for okuri, words in parts.items():
        lines.append(f";; okuri-{'ari' if okuri else 'nasi'} entries.")
        # SKK searches by bisection: okuri-ari keys descend and the others ascend.
        for key in sorted(words, reverse=okuri):
            lines.append(f"{key} /{'/'.join(text + note for text, note in words[key].items())}/")
    return "\n".join(lines) + "\n"
