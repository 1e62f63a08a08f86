"""What the senders wrote in a message or a mailbox: no headers, quotations or attachments."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header
from email.message import Message
from itertools import takewhile

from tuikkc.documents.formats.html import read_html
from tuikkc.documents.formats.prose import GAP, URL, Prose
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import declared_charset, decode, decode_labelled, unify_line_ends

_NEXT_MESSAGE = re.compile(rb"\n(?=From [^\n]*\n[\w-]+:)")
_QUOTED = re.compile(
    r"[>＞](?!From )|On .{0,200} wrote:$|\d{4}[年/].{0,200}(?:@.{0,100}>|のメール|のメッセージ):$"
    r"|.{0,200}(?:さん)?[はが]書きました[:：]$"
)
_REST_QUOTED = re.compile(
    r"-{2,} ?(?:Original Message|Forwarded message|(?:元の|オリジナル ?|転送(?:された)?)メ[ッー])"
    r"|(?:Begin forwarded message|転送されたメッセージ):",
    re.IGNORECASE,
)
# Outlook marks no line of what it quotes. It only puts the old message's headers above it.
_OLD_SENDER = re.compile(r"[\s*]*(?:差出人|送信者|送信元|From)\s*[:：]")
_OLD_HEADER = re.compile(
    r"[\s*]*(?:送信日時|日時|日付|宛先|件名|Sent|Date|To|Cc|CC|Subject)\s*[:：]"
)
_OLD_DATE = re.compile(r"[\s*]*(?:送信日時|日時|日付|Sent|Date)\s*[:：]")
_HEADER_LINES = 10
_REPLY = re.compile(r"(?:(?:re|fwd?|返信|転送)[:：] *)+", re.IGNORECASE)
_BASE64_WORD = re.compile(r"(=\?[^?\s]++\?[Bb]\?)([^?]*+)\?=")
_URL = re.compile(f"<?{URL}")
_LONGEST_HEADER = 4000  # the email package takes quadratic time over a header's parts
_UNREADABLE = (TuikkcError, MessageError, RecursionError, ValueError, LookupError, TypeError)


def read_mail(data: bytes, prose: Prose) -> None:
    """A line of an encoded or HTML body gets the number of its message's first line."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = decode(data, prose.name, lenient=True).text.encode()
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n").lstrip()
    first = 1
    for source in _NEXT_MESSAGE.split(data) if data.startswith(b"From ") else [data]:
        try:
            for line, offset in _message_lines(source, prose):
                prose.add(_URL.sub(GAP, line), first + offset)
        except _UNREADABLE:  # one bad message does not spoil a mailbox
            message = _("{name}, line {line}: a message that cannot be read")
            prose.warnings.append(message.format(name=prose.name, line=first))
        first += source.count(b"\n") + 1
    if prose.warnings and not prose.lines:
        raise TuikkcError(prose.warnings[0])


def _message_lines(source: bytes, prose: Prose) -> Iterator[tuple[str, int]]:
    message = message_from_bytes(source, _Message)
    yield _subject(message, prose.name), source.count(b"\n", 0, max(0, source.find(b"Subject:")))
    start = searched = 0
    for part in _bodies(message):
        body = part.get_payload(decode=True)
        if not isinstance(body, bytes):
            continue
        is_html = part.get_content_subtype() == "html"
        charset = part.get_content_charset() or (declared_charset(body) if is_html else None)
        text = unify_line_ends(decode_labelled(body, charset, prose.name))
        is_literal = part.get("Content-Transfer-Encoding", "7bit") in ("7bit", "8bit")
        at = source.find(body, searched) if is_literal and not is_html else -1
        if at >= 0:
            start, searched = start + source.count(b"\n", searched, at), at
        if is_html:
            page = Prose(prose.name)
            read_html(text, page, quotes=False)
            text = "\n".join(page.lines)
            prose.ruby += page.ruby
            prose.warnings += page.warnings
        flowed = str(part.get_param("format")).lower() == "flowed"
        joint = "" if str(part.get_param("delsp")).lower() == "yes" else " "
        for line, offset in _own_lines(text, joint if flowed else None):
            yield line, start + offset if at >= 0 else 0


class _Message(Message):
    def set_raw(self, name: str, value: str) -> None:
        super().set_raw(name, value[:_LONGEST_HEADER].rstrip())


def _subject(message: Message, name: str) -> str:
    """As much as can be read. A bad subject must not cost the body (RFC 2047, section 6.3)."""
    subject = message.get("Subject", "")
    if isinstance(subject, str):
        subject = _BASE64_WORD.sub(_mended, subject)
    pieces = []
    with suppress(*_UNREADABLE):
        for piece, charset in decode_header(subject):
            raw = piece.encode() if isinstance(piece, str) else piece
            pieces.append(decode_labelled(raw, charset, name))
    text = " ".join("".join(pieces).split())
    return text[reply.end() :] if (reply := _REPLY.match(text)) else text


def _mended(word: re.Match[str]) -> str:
    """An encoded word without its stray characters, and without a last digit that is no byte."""
    digits = re.sub("[^A-Za-z0-9+/]", "", word[2])
    return f"{word[1]}{digits[:-1] if len(digits) % 4 == 1 else digits}?="


def _own_lines(text: str, joint: str | None) -> Iterator[tuple[str, int]]:
    """With a `joint`, a line that ends in a space goes on in the next (RFC 3676)."""
    pieces: list[str] = []
    lines = [*text.split("\n"), ""]
    for offset, line in enumerate(lines):
        if _REST_QUOTED.match(line) or _begins_old_headers(lines, offset):
            break
        if _QUOTED.match(line):
            continue
        if joint is not None and line.endswith(" ") and line != "-- ":
            pieces.append(line[:-1] + joint)
            continue
        yield "".join(pieces) + line.removeprefix(">"), offset - len(pieces)
        pieces.clear()
    yield "".join(pieces), offset - len(pieces)


def _begins_old_headers(lines: list[str], at: int) -> bool:
    if not _OLD_SENDER.match(lines[at]):
        return False
    block = takewhile(lambda line: not _OLD_SENDER.match(line), lines[at + 1 : at + _HEADER_LINES])
    headers = list(filter(_OLD_HEADER.match, block))
    # Someone who explains how to address a parcel writes 差出人 and 宛先 too, but no date.
    return len(headers) > 1 and any(map(_OLD_DATE.match, headers))


def _bodies(part: Message) -> Iterator[Message]:
    if part.get_content_disposition() == "attachment":
        return
    if part.get_content_type() in ("text/plain", "text/html"):
        yield part
    elif part.get_content_maintype() == "multipart":
        if not part.is_multipart():
            raise ValueError("the boundary between the parts is missing")
        parts = [child for child in part.get_payload() if isinstance(child, Message)]
        if part.get_content_subtype() == "alternative":  # plainest first, but that may be empty
            parts = [child for child in parts if str(child.get_payload()).strip()][:1]
        for child in parts:
            yield from _bodies(child)
