"""One module for each subcommand of `tuikkc eval`, and what they share.

Start at `accuracy`, the simplest. `sets` reads the items and `harness` gives an engine without user
data. The modules named `*_fitting` write the weights and constants that ship.
"""
