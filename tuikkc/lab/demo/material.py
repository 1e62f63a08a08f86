"""What the demonstration types: sentences, and documents that do not hold them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from tuikkc.documents.formats.extract import Document, extract
from tuikkc.documents.lists import list_files
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.lab.aligned_sentence import can_be_typed
from tuikkc.messages import _
from tuikkc.store.paths import shipped
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

SENTENCES = 3

_SENTENCE = re.compile(
    f"(?:^|(?<=[。！？!?「]))[ 　]*([{HIRAGANA}{KATAKANA}{KANJI}ー、]{{10,28}}(?:。|$))",
    re.MULTILINE,
)
_TERM = re.compile(f"[{KANJI}{KATAKANA}ー]{{2,}}")
_KANA = re.compile(f"[{HIRAGANA}ー、。]+")
_CONSIDERED = 60  # sentences, spread evenly through the documents
_MOST_CHARACTERS = 2_000_000  # of text in which to look for them


class Sentence(NamedTuple):
    words: tuple[tuple[str, str], ...]  # surface and reading

    @property
    def text(self) -> str:
        return "".join(surface for surface, _reading in self.words)

    @property
    def reading(self) -> str:
        return "".join(reading for _surface, reading in self.words)


class Material(NamedTuple):
    name: str
    documents: Sequence[Path]
    sentences: Sequence[Sentence]

    def terms(self) -> Iterator[Sentence]:
        """Each run of words in kanji or katakana, such as 鶴乃橋商店街."""
        for sentence in self.sentences:
            for is_term, words in groupby(sentence.words, lambda w: bool(_TERM.fullmatch(w[0]))):
                if is_term:
                    yield Sentence(tuple(words))


class Correction(NamedTuple):
    taught: Sentence
    alike: Sentence  # which the correction should reach
    unlike: Sentence  # which it should leave alone


def _sentence(words: str) -> Sentence:
    """From words with their readings, as in "夢/ゆめ を 見る/みる"."""
    return Sentence(tuple((word.split("/")[0], word.split("/")[-1]) for word in words.split()))


# The keys, and the text that is wanted.
ENGLISH = "kyouhadockerdenginxwougokasita", "今日はdockerでnginxを動かした"
SLIP = "asitakaigigaarimsau", "明日会議があります"

CORRECTIONS = [
    Correction(*map(_sentence, case))
    for case in (
        (
            "時間/じかん を 計る/はかる",
            "時間/じかん を 計っ/はかっ た",
            "改善/かいぜん を 図る/はかる",
        ),
        ("友達/ともだち に 逢う/あう", "友達/ともだち に 逢っ/あっ た", "事故/じこ に 遭う/あう"),
    )
]

# New sentences in the manner of the sample, a diary in Osaka dialect.
_FOR_THE_SAMPLE = (
    "蛸福亭/たこふくてい の 福玉/ふくたま 焼き/やき は めっちゃ 旨い/うまい ねん 。",
    "権藤/ごんどう はん が 鶴乃橋/つるのはし 商店街/しょうてんがい に 来/き はった 。",
    "美弥/みや ちゃん 、 焦がし/こがし たら アカン/あかん で 。",
)


def sample() -> Material:
    path = shipped("userdocs") / "osaka.txt"
    return Material(path.name, [path], list(map(_sentence, _FOR_THE_SAMPLE)))


def hold_out(paths: Sequence[Path], engine: Engine, folder: Path) -> Material:
    """Take sentences out of the presenter's documents. Files that held one are copied to `folder`
    without it. `engine` gives the readings.
    """
    files, notices = list_files(paths)
    documents = list(_extracted(files, notices))
    searched = "\n".join(document.text for document in documents)[:_MOST_CHARACTERS]
    sentences: list[Sentence] = []
    for text in _candidates(searched):
        words = [word for phrase in engine.converter.analyse(text) for word in phrase.words]
        sentence = Sentence(tuple((word.surface, word.reading) for word in words))
        read = _KANA.fullmatch(sentence.reading) and can_be_typed(sentence.reading)
        if read and sentence.text == text:
            sentences.append(sentence)
        if len(sentences) == SENTENCES:
            break
    if not sentences:
        problem = _("the documents have no Japanese sentence of 10 to 28 characters to hold out")
        raise TuikkcError(notices[0] if notices and not documents else problem)
    kept = [
        _without(document, sentences, folder / str(number))
        for number, document in enumerate(documents)
    ]
    return Material(", ".join(path.absolute().name for path in paths), kept, sentences)


def _extracted(files: Sequence[Path], notices: list[str]) -> Iterator[Document]:
    for file in files:
        try:
            yield extract(file)
        except TuikkcError as error:
            notices.append(str(error))


def _candidates(text: str) -> list[str]:
    """Those with the most of the writer's recurring terms come first. No conversion is tried."""
    found = list(dict.fromkeys(match[1] for match in _SENTENCE.finditer(text)))

    def recurring(sentence: str) -> int:
        own = text.count(sentence)
        terms = set(_TERM.findall(sentence))
        return sum(
            len(term) for term in terms if text.count(term) >= own * sentence.count(term) + 2
        )

    return sorted(found[:: len(found) // _CONSIDERED + 1], key=recurring, reverse=True)


def _without(document: Document, sentences: Sequence[Sentence], folder: Path) -> Path:
    text = document.text
    for sentence in sentences:
        text = text.replace(sentence.text, "")
    if text == document.text:
        return document.path
    # Lines keep their numbers, for the file and line that the left pane shows.
    lines = [""] * max(document.lines)
    for number, line in zip(document.lines, text.split("\n"), strict=False):
        lines[number - 1] += "\u3000" * bool(lines[number - 1]) + line  # the cells of one row
    folder.mkdir(parents=True)
    copy = folder / f"{document.path.stem}.txt"
    copy.write_text("\n".join(lines), encoding="utf-8")
    return copy
