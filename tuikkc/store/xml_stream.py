"""Reading XML from a stranger's file as a stream of events, in bounded memory."""

from collections.abc import Iterable
from functools import lru_cache
from xml.parsers import expat

from tuikkc.errors import TuikkcError
from tuikkc.messages import _

MAX_DEPTH = 256  # a text box in a table in a table of Word is at about 40
# expat holds an unfinished tag or comment in memory and scans it again with every chunk.
MAX_TAG_BYTES = 4_000_000

Attributes = dict[str, str]


class XmlHandler:
    """Receives the events. Tags come without their prefix (`w:p` is `p`); attributes keep it."""

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass


def parse_xml(chunks: Iterable[bytes], handler: XmlHandler, name: str) -> None:
    """Raises TuikkcError beyond the limits, and ValueError for what is not well-formed."""
    depth = fed = 0
    on_start, on_end = handler.start, handler.end

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise too_deep(name)
        on_start(_local(tag), attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        on_end(_local(tag))

    def doctype(root: str, system: object, public: object, has_definitions: object) -> None:
        if has_definitions:  # no office program writes any, and entities can expand without end
            raise ValueError("a DOCTYPE with definitions")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = handler.text
    parser.StartDoctypeDeclHandler = doctype
    try:
        for chunk in chunks:
            parser.Parse(chunk)
            fed += len(chunk)
            # expat 2.6 may put a chunk off, and then reports no position.
            if parser.CurrentByteIndex >= 0 and fed - parser.CurrentByteIndex > MAX_TAG_BYTES:
                message = _("{name} has a tag of more than {size} MB, which is too much")
                raise TuikkcError(message.format(name=name, size=MAX_TAG_BYTES // 10**6))
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError) as error:  # LookupError is for an unknown encoding
        raise ValueError(str(error)) from None


def too_deep(name: str) -> TuikkcError:
    message = _("{name} is nested more than {depth} levels deep, which is too much")
    return TuikkcError(message.format(name=name, depth=MAX_DEPTH))


@lru_cache(1024)
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]
