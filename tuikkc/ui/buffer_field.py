"""Where the input method's text goes, and how a prompt_toolkit buffer shows the composition."""

from collections.abc import Callable
from typing import Protocol

from prompt_toolkit.application import get_app
from prompt_toolkit.layout import BufferControl
from prompt_toolkit.layout.processors import (
    ConditionalProcessor,
    PasswordProcessor,
    Processor,
    Transformation,
    TransformationInput,
)
from prompt_toolkit.layout.utils import explode_text_fragments

from tuikkc.ime.view import View
from tuikkc.text.printable import printable
from tuikkc.ui.canvas import STYLES
from tuikkc.ui.status import span_styles

PREEDIT_CLASS = "class:tuikkc-preedit"  # a style without looks, to find the cells by


class Field(Protocol):
    def selected(self) -> str: ...

    def before(self, count: int) -> str:
        """Up to `count` characters before the selection or the cursor."""

    def insert(self, text: str, erase: int = 0) -> None:
        """Replace the selection, and `erase` characters before it."""


class FocusedBuffer:
    """The field that is whichever buffer has the focus."""

    def selected(self) -> str:
        start, end = self._selection()
        return get_app().current_buffer.text[start:end]

    def before(self, count: int) -> str:
        start = self._selection()[0]
        return get_app().current_buffer.text[max(start - count, 0) : start]

    def insert(self, text: str, erase: int = 0) -> None:
        buffer = get_app().current_buffer
        start, end = self._selection()
        if text or erase or start < end:
            buffer.save_to_undo_stack()
            buffer.exit_selection()
            buffer.cursor_position = end
            buffer.delete_before_cursor(min(end - start + erase, end))
            buffer.insert_text(text)

    def _selection(self) -> tuple[int, int]:
        return get_app().current_buffer.document.selection_range()


def takes_text() -> bool:
    """Whether the focus is in a buffer that can be written to and holds no password."""
    control = get_app().layout.current_control
    if not isinstance(control, BufferControl) or control.buffer.read_only():
        return False
    return not any(map(_hides_text, control.input_processors or ()))


def _hides_text(processor: Processor) -> bool:
    if isinstance(processor, ConditionalProcessor):
        return _hides_text(processor.processor) and processor.filter()
    return isinstance(processor, PasswordProcessor)


class PreeditProcessor(Processor):
    """Shows the composition at the cursor of the focused buffer."""

    def __init__(self, view: Callable[[], View]) -> None:
        self._view = view

    def apply_transformation(self, given: TransformationInput) -> Transformation:
        view, document = self._view(), given.document
        focused = given.buffer_control is get_app().layout.current_control
        if not (view.spans and focused and given.lineno == document.cursor_position_row):
            return Transformation(given.fragments)
        at, length = given.source_to_display(document.cursor_position_col), len(view.preedit)
        fragments = explode_text_fragments(given.fragments)
        preedit = [
            (f"{PREEDIT_CLASS} {STYLES[style]}", printable(span.text))
            for span, style in zip(view.spans, span_styles(view), strict=True)
        ]
        return Transformation(
            [*fragments[:at], *preedit, *fragments[at:]],
            source_to_display=lambda i: i if i < at else i + (view.cursor if i == at else length),
            display_to_source=lambda i: i if i < at else max(i - length, at),
        )
