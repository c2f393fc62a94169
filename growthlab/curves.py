"""Growth curves: length at age `t`. Every argument may be a number or an array.

The seasonal and biphasic curves need `t` in years. The others take any unit of time.
"""

import numpy as np
from numpy import exp, pi, sin
from numpy.typing import ArrayLike
from scipy.special import exprel

from .checks import Array, Value


def vbgf(t: ArrayLike, Linf: Value, K: Value, t0: Value = 0.0) -> Array:
    """The von Bertalanffy curve: growth slows in proportion to the length still to go."""
    t = np.asarray(t)
    return Linf * (1 - exp(-K * (t - t0)))


def vbgf_l0(t: ArrayLike, Linf: Value, K: Value, L0: Value) -> Array:
    """The von Bertalanffy curve written with `L0`, the length at age zero."""
    t = np.asarray(t)
    return Linf - (Linf - L0) * exp(-K * t)


def vbgf_weight(t: ArrayLike, Winf: Value, K: Value, t0: Value = 0.0, *, b: Value = 3.0) -> Array:
    """Weight at age, for a fish whose length follows `vbgf` and whose weight is a L^b."""
    share = vbgf(t, 1.0, K, t0)
    return Winf * np.sign(share) * np.abs(share) ** b


def gompertz(t: ArrayLike, Linf: Value, K: Value, ti: Value) -> Array:
    """An S-shaped curve that grows fastest at age `ti`, at 37% of `Linf`."""
    t = np.asarray(t)
    return Linf * exp(-exp(-K * (t - ti)))


def logistic(t: ArrayLike, Linf: Value, K: Value, ti: Value) -> Array:
    """An S-shaped curve that grows fastest at age `ti`, at half of `Linf`."""
    t = np.asarray(t)
    return Linf / (1 + exp(-K * (t - ti)))


def _bent_exp(x: Value, bend: Value) -> Array:
    """(1 + bend x)^(1/bend), which is exp(x) when `bend` is 0. It keeps the sign of the bracket."""
    bend = np.where(np.abs(bend) < 1e-14, 1e-14, bend)
    step = bend * x
    with np.errstate(divide="ignore"):
        return np.sign(1 + step) * exp(np.log1p(np.maximum(step, -2 - step)) / bend)


def richards(t: ArrayLike, Linf: Value, K: Value, ti: Value, shape: Value) -> Array:
    """Linf (1 - shape exp(-K (t - ti)))^(1/shape), which is negative where the bracket is.

    A `shape` of 1 is the von Bertalanffy curve, 0 is Gompertz's, and -1 the logistic.
    """
    return Linf * _bent_exp(-exp(-K * (np.asarray(t) - ti)), shape)


def progress(t: ArrayLike, rate: Value, t1: Value, t3: Value) -> Array:
    """A von Bertalanffy curve from 0 at age `t1` to 1 at `t3`. The `rate` may be 0 or negative."""
    since, span = np.asarray(t) - t1, t3 - t1
    return since * exprel(-rate * since) / (span * exprel(-rate * span))


def schnute(
    t: ArrayLike, L1: Value, L3: Value, a: Value, b: Value, *, t1: Value, t3: Value
) -> Array:
    """Schnute's (1981) curve through length `L1` at age `t1` and `L3` at `t3`.

    Length to the power `b` follows a von Bertalanffy curve of rate `a`. Either may be 0 or less.
    """
    gain = np.log(np.divide(L3, L1))
    return L1 * _bent_exp(gain * exprel(b * gain) * progress(t, a, t1, t3), b)


def francis(t: ArrayLike, L1: Value, L2: Value, L3: Value, *, t1: Value, t3: Value) -> Array:
    """The von Bertalanffy curve by its lengths at `t1`, halfway and `t3` (Francis 1988)."""
    rate = 2 * np.log(np.divide(L2 - L1, L3 - L2)) / (t3 - t1)
    return L1 + (L3 - L1) * progress(t, rate, t1, t3)


