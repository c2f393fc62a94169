"""Run pip as if on another computer: python pip_for.py MARKERS_AS_JSON [pip's arguments]

pip's --platform chooses files for another computer. But pip still tests a condition such as
`pywinpty; os_name == "nt"` on this one, and has no setting to change that.
"""

import json
import runpy
import sys
from unittest.mock import patch


def main() -> None:
    from pip._vendor.packaging.markers import Marker

    there = json.loads(sys.argv.pop(1))
    evaluate = Marker.evaluate

    def evaluate_there(marker, environment=None, *others, **named):  # type: ignore[no-untyped-def]
        return evaluate(marker, {**(environment or {}), **there}, *others, **named)

    with patch.object(Marker, "evaluate", evaluate_there):
        runpy.run_module("pip", run_name="__main__")


if __name__ == "__main__":
    main()
