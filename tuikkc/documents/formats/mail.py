"""What the senders wrote in a message or a mailbox: no headers, quotations or attachments."""

import codecs
import re
from collections.abc import Iterator
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header
from email.message import Message

from tuikkc.documents.formats.html import read_html
from tuikkc.errors import TuikkcError
from tuikkc.text.encoding import decode, decode_labelled, unify_line_ends

_NEXT_MESSAGE = re.compile(rb"\n(?=From [^\n]*\n[\w-]+:)")
_QUOTED = re.compile(r"[>＞]|On .{0,200} wrote:$|\d{4}[年/].{0,200}@.{0,100}>:$")
_REST_QUOTED = re.compile(r"-{2,} ?(?:Original Message|Forwarded message|元のメッセージ)", re.I)
_REPLY = re.compile(r"(?:(?:re|fwd?): *)+", re.IGNORECASE)


def read_mail(data: bytes, name: str) -> tuple[str, list[int]]:
    """The text, and for each line its line in the file; in an encoded body, that of its message."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = decode(data, name, lenient=True).text.encode()
    data = data.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    lines: list[str] = []
    numbers: list[int] = []
    first = 1
    failure = ""
    for source in _NEXT_MESSAGE.split(data) if data.startswith(b"From ") else [data]:
        try:
            for line, offset in _message_lines(source, name):
                lines.append(line)
                numbers.append(first + offset)
        except (TuikkcError, MessageError, RecursionError, ValueError):
            failure = f"{name}, line {first}: a message that cannot be read"
        first += source.count(b"\n") + 1
    if failure and not lines:  # one bad message does not spoil a mailbox
        raise TuikkcError(failure)
    return "\n".join(lines), numbers


def _message_lines(source: bytes, name: str) -> Iterator[tuple[str, int]]:
    message = message_from_bytes(source)
    subject = "".join(
        piece if isinstance(piece, str) else decode_labelled(piece, charset, name)
        for piece, charset in decode_header(message.get("Subject", ""))
    )
    if subject := " ".join(_REPLY.sub("", subject, count=1).split()):
        yield subject, source.count(b"\n", 0, max(0, source.find(b"Subject:")))
    for part in _bodies(message):
        body = part.get_payload(decode=True)
        if not isinstance(body, bytes):
            continue
        text = unify_line_ends(decode_labelled(body, part.get_content_charset(), name))
        at = source.find(body)
        if part.get_content_subtype() == "html":
            text, at = read_html(text, quotes=False)[0], -1
        flowed = str(part.get_param("format")).lower() == "flowed"
        joint = "" if str(part.get_param("delsp")).lower() == "yes" else " "
        start = source.count(b"\n", 0, max(0, at))
        for line, offset in _own_lines(text, joint if flowed else None):
            yield line, start + offset if at >= 0 else 0


def _own_lines(text: str, joint: str | None) -> Iterator[tuple[str, int]]:
    """With a `joint`, a line that ends in a space goes on in the next (RFC 3676)."""
    pieces: list[str] = []
    for offset, line in enumerate([*text.split("\n"), ""]):
        if _REST_QUOTED.match(line):
            return
        if _QUOTED.match(line):
            continue
        if joint is not None and line.endswith(" ") and line != "-- ":
            pieces.append(line[:-1] + joint)
            continue
        if whole := "".join(pieces) + line:
            yield whole, offset - len(pieces)
        pieces.clear()


def _bodies(part: Message) -> Iterator[Message]:
    if part.get_content_disposition() == "attachment":
        return
    if part.get_content_type() in ("text/plain", "text/html"):
        yield part
    elif part.get_content_maintype() == "multipart":
        parts = [child for child in part.get_payload() if isinstance(child, Message)]
        # Alternatives come plainest first.
        for child in parts[:1] if part.get_content_subtype() == "alternative" else parts:
            yield from _bodies(child)
