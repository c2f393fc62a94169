"""Real data: the download, against a server of our own, and lessons that have to do without."""

import hashlib
import http.server
import threading
import time

import pandas as pd
import pytest
from jupyterlab.labapp import LabApp
from nbclient import NotebookClient
from nbformat import v4

from growthlab import datasets

CONTENT = b"age,length\n1,10\n"


class Server(http.server.BaseHTTPRequestHandler):
    """Gives each file's `replies` in turn (a status, other bytes, or an event to wait for)."""

    replies, asked = {}, []

    def do_GET(self):
        self.asked.append(self.path)
        reply = (self.replies.get(self.path) or [CONTENT]).pop(0)
        if isinstance(reply, threading.Event):
            reply.wait(20)
        self.send_response(reply if isinstance(reply, int) else 200)
        self.end_headers()
        self.wfile.write(reply if isinstance(reply, bytes) else CONTENT)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Server) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        digest, Server.replies, Server.asked = hashlib.sha256(CONTENT).hexdigest(), {}, []
        monkeypatch.setattr(datasets, "PUBLIC", {name: (f"{name}.csv", digest) for name in "ab"})
        monkeypatch.setattr(datasets, "PUBLIC_URL", f"http://127.0.0.1:{running.server_port}/")
        monkeypatch.setattr(datasets, "_PAUSES", (0, 0))
        monkeypatch.setenv("GROWTHLAB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.delenv("GROWTHLAB_OFFLINE")
        yield Server
        running.shutdown()


@pytest.mark.parametrize("name", datasets.PUBLIC)
def test_the_pinned_hashes_are_those_of_the_public_files(name, public):
    file, digest = datasets.PUBLIC[name]
    assert hashlib.sha256((public / file).read_bytes()).hexdigest() == digest


@pytest.mark.full
def test_west_brook_is_converted_once(cached):
    path = datasets.fetch("west_brook")
    salmon, written = pd.read_csv(path), path.stat().st_mtime_ns
    assert 24_000 < len(salmon) < 24_255 and salmon.age_years.between(0, 5).mean() > 0.99
    assert datasets.is_cached("west_brook")
    assert datasets.fetch("west_brook").stat().st_mtime_ns == written


def test_downloads_once_and_again_only_if_the_copy_is_damaged(server):
    path = datasets.fetch("a")
    assert datasets.fetch("a").read_bytes() == CONTENT and len(server.asked) == 1
    path.write_text("damaged")
    assert datasets.fetch("a").read_bytes() == CONTENT


@pytest.mark.parametrize("failures", [[503], [429, 502], [b"half a fi"]])
def test_a_passing_failure_is_tried_again(server, failures):
    server.replies["/a.csv"] = list(failures)
    assert datasets.fetch("a").read_bytes() == CONTENT and len(server.asked) == len(failures) + 1


@pytest.mark.parametrize(
    ("reply", "says", "tries"),
    [(503, "replied 503", 3), (404, "replied 404", 1), (b"other", "not the expected file", 3)],
)
def test_a_lasting_failure_names_its_cause_and_keeps_nothing(server, tmp_path, reply, says, tries):
    server.replies["/a.csv"] = [reply] * 9
    with pytest.raises(datasets.Unavailable, match=says):
        datasets.fetch("a")
    assert len(server.asked) == tries and not list((tmp_path / "cache").iterdir())


def test_offline_says_so():
    with pytest.raises(datasets.Unavailable, match="offline"):
        datasets.fetch("mosquitofish")


def test_data_command_gets_what_it_can_and_says_what_is_missing(server, cli):
    server.replies["/a.csv"] = [404]
    code, output, error = cli("data")
    assert code == 1 and "404" in output and "missing: a." in error and datasets.is_cached("b")
    assert cli("data")[0] == 0 and datasets.is_cached("a")


def test_the_course_opens_while_a_download_hangs(server, cli, tmp_path, monkeypatch):
    server.replies["/a.csv"] = [release := threading.Event()]
    opened = []
    monkeypatch.setattr(LabApp, "launch_instance", lambda _: opened.append(datasets.is_cached("a")))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    assert cli("lab", tmp_path / "lessons")[0] == 0 and opened == [False]
    release.set()
    for _ in range(400):
        time.sleep(0.05 * (not all(map(datasets.is_cached, "ab"))))
    assert all(map(datasets.is_cached, "ab"))


def test_without_data_the_real_cells_say_so_once_and_do_nothing():
    sources = [
        "import growthlab as gl\ngl.course.use_course_style()",
        "# Real data: hake\nhake = gl.datasets.fetch('hake')\nprint('loaded')",
        "# Draw.\n# Real data: hake\nhake.name",
        "1 + 1",
    ]
    book = v4.new_notebook(cells=[v4.new_code_cell(source) for source in sources])
    shown = [
        [output.data["text/plain"] for output in cell.outputs]
        for cell in NotebookClient(book).execute().cells
    ]
    assert len(shown[1]) == 1 and "(hake) are not here" in shown[1][0]
    assert shown[2:] == [[], ["2"]]
