"""Measuring and showing the input method: `eval/`, `demo/` and `study/`.

All three use the simulated `typist`, who mends wrong conversions by way of `correcting`.
"""
