"""Simulated studies: fish aged by length, misread, measured again, or caught by a fishery."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import softmax

from ..checks import Array, column, not_negative, number, whole
from ..curves import vbgf


def aged_by_length(
    Linf: float = 60.0,
    K: float = 0.25,
    t0: float = -0.5,
    *,
    Z: float = 0.4,
    cv: float = 0.1,
    fish: int = 2000,
    each: int = 10,
    width: float = 3.0,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulated `age` and `length` of a random catch, of which `each` are aged in a length class.

    The others have no age. Fish are 1 to 12 years old, die at the rate `Z`, and vary by `cv`.
    """
    not_negative(cv=cv, Z=Z)
    rng, ages = np.random.default_rng(seed), np.arange(1, 13)
    age = rng.choice(ages, whole(fish, "fish"), p=np.exp(-Z * ages) / np.exp(-Z * ages).sum())
    length = vbgf(age, Linf, K, t0) * np.exp(rng.normal(-(cv**2) / 2, cv, len(age)))
    table = pd.DataFrame({"age": age, "length": length})
    aged = table.groupby(length // number(width, "width", above=0)).cumcount() < whole(each, "each")
    return table.assign(age=table["age"].where(aged))


def misread(age: ArrayLike, cv: float = 0.1, missed: float = 0.0, seed: int | None = 0) -> Array:
    """Simulated readings of these true ages, in whole years.

    `cv` is the random error, and `missed` the share of the rings after the fourth that go unseen.
    """
    not_negative(cv=cv, missed=missed)
    true = column(age, "age")
    seen = true - missed * np.maximum(true - 4, 0)
    return np.maximum(
        np.round(seen * (1 + cv * np.random.default_rng(seed).normal(size=len(seen)))), 0
    )


def histories(
    Linf: float = 60.0,
    K: float = 0.25,
    t0: float = -0.5,
    *,
    Linf_cv: float = 0.08,
    K_cv: float = 0.12,
    error: float = 0.8,
    fish: int = 60,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulated `fish`, `age` and `length`: each fish at every age, until it is 3 to 10 years old.

    Each has its own Linf and K, and each length a normal `error`.
    """
    not_negative(Linf_cv=Linf_cv, K_cv=K_cv, error=error)
    rng, count = np.random.default_rng(seed), whole(fish, "fish")
    who, ring = np.nonzero(np.arange(10) < rng.integers(3, 11, count)[:, None])
    own = Linf * rng.normal(1, Linf_cv, count), K * rng.normal(1, K_cv, count)
    length = vbgf(ring + 1, own[0][who], own[1][who], t0) + rng.normal(0, error, len(who))
    return pd.DataFrame({"fish": who + 1, "age": ring + 1, "length": np.abs(length)})


def tags(
    Linf: float = 60.0,
    K: float = 0.25,
    *,
    Linf_cv: float = 0.1,
    error: float = 0.5,
    fish: int = 200,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulated `first` and `second` lengths of tagged fish, and the `years` between them.

    Each has its own Linf, and each length a normal `error`. With K = 0.25, fish are tagged at 1 to
    8 years old and are free for 0.2 to 3 years. With another K, these times scale with 1 / K.
    """
    not_negative(Linf_cv=Linf_cv, error=error)
    rng, count, pace = np.random.default_rng(seed), whole(fish, "fish"), number(K, "K", above=0) * 4
    age, years = rng.uniform(1, 8, count) / pace, rng.uniform(0.2, 3, count) / pace
    own = number(Linf, "Linf", above=0) * (1 + Linf_cv * rng.normal(size=count))
    first, second = (vbgf(t, own, K) + error * rng.normal(size=count) for t in (age, age + years))
    return pd.DataFrame({"first": np.abs(first), "second": np.abs(second), "years": years})


def catch(
    Linf: float = 60.0,
    K: float = 0.25,
    *,
    M: float = 0.35,
    F: float = 0.6,
    Lc: float = 20.0,
    Linf_cv: float = 0.05,
    fish: int = 3000,
    seed: int | None = 0,
) -> Array:
    """Simulated lengths from a year's catch of a steady stock, in which fish differ in Linf.

    Fish die at the rate `M`, and from a length of about `Lc` are also caught at the rate `F`.
    """
    not_negative(Linf_cv=Linf_cv, F=F)
    rng, count = np.random.default_rng(seed), whole(fish, "fish")
    K, M = number(K, "K", above=0), number(M, "M", above=0)
    Lc = number(Lc, "Lc", above=0, below=number(Linf, "Linf", above=0))
    own = Linf * np.exp(Linf_cv * rng.normal(size=5 * count))
    entry = -np.log1p(-np.minimum(Lc * np.exp(0.07 * rng.normal(size=len(own))) / own, 0.999)) / K
    caught = rng.choice(len(own), count, p=softmax(-M * entry))  # of those that live that long
    return vbgf(entry[caught] + rng.exponential(1 / (M + F), count), own[caught], K)
