"""The trained models of one folder."""

from functools import cache
from pathlib import Path
from typing import Self

from tuikkc.errors import TuikkcError
from tuikkc.lm import boundaries
from tuikkc.lm.collocations import Collocations
from tuikkc.lm.ngram import NgramModel
from tuikkc.lm.recurrent import RecurrentModel
from tuikkc.lm.word_pairs import WordPairs
from tuikkc.messages import N_, _
from tuikkc.settings.schema import Settings
from tuikkc.store.arrays import UnusableFile
from tuikkc.store.paths import shipped

WORDS, CHARACTERS = "words.bin", "characters.bin"
RECURRENT, COLLOCATIONS, BOUNDARIES = "recurrent.bin", "collocations.bin", boundaries.FILE
PAIRS, SET_PHRASES = "pairs.bin", "set-phrases.bin"
_UNUSABLE = N_(
    "a model is unusable: {reason}; "
    "install tuikkc again, or set `models` to a folder made by `tuikkc train`"
)


def models_folder(settings: Settings) -> Path:
    return Path(settings.models).expanduser() if settings.models else shipped("models")


class Models:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.words = NgramModel.open(folder / WORDS, "word")
            self.characters = NgramModel.open(folder / CHARACTERS, "character")
            self.recurrent = RecurrentModel(folder / RECURRENT)
            self.collocations = Collocations(folder / COLLOCATIONS)
            self.boundaries = boundaries.Boundaries(folder / BOUNDARIES)
            # Models that an earlier release trained lack these two, and work without them.
            self.pairs = WordPairs(folder / PAIRS) if (folder / PAIRS).exists() else None
            has_phrases = (folder / SET_PHRASES).exists()
            self.set_phrases = Collocations(folder / SET_PHRASES) if has_phrases else None
        except UnusableFile as error:
            raise TuikkcError(_(_UNUSABLE).format(reason=error)) from None
        self.run = self.words.meta["run"]  # a digest of the corpus
        others = {
            CHARACTERS: self.characters, RECURRENT: self.recurrent, PAIRS: self.pairs,
            COLLOCATIONS: self.collocations, SET_PHRASES: self.set_phrases,
            BOUNDARIES: self.boundaries,
        }  # fmt: skip
        for name, model in others.items():
            if model and model.meta["run"] != self.run:  # type: ignore[attr-defined]
                reason = _("{path} was not trained with {other}")
                reason = reason.format(path=folder / name, other=WORDS)
                raise TuikkcError(_(_UNUSABLE).format(reason=reason))

    @classmethod
    @cache
    def open(cls, folder: Path) -> Self:
        return cls(folder)
