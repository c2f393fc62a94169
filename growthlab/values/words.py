"""The words in a heading or a cell."""

import re
import unicodedata


def words(heading: object) -> list[str]:
    """Lower-case words and numbers without accents: "Âge2_Años" gives age, 2, anos."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", str(heading))
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"\b(tl|fl|sl|len|length|talla)(mm|cm)\b", r"\1 \2", text.casefold())
    text = re.sub(r"\b(len|length|delta|age)(mark|recap|len|time|years|days)\b", r"\1 \2", text)
    return re.findall(r"[^\W\d_]+|\d+", text)
