"""Growth curves: length at age `t`. Every argument may be a number or an array.

The seasonal and biphasic curves need `t` in years. The others take any unit of time.
A time of year is a fraction from 0 to 1, counted from the date at which ages are whole numbers.
"""

from __future__ import annotations

import numpy as np
from numpy import exp, pi, sin
from numpy.typing import ArrayLike
from scipy.special import exprel

from .checks import Array, Value

LEAST_BEND = 1e-14  # a shape of 0 would divide by zero, and this one gives the same curve


def vbgf(t: ArrayLike, Linf: Value, K: Value, t0: Value = 0.0) -> Array:
    """The von Bertalanffy curve: growth slows in proportion to the length still to go.

    Length is ``Linf (1 - exp(-K (t - t0)))``. It is negative before ``t0``.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per unit of ``t``.
    t0 : float or array
        Age at length zero, in the unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.vbgf([1, 2, 10], Linf=50, K=0.3).round(1)
    array([13. , 22.6, 47.5])
    """
    t = np.asarray(t)
    return Linf * (1 - exp(-K * (t - t0)))


def vbgf_l0(t: ArrayLike, Linf: Value, K: Value, L0: Value) -> Array:
    """The von Bertalanffy curve written with ``L0``, the length at age zero.

    Length is ``Linf - (Linf - L0) exp(-K t)``. This form suits fish whose size at birth is known.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per unit of ``t``.
    L0 : float or array
        Length at age zero, in the unit of ``Linf``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.vbgf_l0([0, 2, 10], Linf=50, K=0.3, L0=5).round(1)
    array([ 5. , 25.3, 47.8])
    """
    t = np.asarray(t)
    return Linf - (Linf - L0) * exp(-K * t)


def vbgf_weight(t: ArrayLike, Winf: Value, K: Value, t0: Value = 0.0, *, b: Value = 3.0) -> Array:
    """Weight at age, for a fish whose length follows the von Bertalanffy curve.

    If weight is in proportion to length to the power ``b``, it is
    ``Winf (1 - exp(-K (t - t0)))^b``. Like the length, it is negative before ``t0``.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Winf : float or array
        Asymptotic weight, in any unit of weight.
    K : float or array
        Growth coefficient, per unit of ``t``.
    t0 : float or array
        Age at length zero, in the unit of ``t``.
    b : float or array
        The power in the length-weight relation ``W = a L^b``. It has no unit.

    Returns
    -------
    float or array
        Weight at each age, in the unit of ``Winf``.

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.vbgf_weight([1, 2, 10], Winf=1000, K=0.3).round(0)
    array([ 17.,  92., 858.])
    """
    share = vbgf(t, 1.0, K, t0)
    # Before t0 the share is negative, and a fractional power of it would have no value.
    return Winf * np.sign(share) * np.abs(share) ** b


def gompertz(t: ArrayLike, Linf: Value, K: Value, ti: Value) -> Array:
    """An S-shaped curve that grows fastest at age ``ti``, at 37% of ``Linf``.

    Length is ``Linf exp(-exp(-K (t - ti)))``. This ``K`` cannot be compared with that of the von
    Bertalanffy curve.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per unit of ``t``.
    ti : float or array
        Age of fastest growth, in the unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Gompertz, B. (1825). On the nature of the function expressive of the law of human mortality, and
    on a new mode of determining the value of life contingencies. Philosophical Transactions of the
    Royal Society of London 115: 513–583.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.gompertz([0, 2, 10], Linf=100, K=0.5, ti=2).round(1)
    array([ 6.6, 36.8, 98.2])
    """
    t = np.asarray(t)
    return Linf * exp(-exp(-K * (t - ti)))


def logistic(t: ArrayLike, Linf: Value, K: Value, ti: Value) -> Array:
    """An S-shaped curve that grows fastest at age ``ti``, at half of ``Linf``.

    Length is ``Linf / (1 + exp(-K (t - ti)))``. This ``K`` cannot be compared with that of the von
    Bertalanffy curve.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per unit of ``t``.
    ti : float or array
        Age of fastest growth, in the unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Verhulst, P. F. (1838). Notice sur la loi que la population suit dans son accroissement.
    Correspondance Mathématique et Physique 10: 113–121.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.logistic([0, 2, 10], Linf=100, K=0.5, ti=2).round(1)
    array([26.9, 50. , 98.2])
    """
    t = np.asarray(t)
    return Linf / (1 + exp(-K * (t - ti)))


