"""Put the site together: the runtime, the application, and the pages that name them.

Both parts lie in folders named after their contents, so no cache can mix two deployments.
"""

import shutil
from pathlib import Path

from sitebuild.licences import licences_page
from sitebuild.node import compiled
from sitebuild.pack import pack
from sitebuild.pages import index_page, service_worker
from sitebuild.picture import example_picture
from sitebuild.runtime import SITE_PACKAGES, runtime_folder, shipped_wheels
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

# Scripts of web/ that become part of a file at the top of the site.
INLINED = ("first.js", "service-worker.js")


def build_site(release: str | None = None) -> Files:
    """Return every file of the site."""
    runtime = runtime_folder(release)
    app_files = _app_files()
    app = f"app-{fingerprint(app_files)}"
    site = under(runtime.name, read_files(runtime)) | under(app, app_files)
    picture = example_picture(runtime / "python.pack", app_files["app.pack"])
    site["index.html"] = index_page(site, runtime.name, app, picture)
    site["licences.html"] = licences_page(shipped_wheels(release))
    site["service-worker.js"] = service_worker(site)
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
    scripts = {name: data for name, data in read_files(WEB, "*.js").items() if name not in INLINED}
    files = scripts | read_files(WEB, "*.svg")
    files["app.pack"] = pack(compiled(under(f"{SITE_PACKAGES}/railpace", package)))
    files["styles.css"] = b"\n".join(read_files(WEB, "*.css").values())
    return files
