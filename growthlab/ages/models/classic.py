"""The three classic curves: von Bertalanffy, Gompertz and logistic."""

import numpy as np

from ... import curves
from ...checks import Array
from ...fitting.model import Candidates, Model
from ...fitting.parameter import Parameter
from .parameters import LINF, T0, TI, K
from .starts import grid, rates, von_bertalanffy

L0 = Parameter("L0", "length at age 0", "length", linear=True)


def _l0_starts(t: Array, y: Array, w: Array) -> Candidates:
    """Linf and L0 both enter linearly, so only K needs candidates."""
    return {"K": rates(t)}


def sigmoid_starts(t: Array, y: Array, w: Array) -> Candidates:
    """Values of K, each with inflections around the youngest and the median age.

    The lag from that age to the inflection is in units of 1 / K, the time that the turn takes.
    """
    table = grid(K=rates(t, 18), lag=np.linspace(-5, 3, 17), age=[t.min(), float(np.median(t))])
    return {"K": table["K"], "ti": table["age"] + table["lag"] / table["K"]}


SOURCE = (
    "von Bertalanffy, L. (1938). A quantitative theory of organic growth. "
    "Human Biology 10: 181–213."
)
MODELS = {
    "vbgf": Model("von Bertalanffy", curves.vbgf, [LINF, K, T0], von_bertalanffy, source=SOURCE),
    "vbgf_l0": Model(
        "von Bertalanffy (L0 form)",
        curves.vbgf_l0,
        [LINF, K, L0],
        _l0_starts,
        source=SOURCE,
    ),
    # With a flatter Gompertz curve, Linf overflows.
    "gompertz": Model("Gompertz", curves.gompertz, [LINF, K, TI], sigmoid_starts, flattest=0.02),
    "logistic": Model("Logistic", curves.logistic, [LINF, K, TI], sigmoid_starts),
}
