"""The smallest front end: a string that is typed into at its end."""

from tuikkc.ime.idle import TYPED_BY
from tuikkc.ime.method import InputMethod
from tuikkc.ime.view import View
from tuikkc.text.printable import printable


class TextField:
    def __init__(self, method: InputMethod, text: str = "") -> None:
        self.method = method
        self.text = text
        method.context = text

    def press(self, key: str) -> View:
        view = self.apply(self.method.press(key))
        if not view.used and not view.spans:
            if key == "bs":
                self.text = self.text[:-1]
            else:
                self.text += printable(key, "") if len(key) == 1 else TYPED_BY.get(key, "")
        return view

    def apply(self, view: View) -> View:
        if view.erase:
            self.text = self.text[: -view.erase]
        self.text += view.committed
        return view
