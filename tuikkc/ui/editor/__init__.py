"""The full-screen editor.

Start with editor.py, which says what each key does to state.py's state. screen.py draws it, and
app.py connects both to the terminal. draft.py is the text in memory, text_file.py the file on the
disk, and autosave.py keeps the recovery copy.
"""