def _bent_exp(x: Value, bend: Value) -> Array:
    """(1 + bend x)^(1/bend), which is exp(x) when `bend` is 0. It keeps the sign of the bracket."""
    bend = np.where(np.abs(bend) < LEAST_BEND, LEAST_BEND, bend)
    change = bend * x
    # This is ln |1 + change|, in a form that keeps its precision when the change is tiny.
    with np.errstate(divide="ignore"):
        log_bracket = np.log1p(np.maximum(change, -2 - change))
    return np.sign(1 + change) * exp(log_bracket / bend)


def richards(t: ArrayLike, Linf: Value, K: Value, ti: Value, shape: Value) -> Array:
    """A curve with a free shape, of which the three classic curves are special cases.

    Length is ``Linf (1 - shape exp(-K (t - ti)))^(1 / shape)``. It is negative where the bracket
    is.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per unit of ``t``.
    ti : float or array
        Age of fastest growth if ``shape`` is below 1, in the unit of ``t``.
    shape : float or array
        1 gives the von Bertalanffy curve, 0 Gompertz's and -1 the logistic. It has no unit.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Richards, F. J. (1959). A flexible growth function for empirical use. Journal of Experimental
    Botany 10: 290–300.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.richards([0, 2, 10], Linf=100, K=0.5, ti=2, shape=-1).round(1)
    array([26.9, 50. , 98.2])
    """
    t = np.asarray(t)
    return Linf * _bent_exp(-exp(-K * (t - ti)), shape)


def progress(t: ArrayLike, rate: Value, t1: Value, t3: Value) -> Array:
    """A von Bertalanffy curve from 0 at age ``t1`` to 1 at ``t3``.

    It is ``(1 - exp(-rate (t - t1))) / (1 - exp(-rate (t3 - t1)))``. The curves of Schnute and
    Francis are built on it.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    rate : float or array
        Per unit of ``t``. At 0 the curve is a straight line, and below 0 growth speeds up.
    t1 : float or array
        The younger reference age, in the unit of ``t``.
    t3 : float or array
        The older reference age, in the unit of ``t``.

    Returns
    -------
    float or array
        The share of the growth from ``t1`` to ``t3`` that is done at each age.

    References
    ----------
    Schnute, J. (1981). A versatile growth model with statistically stable parameters. Canadian
    Journal of Fisheries and Aquatic Sciences 38: 1128–1140.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.progress([1, 3, 5], rate=0.5, t1=1, t3=5).round(2)
    array([0.  , 0.73, 1.  ])
    """
    since = np.asarray(t) - t1
    span = t3 - t1
    # exprel(x) is (exp(x) - 1) / x, and is 1 at x = 0, where the plain formula would give 0 / 0.
    return since * exprel(-rate * since) / (span * exprel(-rate * span))


def schnute(
    t: ArrayLike, L1: Value, L3: Value, a: Value, b: Value, *, t1: Value, t3: Value
) -> Array:
    """Schnute's curve through length ``L1`` at age ``t1`` and ``L3`` at ``t3``.

    Length to the power ``b`` follows a von Bertalanffy curve of rate ``a``. Either may be 0 or
    less, so the curve need not have an asymptote.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    L1 : float or array
        Length at age ``t1``, in any unit of length.
    L3 : float or array
        Length at age ``t3``, in the unit of ``L1``.
    a : float or array
        Rate at which growth slows, per unit of ``t``.
    b : float or array
        Shape, with no unit: 1 gives the von Bertalanffy curve, 0 Gompertz's and -1 the logistic.
    t1 : float or array
        The younger reference age, in the unit of ``t``.
    t3 : float or array
        The older reference age, in the unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``L1``.

    References
    ----------
    Schnute, J. (1981). A versatile growth model with statistically stable parameters. Canadian
    Journal of Fisheries and Aquatic Sciences 38: 1128–1140.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.schnute([1, 3, 5], L1=10, L3=40, a=0.5, b=1, t1=1, t3=5).round(1)
    array([10. , 31.9, 40. ])
    """
    log_ratio = np.log(np.divide(L3, L1))
    gain = log_ratio * exprel(b * log_ratio)  # ((L3 / L1)^b - 1) / b, in a form that allows b = 0
    return L1 * _bent_exp(gain * progress(t, a, t1, t3), b)


