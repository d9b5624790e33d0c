"""Run the command line in this process, as a user would type it."""

import contextlib
import io
import json
from dataclasses import dataclass

from railpace.cli import main


@dataclass(frozen=True)
class Result:
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refusal(self, status):
        """Return the reason of a command that must have failed cleanly with this status."""
        assert (self.status, self.out) == (status, ""), self.err
        reason = self.err[self.err.index("railpace: ") :]
        assert len(reason.splitlines()) <= 2
        return reason


def railpace(*args):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(arg) for arg in args])
    return Result(status, out.getvalue(), err.getvalue())
