"""Every setting, with its default."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Settings:
    language: Literal["auto", "en", "ja"] = "auto"
    keymap: Literal["ms-ime", "atok", "kotoeri"] = "ms-ime"
    keys: dict[str, str] = field(default_factory=dict)  # action -> key, on top of the keymap
    toggle_key: str = "c-^"
    punctuation: Literal["、。", "，．", "，。", "、．"] = "、。"
    slash: Literal["・", "／"] = "・"
    capitals: Literal["latin", "katakana"] = "latin"
    space: Literal["half", "full"] = "half"
    method: Literal["statistical", "two-bunsetsu"] = "statistical"
    live: bool = False
    panes: bool = True
    next_words: bool = True
    page_size: int = 7
    special_candidates: bool = True
    mixed_input: bool = True
    documents: bool = True
    learning: bool = True
    private: bool = False
    models: str = ""  # a folder made by `tuikkc train`; empty for the models that ship
    ambiguous_width: Literal[1, 2] = 1
    escape_switches_off: bool = False  # in `tuikkc wrap`
    input: Literal["romaji", "kana"] = "romaji"  # "kana" is the JIS kana layout
    romaji_table: str = ""  # a file in Google Japanese Input's format; empty for our own table
    latin_words: bool = True
    repairs: bool = True
    spelling: Literal["usual", "joyo"] = "usual"
    layout: Literal["cursor", "fixed"] = "cursor"
