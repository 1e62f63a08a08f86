"""Makino and Kizawa's two-bunsetsu longest match, the classic baseline (docs/two-bunsetsu.md)."""

from tuikkc.convert.bunsetsu.longest_match import LongestMatch

__all__ = ["LongestMatch"]
