"""The small models that read keys, before and beside conversion. Each opens when first needed."""

from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from tuikkc.errors import TuikkcError
from tuikkc.lm import kana_ngram, latin_words, spellings
from tuikkc.messages import _
from tuikkc.store.arrays import UnusableFile
from tuikkc.store.paths import shipped

Model = TypeVar("Model")


class KeyModels:
    """One for each engine, since the Latin model takes in the user's words."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @cached_property
    def kana(self) -> kana_ngram.KanaModel:
        return self._open(kana_ngram.KanaModel, kana_ngram.FILE)

    @cached_property
    def latin(self) -> latin_words.LatinModel:
        return self._open(latin_words.LatinModel, latin_words.FILE)

    @cached_property
    def spellings(self) -> spellings.Spellings:
        return self._open(spellings.Spellings, spellings.FILE)

    def _open(self, model: Callable[[Path], Model], name: str) -> Model:
        # A folder that an earlier version trained lacks these files. They suit any other models.
        path = self._folder / name
        try:
            return model(path if path.exists() else shipped("models") / name)
        except UnusableFile as error:
            message = _("a model is unusable: {reason}; install tuikkc again")
            raise TuikkcError(message.format(reason=error)) from None
