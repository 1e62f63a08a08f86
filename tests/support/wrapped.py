"""`tuikkc wrap` around a program that the test itself plays."""

import os
import termios
from contextlib import contextmanager

from support.terminal import TUIKKC, Terminal

WRAP = [*TUIKKC, "wrap", "--"]
BASH = ["env", "PS1=$ ", "HISTFILE=", "INPUTRC=/dev/null", "bash", "--norc", "--noprofile"]
VIM = ["vim", "-u", "NONE", "-i", "NONE", "-n", "-N", "--cmd", "set enc=utf-8 ttimeoutlen=10"]
TOGGLE = "\x1e"
STATUS = "[A] Ctrl-^ Japanese"
HINT = "Ctrl-^ off"


def switch_on(terminal):
    """In the fixed layout, where the band shows it."""
    terminal.send(TOGGLE)
    terminal.wait_for(HINT)


def switch_off(terminal):
    terminal.send(TOGGLE)
    terminal.wait_for(lambda: terminal.lines[-1] == STATUS)


def write_settings(home, text):
    home.config.mkdir(parents=True, exist_ok=True)
    (home.config / "settings.toml").write_text(text, encoding="utf-8")


def use_band(home, more=""):
    write_settings(home, f'layout = "fixed"\n{more}')


def wait_for_text(terminal, path, text):
    terminal.wait_for(lambda: path.exists() and path.read_text(encoding="utf-8") == text)


def logged(home):
    """Everything that is written in the user's folders."""
    paths = {path for top in (home.config, home.data, home.cache) for path in top.rglob("*")}
    return b"".join(path.read_bytes() for path in sorted(paths) if path.is_file())


class Probe(Terminal):
    """The program is a raw `cat` into a file. The test writes its output for it."""

    def __init__(self, folder, wrap=WRAP, **options):
        self._received = folder / "received"
        self._taken = 0
        script = 'stty raw -echo; exec 3>"$0"; echo "ready $(tty) ."; exec cat >&3'
        super().__init__([*wrap, "sh", "-c", script, self._received], **options)
        self.wait_for(lambda: " ." in self.lines[0] and self.screen.cursor.y == 1)
        self._pty = os.open(self.lines[0].split()[1], os.O_RDWR | os.O_NOCTTY)
        self.prints("\x1b[H\x1b[2K")
        self.wait_for(lambda: "ready" not in self.lines[0])

    def __exit__(self, *_):
        os.close(self._pty)
        super().__exit__()

    @property
    def program_size(self):
        return termios.tcgetwinsize(self._pty)

    @contextmanager
    def reading_a_line_unseen(self):
        """As getpass sets the pty."""
        raw = termios.tcgetattr(self._pty)
        cooked = [*raw[:3], raw[3] | termios.ICANON, *raw[4:]]
        termios.tcsetattr(self._pty, termios.TCSANOW, cooked)
        yield
        termios.tcsetattr(self._pty, termios.TCSANOW, raw)

    def prints(self, data):
        os.write(self._pty, data.encode() if isinstance(data, str) else data)

    def shows(self, data, then):
        """Print, and wait until the terminal has been sent `then`."""
        start = len(self.output)
        self.prints(data)
        self.wait_for(lambda: then.encode() in self.output[start:])

    def receives(self, data):
        """The program's next input is exactly this."""
        data = data.encode() if isinstance(data, str) else data
        self.wait_for(lambda: self._received.stat().st_size >= self._taken + len(data))
        assert self._received.read_bytes()[self._taken :] == data
        self._taken += len(data)
