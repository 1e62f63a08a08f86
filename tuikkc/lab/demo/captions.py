"""What the demonstration says. Every sentence and figure is filled in as it runs."""

from tuikkc.messages import N_

WITHOUT = N_("Without documents")
WITH = N_("With documents")
PANES = N_("With documents and the panes")

INTRODUCTIONS = {
    WITHOUT: N_(
        "First, without documents. A simulated typist types each sentence, presses Space, "
        "and corrects what is wrong."
    ),
    WITH: N_(
        "Now the same keys with {} as a document. It does not hold these sentences, "
        "and no word has been registered."
    ),
    PANES: N_("The left pane cuts phrases out of {} at every key. Tab takes them."),
}
MIXED = N_(
    "Kanji and kana can be mixed. Here {} arrive as kanji, as if from handwriting; "
    "the rest is spelled."
)
LEARNING = N_("Corrections are learned. Without documents again, the typist wants {}")
AGAIN = N_("The same keys once more: {}")
TYPING = N_("Wanted: {}")
RIGHT = N_("Wanted: {}\nRight at the first conversion.")
WRONG = N_("Wanted: {}\nWrong characters: {}.")
CORRECTING = N_("Wanted: {}\nWrong characters: {}. The typist corrects them.")
KEYS_TAKEN = N_("Wanted: {}\nDone in {} keys.")

RESULTS = N_("Measured in this demonstration")
COLUMNS = N_("keys"), N_("errors")
NOTE = N_(
    "Keys include every correction. Errors are wrong characters at the first conversion, of {}. "
    "The typist is simulated, and the sentences were chosen for the documents' own terms."
)

PAUSE, PLAY = N_("pause"), N_("play")
STEP, SKIP = N_("step"), N_("next scene")
TAKE_OVER, QUIT = N_("take over"), N_("quit")
YOURS = N_(
    "The keyboard is yours. F12 compares with and without documents and learning. "
    "Ctrl-N goes back to the demonstration."
)
