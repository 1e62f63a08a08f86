"""Rebuilding the personal n-grams over (word, reading) pairs, and the `History`, from the log."""

import os
import subprocess
import sys
import time
from array import array
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import cached_key
from tuikkc.errors import TuikkcError
from tuikkc.learning.history import History
from tuikkc.learning.lessons import Stretch, faded, guessed_words, is_learnable, lessons
from tuikkc.learning.log.log_file import Cursor, Log
from tuikkc.learning.log.records import Confirmation, Record
from tuikkc.learning.personal_ngrams import (
    READING_MULTIPLIER,
    WORD_FLOOR,
    PersonalModel,
    character_arrays,
    estimate_shares,
    ngram_arrays,
    surface_arrays,
)
from tuikkc.learning.recency import recency_arrays
from tuikkc.learning.snapshot import Snapshot
from tuikkc.learning.usage_ratios import leanings, pair_habits, spelling_habits, word_habits
from tuikkc.lexicon.word import Word
from tuikkc.lm.models import Models, models_folder
from tuikkc.lm.ngram import WORD_ORDER
from tuikkc.settings.schema import Settings
from tuikkc.store.arrays import Array
from tuikkc.store.background import start_module
from tuikkc.store.files import locked
from tuikkc.store.paths import Home
from tuikkc.text.hashing import folded_codes
from tuikkc.text.kana import SENTENCE_ENDS

# What an uncorrected first candidate counts, against 1 for a correction, from someone who never
# corrects. From a careful user it counts in full, or the spelling that they use less would lead.
ACCEPTED = 0.4
CAREFUL = 0.15  # the share of corrected conversions from which accepting one means it was right
_LEAST_TRUST = 0.2  # even uncorrected output holds what the system got right in an easier context
_LEAST_WORDS = 200  # fewer make no model; the history serves
_HELD_OUT, _TRIAL = 5000, 150_000  # words for estimating the weights
_LINE_END = Word("\n", "\n")
_GAP = Word("\1", "\1")  # where a word was left out


class Summary(NamedTuple):
    confirmations: int
    words: int
    new_words: int
    notices: list[str]


