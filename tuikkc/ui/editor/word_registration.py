"""Adding a word to the user dictionary: the word, its reading, then its class."""

from functools import partial

from tuikkc.errors import TuikkcError
from tuikkc.messages import N_, _
from tuikkc.text.printable import printable
from tuikkc.ui.editor.dialogs import Choice, Item, Menu, Prompt
from tuikkc.ui.editor.state import EditorState

CLASSES = {
    "名詞": N_("noun"),
    "固有名詞": N_("proper noun"),
    "姓": N_("surname"),
    "名": N_("given name"),
    "地名": N_("place"),
    "組織": N_("organization"),
    "名詞サ変": N_("noun that takes する (勉強)"),
    "名詞形動": N_("adjective in な (静か)"),
    "形容詞": N_("adjective in い (高い)"),
    "五段": N_("godan verb (書く, 走る)"),
    "動詞一段": N_("ichidan verb (食べる)"),
    "副詞": N_("adverb"),
    "短縮よみ": N_("abbreviation"),
    "抑制単語": N_("never offer this word"),
}

_PRIVATE = N_("No word can be added in private mode, which writes nothing.")
_LONGEST_GUESS = 50  # characters of a word whose reading is guessed


def add_word(editor: EditorState) -> None:
    if editor.private:
        editor.tell(_(_PRIVATE))
    else:
        selected = printable(editor.draft.selected(), "")
        editor.show(
            Prompt(_("Add a word: how is it written?"), partial(_ask_reading, editor), selected)
        )


def _ask_reading(editor: EditorState, word: str, reading: str = "") -> None:
    if not reading and len(word) <= _LONGEST_GUESS:
        reading = "".join(
            phrase.reading for phrase in editor.input.method.engine.converter.analyse(word)
        )
    prompt = Prompt(
        _("Add a word: its reading, in kana"), partial(_ask_class, editor, word), reading
    )
    prompt.draft.anchor = 0  # selected, so that typing replaces the guess
    editor.show(prompt)


def _ask_class(editor: EditorState, word: str, reading: str) -> None:
    items = [
        Item(_(name), {"enter": Choice(_("register"), partial(_add, editor, word, reading, kind))})
        for kind, name in CLASSES.items()
    ]
    editor.show(Menu(_("Add a word: its class"), items))


def _add(editor: EditorState, word: str, reading: str, word_class: str) -> None:
    engine = editor.input.method.engine
    if engine.private:  # switched on inside one of the prompts
        editor.tell(_(_PRIVATE))
        return
    try:
        entry = engine.user.dictionary.add(reading, word, word_class)
    except TuikkcError as error:
        editor.tell(str(error))
        _ask_reading(editor, word, reading)
    else:
        editor.draft.anchor = None  # or the next key would replace the word
        editor.tell(_("Added {word} ({reading}, {word_class})").format(**entry._asdict()))
