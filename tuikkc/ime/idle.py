"""Between compositions: next words, undoing a commit, reconverting, and keys that pass through."""

from collections.abc import Callable, Sequence

from tuikkc.ime import composing, converting
from tuikkc.ime.conversion import Conversion
from tuikkc.ime.menu import Menu
from tuikkc.ime.session import CONTEXT_LENGTH, MAX_COMPOSITION, Session
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.messages import _
from tuikkc.text.kana import is_converted
from tuikkc.text.printable import printable

TYPED_BY = {"space": " ", "enter": "\n", "tab": "\t"}
_LOOK_BACK = 30  # characters in which to find the phrase before the cursor


def offer_next_words(session: Session) -> None:
    if session.settings.panes and session.settings.next_words:
        words = session.engine.panes.next_words(session.context)
        session.menu = Menu(session.settings.page_size, (), words)


def pass_through(session: Session, key: str) -> None:
    """Leave the key to the front end, and follow what it does to the text before the cursor."""
    session.used = False
    if key == "bs":
        session.context = session.context[:-1]
    elif key in TYPED_BY or (len(key) == 1 and printable(key) == key):
        typed = TYPED_BY.get(key, key)
        session.context = (session.context + typed)[-CONTEXT_LENGTH:]
        session.context_filter.written(typed, private=session.engine.private)
    else:
        session.context = ""  # the cursor may be anywhere now


def reconvert(session: Session, text: str, phrases: Sequence[Phrase] = ()) -> None:
    """Convert written text again. `phrases` are its readings, where they are known."""
    if not text or len(text) > MAX_COMPOSITION or printable(text) != text:
        session.write(text)  # the front end has removed it, so it goes back whatever it holds
        message = _("Only one line of up to {} characters can be reconverted")
        session.message = message.format(MAX_COMPOSITION)
        return
    session.reset()
    if not is_converted(text):
        session.composer.insert(text)
        conversion = composing.convert_as_shown(session)
    else:
        phrases = phrases or session.engine.converter.analyse(text, session.context)
        if surface_of(phrases) != text:
            phrases = [Phrase.of(text, text, "unknown")]
        session.composer.insert("".join(phrase.reading for phrase in phrases))
        conversion = Conversion(session.candidates, session.context, session.composer, phrases)
        session.conversion = conversion
    conversion.original = text
    converting.open_list(session)


def _reconvert_last(session: Session) -> None:
    phrases = _last_phrases(session)
    if text := surface_of(phrases):
        session.take_back(len(text))
        reconvert(session, text, phrases)
    else:
        session.message = _("Nothing before the cursor to reconvert")


def _last_phrases(session: Session) -> Sequence[Phrase]:
    """The last phrase before the cursor that has a letter, and the punctuation after it."""
    context = session.context
    if session.commits and context.endswith(session.commits[-1].text):
        # By the words' own readings, so that a kanji that was given can change too.
        phrases = [
            Phrase("".join(word.reading for word in phrase.words), phrase.words)
            for phrase in session.commits[-1].confirmation.confirmed
        ]
    else:
        line = printable(context[-_LOOK_BACK:], "\n").rpartition("\n")[2]
        phrases = session.engine.converter.analyse(line, context.removesuffix(line)) if line else []
    with_letters = [at for at, p in enumerate(phrases) if any(map(str.isalnum, p.surface))]
    phrases = phrases[with_letters[-1] if with_letters else -1 :]
    text = surface_of(phrases)
    return phrases if context.endswith(text) and printable(text) == text else []


def _undo(session: Session) -> None:
    commit = session.withdraw()
    if not commit:
        session.message = _("No commit before the cursor to undo")
        return
    session.take_back(len(commit.text))
    session.composer, session.conversion = commit.composer, commit.conversion
    if not commit.conversion:
        composing.update(session)
    session.keys = commit.confirmation.keys + 1


def _enter_next_words(session: Session) -> None:
    session.menu.enter("dictionary")


ACTIONS: dict[str, Callable[[Session], object]] = {
    "next-words": _enter_next_words,
    "reconvert": _reconvert_last,
    "undo": _undo,
}