def francis(t: ArrayLike, L1: Value, L2: Value, L3: Value, *, t1: Value, t3: Value) -> Array:
    """The von Bertalanffy curve, given by its lengths at three evenly spaced ages.

    These lengths lie within the data, so their estimates are less correlated than those of ``Linf``
    and ``K``. ``L2`` must be between the other two.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    L1 : float or array
        Length at age ``t1``, in any unit of length.
    L2 : float or array
        Length at the age halfway from ``t1`` to ``t3``, in the unit of ``L1``.
    L3 : float or array
        Length at age ``t3``, in the unit of ``L1``.
    t1 : float or array
        The younger reference age, in the unit of ``t``.
    t3 : float or array
        The older reference age, in the unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``L1``.

    References
    ----------
    Francis, R. I. C. C. (1988). Are growth parameters estimated from tagging and age-length data
    comparable? Canadian Journal of Fisheries and Aquatic Sciences 45: 936–942.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.francis([1, 3, 5, 7], L1=10, L2=30, L3=40, t1=1, t3=5).round(1)
    array([10., 30., 40., 45.])
    """
    K = 2 * np.log(np.divide(L2 - L1, L3 - L2)) / (t3 - t1)
    return L1 + (L3 - L1) * progress(t, K, t1, t3)


def dip(t: ArrayLike, th: Value, h: Value) -> Array:
    """The factor that slows growth around the age of transition in the biphasic curves.

    It is ``1 - h / ((t - th)^2 + 1)``, which Soriano et al. call A. That is ``1 - h`` at age
    ``th``, and near 1 far from it.

    Parameters
    ----------
    t : array_like
        Age, in years.
    th : float or array
        Age of transition, in years.
    h : float or array
        Depth of the dip, from 0 to below 1. It has no unit.

    Returns
    -------
    float or array
        The factor at each age. It has no unit.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.dip([1, 3, 4], th=4, h=0.2).round(2)
    array([0.98, 0.9 , 0.8 ])
    """
    t = np.asarray(t)
    return 1 - h / ((t - th) ** 2 + 1)


def biphasic_linf(t: ArrayLike, Linf: Value, K: Value, t0: Value, th: Value, h: Value) -> Array:
    """Two-phase growth, in which ``Linf`` dips around the age of transition.

    This is the von Bertalanffy curve with ``Linf`` multiplied by ``dip``: equation 2 of Soriano et
    al. A deep dip makes the fish shrink.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year.
    t0 : float or array
        Age at length zero, in years.
    th : float or array
        Age of transition, in years.
    h : float or array
        Depth of the dip, from 0 to below 1. It has no unit.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.biphasic_linf([2, 4, 6], Linf=100, K=0.2, t0=0, th=4, h=0.2).round(1)
    array([31.6, 44.1, 67.1])
    """
    return vbgf(t, Linf * dip(t, th, h), K, t0)


def biphasic_k(t: ArrayLike, Linf: Value, K: Value, t0: Value, th: Value, h: Value) -> Array:
    """Two-phase growth, in which ``K`` dips around the age of transition.

    This is the von Bertalanffy curve with ``K`` multiplied by ``dip``: equation 3 of Soriano et al.
    A deep dip makes the fish shrink.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year.
    t0 : float or array
        Age at length zero, in years.
    th : float or array
        Age of transition, in years.
    h : float or array
        Depth of the dip, from 0 to below 1. It has no unit.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.biphasic_k([2, 4, 6], Linf=100, K=0.2, t0=0, th=4, h=0.2).round(1)
    array([31.9, 47.3, 68.4])
    """
    return vbgf(t, Linf, K * dip(t, th, h), t0)


def segmented(
    t: ArrayLike, Linf1: Value, K1: Value, t0: Value, th: Value, Linf2: Value, K2: Value
) -> Array:
    """Two von Bertalanffy curves joined at age ``th``.

    The first stops at ``th``, and the second adds to the length reached by then. So the final
    length is the length at ``th`` plus ``Linf2``.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf1 : float or array
        Asymptotic length of the first phase, in any unit of length.
    K1 : float or array
        Growth coefficient before ``th``, per unit of ``t``.
    t0 : float or array
        Age at length zero, in the unit of ``t``.
    th : float or array
        Age of transition, in the unit of ``t``.
    Linf2 : float or array
        Length that the second phase adds in the end, in the unit of ``Linf1``.
    K2 : float or array
        Growth coefficient after ``th``, per unit of ``t``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf1``.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.segmented([2, 4, 6], Linf1=40, K1=0.5, t0=0, th=4, Linf2=30, K2=0.2).round(1)
    array([25.3, 34.6, 44.5])
    """
    first_phase = vbgf(np.minimum(t, th), Linf1, K1, t0)
    second_phase = vbgf(np.maximum(t, th), Linf2, K2, th)
    return first_phase + second_phase


