"""Later visits without a network, and a new deployment taking over."""

import os

from playwright.sync_api import expect

from sitebuild.pages import service_worker
from sitebuild.workspace import read_files, write_files
from tests.support.site import requests_to_another_origin, workbook

# Resolves to how the installation of the deployment on the server ends.
INSTALLED = """async () => {
    const registration = await navigator.serviceWorker.register("service-worker.js");
    await registration.update();
    const worker = registration.installing ?? registration.waiting ?? registration.active;
    while (!["activated", "redundant"].includes(worker.state)) {
        await new Promise((resolve) => (worker.onstatechange = resolve));
    }
    return worker.state;
}"""
STORED = """async () => {
    const all = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
    const requests = (await Promise.all(all.map((cache) => cache.keys()))).flat();
    return requests.map(({url}) => url);
}"""


def go_offline(visitor, server):
    """Drop every connection, and empty the browser's ordinary cache, which might stand in."""

    def drop(request):
        request.close_connection = True
        return True

    server.intercept = drop
    visitor.context.new_cdp_session(visitor.page).send("Network.clearBrowserCache")


def next_deployment(site_folder):
    """Return the site with a new title and its application in a folder of another name."""
    (app,) = (folder.name for folder in site_folder.glob("app-*"))
    site = {name.replace(app, "app-next"): data for name, data in read_files(site_folder).items()}
    page = site["index.html"].replace(app.encode(), b"app-next")
    site["index.html"] = page.replace(b"<title>Railpace", b"<title>Next")
    del site["service-worker.js"], site[".nojekyll"]
    return site, service_worker(site)


def test_a_later_visit_needs_no_network_even_for_a_workbook(visit, server, site_folder):
    visitor = visit(url=server.url, service_workers="allow")
    figures = visitor.figures
    visitor.page.evaluate("navigator.serviceWorker.ready.then(() => {})")
    go_offline(visitor, server)

    visitor.page.reload()
    visitor.wait()
    assert visitor.figures == figures
    visitor.upload(("line.xlsx", workbook()))
    expect(visitor.page.get_by_role("heading", name="Quarry → Wharf", exact=True)).to_be_visible()
    assert requests_to_another_origin(visitor, site_folder) == []


def test_a_new_deployment_takes_over_whole_or_not_at_all(visit, server, site_folder, tmp_path):
    visitor = visit(url=server.url, service_workers="allow")
    page = visitor.page
    assert page.evaluate(INSTALLED) == "activated"
    old_files = page.evaluate(STORED)
    site, script = next_deployment(site_folder)

    half_copied = {"app-next/app.pack": site["app-next/app.pack"][:1000]}
    write_files(tmp_path, site | half_copied | {"service-worker.js": script})
    server.folder = tmp_path
    assert page.evaluate(INSTALLED) == "redundant"
    assert set(page.evaluate(STORED)) >= set(old_files)

    # A server that knows only whole seconds cannot tell the whole file from the half-copied one.
    pack = tmp_path / "app-next" / "app.pack"
    copied_s = pack.stat().st_mtime
    write_files(tmp_path, site)
    os.utime(pack, (copied_s, copied_s))
    visitor.open()
    assert page.title().endswith("Next")
    assert page.evaluate(INSTALLED) == "activated"
    assert sorted(page.evaluate(STORED)) == sorted(server.url + name for name in site)

    go_offline(visitor, server)
    visitor.open()
    assert page.title().endswith("Next")
