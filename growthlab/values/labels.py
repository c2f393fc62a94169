"""Labels of groups, which people spell in more than one way."""

import re
from collections.abc import Sequence

from .words import unaccented

_SEXES = {"♀": "female", "♂": "male"}


def one_spelling(labels: Sequence[str]) -> list[str]:
    """Each label as the first spelling of its group.

    Case, accents and spaces between words do not matter. F and M join Female and Male, as do any
    two initials that each begin exactly one other label.
    """
    keys = [_key(label) for label in labels]
    if len(distinct := set(keys)) <= 60:
        long = [key for key in distinct if len(key) > 2 and key.isalpha()]
        begun = {
            key: [word for word in long if word[0] == key] for key in distinct if len(key) == 1
        }
        initials = {key: found[0] for key, found in begun.items() if len(found) == 1}
        if len(initials) < 2:
            initials = {key: word for key, word in initials.items() if word in _SEXES.values()}
        keys = [initials.get(key, key) for key in keys]
    first: dict[str, str] = {}
    return [first.setdefault(key, label) for key, label in zip(keys, labels, strict=True)]


def _key(label: str) -> str:
    key = re.sub(r"(?<=[^\W\d])[ _.-]+(?=\w)|(?<=\D)\.$", "", unaccented(label.casefold()))
    if re.fullmatch(r"fem(a|al|ales?)?|mal(es?)?", key):
        return "female" if key[0] == "f" else "male"
    return _SEXES.get(key, key)
