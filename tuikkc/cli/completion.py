"""`tuikkc completion`: a completion script for a shell, derived from the commands' parsers."""

import argparse
from pathlib import Path

from tuikkc.cli.main import COMMANDS, parser_for
from tuikkc.messages import _

# The first word is a command or a file to edit, which argparse, and so shtab, cannot express.
_FILES_FIRST = {
    "bash": "_shtab_tuikkc_pos_0_COMPGEN=_shtab_compgen_files",
    "zsh": "functions[_shtab_tuikkc_commands]+=$'\\n_files'",
    "fish": "complete -c tuikkc -n '_shtab_tuikkc_using; and test $_shtab_tuikkc_npos -eq 0' -F",
}
# The command line after `wrap --`: a program, then files.
_PROGRAM = {
    "bash": "_tuikkc_program_or_file",
    "zsh": "{[[ \\$words[CURRENT-1] == (--|wrap|) ]] && _path_commands || _files}",
    "fish": "(__tuikkc_program_or_file)",
}
_PROGRAM_FUNCTION = {
    "bash": """_tuikkc_program_or_file() {
  case ${COMP_WORDS[COMP_CWORD-1]} in --|wrap) compgen -c -- "$1" ;; *) compgen -f -- "$1" ;; esac
}""",
    "zsh": "",
    "fish": """function __tuikkc_program_or_file
  if contains -- (commandline -opc)[-1] -- wrap
    __fish_complete_command
  else
    __fish_complete_path (commandline -ct)
  end
end""",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=tuple(_FILES_FIRST), help=_("the shell to write it for"))


def run(args: argparse.Namespace) -> None:
    import shtab

    preamble = _PROGRAM_FUNCTION[args.shell]
    # In fish the generated script starts by erasing all earlier completions.
    after = _FILES_FIRST["fish"] if args.shell == "fish" else ""
    if not after:
        preamble += "\n" + _FILES_FIRST[args.shell]
    print(shtab.complete(_whole_parser(), args.shell, preamble=preamble), after, sep="\n")


def _whole_parser() -> argparse.ArgumentParser:
    """The editor's options, with each command as a subparser."""
    root = argparse.ArgumentParser("tuikkc", add_help=False)
    for action in parser_for(None)._get_optional_actions():
        root._add_action(action)
    commands = root.add_subparsers()
    for name, about in COMMANDS.items():
        commands.add_parser(name, help=_(about), parents=[parser_for(name)], add_help=False)
    _mark_arguments(root)
    return root


def _mark_arguments(parser: argparse.ArgumentParser) -> None:
    import shtab

    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for subparser in action.choices.values():
                _mark_arguments(subparser)
        elif action.metavar == "COMMAND":
            vars(action)["complete"] = _PROGRAM
        elif action.type is Path or action.metavar in ("FILE", "PATH", "DIR"):
            vars(action)["complete"] = shtab.DIRECTORY if action.metavar == "DIR" else shtab.FILE
        elif not (action.option_strings or action.choices):
            # Without an action zsh shows a message, and then only lists an option that matches.
            vars(action)["complete"] = {"zsh": "( )"}
