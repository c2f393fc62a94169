"""Choosing a mesh size and a fishing effort."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..checks import DataError, number
from ..plots.style import BLUE, GREY, RED
from ..stock.advice import Advice
from ..values.units import labelled
from .base import Explorer
from .controls import slider


class YieldExplorer(Explorer):
    """Choose a mesh size and a fishing effort, and see the long-run catch against today's.

    The sliders are ``mesh``, in the unit of the advice's lengths, and ``effort``, in per cent of
    today's.

    Parameters
    ----------
    advice : Advice
        A result of ``gl.advise`` that was given a catch.
    selection_factor : float
        A net starts to hold fish at this many times its mesh size. It has no unit.
    title : str
        The title of the picture.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2)
    >>> advice = gl.advise({"Linf": 60, "K": 0.25}, M=(0.3, 0.4), catch=simulated)
    >>> explorer = gl.explorers.YieldExplorer(advice)
    >>> "catch is 100% of today's" in explorer.text
    True
    """

    size = (7.6, 3.8)

    def __init__(self, advice: Advice, selection_factor: float = 4, title: str = "") -> None:
        if not isinstance(advice, Advice):
            raise DataError("This explorer takes the result of gl.advise(growth, catch=sample).")
        self.advice = advice
        self.title = title
        self.unit = advice.measured_in.size
        self.efforts = np.linspace(0, 200, 81)
        self.factor = number(selection_factor, "selection_factor", above=0)
        mesh = advice.Lc / self.factor
        widest = 0.9 * advice.params["Linf"] / self.factor
        super().__init__(
            "The long-run catch against fishing effort, both as per cent of today's. The solid "
            "line is for your mesh, with dotted 95% limits. The dashed line is for today's mesh.",
            {
                "mesh": slider(labelled("Mesh size", self.unit), mesh, mesh / 2, max(widest, mesh)),
                "effort": slider("Effort (% of today's)", 100, 0, 200, 1),
            },
        )
        self._initial["mesh"] = mesh
        self.still = {"mesh": (mesh + advice.params["best Lc"] / self.factor) / 2}
        self.reset()

    def draw(self, figure: Figure) -> list[Artist]:
        ax = figure.subplots()
        today = self.advice.against_today(self.efforts / 100)[0]
        ax.plot(self.efforts, 100 * today, "--", color=GREY, label="today's mesh")
        (self.curve,) = ax.plot([], [], color=BLUE, lw=2, label="your mesh")
        self.limits = ax.plot([], [], ":", [], [], ":", color=BLUE)
        (self.point,) = ax.plot([], [], "o", color=RED, ms=8, label="your choice")
        best = self.advice.against_today(self.efforts / 100, self.advice.params["best Lc"])[0]
        ax.set(xlabel="Fishing effort (% of today's)", ylabel="Catch (% of today's)")
        ax.set(xlim=(0, 200), ylim=(0, 140 * max(best.max(), today.max())), title=self.title)
        ax.legend(loc="lower right", ncols=3)
        return [self.curve, *self.limits, self.point]

    def update(self, values: dict[str, Any]) -> str:
        Lc = values["mesh"] * self.factor
        efforts = np.r_[self.efforts, values["effort"]]
        best, draws = self.advice.against_today(efforts / 100, Lc)
        lines = 100 * np.vstack([best, np.percentile(draws, [2.5, 97.5], axis=0)])
        for line, heights in zip([self.curve, *self.limits], lines, strict=True):
            line.set_data(self.efforts, heights[:-1])
        self.point.set_data(efforts[-1:], lines[0, -1:])
        length = f"{Lc:.3g} {self.unit}".strip()
        return (
            f"Fish are caught from a length of {length}. The long-run catch is "
            "{:.0f}% of today's (95% interval {:.0f} to {:.0f}).".format(*lines[:, -1])
        )
