"""Parameters that several models share."""

from dataclasses import replace

from ...fitting.parameter import Parameter

LINF = Parameter(
    "Linf", "final length", "length", low=0, positive=True, linear=True, asymptote=True
)
K = Parameter("K", "rate of approach", "rate", low=0, positive=True)
T0 = Parameter("t0", "age at length 0", "time")
TI = Parameter("ti", "fastest age", "time")
TS = Parameter("ts", "fastest time of year", periodic=True, seasonal=True, usual=(0, 1))
C = Parameter("C", "strength of seasons", low=0, seasonal=True, shrinks_above=1, usual=(0, 2))


def renamed(parameter: Parameter, name: str) -> Parameter:
    """Another parameter of the same kind."""
    return replace(parameter, name=name, meaning="")
