"""Joins conversion, the documents and learning into what the input method talks to.

Start at `engine`. It holds `user_data` (what is known about the user), `personal_converter` (Space
and the candidate lists) and `candidate_panes` (the rows shown while typing).
"""
