"""A solution together with the ways to judge it."""

from .bootstrap import Bootstrap, bootstrap
from .diagnostics import Diagnostics, diagnose
from .profile import Profile, profile
from .solution import Solution


class Estimate(Solution):
    """A fitted curve that can give its intervals and test its residuals."""

    def bootstrap(
        self, n: int = 999, seed: int | None = 0, method: str = "residuals", level: float = 0.95
    ) -> Bootstrap:
        """Percentile intervals from `n` refits, resampling the "residuals" or the "cases"."""
        return bootstrap(self, n, seed, method, level)

    def profile(self, level: float = 0.95) -> Profile:
        """Profile intervals: how far each parameter can move before the fit is clearly worse."""
        return profile(self, level)

    def diagnostics(self) -> Diagnostics:
        """Tests of the residuals: shape of the curve, even spread, normality and outliers."""
        return diagnose(self)
