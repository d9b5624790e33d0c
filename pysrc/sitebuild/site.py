"""Put the site together: the runtime, the application, and the pages that name them.

Both parts lie in folders named after their contents, so no cache can mix two deployments.
"""

import json
import shutil
from pathlib import Path
from string import Template

from sitebuild.node import compiled
from sitebuild.pack import pack
from sitebuild.runtime import SITE_PACKAGES, runtime_folder
from sitebuild.workspace import (
    ROOT,
    WEB,
    BuildError,
    Files,
    fingerprint,
    read_files,
    under,
    write_files,
)

# Marks a folder as a built site, which the next build may replace. It also tells GitHub Pages
# to serve the files as they are.
MARKER = ".nojekyll"

# No other host, and no script in markup. Bokeh needs eval for its callbacks, and inline styles.
POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-eval' blob:; connect-src 'self' blob:; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; worker-src 'self' blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'none'"
)


def build_site(release: str | None = None) -> Files:
    """Return every file of the site."""
    runtime = runtime_folder(release)
    app_files = _app_files()
    app = f"app-{fingerprint(app_files)}"
    site = under(runtime.name, read_files(runtime)) | under(app, app_files)
    manifest = {
        "runtime": runtime.name,
        "app": app,
        "sizes": {name: len(data) for name, data in site.items() if "/panel/" not in name},
    }
    site["index.html"] = _fill(
        "index.html", runtime=runtime.name, app=app, manifest=json.dumps(manifest), policy=POLICY
    )
    site[MARKER] = b""
    return site


def write_site(folder: Path, site: Files) -> None:
    """Replace an earlier build, and never anything else."""
    if folder.exists():
        if not folder.is_dir() or (any(folder.iterdir()) and not (folder / MARKER).exists()):
            raise BuildError(f"{folder} is not empty and is not a built site: choose another.")
        shutil.rmtree(folder)
    write_files(folder, site)


def _app_files() -> Files:
    package = read_files(ROOT / "pysrc" / "railpace")
    files = read_files(WEB, "*.js") | read_files(WEB, "*.svg")
    files["app.pack"] = pack(compiled(under(f"{SITE_PACKAGES}/railpace", package)))
    files["styles.css"] = b"\n".join(read_files(WEB, "*.css").values())
    return files


def _fill(template: str, **values: str) -> bytes:
    return Template((WEB / template).read_text(encoding="utf-8")).substitute(values).encode()
