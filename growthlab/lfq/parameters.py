"""The parameters of a growth curve that is threaded through dated samples."""

from ..ages.models.parameters import LINF, TS, C, K
from ..fitting.parameter import Parameter

T_ANCHOR = Parameter("t_anchor", "time of birth", periodic=True)
PARAMETERS = {parameter.name: parameter for parameter in (LINF, K, T_ANCHOR, C, TS)}
