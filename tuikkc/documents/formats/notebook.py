"""Jupyter notebooks: the Markdown cells, and the comments and strings of the code cells.

Outputs are data, and are left out. The number of a line is that of its cell.
"""

import json
from collections.abc import Iterator
from typing import Any

from tuikkc.documents.formats.fragments import read_fragments
from tuikkc.documents.formats.markdown import read_markdown
from tuikkc.documents.formats.prose import Prose
from tuikkc.documents.formats.source_code import read_source
from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.text.encoding import unify_line_ends


def read_notebook(text: str, prose: Prose) -> None:
    try:
        notebook = json.loads(text, strict=False)
        cells = list(_cells(notebook))
        language = notebook.get("metadata", {}).get("language_info", {})
        file_name = "cell" + language.get("file_extension", ".py")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        message = _("{name} is damaged, or is not a Jupyter notebook")
        raise TuikkcError(message.format(name=prose.name)) from None
    for number, (kind, source) in enumerate(cells, 1):
        cell = Prose(_("{name}, cell {number}").format(name=prose.name, number=number))
        if kind == "code":
            read_source(source, cell, file_name)
        elif kind == "raw":
            read_fragments(source, cell)
        else:
            read_markdown(source, cell)
        prose.add("\n".join(cell.lines), number)
        prose.ruby += cell.ruby
        prose.warnings += cell.warnings


def _cells(notebook: Any) -> Iterator[tuple[str, str]]:
    # Before version 4 of the format, cells stood in worksheets and code was called "input".
    for sheet in notebook.get("worksheets") or [notebook]:
        for cell in sheet["cells"]:
            source = "".join(cell.get("source") or cell.get("input") or "")
            yield cell["cell_type"], unify_line_ends(source)
