"""Run Python under Pyodide in Node: the site's Python is newer than the build's need be."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from sitebuild.downloads import npm_package
from sitebuild.workspace import ROOT, Files, read_files, run, write_files

_COMPILE = """
import pathlib, py_compile

for source in list(pathlib.Path("/files").rglob("*.py")):
    name = source.relative_to("/files").as_posix().partition("site-packages/")[2] or source.name
    py_compile.compile(
        source, source.with_suffix(".pyc"), name, doraise=True, optimize=2,
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
    source.unlink()
"""


def run_in_pyodide(
    code: str,
    *,
    purpose: str,
    packs: Sequence[Path] = (),
    mounts: Mapping[str, Path] | None = None,
) -> str:
    """Run code, which may `await`, and return the string that its last expression gives.

    Without packs the interpreter is Pyodide's as released. `mounts` lends it folders of this
    machine, by the path they have inside.
    """
    npm_package("pyodide")
    with tempfile.TemporaryDirectory() as scratch:
        job, result, empty = (Path(scratch) / name for name in ("job.json", "result", "empty"))
        empty.touch()
        fields = {"code": code, "packs": packs, "mounts": mounts or {}}
        fields |= {"result": result, "empty": empty}
        job.write_text(json.dumps(fields, default=str))
        run("node", ROOT / "scripts" / "pyodide.js", job, purpose=purpose)
        return result.read_text(encoding="utf-8")


def compiled(files: Files) -> Files:
    """Return the files with each .py replaced by a .pyc that has no docstrings or asserts."""
    with tempfile.TemporaryDirectory() as scratch:
        write_files(Path(scratch), files)
        run_in_pyodide(_COMPILE, purpose="compile Python", mounts={"/files": Path(scratch)})
        return read_files(Path(scratch))
