"""The language of the interface: English or Japanese."""

from typing import Literal, NamedTuple

from tuikkc.messages import language
from tuikkc.settings.schema import Settings

Language = Literal["en", "ja"]


class Text(NamedTuple):
    """A piece of the interface in both languages."""

    en: str
    ja: str

    def of(self, language: Language) -> str:
        return self.ja if language == "ja" else self.en


def pick(settings: Settings) -> Language:
    """The setting, or else the locale's language for messages."""
    if settings.language != "auto":
        return settings.language
    return language()
