"""What a column's heading says: its role and its unit. The values have their say in `roles`."""

import re
from collections.abc import Callable
from functools import lru_cache

from ..values.numbers import roman
from ..values.words import words

LENGTH_UNITS = {
    "mm": "mm millimetre millimetres millimeter millimeters",
    "cm": "cm centimetre centimetres centimeter centimeters",
    "m": "m metre metres meter meters",
    "in": "inch inches",
}
TIME_UNITS = {
    "years": "y yr yrs year years ano anos an ans annees jahre tahun",
    "quarters": "qtr qtrs quarter quarters trimestres quartale",
    "months": "mo mon mos mth month months mes meses mois monate bulan",
    "weeks": "wk wks week weeks semanas semaines",
    "days": "d dph day days dia dias jour jours tage hari",
}
WEIGHT_UNITS = {"g": "g gr gram grams", "kg": "kg kilograms", "lb": "lb lbs", "oz": "oz"}
MEASURES = {"fork": "fl lf fork", "total": "tl lt total", "standard": "sl ls standard"}
UNITS = {word: unit for unit, text in (LENGTH_UNITS | TIME_UNITS).items() for word in text.split()}


def unit_of(heading: str, kinds: dict[str, str]) -> str | None:
    """The unit of length or time that a heading names, if any."""
    found = [UNITS.get(word) for word in words(heading)]
    if re.search(r"[(\[_]in[)\]]?$", heading.lower()):
        found.append("in")
    return next((unit for unit in reversed(found) if unit in kinds), None)


def measure_of(heading: str) -> str | None:
    """Which length of a fish a heading names, if it says."""
    found = set(words(heading))
    return next((name for name, text in MEASURES.items() if found & set(text.split())), None)


def says_when(heading: str, role: str) -> bool:
    """Whether a heading says that it is of the "first" or of the "second" measurement."""
    return bool((_before if role == "first" else _after)(set(words(heading))))


def weight_unit_of(heading: str) -> str | None:
    """The unit of weight that a heading names, if any."""
    found = set(words(heading))
    return next((unit for unit, text in WEIGHT_UNITS.items() if found & set(text.split())), None)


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
_before = _any_of(
    "1 mark marking release released tagging initial start first stocking inicial ibw"
)
_after = _any_of("2 recap recapture recaptured final end second harvest recaptura fbw")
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
        or w in ({"days"}, {"years"}, {"quarters"}, {"weeks"}, {"months"}, {"dias"})
    ),
    "first_date": lambda w: _date(w) and _before(w),
    "second_date": lambda w: _date(w) and _after(w),
    "year": lambda w: len(w) == 1 and _named(w, "years"),
    "month": lambda w: len(w) == 1 and _named(w, "months"),
    "day": lambda w: w in ({"day"}, {"dia"}, {"jour"}),
}
# What may be joined to the front of "age". In other words, such as dosage, it is no age.
_OF_AGE = (
    r"oto\w*|scales?|spine|fin|ray|section|whole|fish|est\w{0,6}|final|true|best|mean|consensus|"
    r"read(er)?|dec(imal)?|frac|cap|recap|rel|obs|total|sea|ocean|river|smolt|bc"
)
# Looser signs, found anywhere in a heading's words. They count only where the values agree.
HINTS = {
    "age": rf"\b({_OF_AGE})?age(?!n[cdt])|\b(annul|ring|winter)",
    "length": r"\b(len|lng|lg|long|comp|size|[tfs]l\b|l\b)|(len|length|lngt|lange|[a-z][tfs]l)\b",
    "increment": r"\b(incr\w*|growth|gain|delta|d ?l|change)\b",
    "count": r"\b(n|nos?|nb|num\w*|count\w*|f|fr?e[qkc]\w*|qty|quant\w*|catch|fish|total)\b|noat",
    "fish": r"\b(\w*id|tag|tag(no|num\w*)|pit|fish|spec(imen)?|ind(iv\w*)?|animal|otolith no)\b",
    "tag": r"\b(tag|tag(id|no|num\w*)|pit|floy|mar[ckq]\w*)\b",
    "species": r"\b(spp?|\w*spe[cz]i?es?\w*|espec\w*|taxon|art|spec (code|val)|aphia\w*)\b",
    "sex": r"\b(sex\w*|gender|geschlecht|sesso)\b",
    "stage": r"\b(matur\w*|mat|stage|madurez|gonad\w*)\b",
    "number": r"^(n[or]|num|number|numero|nummer|nombre)$",
    "group": r"\b(sex\w*|gender|site|loc\w*|station|area|region|lake|river|stock|treat\w*|group)\b",
    "weight": r"\b(w|wt|wgt|[if]?bw|weight|mass|peso|poids|g|gr|grams?|kg|lbs?|oz)\b",
    "mean": r"\b(mean\w*|av(g|e|erage)?|medi[ao]|moyen\w*|promedio)\b",
    "tank": r"\b(tank\w*|(es)?tanque|pond|cage|pen|raceway|aquari\w*|hapa|jaula|viveiro|bassin|bac"
    r"|becken|teich|kolam|rep|repli\w*)\b",
    "treatment": r"\b(diet\w*|feed|ration|tr[ae]\w*t[ae]?m\w*|trt"
    r"|regime|aliment\w*|futter|pakan)\b",
    "radius": r"rad",
    "lower": r"\b(lower|from|min)\b",
    "quarter": r"\b(q|qtr|quarter|trimestre)\b",
}
STATISTICS = {"sd", "se", "cv", "min", "max", "minimum", "maximum", "median", "n", "count", "stdev"}


