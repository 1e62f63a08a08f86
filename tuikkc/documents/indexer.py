"""From files to the arrays of an index and a personal model, here or in a process of its own.

That process writes nothing to the disk. It sends JSON lines (progress, then an error or a table of
contents) and the arrays' bytes through a pipe, which also serves private mode.
"""

import json
import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

import numpy as np

from tuikkc.documents.file_scan import TooLarge
from tuikkc.documents.formats.detection import MAX_BYTES
from tuikkc.documents.formats.extract import Document
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index.extra_okurigana import join_extra_okurigana
from tuikkc.documents.index.irregular_readings import irregular_words
from tuikkc.documents.omissions import Omissions
from tuikkc.errors import TuikkcError
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.lm.models import Models
from tuikkc.messages import _, language, set_language
from tuikkc.store.arrays import Array, Bundle
from tuikkc.store.background import start_module

Report = Callable[[float], None]

# The share of the whole that is done after each step.
_READ, _SEGMENTED, _SORTED = 0.1, 0.3, 0.6


def build(files: Sequence[Path], models: Path, report: Report) -> Bundle:
    """Arrays named `index.*` and `model.*`, or none if there is no text. Raises TooLarge."""
    omissions = Omissions()
    documents = _read(files, omissions, report)
    meta = {"omissions": asdict(omissions), "language": language()}
    if not documents:
        return Bundle({}, meta)
    text = "\n".join([document.text for document in documents])
    ruby = [pair for document in documents for pair in document.ruby]
    lines = [(str(document.path), document.lines) for document in documents]
    del documents
    boundary = Models.open(models).boundaries.probabilities(text)
    ruby += join_extra_okurigana(text, boundary)
    ruby += irregular_words(text, boundary)
    report(_SEGMENTED)
    parts = {"index": DocumentIndex.build(text, boundary, ruby, lines).arrays()}
    report(_SORTED)
    parts["model"] = PersonalModel.build(text, boundary, models).arrays()
    arrays = {f"{part}.{name}": array for part in parts for name, array in parts[part].items()}
    return Bundle(arrays, meta)


def _read(files: Sequence[Path], omissions: Omissions, report: Report) -> list[Document]:
    documents, size = [], 0
    for done, path in enumerate(files, 1):
        if document := omissions.read(path):
            size += len(document.text.encode(errors="replace"))
            if size > MAX_BYTES * 3 // 2:  # 200 MB of Shift_JIS is 300 MB of UTF-8
                raise TooLarge
            documents.append(document)
            report(_READ * done / len(files))
    return sorted(documents, key=_modified)  # the models take the end of the text for its newest


def _modified(document: Document) -> float:
    try:
        return document.path.stat().st_mtime
    except OSError:  # gone this moment; the next scan will say so
        return 0.0


class Indexer:
    """`build` in another process."""

    def __init__(self) -> None:
        self._process = start_module(__name__, piped=True)

    def build(self, files: Sequence[Path], models: Path, report: Report) -> Bundle:
        orders, answers = self._process.stdin, self._process.stdout
        assert orders and answers
        with suppress(OSError, ValueError), self._process:
            names = list(map(str, files))
            _send(orders, {"files": names, "models": str(models), "language": language()})
            while "progress" in (message := json.loads(answers.readline())):
                report(message["progress"])
            if "error" in message:
                raise TuikkcError(message["error"])
            arrays = {name: _receive(answers, *form) for name, form in message["arrays"].items()}
            return Bundle(arrays, message["meta"])
        failure = _("indexing the documents ended with status {status}")
        raise TuikkcError(failure.format(status=self._process.returncode))

    def stop(self) -> None:
        self._process.kill()


def _send(pipe: IO[bytes], message: dict[str, Any]) -> None:
    pipe.write(json.dumps(message).encode() + b"\n")
    pipe.flush()


def _receive(pipe: Any, dtype: str, shape: list[int]) -> Array:
    array = np.empty(shape, dtype)
    if pipe.readinto(array.reshape(-1).view(np.uint8).data) != array.nbytes:
        raise ValueError("cut short")
    return array


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # returns when the other end is closed
    os._exit(0)


def _serve() -> None:
    os.nice(10)
    order, pipe = json.loads(sys.stdin.buffer.readline()), sys.stdout.buffer
    set_language(order["language"])
    threading.Thread(target=_end_with_parent, daemon=True).start()
    files, models = list(map(Path, order["files"])), Path(order["models"])
    try:
        arrays, meta = build(files, models, lambda done: _send(pipe, {"progress": done}))
    except TuikkcError as error:
        _send(pipe, {"error": str(error)})
    except MemoryError:
        _send(pipe, {"error": _("there is not enough memory to index the documents")})
    else:
        forms = {name: [array.dtype.str, array.shape] for name, array in arrays.items()}
        _send(pipe, {"arrays": forms, "meta": meta})
        for name in forms:
            pipe.write(np.ascontiguousarray(arrays.pop(name)).reshape(-1).view(np.uint8).data)
        pipe.flush()


if __name__ == "__main__":
    _serve()
