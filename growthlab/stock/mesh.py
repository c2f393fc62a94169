"""The reference points of each draw, and what they say about the length at first capture."""

import numpy as np
import pandas as pd

from ..output.display import figure
from .yields import SHORTEST, best_capture, bisect, reference_F, relative_yield, spawning_ratio

SAFE_SPR = 0.4  # a common target for the spawning potential ratio
WORTHWHILE = 0.05  # a smaller gain in yield is no reason to change the nets


def with_reference_points(draws: pd.DataFrame, Lc: float, Lm: float | None) -> pd.DataFrame:
    """Add all that follows from each draw of Linf, K, M and perhaps Z."""
    table = draws.copy()
    Linf, K, M = draws[["Linf", "K", "M"]].to_numpy().T
    has_catch = "Z" in draws
    if has_catch:
        table["F"] = (draws["Z"] - M).clip(lower=0)
    table["F0.1"] = reference_F(0.1, K, M, Lc / Linf)
    table["Fmax"] = reference_F(0, K, M, Lc / Linf)
    if has_catch:
        table["F / F0.1"] = table["F"] / table["F0.1"]
    F = table["F" if has_catch else "F0.1"].to_numpy()
    table["best Lc"] = Linf * best_capture(F, K, M)
    table["Lopt"] = Linf * 3 * K / (3 * K + M)
    if Lm:
        spawning = "SPR" if has_catch else "SPR at F0.1"
        table[spawning] = spawning_ratio(F, K, M, Lc / Linf, Lm / Linf)
        safe = bisect(lambda size: spawning_ratio(F, K, M, size, Lm / Linf) < SAFE_SPR, SHORTEST, 1)
        table["advised Lc"] = np.maximum(table["best Lc"], Linf * safe).where(F > 0, 0.0)
    return table


def advice_on_mesh(draws: pd.DataFrame, Lc: float, unit: str) -> list[str]:
    """Sentences on the estimates, which are the first row of the draws."""
    best = draws.iloc[0]
    F = best.get("F", best["F0.1"])
    fishing = "today's F" if "F" in best else "F0.1"

    def length(name: str) -> str:
        return f"{figure(best[name], 3)} {unit}".strip()

    def gain(name: str) -> float:
        sizes = np.array([best[name], Lc]) / best["Linf"]
        new, now = relative_yield(F, best["K"], best["M"], sizes)
        return float(new / now - 1) if F else 0.0

    if best["best Lc"] > Lc and gain("best Lc") >= WORTHWHILE:
        for_yield = (
            f"At {fishing}, catching fish from a length of {length('best Lc')} would raise the "
            f"long-run yield by about {gain('best Lc'):.0%}."
        )
    else:
        for_yield = f"At {fishing}, a wider mesh would add little or nothing to the yield."
    if "advised Lc" not in best:
        caution = "That ignores spawning. Give the length at maturity, with Lm=, to allow for it."
        return [f"{for_yield} {caution}"]

    ratio = best.get("SPR", best.get("SPR at F0.1"))
    for_spawning = (
        f"At {fishing}, the stock keeps about {ratio:.0%} of its spawning potential, where "
        f"{SAFE_SPR:.0%} is a common target."
    )
    if best["advised Lc"] > max(best["best Lc"], Lc):
        for_spawning += (
            f" The best mesh for yield would still keep less than that. To reach it, fish less, or "
            f"catch fish from {length('advised Lc')}, which changes the yield by "
            f"{gain('advised Lc'):+.0%}."
        )
    elif ratio < SAFE_SPR:
        for_spawning += f" Catching fish from {length('advised Lc')} would reach it."
    return [for_yield, for_spawning]
