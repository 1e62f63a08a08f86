"""Programs and their configuration: the Japanese of their comments and strings, by Pygments."""

import re
import time
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import PurePath

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_for_filename, get_all_lexers
from pygments.token import Comment, Error, Generic, Literal, Other, String, Text, _TokenType

from tuikkc.documents.formats.fragments import fragments, read_fragments
from tuikkc.documents.formats.prose import GAP, JAPANESE, Prose, has_japanese, is_sentence

_ESCAPED_JAPANESE = re.compile(r"\\u\{?[3-9]|&#x?\d")
# Lexers take the text of JSX and of templates for names, so it is known by its shape.
_BETWEEN_TAGS = re.compile(r"(?:^|(?<=[^=-]>)|(?<=\}))[^<>{}=;()]++(?=</|<br|\{\w++\}[^;]{0,80}</)")
# Languages share extensions, so the lexer may not know the comments: .m is Objective-C or MATLAB.
_COMMENT = re.compile(r"(?:^|\s)(?:[#%;']|//)(.*)")
_SENTENCE = re.compile(rf"[{JAPANESE}ーA-Za-z0-9０-９ 、。，．！？「」（）・]++")
# Some lexers take quadratic time on broken code. Sound code needs a tenth of this.
_SECONDS, _SECONDS_PER_CHARACTER = 0.5, 30e-6


class _LexerLost(Exception):
    """The lexer cannot tell strings from code any more, so all Japanese in the file is taken."""


def is_source(file_name: str) -> bool:
    return _pattern(file_name) in _patterns()


def read_source(text: str, prose: Prose, file_name: str) -> None:
    if not has_japanese(text) and not _ESCAPED_JAPANESE.search(text):
        return
    lexer = _lexer(_pattern(file_name))
    try:
        found = list(_lexed(text, lexer)) if lexer else None
    except (_LexerLost, RecursionError):
        found = None
    if found is None:
        read_fragments(text, prose)
    for line, number in found or ():
        prose.add(line, number)


def _lexed(text: str, lexer: Lexer) -> Iterator[tuple[str, int]]:
    number = 1
    for role, tokens in groupby(_tokens(text, lexer), lambda token: token[0]):
        lines = "".join([value for _, value in tokens]).split("\n")
        for offset, line in enumerate(lines):
            if role == "words" and (found := fragments(line)):
                yield found, number + offset
            elif role == "code" and not line.isascii():
                yield _prose_in_code(line), number + offset
        number += len(lines) - 1


def _prose_in_code(line: str) -> str:
    sentences = list(filter(is_sentence, _SENTENCE.findall(line)))
    return fragments(GAP.join(_BETWEEN_TAGS.findall(line) or _COMMENT.findall(line) or sentences))


def _tokens(text: str, lexer: Lexer) -> Iterator[tuple[str, str]]:
    """Each token's role and text."""
    deadline = time.thread_time() + _SECONDS
    for count, (kind, value) in enumerate(lexer.get_tokens(text)):
        deadline += len(value) * _SECONDS_PER_CHARACTER
        is_late = count % 16 == 0 and time.thread_time() > deadline
        if is_late or (kind is Error and value in ("'", '"')):
            raise _LexerLost
        # Spaces have the kind Text in many lexers, and must not cut a sentence of JSX in two.
        yield _role(kind) if kind not in Text or not value.isascii() else "code", value


@cache
def _role(kind: _TokenType) -> str:
    if kind in String.Regex or kind in String.Symbol or kind in Comment.Preproc:
        return "code"
    return "words" if any(kind in of for of in (Comment, Literal, Text, Other, Generic)) else "code"


def _pattern(file_name: str) -> str:
    """Letter case counts where Pygments knows both: *.R is R, and *.r is Rebol."""
    suffix = PurePath(file_name).suffix
    known = filter(_patterns().__contains__, (file_name, f"*{suffix}"))
    return next(known, f"*{suffix.lower()}")


@cache
def _patterns() -> frozenset[str]:
    """Such as *.py and Makefile."""
    lexers = get_all_lexers(plugins=False)
    return frozenset(pattern for _, _, patterns, _ in lexers for pattern in patterns)


@lru_cache(256)
def _lexer(pattern: str) -> Lexer | None:
    found = find_lexer_class_for_filename(pattern.replace("*", "a"))
    return found(stripnl=False) if found else None
