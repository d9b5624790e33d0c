"""The command line of build.py."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from sitebuild.serve import serve
from sitebuild.site import build_site, write_site
from sitebuild.workspace import ROOT, BuildError


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="build.py", description="Build the Railpace site.")
    parser.add_argument(
        "--out", type=Path, default=ROOT / "dist", metavar="DIR", help="where (default: dist)"
    )
    parser.add_argument(
        "--pyodide-release",
        metavar="DIR_OR_URL",
        help="take numpy and micropip from Pyodide's official release instead of PyPI",
    )
    parser.add_argument("--serve", action="store_true", help="then serve it on this machine")
    parser.add_argument("--port", type=int, default=8000, help="for --serve (default: 8000)")
    args = parser.parse_args(argv)
    try:
        write_site(args.out, build_site(args.pyodide_release))
        print(f"Built the site in {args.out}")
        if args.serve:
            serve(args.out, args.port)
    except BuildError as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
