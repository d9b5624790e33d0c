"""Parse a command, run it, and turn whatever goes wrong into a line of text and an exit status."""

import argparse
import contextlib
import os
import re
import sys
import traceback
from collections.abc import Sequence
from typing import Any, NoReturn

from railpace.cli import catalogue, runs
from railpace.cli.console import remark, show
from railpace.model.errors import ImpossibleError, InputError, RailpaceError, suggestion

DONE, FAULT, BAD_INPUT, IMPOSSIBLE = 0, 1, 2, 3
# As a shell reports a program that SIGINT ended.
INTERRUPTED = 130

_EPILOG = """try:
  railpace optimize example:metro --to Central --margin 10 --advice
  railpace fastest line.xlsx --train intercity --report report.html

"railpace COMMAND --help" lists a command's options.
exit status: 0 done, 2 bad input, 3 impossible (too short a time, a stall)"""


class _Parser(argparse.ArgumentParser):
    """A parser whose errors are one line, and whose options must be spelt out.

    An abbreviation that works today would stop working when an option is added.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        if wrong := re.fullmatch(
            r"argument COMMAND: invalid choice: '(.*)' \(.* from (.*)\)", message
        ):
            hint = suggestion(wrong[1], re.findall(r"[\w-]+", wrong[2]))
            message = f'There is no command "{wrong[1]}".{hint}'
        stop = "" if message.endswith((".", "?")) else "."
        raise InputError(f'{message}{stop} See "{self.prog} --help".')

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        # Name a misspelt option first: it is the cause of whatever else seems to be missing.
        known = self._option_string_actions
        for word in args if self._subparsers is None else ():
            if word == "--":
                break
            if re.match(r"--\w", word) and (flag := word.partition("=")[0]) not in known:
                self.error(f"There is no option {flag}.{suggestion(flag, known)}")
        return super().parse_known_args(args, namespace)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    try:
        _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except RailpaceError as error:
        remark(f"railpace: {error}")
        return IMPOSSIBLE if isinstance(error, ImpossibleError) else BAD_INPUT
    except KeyboardInterrupt:
        remark("railpace: Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        _drop_output()  # The reader, such as `head`, has all that it wants.
    except OSError as error:
        _drop_output()
        remark(f"railpace: {error.strerror or error}.")
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("RAILPACE_TRACEBACK"):
            traceback.print_exc()
        remark(
            f"railpace: Internal error ({type(error).__name__}: {error}).",
            "Please report it, with what RAILPACE_TRACEBACK=1 adds to this message.",
        )
        return FAULT
    return DONE


def _run(argv: list[str]) -> None:
    parser = _parser()
    try:
        args = parser.parse_args(argv)
    except SystemExit:  # How argparse ends after --help.
        return
    if args.version:
        from importlib.metadata import version

        show(f"railpace {version('railpace')}")
    elif args.command is None:
        parser.error("Name a command, such as fastest, optimize or estimate.")
    else:
        args.run(args)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="railpace",
        description="Running times and least-energy driving for railway lines.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    runs.add_commands(commands)
    catalogue.add_commands(commands)
    return parser


def _drop_output() -> None:
    """Discard output that cannot be written, or Python would complain of it on leaving."""
    try:
        sys.stdout.flush()
    except OSError:
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
