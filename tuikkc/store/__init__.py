"""Where files live, and how they are read and written so that none is lost or leaked.

Start at `paths` and `files`. `arrays` is the memory-mapped format of models and caches. `archive`,
`xml_stream` and `workbook` read zipped formats within limits of size.
"""
