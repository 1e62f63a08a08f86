"""Training all the models, in stages that are kept until the last one is done."""

import hashlib
import shutil
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatch
from functools import cached_property, partial
from glob import escape
from pathlib import Path

import numpy as np

from tuikkc.build import added_words
from tuikkc.build.training.boundary_training import train_boundaries
from tuikkc.build.training.collocation_training import train_collocations
from tuikkc.build.training.corpus import Corpus, cut_text, read_corpus
from tuikkc.build.training.corpus_files import corpus_files
from tuikkc.build.training.key_training import train_key_models
from tuikkc.build.training.ngram_training import train_characters, train_words
from tuikkc.build.training.pair_training import train_pairs
from tuikkc.build.training.recurrent_training import train_recurrent
from tuikkc.build.training.segmenter import Surfaces, index_surfaces
from tuikkc.build.training.set_phrase_training import train_set_phrases
from tuikkc.build.training.source_weights import fit_source_weights
from tuikkc.build.training.vocabulary import Vocabulary, choose_vocabulary, narrowness
from tuikkc.errors import TuikkcError
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm import kana_ngram, latin_words, models, spellings
from tuikkc.messages import _
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

_STAGE = "training stage"
_SENTENCE_COUNTS = "stock-sentences-chat.tsv.xz"


class Training:
    """One run. What it has made so far waits in a hidden folder that is named after its inputs, so
    the same command goes on where it was stopped.
    """

    def __init__(
        self, folder: Path, output: Path, tuning: Sequence[str] = (),
        patterns: Mapping[str, float] | None = None, word_lists: Path | None = None,
    ) -> None:  # fmt: skip
        """`tuning` has texts like those that will be typed; `patterns` override files' weights."""
        self._folder, self._output, self._word_lists = folder, output, word_lists
        self.files, self._tuning, self._patterns = corpus_files(folder), tuning, patterns or {}
        self.lexicon = SystemLexicon.open()
        digest = hashlib.sha256(repr((list(tuning), dict(self._patterns))).encode())
        for path in self.files:
            digest.update(path.name.encode() + path.read_bytes())
        self.run = digest.hexdigest()[:16]
        self.aside = output / f".training-{self.run}"

    def train(self, announce: Callable[[str], None]) -> None:
        """The files in the output folder are replaced only once all are made."""
        stages = self._stages()
        made = [*stages, latin_words.FILE, spellings.FILE]
        for path in (self._output / name for name in made if name.endswith(".bin")):
            if path.exists() and not path.read_bytes().startswith(b"tuikkc"):
                raise TuikkcError(_("{path} exists and is not a model").format(path=path))
        for file in stages:
            announce(file)
            self.make(file)
        for name in made:
            if (self.aside / name).exists():
                (self.aside / name).replace(self._output / name)
        shutil.rmtree(self.aside)

    def make(self, file: str) -> None:
        if not (self.aside / file).exists():
            self.aside.mkdir(parents=True, exist_ok=True)
            self._stages()[file](self.aside / file)

    def _stages(self) -> dict[str, Callable[[Path], object]]:
        """By the file that each writes last. The longest comes last, so that mistakes show soon."""
        run, lexicon, lists = self.run, self.lexicon, self._word_lists
        counted = lists / _SENTENCE_COUNTS if lists else None
        stages: dict[str, Callable[[Path], object]] = {
            kana_ngram.FILE: self._key_models,
            models.SET_PHRASES: lambda to: train_set_phrases(
                self.corpus, counted, self.vocabulary, lexicon, self._surfaces, to, run
            ),
            models.BOUNDARIES: lambda to: train_boundaries(self.corpus, to, run),
            models.COLLOCATIONS: lambda to: train_collocations(*self._words(), lexicon, to, run),
            models.WORDS: lambda to: train_words(*self._words(), to, run),
            models.CHARACTERS: lambda to: train_characters(self.corpus, self.weights, to, run),
            models.PAIRS: lambda to: train_pairs(*self._words(), lexicon, to, run),
            models.RECURRENT: self._recurrent,
        }
        if lists:
            from tuikkc.build.training.word_selection import select_words

            return {added_words.FILE: partial(select_words, self._folder, lists)} | stages
        return stages

    def _key_models(self, path: Path) -> None:
        by_name = dict(zip((escape(p.name) for p in self.files), self._by_file, strict=True))
        train_key_models(self._folder, self._word_lists, path.parent, by_name)

    def _recurrent(self, path: Path) -> None:
        network = train_recurrent(self.vocabulary, self.weights, self.aside / "checkpoint")
        network.save(narrowness(self.vocabulary, self.corpus.sources), path, self.run)

    def _words(self) -> tuple[Corpus, Array, Vocabulary]:
        return self.corpus, self.weights, self.vocabulary

    def _kept(self, name: str, make: Callable[[], Mapping[str, Array]]) -> dict[str, Array]:
        if not (path := self.aside / name).exists():
            made = make()
            self.aside.mkdir(parents=True, exist_ok=True)
            arrays.save(path, _STAGE, 1, made)
        return arrays.load(path, _STAGE, 1).arrays

    @cached_property
    def _surfaces(self) -> Surfaces:
        return index_surfaces(self.lexicon)

    @cached_property
    def corpus(self) -> Corpus:
        name = f"corpus-{len(self.lexicon)}"  # it holds entries' numbers, which added words shift
        return Corpus(**self._kept(name, lambda: read_corpus(self.files, self._surfaces)._asdict()))

    @cached_property
    def _by_file(self) -> Array:
        def make() -> dict[str, Array]:
            tuning = [cut_text(text, self._surfaces) for text in self._tuning]
            weights = fit_source_weights(self.corpus, len(self.files), tuning)
            for pattern, weight in reversed(list(self._patterns.items())):
                weights[[fnmatch(path.name, pattern) for path in self.files]] = weight
            return {"weights": weights}

        return self._kept("weights", make)["weights"]

    @cached_property
    def weights(self) -> Array:
        """By word of the corpus."""
        return self._by_file.astype(np.float16)[self.corpus.sources]

    @cached_property
    def vocabulary(self) -> Vocabulary:
        def make() -> dict[str, Array]:
            return choose_vocabulary(self.corpus, self.weights, self.lexicon)._asdict()

        return Vocabulary(**self._kept("vocabulary", make))
