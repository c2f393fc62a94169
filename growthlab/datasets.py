"""The course's data tables, and public data that is downloaded once."""

from __future__ import annotations

import hashlib
import io
import os
import re
import time
from pathlib import Path
from uuid import uuid4

import pandas as pd
from platformdirs import user_cache_path

from . import west_brook
from .checks import known
from .output.files import bundled, own_source
from .reading.text import decode

# FSAdata 0.4.1 (D. H. Ogle and the fishR team). The files are GPL-licensed: never bundle them.
PUBLIC_URL = (
    "https://raw.githubusercontent.com/fishR-Core-Team/FSAdata/"
    "2db85a9eaed25f9d13be5a3a5fde5dce0cf125c7/data-raw/"
)
_NOT_IN_FSADATA = {
    "hake": "https://raw.githubusercontent.com/pacific-hake/hake-assessment/"
    "110f8de0db864cf28ccf24b72a2b7c851ef39435/data-tables/length-weight-age/",
    "smallmouth_bass": "https://raw.githubusercontent.com/fishR-Core-Team/FSA/"
    "c316cdce34873865c36f96f0e2cabf4bc889fcf1/data-raw/",
    "snapper_tags": "https://raw.githubusercontent.com/stevescherrer/Ch4-Opakapaka-Growth/"
    "b8c0d3881be889d8197bb0f9251f011ed98850f1/Analysis/data/",
    "west_brook": "https://raw.githubusercontent.com/bletcher/westBrook-book/"
    "0203668de546e9007f0754f4f4865f6c543a693f/data/",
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
    "rock_bass": (
        "RockBassLO2.csv",
        "c00134e28402ed8b9353951481704f2fb065ec816f2def8bc00e0660cb8c870c",
    ),
    "rock_bass_all_aged": (
        "RockBassLO1.csv",
        "b28e21494f4477d9cda3073e5bb36b49c872fffe722825e52bb7ec305e62eb4f",
    ),
    "smallmouth_bass": (
        "SMBassWB.csv",
        "d96dd1a9f3d23cc3cba4ab723a044d0258a5608ce397c14fe7a01bb51f05bad9",
    ),
    "walleye": (
        "WalleyeML.csv",
        "c16ed43b72110c52a34eadcf9bdfc3c9ef78863c7af50c34ce087ae5b51a4bc1",
    ),
    "ruffe": (
        "RuffeSLRH92.csv",
        "ab016ecae183d4415ac786b7cdfbeda02718de1c85d1e8cad737765be922f770",
    ),
    "snapper_tags": (
        "cleaned_tagging_data_for_bayes.csv",
        "99877d70f4073275cb8e4bfc6f5ee1c0c5fec374f70fd2cad90e8dadc64b89f4",
    ),
    "west_brook": (
        "cdWB_electro0.RData",
        "0c29501688403429dcd8afc7443ec0c85eacd50271f15d62fc3ad189fb943b6d",
    ),
}
_CONVERTED = {"west_brook": "west_brook_salmon_1.csv"}  # a new layout takes a new number
_PAUSES = (1, 3)  # seconds before each new try
_BUSY = (408, 429, 500, 502, 503, 504)  # replies after which a new try may work
_UNWRITABLE = "the cache folder cannot be written. Set GROWTHLAB_CACHE to another"


class Unavailable(OSError):
    """A public file is not in the cache and could not be downloaded.

    ``gl.datasets.fetch`` raises this ``OSError``, and its message names the cause.
    """


def catalogue() -> pd.DataFrame:
    """List the tables that come with the course.

    Look here before you trust a table: its kind says whether it was printed in a paper, digitised
    from a figure, or simulated.

    Returns
    -------
    pandas.DataFrame
        A row for each table, by name, with the columns kind, units and origin.

    Examples
    --------
    >>> import growthlab as gl
    >>> tables = gl.datasets.catalogue()
    >>> tables.loc["croaker_fish", ["kind", "units"]].tolist()
    ['printed', 'years; mm']
    """
    return pd.read_csv(bundled("datasets", "catalogue.csv"), index_col="name")


