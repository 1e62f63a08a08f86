"""`tuikkc --line`: a prompt of one line, below whatever is on the screen."""

from typing import TYPE_CHECKING, TextIO

from prompt_toolkit import PromptSession
from prompt_toolkit.output import create_output

from tuikkc.ui.event_loop import run_application
from tuikkc.ui.widget import JapaneseInput

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod


def ask(method: "InputMethod", terminal: TextIO) -> str:
    """Raises KeyboardInterrupt for Ctrl-C, EOFError for Ctrl-D on an empty line, and Signalled."""
    session: PromptSession[str] = PromptSession(
        "> ", erase_when_done=True, output=create_output(terminal)
    )
    # Esc and a letter typed one after the other are not to be taken for an Emacs command.
    session.app.timeoutlen = 0.05
    JapaneseInput(method).attach(session)
    return run_application(session.app)