def _named(found: set[str], unit: str) -> bool:
    """A unit in the singular is a part of a date."""
    return any(UNITS.get(word) == unit and (word[-1] != "s" or len(word) < 5) for word in found)


@lru_cache(20_000)
def roles_of(heading: str) -> frozenset[str]:
    """The roles for which this is a usual heading."""
    found = set(words(re.sub(r"± ?\w+", "", heading)))
    return frozenset(() if _about(found) else (role for role in ROLES if ROLES[role](found)))


def hints(heading: str, what: str) -> bool:
    """Whether the heading has some sign of this."""
    return bool(re.search(HINTS[what], " ".join(words(heading))))


def is_about(heading: str) -> bool:
    """Whether it tells about another column, as an s.d. or a method does."""
    return _about(set(words(heading)))


def is_statistic(heading: str) -> bool:
    """Whether it names an s.d., a count or the like."""
    return not STATISTICS.isdisjoint(words(heading))


def is_moment(heading: str) -> bool:
    """Whether it names the time of a release or a recapture, as T1 does."""
    found = set(words(heading))
    timed = _any_of("t time")(found) or unit_of(heading, TIME_UNITS)
    return bool(timed) and (_before(found) or _after(found)) and not _is_length(found)


def is_plain_length(heading: str) -> bool:
    """Whether it says no more than the fish's length, unlike "otolith length"."""
    usual = "total fork standard fish body mean at capture cap of the in class mid lower"
    rest = (w for w in words(heading) if w not in UNITS and w not in usual.split())
    return all(_is_length({word}) for word in rest)


def is_summary(label: object) -> bool:
    """Whether a row or column is labelled as a total or a mean."""
    found = words(label)
    summary = "total totals sum subtotal mean average avg promedio media suma moyenne somme"
    return 0 < len(found) <= 2 and _only(set(found) - {"grand"}, summary)


def age_in_words(cell: str, numerals: bool = True) -> int | None:
    """An age written as "age 3" or YOY (young of the year), or in `numerals` such as IV or II+."""
    found = [word for word in words(cell) if not _age({word})]
    if "".join(found) in ("yoy", "youngoftheyear", "youngofyear"):
        return 0
    if len(found) == 1 and found[0].isdecimal() and _age(set(words(cell))):
        return int(found[0])
    return (0 if found[0] == "o" else roman(found[0])) if numerals and len(found) == 1 else None
