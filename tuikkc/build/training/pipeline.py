"""Training all the models, on two cores."""

import hashlib
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

from tqdm import tqdm

from tuikkc.build.training.boundary_training import train_boundaries
from tuikkc.build.training.collocation_training import train_collocations
from tuikkc.build.training.corpus import read_corpus
from tuikkc.build.training.ngram_training import train_characters, train_words
from tuikkc.build.training.recurrent_training import save_recurrent, train_recurrent
from tuikkc.build.training.vocabulary import choose_vocabulary
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm import models


def train(folder: Path, output: Path, weights: Mapping[str, float]) -> None:
    """The files in `output` are replaced only once all are made."""
    output.mkdir(parents=True, exist_ok=True)
    lexicon = SystemLexicon.open()
    with TemporaryDirectory(prefix=".training-", dir=output) as name:
        aside = Path(name)
        corpus = read_corpus(folder, lexicon, weights)
        digest = hashlib.sha256(corpus.codes.data)
        digest.update(corpus.weights.data)
        run = digest.hexdigest()[:16]
        vocabulary = choose_vocabulary(corpus, lexicon)

        def recurrent() -> None:
            network = train_recurrent(vocabulary, corpus.weights)
            save_recurrent(network, vocabulary, aside / models.RECURRENT, run)

        # A daemon, so that Ctrl-C need not wait for it. Its arithmetic runs outside the lock.
        done: Future[None] = Future()
        Thread(target=_settle, args=(done, recurrent), daemon=True).start()
        steps: dict[str, Callable[[Path, str], None]] = {
            models.CHARACTERS: partial(train_characters, corpus),
            models.WORDS: partial(train_words, corpus),
            models.BOUNDARIES: partial(train_boundaries, corpus),
            models.COLLOCATIONS: partial(train_collocations, corpus, lexicon),
        }
        for file, step in tqdm(steps.items(), "n-grams and tables", unit="model"):
            step(aside / file, run)
        done.result()
        for path in sorted(aside.iterdir()):
            path.replace(output / path.name)


def _settle(future: "Future[None]", work: Callable[[], None]) -> None:
    try:
        work()
        future.set_result(None)
    except Exception as error:
        future.set_exception(error)
