"""The table of methods. Each module here holds the entries for one kind of data."""

from . import ages, increments, lengths, stock, uncertainty
from .method import Method, Option

__all__ = ["METHODS", "Method", "Option", "all_options"]

METHODS: dict[str, Method] = {
    **ages.METHODS,
    **increments.METHODS,
    **lengths.METHODS,
    **stock.METHODS,
    **uncertainty.METHODS,
}


def all_options() -> dict[str, Option]:
    """The options of every method, by name."""
    return {option.name: option for method in METHODS.values() for option in method.options}
