"""A learner's work is never overwritten."""

import json
import re

import pytest
from jupyterlab.labapp import LabApp

from growthlab.course import workspace

from .conftest import ROOT


def test_an_upgrade_adds_and_updates_but_leaves_edits(tmp_path):
    workspace.deliver(tmp_path, {"a": b"1", "b": b"1", "c": b"1"})
    for name in ("b", "c", "theirs"):
        (tmp_path / name).write_bytes(b"mine")
    upgrade = {"a": b"2", "b": b"2", "c": b"1", "new": b"2", "theirs": b"2"}
    done = workspace.deliver(tmp_path, upgrade)
    assert done == {"added": ["new"], "updated": ["a"], "kept": ["b", "theirs"]}
    workspace.deliver(tmp_path, upgrade)
    assert [(tmp_path / n).read_bytes() for n in upgrade] == [b"2", b"mine", b"mine", b"2", b"mine"]


@pytest.mark.parametrize("manifest", [b"", b"[1]", b'{"files": 3}', b"\xff"])
def test_a_damaged_manifest_costs_nothing(tmp_path, manifest):
    workspace.deliver(tmp_path, {"a": b"1"})
    (tmp_path / workspace.MANIFEST).write_bytes(manifest)
    assert workspace.deliver(tmp_path, {"a": b"2"})["kept"] == ["a"]
    assert (tmp_path / "a").read_bytes() == b"1"


def test_reset_keeps_every_backup(cli, tmp_path):
    lesson = tmp_path / "03_uncertainty.ipynb"
    for work in ("first", "second"):
        lesson.write_text(work)
        assert cli("reset", 3, tmp_path)[0] == 0
    assert lesson.read_bytes() == workspace.learner_files()[lesson.name]
    assert sorted(p.read_text() for p in (tmp_path / "backups").iterdir()) == ["first", "second"]
    assert "no lesson '33'" in cli("reset", 33, tmp_path)[2]


def test_lab_passes_arguments_on(cli, tmp_path, monkeypatch):
    launched = []
    monkeypatch.setattr(LabApp, "launch_instance", launched.extend)
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.chdir(tmp_path)
    assert cli("lab", "--port", "9999", "--no-browser")[0] == 0
    assert launched[1:] == [
        "--LabApp.default_url=/lab/tree/00_start_here.ipynb",
        *("--port", "9999", "--no-browser"),
    ]
    assert (tmp_path / "growthlab-lessons" / "templates" / "ages.csv").exists()


@pytest.mark.full
def test_on_binder_the_lessons_are_copies_that_reset_restores(cli, tmp_path, monkeypatch):
    script = (ROOT / "binder/postBuild").read_text()
    link = re.search(
        r"give `(\S+ipynb)` as the file", (ROOT / "docs/install.md").read_text("utf-8")
    )
    monkeypatch.chdir(tmp_path)
    exec(script.split("PYTHON")[1].removeprefix("'"), {})
    lesson = tmp_path / link[1]
    fresh = lesson.read_bytes()
    assert b"output_type" not in fresh and not (ROOT / link[1]).is_relative_to(ROOT / "lessons")
    lesson.write_text("damaged")
    assert cli("reset", "0")[0] == 0 and lesson.read_bytes() == fresh


@pytest.mark.parametrize(
    "kind",
    [
        "ages",
        "cohort",
        "increments",
        "weights",
        pytest.param("frequencies", marks=pytest.mark.full),
    ],
)
def test_an_untouched_template_fits_with_no_warning(cli, kind):
    code, output, _ = cli("fit", ROOT / f"datasets/templates/{kind}.csv", "--json")
    assert code == 0 and json.loads(output)["warnings"] == []
