"""The command line: arguments in, text or JSON out."""

from railpace.cli.program import main

__all__ = ["main"]
