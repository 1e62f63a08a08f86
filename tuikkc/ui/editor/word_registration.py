"""Adding a word to the user dictionary: the word, its reading, then its class."""

from functools import partial
from typing import TYPE_CHECKING

from tuikkc.errors import TuikkcError
from tuikkc.settings.language import Text
from tuikkc.text.printable import printable
from tuikkc.ui.editor.dialogs import Choice, Item, Menu, Prompt

if TYPE_CHECKING:
    from tuikkc.ui.editor.editor import Editor

WORD = Text("Add a word: how is it written?", "単語登録: 表記")
READING = Text("Add a word: its reading, in kana", "単語登録: よみ")
CLASS = Text("Add a word: its class", "単語登録: 品詞")
ADD = Text("add", "登録")
ADDED = Text(
    "Added {word} ({reading}, {word_class})", "{word} ({reading}、{word_class}) を登録しました"
)
PRIVATE = Text(
    "No word can be added in private mode, which writes nothing.",
    "プライベートモードでは何も書き込まないため、単語を登録できません。",
)
CLASSES = {
    "名詞": Text("noun", "名詞"),
    "固有名詞": Text("proper noun", "固有名詞"),
    "姓": Text("surname", "姓"),
    "名": Text("given name", "名"),
    "地名": Text("place", "地名"),
    "組織": Text("organization", "組織"),
    "名詞サ変": Text("noun that takes する (勉強)", "サ変名詞 (勉強)"),
    "名詞形動": Text("adjective in な (静か)", "形容動詞 (静か)"),
    "形容詞": Text("adjective in い (高い)", "形容詞 (高い)"),
    "五段": Text("godan verb (書く, 走る)", "五段動詞 (書く、走る)"),
    "動詞一段": Text("ichidan verb (食べる)", "一段動詞 (食べる)"),
    "副詞": Text("adverb", "副詞"),
    "短縮よみ": Text("abbreviation", "短縮よみ"),
    "抑制単語": Text("never offer this word", "抑制単語 (候補に出さない)"),
}

_LONGEST_GUESS = 50  # characters of a word whose reading is guessed


def add_word(editor: "Editor") -> None:
    if editor.private:
        editor.tell(PRIVATE)
    else:
        selected = printable(editor.draft.selected(), "")
        editor.show(Prompt(WORD, partial(_ask_reading, editor), selected))


def _ask_reading(editor: "Editor", word: str, reading: str = "") -> None:
    if not reading and len(word) <= _LONGEST_GUESS:
        reading = "".join(
            phrase.reading for phrase in editor.input.method.engine.converter.analyse(word)
        )
    prompt = Prompt(READING, partial(_ask_class, editor, word), reading)
    prompt.draft.anchor = 0  # selected, so that typing replaces the guess
    editor.show(prompt)


def _ask_class(editor: "Editor", word: str, reading: str) -> None:
    items = [
        Item(editor.say(name), {"enter": Choice(ADD, partial(_add, editor, word, reading, kind))})
        for kind, name in CLASSES.items()
    ]
    editor.show(Menu(CLASS, items))


def _add(editor: "Editor", word: str, reading: str, word_class: str) -> None:
    engine = editor.input.method.engine
    if engine.private:  # switched on inside one of the prompts
        editor.tell(PRIVATE)
        return
    try:
        entry = engine.user.dictionary.add(reading, word, word_class)
    except TuikkcError as error:
        editor.tell(str(error))
        _ask_reading(editor, word, reading)
    else:
        editor.draft.anchor = None  # or the next key would replace the word
        editor.tell(ADDED.of(editor.language).format(**entry._asdict()))
