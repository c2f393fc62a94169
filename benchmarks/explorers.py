"""Each explorer's redraw against replotting under `interact`, and the lag after a fast drag."""

import itertools
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from growthlab.course.masters import lesson_names
from growthlab.course.notebooks import notebook
from tests import lab

from .timing import line, seconds


def compare_in_kernel() -> None:
    """Runs in a Jupyter kernel, so that both ways pay for sending their picture."""
    import ipywidgets
    import matplotlib.pyplot as plt

    import growthlab as gl
    from growthlab import explorers

    def columns(name: str) -> Any:
        return gl.datasets.load(name).to_numpy().T

    gl.course.use_course_style()
    age, length, fish = columns("croaker_means")
    mids, counts = columns("porgy")
    catch = gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2)
    advice = gl.advise({"Linf": 60, "K": 0.25}, catch=catch)
    cases: list[tuple[explorers.Explorer, str, list[Any]]] = [
        (explorers.CurveExplorer(age, length), "K", [0.2, 0.3]),
        (explorers.LineExplorer(*columns("manual_cohort")), "K", [0.2, 0.3]),
        (explorers.SurfaceExplorer(age, length, fish), "K", [0.2, 0.3]),
        (explorers.HatchingExplorer(), "L0", [5, 9]),
        (explorers.SeasonExplorer(*columns("atlantic_salmon")), "NGT", [0.2, 0.3]),
        (explorers.PondExplorer(gl.simulate.ponds()), "Linf", [30, 40]),
        (explorers.CohortExplorer(mids, counts), "run", [(9.5, 11.5), (13.5, 15.5)]),
        (explorers.ElefanExplorer(gl.simulate.fishery()), "K", [0.5, 0.6]),
        (explorers.LikelihoodExplorer(gl.simulate.population()), "K", [0.5, 0.6]),
        (explorers.AgeingExplorer(), "cv", [5, 10]),
        (explorers.TagExplorer(), "cv", [5, 10]),
        (explorers.YieldExplorer(advice), "mesh", [5, 8]),
    ]

    def compare(explorer: explorers.Explorer, name: str, values: list[Any]) -> None:
        def replot(step: int) -> None:
            explorer.draw(plt.figure(figsize=explorer.size))
            explorer.update(explorer.values | {name: values[step]})
            plt.show()

        turns, steps = itertools.cycle(values), itertools.cycle([1, 0])
        fast = seconds(lambda: setattr(explorer.controls[name], "value", next(turns)), 40)
        slider = ipywidgets.interactive(replot, step=(0, 1)).children[0]
        slow = seconds(lambda: setattr(slider, "value", next(steps)), 9)
        measured = f"{1e3 * fast:.1f} / {1e3 * slow:.0f} ms: {slow / fast:.0f} times"
        line(f"{type(explorer).__name__} / interact", measured, "5 times")

    for case in cases:
        compare(*case)


def drag_lag(book: lab.Notebook, index: int) -> float:
    """Seconds from the end of a fast drag to the last new picture."""
    cell = book.select(index)
    cell.locator("img.widget-image").evaluate("i => i.onload = () => window.drawn = Date.now()")
    handle = cell.locator(".noUi-handle").last
    for pixels in (-60, 120, -120, 90):
        book.drag(handle, pixels, steps=60)
    released = time.time()
    book.page.wait_for_timeout(2000)
    return max(0.0, book.page.evaluate("window.drawn") / 1000 - released)


def main() -> None:
    code = "from benchmarks.explorers import compare_in_kernel; compare_in_kernel()"
    ran = NotebookClient(notebook([nbformat.v4.new_code_cell(code)])).execute()
    print("".join(output.get("text", "") for output in ran.cells[0].outputs), end="")
    if not lab.CHROMIUM:
        raise SystemExit("The drag needs Chromium on PATH.")
    with (
        tempfile.TemporaryDirectory() as home,
        lab.server(Path(home)) as address,
        lab.chromium() as browser,
    ):
        for name in lesson_names():
            book = lab.Notebook(browser, address, name)
            book.command("notebook:run-all-cells")
            lag = max(drag_lag(book, index) for index in book.containing("Explorer("))
            line(f"lag after a fast drag, {name}", f"{1e3 * lag:.0f} ms", "no backlog")
            book.close()


if __name__ == "__main__":
    main()
