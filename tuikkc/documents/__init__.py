"""The user's own documents: which files are in use, their prose, and its index.

Start at `active`. `lists` has the remembered files and folders, `file_scan` and `refresher` notice
changes, and `indexer` turns files into an index by way of `formats/` and `index/`. `omissions`
tells the user what could not be read.
"""
