"""What would have come first without documents and learning, for `personal_share`.

A key only notes the situation of a choice. The converting is done after the trial, so that it
cannot slow the participant.
"""

from typing import NamedTuple

from tuikkc.ime import composing
from tuikkc.ime.session import Session
from tuikkc.lab.study.record import Commit
from tuikkc.lexicon.word import surface_of
from tuikkc.text.composer import Composer


class Situation(NamedTuple):
    """A choice, with what had been typed for it and the text before it."""

    commit: Commit
    composer: Composer
    context: str
    in_part: bool  # only the first phrase of a conversion was committed


def copied(composer: Composer) -> Composer:
    return composer.part(0, len(composer.text))


def general_first(general: Session, situation: Situation) -> str:
    """What the first Space gives in `general`, or for a prediction the top row of its pane."""
    commit = situation.commit
    general.reset()
    general.composer, general.context = situation.composer, situation.context
    if commit.how == "conversion":
        first = surface_of(composing.convert(general).phrases)
        # Of 今日は晴れ, 今日は did come first, though it is not all of it.
        return (
            commit.confirmed if situation.in_part and first.startswith(commit.confirmed) else first
        )
    if general.composer.text:
        composing.update(general)
        rows = general.menu.rows["dictionary"]
    else:
        rows = general.engine.panes.next_words(general.context)
    return rows[0].surface if rows else ""
