"""Usability studies: a design, sessions with participants, their records, and a report.

Start with procedure.py, which leads a participant through a design (design.py) and writes the
record (record.py). live_session.py and screens.py show that to a person, and simulate.py gives it
to a simulated typist. report.py turns the records into tables and a page, by measures.py.
"""