def segmented_common_k(
    t: ArrayLike, Linf1: Value, K: Value, t0: Value, th: Value, Linf2: Value
) -> Array:
    """Two von Bertalanffy curves with the same ``K``, joined at age ``th``.

    This is ``segmented`` with one parameter fewer.

    Parameters
    ----------
    t : array_like
        Age, in any unit of time.
    Linf1 : float or array
        Asymptotic length of the first phase, in any unit of length.
    K : float or array
        Growth coefficient of both phases, per unit of ``t``.
    t0 : float or array
        Age at length zero, in the unit of ``t``.
    th : float or array
        Age of transition, in the unit of ``t``.
    Linf2 : float or array
        Length that the second phase adds in the end, in the unit of ``Linf1``.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf1``.

    References
    ----------
    Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the analysis of
    two-phase growth of juvenile and adult fishes, with application to Nile perch. Transactions of
    the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.segmented_common_k([2, 4, 6], Linf1=40, K=0.5, t0=0, th=4, Linf2=30).round(1)
    array([25.3, 34.6, 53.6])
    """
    return segmented(t, Linf1, K, t0, th, Linf2, K)


def wave(t: ArrayLike, ts: Value, C: Value, period: Value = 1.0) -> Array:
    """How far the seasons have put growth ahead of the calendar.

    It is ``C period / (2 pi) sin(2 pi (t - ts) / period)``. The seasonal curves add it to the age.

    Parameters
    ----------
    t : array_like
        Age, in years.
    ts : float or array
        Time of fastest growth, as a fraction of the year.
    C : float or array
        Strength of the seasons, with no unit: 0 for none, and 1 if growth just stops in winter.
    period : float or array
        Length of one cycle, in years.

    Returns
    -------
    float or array
        The lead at each age, in years. It is negative where growth is behind.

    References
    ----------
    Somers, I. F. (1988). On a seasonally oscillating growth function. Fishbyte 6(1): 8–11.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.wave([0, 0.25, 0.75], ts=0, C=1).round(3)
    array([ 0.   ,  0.159, -0.159])
    """
    t = np.asarray(t)
    return C * period / (2 * pi) * sin(2 * pi * (t - ts) / period)


def somers(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, C: Value) -> Array:
    """The von Bertalanffy curve with growth that is fast in summer and slow in winter.

    The growth rate swings between ``1 + C`` and ``1 - C`` times that of the plain curve. So the
    fish shrinks in winter if ``C`` is above 1.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year.
    t0 : float or array
        Age at length zero, in years.
    ts : float or array
        Time of fastest growth, as a fraction of the year.
    C : float or array
        Strength of the seasons, with no unit: 0 for none, and 1 if growth just stops in winter.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Somers, I. F. (1988). On a seasonally oscillating growth function. Fishbyte 6(1): 8–11.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.somers([1, 1.25, 1.5, 1.75, 2], Linf=50, K=0.5, t0=0, ts=0, C=1).round(1)
    array([19.7, 25.3, 26.4, 27.4, 31.6])
    """
    t = np.asarray(t)
    seasonal_age = t - t0 + wave(t, ts, C) - wave(t0, ts, C)
    return Linf * (1 - exp(-K * seasonal_age))


def generalised(
    t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, C: Value, D: Value
) -> Array:
    """Somers' seasonal curve with Pauly's surface factor ``D``.

    Length to the power ``D`` follows Somers' curve with a growth coefficient of ``K D``. Length is
    zero before ``t0``.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year.
    t0 : float or array
        Age at length zero, in years.
    ts : float or array
        Time of fastest growth, as a fraction of the year.
    C : float or array
        Strength of the seasons, with no unit: 0 for none, and 1 if growth just stops in winter.
    D : float or array
        Surface factor, above 0 and with no unit. At 1 the curve is Somers'.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Somers, I. F. (1988). On a seasonally oscillating growth function. Fishbyte 6(1): 8–11.

    Sathianandan, T. V. (2014). Estimation of growth parameters. In Training Manual on Fish Stock
    Assessment and Management. CMFRI.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.generalised([1, 2], Linf=50, K=0.5, t0=0, ts=0, C=1, D=0.8).round(1)
    array([12.5, 23.7])
    """
    share = np.maximum(somers(t, 1.0, K * D, t0, ts, C), 0)
    return Linf * share ** (1 / D)


def winter_point(ts: Value) -> Value:
    """The time of year when growth is slowest.

    It is half a year from the time of fastest growth.

    Parameters
    ----------
    ts : float or array
        Time of fastest growth, as a fraction of the year.

    Returns
    -------
    float or array
        A fraction of the year, from 0 to below 1.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.winter_point(0.75)
    0.25
    """
    return (ts + 0.5) % 1


