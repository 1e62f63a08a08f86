"""From keys to the reading that was meant: where Latin words are, and which keys were slips.

Start at `reader.py`. While keys come, `latin_search.py` finds the Latin words and `evident.py` the
plainest slips. At Space, `shortlist.py` picks from other placings of words and from the proposals
of `repairs.py`, and `ranking.py` lets the converter's own score decide among them.
"""