def path(name: str) -> Path:
    """Find the file of a table that comes with the course.

    Give it to ``gl.read``, which takes the units from its headers.

    Parameters
    ----------
    name : str
        A name in ``gl.datasets.catalogue()``, or that of a CSV file in the folder of an
        instructor's own lesson, without its ending.

    Returns
    -------
    pathlib.Path
        A CSV file.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.datasets.path("croaker_means").name
    'croaker_means.csv'
    """
    own = {file.stem: file for file in own_source().glob("*/*.csv")}
    known(name, [*catalogue().index, *own], "data set")
    return own.get(name) or bundled("datasets", f"{name}.csv")


def load(name: str) -> pd.DataFrame:
    """Load a table that comes with the course. It needs no network.

    Parameters
    ----------
    name : str
        A name in ``gl.datasets.catalogue()``, or that of a CSV file in the folder of an
        instructor's own lesson, without its ending.

    Returns
    -------
    pandas.DataFrame
        The table as it is in its file. The catalogue gives its units.

    Examples
    --------
    >>> import growthlab as gl
    >>> croaker = gl.datasets.load("croaker_means")
    >>> list(croaker.columns)
    ['age_years', 'length_mm', 'fish']
    """
    # An instructor's table may be as Excel saves it in Europe or Latin America.
    text = decode(path(name).read_bytes(), None)[0].lstrip("\ufeff")
    between = max(",;\t", key=text.split("\n")[0].count)
    decimal = "," if between != "," and re.search(r"\d,\d", text) else "."
    return pd.read_csv(io.StringIO(text), sep=between, decimal=decimal)


def _cache() -> Path:
    return Path(os.environ.get("GROWTHLAB_CACHE") or user_cache_path("growthlab")).expanduser()


def is_cached(name: str) -> bool:
    """Say whether a public file is on this machine and ready for use. Nothing is downloaded.

    Parameters
    ----------
    name : str
        A name in ``gl.datasets.PUBLIC``, such as "croaker" or "hake".

    Returns
    -------
    bool
        False if it is missing or damaged.

    Examples
    --------
    The files that ``gl.datasets.fetch`` would still have to download:

    >>> import growthlab as gl
    >>> missing = [name for name in gl.datasets.PUBLIC if not gl.datasets.is_cached(name)]
    """
    known(name, PUBLIC, "public data set")
    return (_cache() / _CONVERTED[name]).is_file() if name in _CONVERTED else _is_downloaded(name)


def _is_downloaded(name: str) -> bool:
    file, digest = PUBLIC[name]
    try:
        return hashlib.sha256((_cache() / file).read_bytes()).hexdigest() == digest
    except OSError:
        return False


def fetch(name: str) -> Path:
    """Get a public data file. It is downloaded once, and then kept in a cache.

    These files belong to others, so they do not come with the course. The environment variable
    ``GROWTHLAB_CACHE`` names the cache folder. If ``GROWTHLAB_OFFLINE`` is set, only the cache is
    used.

    The rock bass were simulated from a published table, and the croakers and mosquitofish were read
    from figures. The walleye may be used only for education.

    Parameters
    ----------
    name : str
        A name in ``gl.datasets.PUBLIC``, such as "croaker" or "hake".

    Returns
    -------
    pathlib.Path
        A CSV file in the cache.

    Raises
    ------
    Unavailable
        If it is not in the cache and cannot be downloaded.

    Examples
    --------
    >>> import growthlab as gl
    >>> if gl.datasets.is_cached("croaker"):  # leave this line out to download the file
    ...     croaker = gl.read(gl.datasets.fetch("croaker"))
    """
    if not is_cached(name):
        if not _is_downloaded(name):
            _download(name)
        if name in _CONVERTED:
            _convert(_cache() / PUBLIC[name][0], _cache() / _CONVERTED[name])
    return _cache() / _CONVERTED.get(name, PUBLIC[name][0])


def _convert(source: Path, target: Path) -> None:
    if not os.access(target.parent, os.W_OK):
        raise Unavailable(f"Could not convert {source.name}: {_UNWRITABLE}.")
    partial = target.with_suffix(f".{uuid4().hex}")  # so that no reader meets half a file
    west_brook.salmon(source).to_csv(partial, index=False)
    partial.replace(target)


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
            cause = f"the server replied {status}. Try again later."
            if status not in _BUSY:
                break
        except requests.RequestException:
            cause = "the connection failed. Are you offline?"
        except ValueError:
            cause = "what came is not the expected file, and was not kept."
        except OSError as error:
            cause = f"{_UNWRITABLE} ({error.strerror})."
            break
    raise Unavailable(f"Could not download {file}: {cause}")
