"""The salmon of West Brook, Massachusetts, from the R file of B. Letcher (USGS)."""

import warnings
from pathlib import Path

import pandas as pd


def salmon(file: Path) -> pd.DataFrame:
    """Each measured capture in the main stream. Reading the file takes some seconds.

    `survey_date` is the middle date of the survey. `age_years` counts from 1 April of the cohort's
    year. `temperature` (°C) and `flow` (m³/s) are the means until that fish was next caught.
    """
    import rdata

    with warnings.catch_warnings(action="ignore"):  # about R's classes for dates
        (fish,) = rdata.read_rda(file).values()
    fish = fish[(fish.river == "west brook") & fish.observedLength.notna()]
    fish = fish.assign(middle=fish.groupby("sampleNumber").detectionDate.transform("median"))
    fish = fish[fish.species == "ats"].sort_values(["tag", "detectionDate"])
    date = pd.to_datetime(fish.detectionDate, unit="s")
    age = date.dt.year - fish.cohort + (date.dt.day_of_year - 91) / 365
    columns = {
        "tag": fish.tag,
        "date": date.dt.date,
        "survey": fish.sampleNumber.astype("Int64"),
        "survey_date": pd.to_datetime(fish.middle, unit="s").dt.date,
        "cohort": fish.cohort.astype("Int64"),
        "age_years": age.round(3),
        "length_mm": fish.observedLength,
        "weight_g": fish.observedWeight,
        "temperature": fish.meanTemperature.round(3),
        "flow": fish.meanFlow.round(4),
    }
    return pd.DataFrame(columns)
