"""Makino and Kizawa's two-bunsetsu longest match, the classic baseline (docs/methods.md).

Start at `longest_match`, which compares pairs of `bunsetsu_forms`. `grammar` says which words may
follow each other, and `unknown` cuts a word that the dictionary lacks. Departures from the paper:

- Its dictionary has 7,800 words; in ours nearly any two kana are some word. So rare words are left
  out, short ones most strictly, and so are entries that span several words.
- The connection test is a limit on the dictionary's connection cost, not a matrix of ones and
  zeros. The dictionary lists inflected forms, so there is no table of endings.
- A form that reaches the end of its section wins at once. The rule for ties would otherwise split
  most last bunsetsu in two.
- No word ends before a small kana or ー. Names and loanwords are not marked in the input.
"""

from tuikkc.convert.bunsetsu.longest_match import LongestMatch

__all__ = ["LongestMatch"]
