"""The part of the site that others wrote: Pyodide, numpy, Bokeh, Panel and what they need."""

import json
from fnmatch import fnmatchcase
from pathlib import Path

from sitebuild.downloads import npm_package, pinned_wheels, unzip
from sitebuild.lazy import made_lazy
from sitebuild.node import compiled
from sitebuild.pack import pack
from sitebuild.pyodide_wheels import pyodide_wheels
from sitebuild.workspace import (
    REQUIREMENTS,
    ROOT,
    Files,
    cached,
    fingerprint,
    read_files,
    under,
    write_files,
)

PYTHON_VERSION = "3.14"
STDLIB = f"lib/python{PYTHON_VERSION}"
SITE_PACKAGES = f"{STDLIB}/site-packages"

PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
SCRIPTS = (
    "bokeh/server/static/js/bokeh.min.js",
    "bokeh/server/static/js/bokeh-widgets.min.js",
    "panel/dist/panel.min.js",
)
PANEL_STYLES = ("panel/dist/css/*", "panel/dist/bundled/theme/*", "panel/dist/assets/*.svg")

# Wheels that stay wheels: the page installs them when it first meets a workbook.
ON_DEMAND = ("micropip-*", "openpyxl-*", "et_xmlfile-*")

# Parts of the other wheels that Python never reads in a browser.
LEFT_OUT = (
    *("*/tests/*", "*.pyi", "*.ts", "*.map", "*.h", "*.a", "*.pxd", "*-linux-gnu.so", "*/RECORD"),
    *("bokeh/server/static/*", "bokeh/sampledata/*", "bokeh/sphinxext/*"),
    *("panel/dist/bundled/*", "panel/dist/lib/*", "panel/dist/panel.*", "panel/dist/images/*"),
    *("panel/dist/assets/logo/*", "panel/package-lock.json", "panel/ui/*"),
    *("numpy/f2py/*", "numpy/testing/*", "numpy/*_tests.*", "numpy/random/_examples/*"),
    *("numpy/_core/include/*", "*.dist-info/licenses/*", "*.data/*", "*/labextension/static/*"),
    *("bokeh/command/*", "bokeh/server/views/*", "panel/command/*", "panel/chat/*"),
)
LEFT_OUT_OF_STDLIB = (
    *("_pyrepl/*", "curses/*", "dbm/*", "wsgiref/*", "xmlrpc/*", "pdb.py", "doctest.py"),
    *("mailbox.py", "imaplib.py", "smtplib.py", "ftplib.py", "poplib.py", "pickletools.py"),
)


def shipped_wheels(release: str | None = None) -> Files:
    return read_files(pinned_wheels("site.txt", PYTHON_VERSION)) | pyodide_wheels(release)


def runtime_folder() -> Path:
    """Return the cached folder that the site serves as it is, under the same name."""
    inputs = read_files(REQUIREMENTS, "site.txt") | read_files(ROOT, "package-lock.json")
    for step in ("runtime", "lazy", "node", "pack"):
        inputs |= read_files(Path(__file__).parent, f"{step}.py")
    return cached(f"runtime-{fingerprint(inputs)}", lambda to: write_files(to, _runtime()))


def _runtime() -> Files:
    pyodide = read_files(npm_package("pyodide"), "*")
    site = {name: pyodide[name] for name in PYODIDE_FILES}
    site["pyodide-lock.json"] = _empty_lock(pyodide["pyodide-lock.json"])
    packages: Files = {}
    for name, wheel in shipped_wheels().items():
        if _matches(name, ON_DEMAND):
            site[name] = wheel
        else:
            packages |= unzip(wheel)
    site |= {Path(name).name: packages[name] for name in SCRIPTS}
    site |= _panel_styles(packages)

    print("Compiling the Python packages, once", flush=True)
    stdlib = _without(unzip(pyodide["python_stdlib.zip"]), LEFT_OUT_OF_STDLIB)
    packages = _without(made_lazy(packages), LEFT_OUT)
    site["python.pack"] = pack(compiled(under(STDLIB, stdlib) | under(SITE_PACKAGES, packages)))
    return site


def _panel_styles(packages: Files) -> Files:
    """Return Panel's style sheets, laid out as on the CDN that the site stands in for."""
    version = json.loads(packages["panel/package.json"])["version"]
    return {
        name.replace("panel/", f"panel/{version}/", 1): data
        for name, data in packages.items()
        if _matches(name, PANEL_STYLES)
    }


def _empty_lock(lock: bytes) -> bytes:
    """Return Pyodide's lock file without its packages, which the site does not serve."""
    return json.dumps(json.loads(lock) | {"packages": {}}).encode()


def _without(files: Files, patterns: tuple[str, ...]) -> Files:
    return {name: data for name, data in files.items() if not _matches(name, patterns)}


def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
