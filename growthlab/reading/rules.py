"""How the reader decides what kind of data a table holds: every rule, and every threshold.

All the rules are tried, and each kind is as strong as its strongest rule that holds. The strongest
kind is used. If several are equally strong, the user is asked. Each rule is tested by the property
of its name in `signs`.
"""

from enum import IntEnum
from typing import NamedTuple

# How closely two columns must go together, as a rank correlation.
LOOSELY = 0.3  # where a heading also speaks for it
CLOSELY = 0.6  # where the values alone must show it
AS_WEIGHT = 0.9  # a weight with its length
GAIN_WITH_TIME = 0.5  # what a fish has grown, with its time at liberty
SAME_FISH = 0.2  # a second length with the first

WEIGHT_POWERS = (2, 4.5)  # a weight follows about the cube of length, and a length its first power
OLDEST_UNNAMED = 40  # a column with no telling heading is an age only if it stays below this
MOSTLY_LARGER = 0.7  # the share of the fish whose second length must not be below their first
MOST_GROWTH = 5  # times the first length, for the usual fish
GAINS_VARY = 0.4  # of the usual gain. Two measures of one fish keep more nearly one ratio
MOSTLY = 0.5  # of the fish, measured again; or of a column's cells, being ages or dates
FEWEST_IN_SAMPLE = 10  # lengths, with nothing else to go on
LEAST_TRIAL_GAIN = 1.3  # times the first weight, where no heading says which is the first

# One cohort on several dates. Sizes are in ln length, or a third of ln weight.
FEWEST_DATES = 3  # for a curve
COHORT_SPREAD = 0.15  # half of the fish are nearer than this to the median of their date
STRAY = 0.45  # a fish that is further from it may be of another cohort
MOST_STRAYS = 0.04  # of the fish
COHORT_RISE = 0.1  # of the median, at least, from the first date to the last
SURE_RISE = 6  # Student's t of the rank correlation of size with date, far beyond chance
COHORT_FALL = 0.12  # of the median, at most, below that of an earlier date
MOST_REPEATS = 0.1  # of the rows, sharing an id and a date, where each id is followed through time
NEXT_COHORT = 400  # days, within which a wild stock would have shown its next recruits

MOST_UNITS = 8  # different cells, in a column of units
TENFOLD = (6, 16)  # the usual length in mm over that in cm, for samples of unlike fish
SAME_UNIT = 2  # times the usual length of another sample in that unit, at the most
OLD_IN_YEARS = 60  # few stocks have a tenth of their fish above this age
COUNTS_SKEW = 1.3  # the mean of counts over their median, at the least: most classes hold few fish


class Strength(IntEnum):
    """How much a rule says for its kind."""

    POSSIBLE = 1  # it is used only if nothing else fits
    USUAL = 2  # such a table is mostly meant so, unless it has better data
    LIKELY = 3  # the values show it
    CLEAR = 4  # the headings say it


class Rule(NamedTuple):
    """`because` completes the sentence "It was read as this kind, because ..."."""

    name: str
    kind: str
    strength: Strength
    because: str


POSSIBLE, USUAL, LIKELY, CLEAR = Strength
RULES = [
    Rule("headed_age", "ages", CLEAR, "a column is headed as the age"),
    Rule("hinted_age", "ages", CLEAR, "length rises with a column whose heading suggests an age"),
    Rule("unnamed_age", "ages", LIKELY, "length rises with a column that could be the age"),
    Rule("any_age", "ages", POSSIBLE, "a column could be the age"),
    Rule("headed_pair", "increments", CLEAR, "columns are headed as a first and a second length"),
    Rule("timed_pair", "increments", CLEAR, "it has two lengths of a fish, and the time between"),
    Rule("fish_across_dates", "increments", CLEAR, "each row is a fish, measured on several dates"),
    Rule("captures", "increments", LIKELY, "the same ids come again at later dates"),
    Rule("gains_with_time", "increments", LIKELY, "what the fish gained rises with time"),
    Rule("two_weights", "increments", LIKELY, "it has a first and a last weight"),
    Rule("dated_weights", "increments", LIKELY, "it has dated weights, and no lengths"),
    Rule(
        "kept_cohort", "cohort", LIKELY, "one group of sizes grows, as in a tank, with no recruits"
    ),
    Rule("one_cohort", "cohort", USUAL, "one group of sizes grows from each date to the next"),
    Rule("wide", "frequencies", CLEAR, "its columns are headed by dates or by length classes"),
    Rule("dated_or_counted", "frequencies", USUAL, "its lengths have dates or counts"),
    Rule("one_sample", "frequencies", POSSIBLE, "it has lengths, and nothing that rises with them"),
    Rule("named_weight", "weights", CLEAR, "you named a weight, and it has lengths but no ages"),
    Rule("weights_alone", "weights", LIKELY, "it has lengths and weights, and no ages or dates"),
    Rule("weights_by_year", "weights", USUAL, "it has lengths and weights, dated only by year"),
    Rule("any_weight", "weights", POSSIBLE, "it has lengths and weights"),
]
