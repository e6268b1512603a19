"""Serve the page to this machine alone."""

import contextlib
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from wallquake.models.errors import InputError, MissingLibraryError
from wallquake.models.messages import Message

USUAL_PORT = 8642
_RECONNECT = 60.0  # s that a tab may be out of touch before its work is cancelled


def serve(port: int | None = None, browser: bool = True, ready: Callable[[str], None] = print) -> None:
    """Until Ctrl-C. `ready` is given the page's address. With no port, the usual one is taken, or else a free one."""
    try:
        import uvicorn
        from fastapi import FastAPI
        from nicegui import app, ui
    except ImportError as error:
        raise MissingLibraryError(Message("page.not_installed", cause=error)) from None
    from wallquake.app.guard import HOST, Guard
    from wallquake.app.views.page import add_page
    from wallquake.app.workspace import Workspaces

    with (
        _listening(HOST, port) as listener,
        tempfile.TemporaryDirectory(prefix="wallquake-", ignore_cleanup_errors=True) as folder,
    ):
        port, workspaces = listener.getsockname()[1], Workspaces(Path(folder))
        address, site = f"http://{HOST}:{port}", FastAPI(openapi_url=None)
        add_page(workspaces)
        ui.run_with(
            site,
            title="wallquake",
            favicon=Path(__file__).with_name("views") / "icon.svg",
            tailwind=False,
            binding_refresh_interval=None,
            gzip_middleware_factory=None,
            reconnect_timeout=_RECONNECT,
        )
        app.on_startup(lambda: ready(address))
        app.on_shutdown(workspaces.close)
        if browser:
            app.on_startup(threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start)
        settings = uvicorn.Config(
            Guard(site, port), log_level="error", proxy_headers=False, timeout_graceful_shutdown=2
        )
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])


def _listening(host: str, port: int | None) -> socket.socket:
    try:
        return socket.create_server((host, USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None:
            return _listening(host, 0)
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError(Message("page.port", port=port, cause=cause)) from None
