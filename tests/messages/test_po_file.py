from support.catalogue import PO_FILE, japanese

from tuikkc.messages.po_file import translations

EDITED = r"""
msgid ""
msgstr "Language: ja\n"

# A translator's note.
#, python-brace-format
msgid ""
"Say \"{word}\"\n"
"twice"
msgstr ""
"「{word}」と\n"
"二度 \\n"

#, fuzzy, python-format
#| msgid "older"
msgid "unsure"
msgstr "たぶん"

msgid "not yet"
msgstr ""

#~ msgid "gone"
#~ msgstr "削除済み"

msgid "a file"
msgid_plural ""
"files"
msgstr[0] "ファイル"
"""


def test_a_catalogue_as_translators_tools_write_it():
    expected = {'Say "{word}"\ntwice': "「{word}」と\n二度 \\n", "a file": "ファイル"}
    assert translations(EDITED) == translations(EDITED.rstrip()) == expected


def test_our_reader_agrees_with_babels():
    def first(text):
        return text if isinstance(text, str) else text[0]

    expected = {first(m.id): first(m.string) for m in japanese() if m.id and first(m.string)}
    assert translations(PO_FILE.read_text("utf-8")) == expected
