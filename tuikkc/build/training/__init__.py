"""Training the models from a corpus. It needs the `train` extra.

Start at `pipeline`, which lists the stages. `segmenter` cuts the `corpus` into words, and each
module named `*_training` makes one model from them.
"""
