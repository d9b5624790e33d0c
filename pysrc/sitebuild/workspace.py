"""Where things are in the checkout, the cache, and running the tools that the build needs."""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = ROOT / ".cache"
WEB = ROOT / "web"
REQUIREMENTS = ROOT / "requirements"

Files = dict[str, bytes]
"""File contents by relative path, with forward slashes."""


class BuildError(Exception):
    """A step that failed, with a message for whoever runs the build."""


def read_files(folder: Path, pattern: str = "**/*") -> Files:
    """Return the files under a folder that match a pattern, without Python's caches."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in sorted(folder.glob(pattern))
        if path.is_file() and "__pycache__" not in path.parts
    }


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def under(folder: str, files: Mapping[str, bytes]) -> Files:
    """Return the same files inside a folder."""
    return {f"{folder}/{name}": data for name, data in files.items()}


def fingerprint(files: Mapping[str, bytes]) -> str:
    """Return a short name that changes whenever any of the files does."""
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + hashlib.sha256(files[name]).digest())
    return digest.hexdigest()[:12]


def cached(name: str, fill: Callable[[Path], object]) -> Path:
    """Return a folder of the cache, calling `fill` on an empty one if it is not there yet.

    The folder appears whole or not at all, so builds may be interrupted or run side by side.
    """
    folder = CACHE / name
    if not folder.is_dir():
        CACHE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE, prefix="unfinished-") as scratch:
            draft = Path(scratch) / name
            draft.mkdir()
            fill(draft)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.is_dir():  # Otherwise another build finished the same folder first.
                    raise
    return folder


def run(*command: str | Path, purpose: str) -> str:
    """Run a tool in the checkout and return what it printed."""
    program = shutil.which(command[0])
    if program is None:
        raise BuildError(f"Could not {purpose}: {command[0]} is not installed.")
    done = subprocess.run(
        [program, *command[1:]], cwd=ROOT, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode != 0:
        raise BuildError(f"Could not {purpose}:\n{(done.stdout + done.stderr)[-4000:]}")
    return done.stdout
