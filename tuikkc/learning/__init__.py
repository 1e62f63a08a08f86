"""Learning from what the user confirms, and the personal models that steer conversion.

Start at `learner`, which follows the `log/`. `lessons` says what a confirmation teaches, `history`
keeps that at once, and `retraining` builds the `personal_ngrams` that `mixture` scores with.
`usage_ratios`, `habits` and `recency` are the parts of a personal model besides its n-grams.
"""
