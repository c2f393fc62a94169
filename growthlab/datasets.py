"""The course's data tables, and public data that is downloaded once."""

import hashlib
import os
import time
from pathlib import Path

import pandas as pd
from platformdirs import user_cache_path

from .checks import known
from .output.files import bundled

# FSAdata 0.4.1 (D. H. Ogle and the fishR team). The files are GPL-licensed: never bundle them.
PUBLIC_URL = (
    "https://raw.githubusercontent.com/fishR-Core-Team/FSAdata/"
    "2db85a9eaed25f9d13be5a3a5fde5dce0cf125c7/data-raw/"
)
_NOT_IN_FSADATA = {
    "hake": "https://raw.githubusercontent.com/pacific-hake/hake-assessment/"
    "110f8de0db864cf28ccf24b72a2b7c851ef39435/data-tables/length-weight-age/",
}
PUBLIC = {
    "mosquitofish": (
        "Mosquitofish.csv",
        "0c482c63853de5f582e4c25aa799cb0de69e0cd0ce2ac5f59be0c69f70605acc",
    ),
    "croaker": (
        "Croaker2.csv",
        "6b772202770d5ad096e7125fc75ebcb761c1475b15470997ba25512018a37886",
    ),
    "hake": (
        "LWAdata_2010.csv",
        "da2579fa4c83e11afccedc16afde5a31bd64d481b26e4a0c4199e0e872fab6ab",
    ),
}
_PAUSES = (1, 3)  # seconds before each new try
_BUSY = (408, 429, 500, 502, 503, 504)  # replies after which a new try may work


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


def _cache() -> Path:
    return Path(os.environ.get("GROWTHLAB_CACHE") or user_cache_path("growthlab")).expanduser()


def is_cached(name: str) -> bool:
    """Whether this public file is on the machine, and whole."""
    known(name, PUBLIC, "public data set")
    file, digest = PUBLIC[name]
    try:
        return hashlib.sha256((_cache() / file).read_bytes()).hexdigest() == digest
    except OSError:
        return False


def fetch(name: str) -> Path:
    """The path of a public file (a name in `PUBLIC`), downloaded once and then cached.

    GROWTHLAB_CACHE names the cache folder. If GROWTHLAB_OFFLINE is set, only the cache is used.
    """
    if not is_cached(name):
        _download(name)
    return _cache() / PUBLIC[name][0]


def _download(name: str) -> None:
    file, digest = PUBLIC[name]
    if os.environ.get("GROWTHLAB_OFFLINE"):
        raise Unavailable(f"{file} is not in the cache, and growthlab is set to stay offline.")
    import pooch
    import requests

    pooch.get_logger().setLevel("WARNING")
    address = _NOT_IN_FSADATA.get(name, PUBLIC_URL) + file
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        try:
            pooch.retrieve(
                address, digest, file, _cache(), downloader=pooch.HTTPDownloader(timeout=8)
            )
            return
        except requests.HTTPError as error:
            status = getattr(error.response, "status_code", None)
            cause = f"the server replied {status}. Try again later"
            if status not in _BUSY:
                break
        except requests.RequestException:
            cause = "the connection failed. Are you offline?"
        except ValueError:
            cause = "what came is not the expected file, and was not kept"
        except OSError as error:
            cause = f"the cache folder cannot be written ({error.strerror}). Set GROWTHLAB_CACHE"
            break
    raise Unavailable(f"Could not download {file}: {cause}" + "." * (cause[-1] != "?"))
