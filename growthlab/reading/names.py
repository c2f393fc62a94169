"""What a column's heading says: its role and its unit."""

import re
from collections.abc import Callable

from ..values.words import words

LENGTH_UNITS = {
    "mm": "mm millimetre millimetres millimeter millimeters",
    "cm": "cm centimetre centimetres centimeter centimeters",
    "m": "m metre metres meter meters",
    "in": "inch inches",
}
TIME_UNITS = {
    "years": "y yr yrs year years ano anos an ans annees jahre tahun",
    "months": "mo month months mes meses mois monate bulan",
    "weeks": "wk wks week weeks semanas semaines",
    "days": "d day days dia dias jour jours tage hari",
}
UNITS = {word: unit for unit, text in (LENGTH_UNITS | TIME_UNITS).items() for word in text.split()}


def unit_of(heading: str, kinds: dict[str, str]) -> str | None:
    """The unit of length or time that a heading names, if any."""
    found = [UNITS.get(word) for word in words(heading)]
    if re.search(r"[(\[_]in[)\]]?$", heading.lower()):
        found.append("in")
    return next((unit for unit in reversed(found) if unit in kinds), None)


def _any_of(text: str) -> Callable[[set[str]], bool]:
    return lambda found: not found.isdisjoint(text.split())


_about = _any_of("sd se std cv error method reader type unit units code id quality comment notes")
_age = _any_of("age ages edad edades idade alter eta umur otoage agecl leeftijd alder")
_length = _any_of(
    "length lengths len tl fl sl lt lf ls talla tallas longitud longueur taille comprimento lange "
    "laenge lunghezza panjang lengte totallength forklength standardlength midlength "
    "mid mids midpoint"
)
_date = _any_of("date dates fecha data datum tanggal datetime sampledate")
_COUNTS = "count counts n freq frequency number numbers frecuencia numero nombre"
_before = _any_of("1 mark marking release released tagging initial start first stocking inicial")
_after = _any_of("2 recap recapture recaptured final end second harvest recaptura")
_time = _any_of("dt interval liberty elapsed duration intervalo")


def _only(found: set[str], text: str) -> bool:
    """Apart from a unit, the heading has no words but these."""
    bare = found - set(UNITS) - {"in"}
    return bool(bare) and bare <= set(text.split())


def _is_length(found: set[str]) -> bool:
    return _length(found) or _only(found, "l size class classes lower limit")


ROLES: dict[str, Callable[[set[str]], bool]] = {
    "age": lambda w: _age(w) and not (_length(w) and "at" in w),
    "length": lambda w: _is_length(w) and not (_age(w) and "at" not in w),
    "date": _date,
    "count": lambda w: _only(w - {"fish"} if "of" in w or "count" in w else w, f"{_COUNTS} of"),
    "first": lambda w: _only(w, "lm first") or ((_length(w) or "l" in w) and _before(w)),
    "second": lambda w: _only(w, "lr second") or ((_length(w) or "l" in w) and _after(w)),
    "interval": lambda w: (
        _time(w)
        or _only(w, "delta time t at large")
        or w in ({"days"}, {"years"}, {"weeks"}, {"months"}, {"dias"})
    ),
    "first_date": lambda w: _date(w) and _before(w),
    "second_date": lambda w: _date(w) and _after(w),
    "year": lambda w: w in ({"year"}, {"ano"}, {"annee"}),
    "month": lambda w: w in ({"month"}, {"mes"}, {"mois"}),
    "day": lambda w: w in ({"day"}, {"dia"}, {"jour"}),
}


def plays(heading: object, role: str) -> bool:
    """Whether this is a usual heading for the role."""
    found = set(words(heading))
    return role in ROLES and not _about(found) and ROLES[role](found)


def is_summary(label: object) -> bool:
    """Whether a row or column is labelled as a total or a mean."""
    found = words(label)
    summary = "total totals sum subtotal mean average avg promedio media suma moyenne somme"
    return 0 < len(found) <= 2 and _only(set(found) - {"grand"}, summary)
