"""The page's typeface, shipped so that text takes the same room on every device."""

import json

from sitebuild.downloads import npm_package
from sitebuild.workspace import Files

PACKAGE = "@fontsource-variable/inter"
# Other scripts fall back to the device's own fonts. The first is needed at once.
SUBSETS = ("latin", "latin-ext")


def font_files() -> Files:
    folder = npm_package(PACKAGE) / "files"
    return {_name(subset): (folder / _name(subset)).read_bytes() for subset in SUBSETS}


def font_markup(folder: str) -> str:
    """Return what a page's head needs. A shadow root cannot declare a font for itself."""
    ranges = json.loads((npm_package(PACKAGE) / "unicode.json").read_bytes())
    faces = "".join(
        "@font-face{font-family:Inter;font-weight:100 900;font-display:swap;"
        f"src:url({folder}/{_name(subset)});unicode-range:{ranges[subset]}}}"
        for subset in SUBSETS
    )
    first = f"{folder}/{_name(SUBSETS[0])}"
    return f'<link rel="preload" href="{first}" as="font" crossorigin /><style>{faces}</style>'


def font_licence() -> str:
    return (npm_package(PACKAGE) / "LICENSE").read_text(encoding="utf-8")


def _name(subset: str) -> str:
    return f"inter-{subset}-wght-normal.woff2"
