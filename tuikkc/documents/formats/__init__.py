"""One reader for each format of document: bytes in, prose and ruby out.

Start at `extract`, which chooses the reader.
"""