class ConfirmedText:
    """The confirmed words, in arrays, since there may be millions."""

    def __init__(self) -> None:
        self.surfaces: list[str] = []
        self.keys, self.readings, self.weights = array("Q"), array("Q"), array("f")
        self.corrected = array("b")
        self.uses: Counter[tuple[str, str]] = Counter()  # by surface and reading
        self.conversions = self.corrections = 0.0

    def _append(self, word: Word, weight: float, corrected: bool) -> None:
        self.surfaces.append(sys.intern(word.surface))
        self.keys.append(cached_key(word.surface))
        self.readings.append(cached_key(word.reading))
        self.weights.append(weight)
        self.uses[word[:2]] += 1
        self.corrected.append(corrected)

    def add(self, confirmation: Confirmation, stretches: list[Stretch], now: float) -> None:
        fresh = max(faded(now - confirmation.time), 0.05)
        last = self.surfaces[-1] if self.surfaces else ""
        going_on = last and "".join(confirmation.before).endswith(last)
        if last != "\n" and (not going_on or last in SENTENCE_ENDS):
            self._append(_LINE_END, fresh, False)
        guessed = guessed_words(confirmation)
        for stretch in stretches:
            for word in stretch.words:
                word = word._replace(reading="") if word in guessed else word
                word = word if is_learnable(word) and word.surface else _GAP
                self._append(word, fresh, stretch.replaced is not None)
        if confirmation.how != "typed" and confirmation.offered:
            self.conversions += fresh
            self.corrections += fresh * any(s.replaced is not None for s in stretches)

    @property
    def trust(self) -> float:
        """Someone who never corrects only hands the system's own mistakes back to it."""
        return min(self.corrections / (CAREFUL * self.conversions + 1e-9), 1)

    def model(self, models: Models) -> PersonalModel | None:
        size = len(self.keys)
        if size < _LEAST_WORDS:
            return None
        keys, weights = np.array(self.keys, np.uint64), np.array(self.weights, np.float32)
        pairs = keys + np.array(self.readings, np.uint64) * READING_MULTIPLIER
        trust = self.trust
        weights[~np.array(self.corrected, bool)] *= ACCEPTED + (1 - ACCEPTED) * trust

        def spelled(part: slice) -> tuple[Array, Array]:
            surfaces = self.surfaces[part]
            return folded_codes("".join(surfaces)), weights[part].repeat(list(map(len, surfaces)))

        def train(part: slice) -> dict[str, Array]:
            table = ngram_arrays(pairs[part], weights[part], WORD_ORDER, WORD_FLOOR, "words")
            return table | character_arrays(*spelled(part))

        cut = size - min(size // 10, _HELD_OUT)
        trial, held_out = train(slice(max(cut - _TRIAL, 0), cut)), spelled(slice(cut, size))[0]
        shares = estimate_shares(trial, held_out, keys[cut:], pairs[cut:], models)
        table = train(slice(size)) | surface_arrays(keys, weights)
        table["habits"] = word_habits(keys, weights, models) * np.float16(trust)
        table["leanings"] = leanings(keys, weights, models) * np.float16(trust)
        table |= recency_arrays(keys)
        codes, by_character = spelled(slice(size))
        table["pair_habits"] = pair_habits(codes, by_character, models.characters)
        cuts = np.cumsum([0, *map(len, self.surfaces)])
        table["spellings"] = spelling_habits(codes, cuts, weights, models) * np.float16(trust)
        shares = [share * max(trust, _LEAST_TRUST) for share in shares]
        return PersonalModel.of(table, shares, len(codes), by_reading=True)


def retrain(home: Home, settings: Settings, *, wait: bool = True) -> Summary:
    """Without `wait`, raises BlockingIOError if another process is retraining."""
    models, log = Models.open(models_folder(settings)), Log(home)
    with locked(home.cache / "retrain", wait=wait):
        while True:  # again if anything is taken back meanwhile, so that it cannot return
            text, history, now = ConfirmedText(), History(), time.time()
            reader, count = _Reader(log), 0
            for confirmation, stretches in lessons(reader.records(), reader.withdrawals):
                history.learn(confirmation, stretches)
                text.add(confirmation, stretches, now)
                count += 1
            snapshot = Snapshot(reader.cursor, history, text.model(models))
            if snapshot.model and text.trust == 1:
                history.spellings.weigh_against(text.uses)
            with log.lock():
                if not reader.outdated and log.valid(reader.cursor):
                    snapshot.save(home, models.run)
                    return Summary(
                        count, len(text.keys), len(history.vocabulary.words), reader.notices
                    )


class _Reader:
    """The log a batch at a time, with what was undone or forgotten known beforehand."""

    def __init__(self, log: Log) -> None:
        self._log, self.withdrawals = log, log.withdrawals()
        self.notices: list[str] = []
        self.cursor, self.outdated = Cursor(), False

    def records(self) -> Iterator[Record]:
        met: list[Record] = []
        for reading in self._log.batches():
            self.notices += reading.notices
            self.cursor, self.outdated = reading.cursor, self.outdated or reading.restarted
            met += [record for record in reading.records if not isinstance(record, Confirmation)]
            yield from reading.records
        self.outdated |= met != self.withdrawals


def retrain_in_background(home: Home, settings: Settings) -> "subprocess.Popen[bytes]":
    """In a process that outlives this one."""
    return start_module(__name__, *map(str, home), settings.models)


if __name__ == "__main__":
    os.nice(10)
    with suppress(OSError, TuikkcError):  # the next confirmations will ask again
        retrain(Home(*map(Path, sys.argv[1:4])), Settings(models=sys.argv[4]), wait=False)
