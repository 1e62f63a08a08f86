"""Markup, code and data never reach the left pane, and prose is never dropped in silence."""

import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.documents import WRITERS, written
from support.fuzzing import SENTENCES, check, mutated
from support.indexes import offered

from tuikkc.documents.active import ActiveDocuments
from tuikkc.store.paths import shipped

WORDS = [
    "霧ヶ窪の",
    "水位を",
    "𠮷野へ",
    "ゆっくり",
    "データと",
    "「雨」が",
    "朝、",
    "人々は",
    "測る",
]
sentences = st.lists(st.sampled_from(WORDS), min_size=2, max_size=25).map(
    lambda words: "".join(words) + "のだ。"
)
IN_PROCESS = [name for name in WRITERS if name != "a.pdf"]


@pytest.mark.parametrize("name", IN_PROCESS)
@settings(max_examples=15)
@given(st.lists(sentences, min_size=1, max_size=7))
def test_a_reader_gives_the_sentences_and_nothing_else(lines, name, written_sentences):
    assert lines(name, written(name, written_sentences)) == " ¦ ".join(written_sentences)


def test_the_left_pane_offers_only_pieces_of_the_sentences(home, tmp_path):
    said = [
        "水位を測った。",
        "霧ヶ窪の水位は低い。",
        "水位の記録を読んだ。",
        "朝は水位が高い。",
    ] * 2
    (folder := tmp_path / "all").mkdir()
    for name in WRITERS:
        (folder / name).write_bytes(written(name, said))
    documents = ActiveDocuments(home, [folder], models=shipped("models"))
    assert documents.notices == [] and documents.index.count("水位") == len(said) * len(WRITERS)
    rows = [
        row for keys in ("すいい", "きりがくぼ", "あさ") for row in offered(documents.index, keys)
    ]
    assert len(rows) > 5 and all(row in "\n".join(said) for row in rows)
    assert offered(documents.index, "きん") == []


OPENERS = {
    "a.md": [
        "```",
        "~~~ sh",
        "$$",
        "<!--",
        "<script>",
        "<pre>",
        "    ",
        "[注]: ",
        "- " * 40,
        "`",
        "\\begin{a}",
    ],
    "a.html": [
        "<!--",
        "<script>",
        "<style>",
        "<code>",
        "<nav>",
        "<pre>",
        '<a href="',
        "<svg>",
        "a<b ",
    ],
    "a.tex": [
        "$",
        "$$",
        "\\[",
        "\\begin{verbatim}",
        "\\begin{align}",
        "\\label{",
        "\\verb|",
        "}",
        "\\foo[",
    ],
    "a.rst": ["``", "`", "**", "::", ".. code::", ".. note:", "|", ":ref:`"],
    "a.org": ["#+BEGIN_SRC", ":PROPERTIES:", "[[", "=", "\\begin{a}", "$"],
    "a.csv": ['"', 'a,"b"c,'],
    "a.json": ['"', '{"a": "\\', "[" * 500, "/*"],
    "a.py": ['"""', "'", "(", "f'{"],
    "a.c": ["/*", '"', "#if 0", "#define A "],
}


@pytest.mark.parametrize(("name", "opener"), [(n, o) for n in OPENERS for o in OPENERS[n]])
@pytest.mark.parametrize("between", ["", "\n", "\n\n"])
def test_prose_after_markup_that_is_never_closed_is_read_or_reported(read, name, opener, between):
    document = read(name, f"{opener}{between}そして、橋を渡った。\n\n{SENTENCES[0]}\n")
    assert SENTENCES[0] in document.text or document.warnings


@pytest.mark.parametrize("name", IN_PROCESS)
def test_a_damaged_file_gives_safe_text_or_a_message(tmp_path, name):
    chance, path = random.Random(name), tmp_path / name
    outcomes = []
    for _ in range(60):
        path.write_bytes(mutated(name, chance))
        outcomes.append(check(path))
    assert any(outcomes)


def test_no_reader_is_imported_before_it_is_needed():
    heavy = "{'markdown_it', 'pygments', 'pypdfium2', 'zipfile', 'email.parser', 'html.parser'}"
    program = (
        "import sys, tuikkc.cli.docs, tuikkc.documents.formats.extract\n"
        f"sys.exit(' '.join({heavy} & sys.modules.keys()) or 0)"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).stderr == b""
