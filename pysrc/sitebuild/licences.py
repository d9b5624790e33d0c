"""The page that lists everything the site ships, each with its licence."""

import json
import re
from dataclasses import dataclass
from email import message_from_bytes
from html import escape

from sitebuild.downloads import npm_package, unzip
from sitebuild.font import font_licence
from sitebuild.pages import fill
from sitebuild.workspace import ROOT, Files

_LICENCE_FILE = re.compile(r"\.dist-info/(licenses/.+|LICEN[CS]E.*)")

# Libraries inside the scripts that these wheels carry, which the wheels themselves do not list.
_BUNDLED = {
    "bokeh": (
        "MIT: Choices.js, fflate, flatpickr, marked, mgrs, noUiSlider, numbro, Preact and its "
        "signals, Proj4js, timezone, underscore.template, wkt-parser. "
        "BSD-3-Clause: sprintf-js. 0BSD: tslib. Apache-2.0 or MPL-2.0: DOMPurify."
    ),
    "panel": (
        "MIT: debounce, json-formatter-js, lines-and-columns, Preact, Sucrase, the "
        "@jridgewell source-map packages. Apache-2.0: htm, ts-interface-checker."
    ),
}


@dataclass(frozen=True)
class Component:
    name: str
    licence: str
    text: str


def licences_page(wheels: Files) -> bytes:
    packages = {c.name.split()[0]: c for c in map(_from_wheel, wheels.values())}
    pyodide = json.loads((npm_package("pyodide") / "package.json").read_bytes())
    # Pyodide's package has no licence texts, but two of the wheels are under the same ones.
    components = [
        Component("Railpace", "MIT", (ROOT / "LICENSE").read_text(encoding="utf-8")),
        Component(
            f"Pyodide {pyodide['version']}",
            pyodide["license"],
            "Source, and the notices of Emscripten (MIT) and of the C libraries built in: "
            f"{pyodide['homepage']}\n\n{packages['micropip'].text}",
        ),
        Component("Python", "PSF-2.0", packages["typing_extensions"].text),
        Component("Inter typeface", "OFL-1.1", font_licence()),
        *sorted(packages.values(), key=lambda component: component.name.lower()),
    ]
    entries = (
        f"<details><summary>{escape(c.name)} <span>{escape(c.licence)}</span></summary>"
        f"<pre>{escape(c.text)}</pre></details>"
        for c in components
    )
    return fill("licences.html", entries="\n".join(entries))


def _from_wheel(wheel: bytes) -> Component:
    files = unzip(wheel)
    metadata = message_from_bytes(next(files[n] for n in files if n.endswith("-info/METADATA")))
    name = metadata["Name"]
    classified = (c for c in metadata.get_all("Classifier", []) if c.startswith("License ::"))
    licence = metadata["License-Expression"] or metadata["License"] or next(classified)
    texts = [data.decode() for path, data in files.items() if _LICENCE_FILE.search(path)]
    if name in _BUNDLED:
        texts.append(f"Its scripts include these libraries. {_BUNDLED[name]}")
    short_licence = licence.splitlines()[0].split(" :: ")[-1]
    return Component(f"{name} {metadata['Version']}", short_licence, "\n\n".join(texts))
