"""Parse a command, run it, and turn whatever goes wrong into a line of text and an exit status."""

import argparse
import contextlib
import io
import os
import re
import sys
import traceback
from collections.abc import Sequence
from typing import Any, NoReturn

from railpace.cli import catalogue, learn, runs
from railpace.cli.console import show, show_on_stderr, take_remarks
from railpace.model.errors import ImpossibleError, InputError, RailpaceError, suggestion

DONE, FAULT, BAD_INPUT, IMPOSSIBLE = 0, 1, 2, 3
# As a shell reports a program that SIGINT ended.
INTERRUPTED = 130

_EPILOG = """try:
  railpace optimize example:metro --to Central --margin 10 --advice
  railpace fastest line.xlsx --train intercity --report report.html

"railpace COMMAND --help" lists a command's options.
exit status: 0 done, 2 bad input, 3 impossible (too short a time, a stall)"""


class _UsageError(Exception):
    """A complaint about the arguments, from the parser of the program or of one command."""

    def __init__(self, parser: argparse.ArgumentParser, message: str) -> None:
        super().__init__(message)
        self.parser = parser


class _Parser(argparse.ArgumentParser):
    """A parser that raises its errors, and whose options must be spelt out.

    An abbreviation that works today would stop working when an option is added.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def print_help(self, file: object = None) -> None:
        show(*self.format_help().splitlines())

    def error(self, message: str) -> NoReturn:
        raise _UsageError(self, message)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    # A stream that was closed before the program started is None.
    with (
        contextlib.redirect_stdout(sys.stdout or io.StringIO()),
        contextlib.redirect_stderr(sys.stderr or io.StringIO()),
    ):
        status, reason = _attempt(list(sys.argv[1:] if argv is None else argv))
        remarks = take_remarks()
        if status == DONE:
            show_on_stderr(*remarks)
        else:
            show_on_stderr(f"railpace: {reason}", *_second_line(status, remarks))
        return status


def _attempt(argv: list[str]) -> tuple[int, str]:
    """Run a command. Return its exit status, and the reason if it failed."""
    try:
        _run(argv)
        sys.stdout.flush()
    except RailpaceError as error:
        return IMPOSSIBLE if isinstance(error, ImpossibleError) else BAD_INPUT, str(error)
    except KeyboardInterrupt:
        return INTERRUPTED, "Interrupted."
    except BrokenPipeError:
        _drop_output()  # The reader, such as `head`, has all that it wants.
    except OSError as error:
        _drop_output()
        return BAD_INPUT, f"{error.strerror or error}."
    except Exception as error:
        if os.environ.get("RAILPACE_TRACEBACK"):
            traceback.print_exc()
        return FAULT, f"Internal error ({type(error).__name__}: {error})."
    return DONE, ""


def _second_line(status: int, remarks: list[str]) -> list[str]:
    """Return what may follow the reason for a failure: the first doubt, which may be its cause."""
    if status == FAULT:
        return ["Please report it, with what RAILPACE_TRACEBACK=1 adds to this message."]
    doubts = [line for line in remarks if line.startswith(("Warning: ", "Question: "))]
    if not doubts or status == INTERRUPTED:
        return []
    return [doubts[0] + (f" ({len(doubts) - 1} more not shown.)" if doubts[1:] else "")]


def _run(argv: list[str]) -> None:
    try:
        args, extra = _parser().parse_known_args(argv)
        if extra:
            args.parser.error(f'"{extra[0]}" is out of place. Put a name with spaces in quotes.')
        if not (args.command or args.version):
            args.parser.error("Name a command, such as fastest, optimize or estimate.")
    except SystemExit:  # How argparse ends after --help.
        return
    except _UsageError as error:
        raise InputError(f'{_reason(error, argv)} See "{error.parser.prog} --help".') from None
    if args.version:
        from importlib.metadata import version

        show(f"railpace {version('railpace')}")
    else:
        args.run(args)


def _reason(error: _UsageError, argv: list[str]) -> str:
    """Name a misspelt command or option first: it causes whatever else seems to be missing."""
    message = str(error)
    if wrong := re.fullmatch(r"argument COMMAND: invalid choice: '(.*)' \(.* from (.*)\)", message):
        hint = suggestion(wrong[1], re.findall(r"[\w-]+", wrong[2]))
        return f'There is no command "{wrong[1]}".{hint}'
    known = re.findall(r"--[\w-]+", error.parser.format_usage())
    for flag in (word.partition("=")[0] for word in argv if re.match(r"--\w", word)):
        if flag not in (*known, "--help"):
            return f"There is no option {flag}.{suggestion(flag, known)}"
    message = message.removeprefix("argument ")
    return message[0].upper() + message[1:] + ("" if message.endswith((".", "?")) else ".")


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
    learn.add_commands(commands)
    for each in (parser, *commands.choices.values()):
        each.set_defaults(parser=each)
    return parser


def _drop_output() -> None:
    """Discard output that cannot be written, or Python would complain of it on leaving."""
    try:
        sys.stdout.flush()
    except OSError:
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
