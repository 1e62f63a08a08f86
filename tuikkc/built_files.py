"""Finding the files that are made when the package is built, such as the compiled lexicon."""

import sys
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.messages import _

PACKAGE = Path(__file__).parent


def find(name: str) -> Path:
    """A built file of this package, or else of an installed tuikkc.

    In a clone's own folder Python imports the source, which was never built, although a built
    copy is installed. Each file carries its format's version, so one that is too old is refused.
    """
    own = PACKAGE / name
    if own.exists() or not _is_source():
        return own
    copies = (Path(folder, PACKAGE.name, name).absolute() for folder in sys.path)
    return next((path for path in copies if path.exists()), own)


def unusable(path: Path) -> TuikkcError:
    if _is_source() and path.suffix != ".txt":  # the tables in .txt are not built
        message = _(
            "{path} is missing, damaged or out of date. tuikkc is running from its source in "
            "{folder}: run `pip install -e .` there to build it, or start from another folder"
        )
    else:
        message = _("{path} is missing or damaged: install tuikkc again")
    return TuikkcError(message.format(path=path, folder=PACKAGE.parent))


def _is_source() -> bool:
    return not (PACKAGE / "models").is_dir()  # only a wheel has the models inside the package
