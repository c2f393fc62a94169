"""The words in a heading or a cell."""

import re
import unicodedata
from functools import lru_cache

# Letters that have no accent to take off.
_PLAIN = str.maketrans({"ı": "i", "ø": "o", "æ": "ae", "ł": "l", "đ": "d"})


def unaccented(text: str) -> str:
    """Without the accents of Latin letters. The marks of other scripts are letters, and stay."""
    return re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).translate(_PLAIN)


def words(heading: object) -> list[str]:
    """Lower-case words and numbers without accents: "Âge2_Años" gives age, 2, anos."""
    return list(_words(str(heading)))


@lru_cache(20_000)
def _words(heading: str) -> tuple[str, ...]:
    text = unaccented(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading).casefold())
    text = re.sub(r"\b(tl|fl|sl|len|length|talla)(mm|cm)\b", r"\1 \2", text)
    text = re.sub(r"\b(len|length|delta|age)(mark|recap|len|time|years|days)\b", r"\1 \2", text)
    return tuple(re.findall(r"[^\W\d_]+|\d+", text))
