"""Telling when the program is reading a password."""

import re
import termios

from tuikkc.ui.wrap import tmux
from tuikkc.ui.wrap.model.mirror import Mirror
from tuikkc.ui.wrap.program import Program

_ASKING = (
    r"(?:pass ?(?:word|wort|phrase|code)|passwd|\b(?:PIN|OTP|secret|token|API[ _-]?key)\b"
    r"|(?:verification|encryption|authentication|access|recovery|one-time|2FA|MFA) (?:code|key)"
    r"|パスワード|パスフレーズ|パスコード|暗証番号|暗号化用のキー|合言葉|認証コード|確認コード"
    r"|トークン|シークレット|密码|密碼|비밀번호|mot de passe|contraseña)[^\r\n│]*[:：›]"
)
_PROMPT = re.compile(_ASKING + r" {0,3}[*•●]*\Z", re.IGNORECASE)
_TYPED_PROMPT = re.compile(_ASKING, re.IGNORECASE)
_SEQUENCE = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]")
_LINE_ENDS = (b"\r", b"\n", b"\x03", b"\x04")
_REMEMBERED = 200  # bytes


class PasswordWatch:
    """A pty that edits lines without echoing them is reading a password: shells and editors,
    which also turn echo off, edit lines themselves.

    Around tmux we look at the pty of its active pane. Behind ssh, and under sudo's asterisks, the
    pty is raw and shows no such sign. There we go by a prompt such as `Password:` before the
    cursor, unless the user typed it.
    """

    def __init__(self, program: Program, mirror: Mirror) -> None:
        self._program, self._mirror = program, mirror
        self._pane = ""  # the device of tmux's active pane
        self._tail = b""  # of the output between the user's last Enter and the next key
        self._typed = b""  # since that Enter
        self._prompt = ""  # on the screen, when we last looked
        self._mere_text = ""  # looks like a prompt, but what was typed after it was shown

    def note_output(self, data: bytes) -> None:
        if not self._typed:
            self._tail = (self._tail + data[-_REMEMBERED:])[-_REMEMBERED:]
        elif b"\n" in data:  # the prompt has timed out
            self._tail = b""

    def note_input(self, data: bytes) -> None:
        if data.endswith(_LINE_ENDS):
            self._tail = self._typed = b""
            self._prompt = self._mere_text = ""
        else:
            self._typed = (self._typed + data[-_REMEMBERED:])[-_REMEMBERED:]

    def find_pane(self, full_screen: bool) -> None:
        """Call before a key that may start a composition. Around tmux it takes a few ms."""
        self._pane = tmux.active_pane(self._program.foreground()) if full_screen else ""

    def asked(self, full_screen: bool) -> bool:
        modes = tmux.local_modes(self._pane) if self._pane and full_screen else None
        modes = self._program.local_modes() if modes is None else modes
        if modes & (termios.ECHO | termios.ICANON):
            return not modes & termios.ECHO
        return self._on_screen() or (not full_screen and self._in_output())

    def _in_output(self) -> bool:
        """For where the screen is not known."""
        return _PROMPT.search(_SEQUENCE.sub("", self._tail.decode(errors="ignore"))) is not None

    def _on_screen(self) -> bool:
        before, after = self._mirror.current().grid.line_at_cursor()
        found = _PROMPT.search(before) if after[:1] in " _│" else None
        last, self._prompt = self._prompt, ""
        if not found:
            # An editor with the cursor after パスワード： shows the key that we let through.
            if last and before.endswith(last + self._typed[-1:].decode(errors="replace")):
                self._mere_text = last
            return False
        if last or not _TYPED_PROMPT.search(self._typed.decode(errors="ignore")):
            self._prompt = "" if found[0] == self._mere_text else found[0]
        return bool(self._prompt)
