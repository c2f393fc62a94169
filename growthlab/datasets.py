"""The course's data tables, and public data that is downloaded on request."""

import os
from pathlib import Path

import pandas as pd

from .checks import known
from .output.files import bundled

# FSAdata 0.4.1 (D. H. Ogle and the fishR team). The files are GPL-licensed: never bundle them.
PUBLIC_URL = (
    "https://raw.githubusercontent.com/fishR-Core-Team/FSAdata/"
    "2db85a9eaed25f9d13be5a3a5fde5dce0cf125c7/data-raw/"
)
PUBLIC = {
    "mosquitofish": (
        "Mosquitofish.csv",
        "0c482c63853de5f582e4c25aa799cb0de69e0cd0ce2ac5f59be0c69f70605acc",
    ),
    "croaker": (
        "Croaker2.csv",
        "6b772202770d5ad096e7125fc75ebcb761c1475b15470997ba25512018a37886",
    ),
}


class Unavailable(OSError):
    """A public file is not in the cache and could not be downloaded."""


def catalogue() -> pd.DataFrame:
    """Every bundled table, with its kind (printed, digitised or simulated), units and origin."""
    return pd.read_csv(bundled("datasets", "catalogue.csv"), index_col="name")


def path(name: str) -> Path:
    """The CSV file of a bundled table."""
    known(name, catalogue().index, "data set")
    return bundled("datasets", f"{name}.csv")


def load(name: str) -> pd.DataFrame:
    """A bundled table, by its name in the catalogue."""
    return pd.read_csv(path(name))


def fetch(name: str) -> Path:
    """The path of a public file ("mosquitofish" or "croaker"), downloaded once and then cached.

    GROWTHLAB_CACHE names the cache folder. If GROWTHLAB_OFFLINE is set, only the cache is used.
    """
    import pooch

    known(name, PUBLIC, "public data set")
    file, digest = PUBLIC[name]
    folder = Path(os.environ.get("GROWTHLAB_CACHE") or pooch.os_cache("growthlab")).expanduser()
    if (folder / file).is_file() and pooch.file_hash(folder / file) == digest:
        return folder / file
    if os.environ.get("GROWTHLAB_OFFLINE"):
        raise Unavailable(f"{file} is not in the cache, and growthlab is set to stay offline.")
    pooch.get_logger().setLevel("WARNING")
    try:
        downloader = pooch.HTTPDownloader(timeout=10)
        return Path(pooch.retrieve(PUBLIC_URL + file, digest, file, folder, downloader=downloader))
    except ValueError:
        raise Unavailable(f"The download of {file} is not the expected file: not kept.") from None
    except OSError as error:
        raise Unavailable(
            f"Could not download {file} to the cache ({type(error).__name__}). Are you offline?"
        ) from error
