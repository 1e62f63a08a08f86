"""Numbers and their counters: さんぜんえん is 三千円, and ろっぽん is 六本 or 6本.

Start at `source`, which gives the lattice its edges. It reads numerals with `readings` and
counters with `counters`, and prices both with `frequencies`. `spelling` writes a value in each
style, and `styles` finds the numbers of a converted phrase in order to offer those.
"""
