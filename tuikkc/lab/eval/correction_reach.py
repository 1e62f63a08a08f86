"""What one correction mends and what it breaks in other sentences."""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.lab.aligned_sentence import Sentence
from tuikkc.lab.correcting import Corrector, Keyboard
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lexicon.word import surface_of
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.encoding import read_text
from tuikkc.text.printable import printable

WRITTEN_CASES = Path(__file__).with_name("corrections.tsv")
KANA_ONLY = Settings(panes=False, next_words=False, latin_words=False, repairs=False)
_KINDS = {
    "teach": "the corrected sentence",
    "keep": "sentences to leave alone",
    "spread": "sentences to reach",
    "elsewhere": "the word in other company",
}


class Row(NamedTuple):
    kind: str  # one of _KINDS
    reading: str
    text: str
    context: str = ""


Case = list[Row]  # the first row is the one to teach


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    cases = _("a file of cases (default: the model-written cases that come with tuikkc)")
    add("cases", nargs="*", type=Path, default=[WRITTEN_CASES], metavar="CASES", help=cases)
    add("--errors", action="store_true", help=_("also print each sentence that came out wrong"))
    parser.epilog = _(
        "A row of a case is its kind, a reading, the right text, and optionally the text before "
        "it, with tabs between them. A blank line ends a case. A simulated typist corrects the "
        "`teach` row. Then `keep` rows that were right should stay so, and `spread` rows that were "
        "wrong should be right. `elsewhere` rows have the word away from its neighbours."
    )


def read_cases(path: Path) -> list[Case]:
    cases: list[Case] = []
    for number, line in enumerate(read_text(path).splitlines(), 1):
        fields = [field.strip() for field in line.rstrip().split("\t")]
        if not fields[0] or fields[0].startswith("#"):
            continue
        fields[0] = fields[0].lower()
        usable = fields[0] in _KINDS and len(fields) in (3, 4) and all(fields[:3])
        if not usable or not (cases or fields[0] == "teach"):
            message = _(
                "{path}, line {number}: expected `teach`, then `keep` and `spread` rows, "
                "each with a reading and a text"
            )
            raise TuikkcError(message.format(path=path, number=number))
        cases += [[]] * (fields[0] == "teach")
        cases[-1].append(Row(*fields))
    if not cases:
        raise TuikkcError(_("{path} holds no cases").format(path=path))
    return cases


def converted(engine: Engine, row: Row) -> str:
    return surface_of(engine.converter.convert(row.reading, row.context))


def taught(engine: Engine, cases: Sequence[Case]) -> Iterator[list[Row]]:
    """For each case that needs a correction: make it, give the rows that can show anything, and
    undo it again.
    """
    for case in progress(cases, "cases"):
        if converted(engine, case[0]) == case[0].text:
            continue
        telling = [
            row for row in case if (converted(engine, row) == row.text) == (row.kind == "keep")
        ]
        method = InputMethod(engine=engine)
        if correct_by_keys(method, case[0]):
            yield telling
        while method.action("f5") == "undo" and method.press("f5").erase:
            while method.view.spans:
                method.press("esc")


def correct_by_keys(method: InputMethod, row: Row) -> bool:
    """Type the row, mend it by keys as a person would, and commit it."""
    method.context = row.context
    try:
        sentence = Sentence(row.text, row.reading, None)
        keyboard = Keyboard(method, sentence)
        keyboard.type(row.reading)
        Corrector(keyboard, sentence, 0, len(sentence.reading), left_pane=False).convert()
    except TuikkcError:
        while method.view.spans:
            method.press("esc")
        return False
    keyboard.do("commit")
    return keyboard.effort.text == row.text and sentence.reading == row.reading


def run(args: argparse.Namespace) -> None:
    cases = [case for path in args.cases for case in read_cases(path)]
    counted: Counter[str] = Counter()
    right: Counter[str] = Counter()
    with fresh_engine(KANA_ONLY) as engine:
        for rows in taught(engine, cases):
            for row in rows:
                text = converted(engine, row)
                counted[row.kind] += 1
                right[row.kind] += text == row.text
                if args.errors and text != row.text and row.kind != "elsewhere":
                    print(
                        printable(
                            f"{row.kind} after {rows[0].text}: {row.context}|{text} for {row.text}"
                        )
                    )
    table: list[list[object]] = [["after one correction", "sentences", "right", "wrong", "right %"]]
    for kind, total in sorted(counted.items(), key=lambda pair: list(_KINDS).index(pair[0])):
        table.append(
            [_KINDS[kind], total, right[kind], total - right[kind], 100 * right[kind] / total]
        )
    print_table(table)
