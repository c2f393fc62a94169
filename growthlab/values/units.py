"""The units in which fish were measured."""

from dataclasses import dataclass

from ..checks import known

IN_MM = {"mm": 1, "cm": 10, "in": 25.4, "m": 1000}
IN_GRAMS = {"mg": 0.001, "g": 1, "kg": 1000, "oz": 28.349523, "lb": 453.59237}


def length_factor(given: str | None, wanted: str | None) -> float:
    """What to multiply a length by to convert it. It is 1 unless both units are known."""
    if not given or not wanted or given == wanted:
        return 1.0
    known(given, IN_MM, "unit of length")
    known(wanted, IN_MM, "unit of length")
    return IN_MM[given] / IN_MM[wanted]


@dataclass(frozen=True)
class Units:
    """The units of some data or of a result. None is a unit that is not known.

    Attributes
    ----------
    length, weight, time : str or None
        Such as ``"mm"``, ``"g"`` and ``"months"``.
    weighed : bool
        Whether the size of a fish is its weight here, and not its length.
    since : str or None
        The date from which time is counted, where the true ages are not known.
    """

    length: str | None = None
    weight: str | None = None
    time: str | None = None
    weighed: bool = False
    since: str | None = None

    @property
    def size(self) -> str:
        """The unit of what was measured, or "" if it is not known."""
        return (self.weight if self.weighed else self.length) or ""

    def filled_from(self, other: "Units") -> "Units":
        """These units, with those of `other` wherever they are not known."""
        return Units(
            length=self.length or other.length,
            weight=self.weight or other.weight,
            time=self.time or other.time,
            weighed=self.weighed or other.weighed,
            since=self.since or other.since,
        )

    def of(self, quantity: str) -> str:
        """The unit of a "length", "time", "rate" or "speed", or "" if it is not known.

        For weighed fish, the "length" on a growth curve is a weight.
        """
        if quantity == "length":
            return self.size
        if not self.time:
            return ""
        rate = f"per {self.time.removesuffix('s')}"
        speed = f"{self.size or 'length'} {rate}"
        return {"time": self.time, "rate": rate, "speed": speed}.get(quantity, "")

    def axis_labels(self, size_unit: str = "") -> dict[str, str]:
        """The `xlabel` and `ylabel` of a plot of size at age. `size_unit` replaces our own."""
        size = labelled("Weight" if self.weighed else "Length", size_unit or self.size)
        age = f"Time since {self.since}" if self.since else "Age"
        return {"xlabel": labelled(age, self.time), "ylabel": size}

    @property
    def age_heading(self) -> str:
        """The heading of a column of ages."""
        return labelled(f"time since {self.since}" if self.since else "age", self.time)

    def at(self, age: str) -> str:
        """An age as a sentence gives it, such as "at age 2 years"."""
        return f"at {age} after {self.since}" if self.since else f"at age {age}"


def labelled(name: str, unit: str | None) -> str:
    """A name with its unit, such as "Length (cm)"."""
    return f"{name} ({unit})" if unit else name
