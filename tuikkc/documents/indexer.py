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
from pathlib import Path
from typing import IO, Any

import numpy as np

from tuikkc.documents.file_scan import TooLarge
from tuikkc.documents.formats.extract import MAX_BYTES, Document, extract
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index.irregular_readings import irregular_words
from tuikkc.errors import TuikkcError
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.lm.models import Models
from tuikkc.store.arrays import Array, Bundle
from tuikkc.store.background import start_module

Report = Callable[[float], None]

# The share of the whole that is done after each step.
_READ, _SEGMENTED, _SORTED = 0.1, 0.3, 0.6


def build(files: Sequence[Path], models: Path, report: Report) -> Bundle:
    """Arrays named `index.*` and `model.*`, or none if there is no text. Raises TooLarge."""
    documents, skipped = _read(files, report)
    meta = {"skipped": skipped}
    if not documents:
        return Bundle({}, meta)
    text = "\n".join([document.text for document in documents])
    ruby = [pair for document in documents for pair in document.ruby]
    lines = [(str(document.path), document.lines) for document in documents]
    del documents
    boundary = Models.open(models).boundaries.probabilities(text)
    ruby += irregular_words(text, boundary)
    report(_SEGMENTED)
    parts = {"index": DocumentIndex.build(text, boundary, ruby, lines).arrays()}
    report(_SORTED)
    parts["model"] = PersonalModel.build(text, boundary, models).arrays()
    arrays = {f"{part}.{name}": array for part in parts for name, array in parts[part].items()}
    return Bundle(arrays, meta)


def _read(files: Sequence[Path], report: Report) -> tuple[list[Document], dict[str, str]]:
    documents, skipped, size = [], {}, 0
    for done, path in enumerate(files, 1):
        try:
            document = extract(path)
        except TuikkcError as error:
            skipped[str(path)] = str(error)
            continue
        size += len(document.text.encode(errors="replace"))
        if size > MAX_BYTES * 3 // 2:  # what 200 MB of Shift_JIS comes to; a .docx may be far more
            raise TooLarge
        if document.text and not document.text.isspace():
            documents.append(document)
        report(_READ * done / len(files))
    return documents, skipped


class Indexer:
    """`build` in another process."""

    def __init__(self) -> None:
        self._process = start_module(__name__, piped=True)

    def build(self, files: Sequence[Path], models: Path, report: Report) -> Bundle:
        orders, answers = self._process.stdin, self._process.stdout
        assert orders and answers
        with suppress(OSError, ValueError), self._process:
            _send(orders, {"files": list(map(str, files)), "models": str(models)})
            while "progress" in (message := json.loads(answers.readline())):
                report(message["progress"])
            if "error" in message:
                raise TuikkcError(message["error"])
            arrays = {name: _receive(answers, *form) for name, form in message["arrays"].items()}
            return Bundle(arrays, message["meta"])
        raise TuikkcError(f"indexing the documents ended with status {self._process.returncode}")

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
    threading.Thread(target=_end_with_parent, daemon=True).start()
    files, models = list(map(Path, order["files"])), Path(order["models"])
    try:
        arrays, meta = build(files, models, lambda done: _send(pipe, {"progress": done}))
    except TuikkcError as error:
        _send(pipe, {"error": str(error)})
    except MemoryError:
        _send(pipe, {"error": "there is not enough memory to index the documents"})
    else:
        forms = {name: [array.dtype.str, array.shape] for name, array in arrays.items()}
        _send(pipe, {"arrays": forms, "meta": meta})
        for name in forms:
            pipe.write(np.ascontiguousarray(arrays.pop(name)).reshape(-1).view(np.uint8).data)
        pipe.flush()


if __name__ == "__main__":
    _serve()
