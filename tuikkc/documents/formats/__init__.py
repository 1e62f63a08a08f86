"""One reader for each format of document: bytes or text in, prose and ruby out.

Start at `extract`, which asks `detection` for the reader. Every reader fills a `prose.Prose`.
`fragments` cuts Japanese out of code and data, for the readers of tables, JSON and programs.
"""
