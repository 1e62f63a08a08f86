"""`tuikkc demo`: the real editor, typing by itself.

Start with scenes.py, which says what is shown. script.py presses the keys and reads the results
off the editor, material.py has the sentences, and player.py draws the captions and keeps the pace.
stage.py sets all this up in a temporary home.
"""
