"""A static file server for trying the site on this machine."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class SiteHandler(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    # Windows takes these types from its registry, where they are often wrong.
    extensions_map = SimpleHTTPRequestHandler.extensions_map | {
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def log_message(self, format: str, *args: Any) -> None:
        """Keep the terminal for the address."""


def serve(folder: Path, port: int) -> None:
    """Serve a folder until interrupted, on a free port if that one is taken."""
    handler = partial(SiteHandler, directory=str(folder))
    try:
        server = ThreadingHTTPServer(("127.0.0.1", port), handler)
    except OSError:
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    print(f"Railpace is at http://127.0.0.1:{server.server_port}/ (Ctrl+C stops it)", flush=True)
    with server:
        server.serve_forever()
