"""Soriano et al. (1992): the fifteen Nile perch fits, their weights, and the diet."""

from collections.abc import Mapping
from typing import Any

from ... import datasets
from ...ages.bertalanffy_plot import von_bertalanffy_plot
from ...ages.curve_fit import fit
from ...biology import diet_curve, length_to_weight, maintenance_ratio

# Each lake's five sets (all ages, young, old, equation 2, equation 3), and its last young age.
LAKES = {"Nasser": ("ABCDE", 7), "Chad north": ("FGHIJ", 7), "Chad south": ("KLMNO", 8)}


def compute(printed: Mapping[str, float]) -> dict[str, float]:
    values: dict[str, float] = {"text.better": 0}
    transitions: list[float] = []
    perch = datasets.load("nile_perch")
    weight = datasets.load("nile_perch_weight").set_index("lake")
    for lake, (sets, last_young) in LAKES.items():
        rows = perch[perch.lake == lake]
        age = rows.age_years
        length = rows.length_cm
        young = rows.age_years <= last_young
        small, large, second = list(sets[1:4])
        biphasic = [fit(age, length, m, monotone=True) for m in ("biphasic_linf", "biphasic_k")]
        fits: list[Any] = [
            # Set A has no asymptote for the plot to find.
            (fit if lake == "Nasser" else von_bertalanffy_plot)(age, length),
            von_bertalanffy_plot(age[young], length[young]),
            von_bertalanffy_plot(age[~young], length[~young], printed[f"{second}.Linf"]),
            *biphasic,
        ]
        transitions.append(float(biphasic[0].predict(biphasic[0].params["th"])))
        values["text.better"] += biphasic[0].rss < biphasic[1].rss
        for letter, result in zip(sets, fits, strict=True):
            grams = length_to_weight(printed[f"{letter}.Linf"], *weight.loc[lake])
            found = {**result.params, "RSS": result.rss, "Winf": float(grams) / 1000}
            values |= {f"{letter}.{name}": value for name, value in found.items()}
        values[f"{large}.Linf"] = fit(age[~young], length[~young]).params["Linf"]
        ratio = maintenance_ratio(printed[f"{small}.Winf"], printed[f"{large}.Winf"])
        values[f"Mr.{lake.split()[-1].lower()}"] = float(ratio)
    values["Mr.mean"] = (values["Mr.north"] + values["Mr.south"]) / 2
    values["Mr.saving"] = 100 * (1 - values["Mr.mean"])
    values |= {"text.transition.low": min(transitions), "text.transition.high": max(transitions)}
    diet = datasets.load("nile_perch_diet")
    return values | {"diet.L50": diet_curve(diet.length_cm, diet.fish_share).params["L50"]}