def dip(t: ArrayLike, th: Value, h: Value) -> Array:
    """The factor A of Soriano et al. (1992): 1 - h at age `th`, and near 1 far from it."""
    t = np.asarray(t)
    return 1 - h / ((t - th) ** 2 + 1)


def biphasic_linf(t: ArrayLike, Linf: Value, K: Value, t0: Value, th: Value, h: Value) -> Array:
    """Two-phase growth with the dip applied to `Linf` (Soriano et al., equation 2)."""
    return vbgf(t, Linf * dip(t, th, h), K, t0)


def biphasic_k(t: ArrayLike, Linf: Value, K: Value, t0: Value, th: Value, h: Value) -> Array:
    """Two-phase growth with the dip applied to `K` (Soriano et al., equation 3)."""
    return vbgf(t, Linf, K * dip(t, th, h), t0)


def segmented(
    t: ArrayLike, Linf1: Value, K1: Value, t0: Value, th: Value, Linf2: Value, K2: Value
) -> Array:
    """Two von Bertalanffy curves joined at age `th`. `Linf2` is the length added after it."""
    return vbgf(np.minimum(t, th), Linf1, K1, t0) + vbgf(np.maximum(t, th), Linf2, K2, th)


def segmented_common_k(
    t: ArrayLike, Linf1: Value, K: Value, t0: Value, th: Value, Linf2: Value
) -> Array:
    """The segmented curve with one `K` for both phases."""
    return segmented(t, Linf1, K, t0, th, Linf2, K)


def wave(t: ArrayLike, ts: Value, C: Value, period: Value = 1.0) -> Array:
    """How far the seasons have put growth ahead of the calendar, in years."""
    t = np.asarray(t)
    return C * period / (2 * pi) * sin(2 * pi * (t - ts) / period)


def somers(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, C: Value) -> Array:
    """Seasonal growth of strength `C`, fastest at `ts`. The fish shrinks in winter if C > 1."""
    t = np.asarray(t)
    return Linf * (1 - exp(-K * (t - t0 + wave(t, ts, C) - wave(t0, ts, C))))


def generalised(
    t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, C: Value, D: Value
) -> Array:
    """Somers' curve with Pauly's surface factor `D`. Length is zero before `t0`."""
    return Linf * np.maximum(somers(t, 1.0, K * D, t0, ts, C), 0) ** (1 / D)


def winter_point(ts: Value) -> Value:
    """The time of year when growth is slowest: half a year from `ts`."""
    return (ts + 0.5) % 1


def growing_time(t: ArrayLike, ts: Value, NGT: Value) -> Array:
    """Age t' on a clock that stops for `NGT` years around each winter point (Ogle 2017)."""
    pause_starts = ts + (1 - NGT) / 2
    since = np.asarray(t) - pause_starts
    winters = np.floor(since)
    return pause_starts + winters * (1 - NGT) + np.maximum(since - winters - NGT, 0)


def step(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, NGT: Value) -> Array:
    """Von Bertalanffy growth that stops and starts abruptly. `K` and `t0` are in growing time."""
    return vbgf(growing_time(t, ts, NGT), Linf, K, t0)


def ngt(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, NGT: Value) -> Array:
    """Growth that slows smoothly into a pause of `NGT` years (Pauly et al. 1992, equation 4).

    `K` (the paper's K') and `t0` are in growing time.
    """
    t = growing_time(t, ts, NGT)
    season = 1 - NGT
    return Linf * (1 - exp(-K * (t - t0 + wave(t, ts, 1, season) - wave(t0, ts, 1, season))))


def sager(
    t: ArrayLike, Linf: Value, K: Value, t0: Value, ta: Value, epsilon: Value, k: Value
) -> Array:
    """Sager's (1984) seasonal curve, on a von Bertalanffy base.

    Growth falls to `epsilon` times the base rate at time of year `ta`; `k` lengthens the lull.
    """
    t = np.asarray(t)
    base = vbgf(t, Linf, K, t0)
    rate = K * (Linf - base)
    phase = t - ta - wave(t, ta, k)
    return base - (1 - epsilon) / (2 * pi * (1 - k)) * rate * sin(2 * pi * phase)
