"""Reading many files, and telling the user in a few lines what was left out."""

from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from tuikkc.errors import TuikkcError
from tuikkc.messages import _, ngettext
from tuikkc.text.encoding import NotText
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.documents.formats.extract import Document


@dataclass
class Omissions:
    """Messages by the path of their file. They are stored with the index, as JSON."""

    problems: dict[str, str] = field(default_factory=dict)  # prose that could not be read
    passed_over: dict[str, str] = field(default_factory=dict)  # pictures, code, tables of figures
    refused: list[str] = field(default_factory=list)  # the paths of either kind that were not read

    def read(self, path: Path) -> "Document | None":
        """The document, or None if it gives no text. What is left out is noted."""
        from tuikkc.documents.formats.extract import extract  # a cached index does not need it

        try:
            document = extract(path)
        except TuikkcError as error:
            notes = self.passed_over if isinstance(error, NotText) else self.problems
            notes[str(path)] = _("skipped: {reason}").format(reason=error)
            self.refused.append(str(path))
            return None
        self.note(document)
        return document if document.text.strip() else None

    def note(self, document: "Document") -> None:
        path = document.path
        if document.warnings:
            first, more = document.warnings[0], len(document.warnings) - 1
            several = _("{problem} (and {count:,} more in this file)")
            self.problems[str(path)] = several.format(problem=first, count=more) if more else first
        elif not document.text.strip() and not document.is_blank:
            message = _("{name} holds no prose, only code, markup or data")
            self.passed_over[str(path)] = message.format(name=printable(str(path)))

    def paths(self) -> set[str]:
        return self.problems.keys() | self.passed_over.keys()

    def notices(self, known: Container[str] = (), most: int | None = None) -> list[str]:
        """Up to `most` problems, and one line for all that was passed over. None for `known`."""
        problems = [problem for path, problem in self.problems.items() if path not in known]
        notices = problems[:most]
        if more := len(problems) - len(notices):
            message = ngettext(
                "{count:,} more file could not be read in full; `tuikkc docs text` names it",
                "{count:,} more files could not be read in full; `tuikkc docs text` names them",
                more,
            )
            notices.append(message.format(count=more))
        passed_over = [path for path in self.passed_over if path not in known]
        if len(passed_over) == 1:
            notices.append(self.passed_over[passed_over[0]])
        elif passed_over:
            message = _("skipped {count:,} files that hold no prose, such as {name}")
            name = printable(Path(passed_over[0]).name)
            notices.append(message.format(count=len(passed_over), name=name))
        return notices