def growing_time(t: ArrayLike, ts: Value, NGT: Value) -> Array:
    """Age on a clock that stops for ``NGT`` years around each winter point.

    This is t' in the papers. It gains ``1 - NGT`` each year, and equals the age in the growing
    season around ``t = ts``.

    Parameters
    ----------
    t : array_like
        Age, in years.
    ts : float or array
        Time of fastest growth, as a fraction of the year.
    NGT : float or array
        No-growth time: the length of each pause, in years, from 0 to below 1.

    Returns
    -------
    float or array
        Growing time at each age, in years.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Ogle, D. H. (2017). An algorithm for the von Bertalanffy seasonal cessation in growth function
    of Pauly et al. (1992). Fisheries Research 185: 1–5.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.growing_time([0.2, 0.4, 0.6, 1.2], ts=0, NGT=0.4).round(2)
    array([0.2, 0.3, 0.3, 0.8])
    """
    pause_starts = ts + (1 - NGT) / 2
    since = np.asarray(t) - pause_starts
    winters = np.floor(since)
    this_season = np.maximum(since - winters - NGT, 0)  # it is 0 until the latest pause is over
    return pause_starts + winters * (1 - NGT) + this_season


def step(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, NGT: Value) -> Array:
    """Von Bertalanffy growth that stops and starts abruptly each year.

    This is the plain curve on the clock of ``growing_time``. In ``ngt``, growth slows smoothly into
    the pause instead.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year of growing time.
    t0 : float or array
        Age at length zero, in years of growing time.
    ts : float or array
        The middle of the growing season, as a fraction of the year.
    NGT : float or array
        No-growth time: the length of each pause, in years, from 0 to below 1.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.step([1, 1.4, 1.6, 2], Linf=50, K=0.5, t0=0, ts=0, NGT=0.4).round(1)
    array([13. , 18.1, 18.1, 22.6])
    """
    return vbgf(growing_time(t, ts, NGT), Linf, K, t0)


def ngt(t: ArrayLike, Linf: Value, K: Value, t0: Value, ts: Value, NGT: Value) -> Array:
    """Seasonal growth that slows smoothly into a pause each winter, and never shrinks.

    This is equation 4 of Pauly et al.: Somers' curve with ``C = 1``, on the clock of
    ``growing_time``. Its ``K`` is the paper's K'. For a coefficient per calendar year, multiply it
    by ``1 - NGT``.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year of growing time.
    t0 : float or array
        Age at length zero, in years of growing time.
    ts : float or array
        Time of fastest growth, as a fraction of the year.
    NGT : float or array
        No-growth time: the length of each pause, in years, from 0 to below 1.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Ogle, D. H. (2017). An algorithm for the von Bertalanffy seasonal cessation in growth function
    of Pauly et al. (1992). Fisheries Research 185: 1–5.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.ngt([1, 1.1, 1.4, 1.6, 2], Linf=50, K=0.5, t0=0, ts=0, NGT=0.4).round(1)
    array([13. , 16.2, 18.1, 18.1, 22.6])
    """
    t = growing_time(t, ts, NGT)
    season = 1 - NGT
    seasonal_age = t - t0 + wave(t, ts, 1, season) - wave(t0, ts, 1, season)
    return Linf * (1 - exp(-K * seasonal_age))


def sager(
    t: ArrayLike, Linf: Value, K: Value, t0: Value, ta: Value, epsilon: Value, k: Value
) -> Array:
    """Sager's (1984) seasonal curve, on a von Bertalanffy base.

    Growth falls to about ``epsilon`` times the base rate once a year. Pauly et al. review the
    curve.

    Parameters
    ----------
    t : array_like
        Age, in years.
    Linf : float or array
        Asymptotic length, in any unit of length.
    K : float or array
        Growth coefficient, per year.
    t0 : float or array
        Age at which the base curve has length zero, in years.
    ta : float or array
        Time of slowest growth, as a fraction of the year.
    epsilon : float or array
        The share of the base rate that is left at ``ta``, from 0 to 1.
    k : float or array
        Shape of the lull, from 0 to below 1 and with no unit. A larger value lengthens it.

    Returns
    -------
    float or array
        Length at each age, in the unit of ``Linf``.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.curves.sager([1, 1.25, 1.5], Linf=50, K=0.5, t0=0, ta=0.5, epsilon=0.1, k=0.3).round(1)
    array([19.7, 25.9, 26.4])
    """
    t = np.asarray(t)
    base = vbgf(t, Linf, K, t0)
    rate = K * (Linf - base)
    phase = t - ta - wave(t, ta, k)
    amplitude = (1 - epsilon) / (2 * pi * (1 - k))
    return base - amplitude * rate * sin(2 * pi * phase)
