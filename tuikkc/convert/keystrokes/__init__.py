"""From keys to the reading that was meant: where Latin words are, and which keys were slips.

Start at `reader.py`. It runs `latin_search.py` at every key. At Space it also takes the proposals
of `repairs.py`, and `ranking.py` lets the converter's own score decide among them all.
"""
