"""Run the command line in this process, as a user would type it."""

import contextlib
import io
import json
from dataclasses import dataclass
from pathlib import Path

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
        assert self.err.startswith("railpace: ")
        assert len(self.err.splitlines()) <= 2
        return self.err


def railpace(*args):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(arg) for arg in args])
    return Result(status, out.getvalue(), err.getvalue())


# With no resistance and 1 m/s² both ways up to 20 m/s, its runs have closed forms.
IDEAL_TRAIN = {
    "mass_t": 100,
    "max_speed_kmh": 72,
    "davis_a_n": 0,
    "davis_b_n_per_ms": 0,
    "davis_c_n_per_ms2": 0,
    "traction_kn": 100,
    "max_deceleration_ms2": 1,
}
COLUMNS = ("position_m", "station", "speed_limit_kmh", "gradient_permille", "curve_radius_m")
COLUMNS += ("neutral", "dwell_s")


def inputs(*rows, **train):
    """Write line.csv and train.json in the current folder, and return the arguments for them."""
    commas = max(row.count(",") for row in rows)
    lines = [",".join(COLUMNS[: commas + 1]), *(r + "," * (commas - r.count(",")) for r in rows)]
    Path("line.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    Path("train.json").write_text(json.dumps(IDEAL_TRAIN | train))
    return "line.csv", "--train", "train.json"
