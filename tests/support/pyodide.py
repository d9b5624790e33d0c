"""Run Python under Pyodide in Node, with the site's own numpy and this checkout's railpace."""

import json

from sitebuild.node import run_in_pyodide
from sitebuild.runtime import runtime_folder
from sitebuild.workspace import ROOT


def run_under_pyodide(code, data=None, mounts=None):
    """Run `code` with `data` as a global, and return what it leaves in `result`. Both go as JSON.

    The code can import railpace and tests.support. `mounts` lends it more folders, by the path
    they have inside. Starting takes a few seconds, so put many cases in one call.
    """
    program = f"""
import json, sys
sys.path += ["/checkout/pysrc", "/checkout"]
names = {{"data": json.loads({json.dumps(data)!r})}}
exec({code!r}, names)
json.dumps(names["result"])
"""
    printed = run_in_pyodide(
        program,
        purpose="run the code under Pyodide",
        packs=[runtime_folder() / "python.pack"],
        mounts={"/checkout": ROOT, **(mounts or {})},
    )
    return json.loads(printed)
