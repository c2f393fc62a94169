"""A real JupyterLab in a real Chromium, for the browser tests and the benchmarks."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
PANEL = "window.jupyterapp?.shell.currentWidget"


@contextmanager
def chromium() -> Iterator[Any]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


@contextmanager
def server(home: Path) -> Iterator[str]:
    """`growthlab lab` on the folder home/lessons. Yields an address with {} for the path."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    env = os.environ | {
        "GROWTHLAB_OFFLINE": "1",
        "GROWTHLAB_CACHE": str(home / "cache"),
        **{f"JUPYTER_{name}_DIR": str(home / name) for name in ("CONFIG", "DATA", "RUNTIME")},
    }
    command = [sys.executable, "-m", "growthlab", "lab", str(home / "lessons"), "--no-browser"]
    command += ["--allow-root", "--ip=127.0.0.1", f"--port={port}", "--expose-app-in-browser"]
    command += [f"--IdentityProvider.token={token}"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.extension_manager=readonly"]
    log = home / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, env=env, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in log.read_text():
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(log.read_text())
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/{{}}?token={token}"
    finally:
        process.terminate()
        process.wait(60)


class Notebook:
    """One lesson, open in a page of its own."""

    def __init__(self, browser: Any, address: str, name: str) -> None:
        self.page = browser.new_page(viewport={"width": 1280, "height": 1000})
        self.page.set_default_timeout(120_000)
        self.page.goto(address.format(f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}.ipynb"))
        self.page.wait_for_function(f"{PANEL}?.sessionContext?.session?.kernel?.status == 'idle'")

    def command(self, name: str) -> None:
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def cells(self) -> list[dict[str, Any]]:
        return list(self.page.evaluate(f"{PANEL}.model.toJSON().cells"))

    def select(self, index: int) -> Any:
        """Scroll to a cell, make it the active one, and return its element."""
        self.page.evaluate(
            f"""async index => {{
                const book = {PANEL}.content;
                book.deselectAll();
                book.activeCellIndex = index;
                await book.scrollToItem(index, 'start');
            }}""",
            index,
        )
        return self.page.locator(".jp-Cell.jp-mod-active")

    def containing(self, text: str) -> list[int]:
        """The positions of the code cells whose source has this text."""
        cells = enumerate(self.cells())
        return [at for at, cell in cells if cell["cell_type"] == "code" and text in cell["source"]]

    def drag(self, handle: Any, pixels: float, steps: int = 5) -> None:
        handle.hover()
        box = handle.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + pixels, box["y"] + box["height"] / 2, steps=steps)
        self.page.mouse.up()

    def close(self) -> None:
        self.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
        self.page.close()
