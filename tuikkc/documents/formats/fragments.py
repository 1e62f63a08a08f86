"""The Japanese in a string of code or a field of data: 水位 from "水位=%d\\n"."""

import html
import re

from tuikkc.documents.formats.prose import GAP, JAPANESE, URL, Prose, has_japanese, has_words

_UNICODE_ESCAPE = re.compile(r"\\u\{?([3-9Ff][0-9A-Fa-f]{3})\}?")
_PLACEHOLDER = r"%(?:\([^()\s]{1,40}+\)|\d\$)?[-+#0]?\d{0,3}+(?:\.\d)?l{0,2}+[A-Za-z@](?![A-Za-z])"
_CODE = re.compile(
    rf"{URL}|{_PLACEHOLDER}"
    r"|\\(?:[A-Za-z]++(?=\{)|x[0-9A-Fa-f]{2}|[!-~])"  # \n, \textbf{
    r"|\x1b?\[[0-9;]{1,20}+m"  # a colour
    r"|\{[^{}\s:\"']{0,60}+(?::[!-z]{0,20}+)?\}(?<![。、！？]\})"  # {name}, {水位:.1f}
    r"|</?+[A-Za-z][\w:-]{0,40}+(?a:\b)|</?+[\w:-]{1,40}+(?=/?>| [\w:-]++=)"  # a tag's name
    r"|`[^`]{1,200}+`|@param [!-~]++|[$@][A-Za-z_][A-Za-z0-9_]*+"
    r"|(?<![A-Za-z0-9])[A-Za-z0-9]++(?:(?:_[A-Za-z0-9]*+)++|\(\))"  # max_level, reset()
    r"|\b(?:SELECT|FROM|WHERE|AS|AND|OR|ON|JOIN|SET|INTO|VALUES|(?:ORDER|GROUP) BY)\b"
)
# Letters, digits and spaces, with the signs that belong to a figure or a name: 3.5, 10:30, Wi-Fi.
_RUN = re.compile(
    r"(?:[^\0-\x1f!-/:-@\[-`{-\x7f]++|(?<=[A-Za-z0-9])[-.,:/](?=[A-Za-z0-9])|(?<=\d)%)++"
)
# "param level 水位" loses its Latin words. "API を呼ぶ" keeps the one that a particle follows.
_LATIN_START = re.compile(r"(?: *+[!-~]++ ++(?![をはがにのでとへも]|から|まで))*+")
_ASCII = "".join(map(chr, range(32, 127)))
_MARKUP = re.compile(
    rf"[\\`{{}}|]|\*\*|\]\(|</|/>|<[a-z]\w{{0,9}}(?:>| [\w-]{{1,20}}=)"
    r"|&#?\w{1,8};|[\"'] ?[:,;)\]]|=[\"']"
    rf"|^ *+[#*>-]++ |{_PLACEHOLDER}"
)
_URL = re.compile(URL)
_FIGURE = re.compile(
    r"(?:[約第¥￥]|令和|平成|昭和)?[-+]?\d(?:[\d\s.,:/()（）年月日時分秒円件個人名回歳万億千火水木金土曜-])*+"
)
_FILE_NAME = re.compile(rf"[^\s、。]*[{JAPANESE}\w]\.[A-Za-z][A-Za-z0-9]{{1,3}}")


def fragments(code: str) -> str:
    """The stretches of Japanese in one line of `code`, with a GAP between them."""
    if "\\u" in code:
        code = _UNICODE_ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), code)
    if "&" in code:
        code = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), code)
    if not has_japanese(code):
        return ""
    return GAP.join(map(_trimmed, filter(has_japanese, _RUN.findall(_CODE.sub(GAP, code)))))


def field_prose(field: str) -> str:
    """What a person wrote in a cell or a JSON string. Dates, amounts and ids give nothing."""
    lines = []
    for line in field.split("\n"):
        if _MARKUP.search(line):
            lines.append(fragments(line))
        elif has_words(line) and not _is_datum(line.strip()):
            lines.append(_URL.sub(GAP, line))
    return GAP.join(lines)


def read_fragments(text: str, prose: Prose) -> None:
    """For a kind of markup that has no reader of its own, such as XML or subtitles."""
    for number, line in enumerate(text.split("\n"), 1):
        prose.add(fragments(line), number)


def _is_datum(text: str) -> bool:
    return len(text) < 200 and bool(_FIGURE.fullmatch(text) or _FILE_NAME.fullmatch(text))


def _trimmed(run: str) -> str:
    start = _LATIN_START.match(run)
    assert start
    run = run[start.end() :]
    end = len(run.rstrip(_ASCII))
    return run[:end] + run[end:].partition(" ")[0]
