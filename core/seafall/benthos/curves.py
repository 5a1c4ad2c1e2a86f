"""The curves that the report shows only as figures, D-1 to D-3 and D-13 to D-15.

All are provisional. They were tuned until the four scenarios behaved as in the report's table 5.
"""

from typing import Any

Curve = list[dict[str, float]]


def _curve(x_key: str, y_key: str, points: dict[float, float]) -> Curve:
    return [{x_key: x, y_key: y} for x, y in points.items()]


def _mortality(percent_by_cm: dict[float, float]) -> Curve:
    return _curve("depth_cm", "mortality_percent", {0: 0} | percent_by_cm)


MORTALITY: dict[str, dict[str, Any]] = {
    "meiofauna": {
        "natural_burial": _mortality({1: 10, 5: 45, 15: 90, 30: 100}),
        "exotic_burial": _mortality({1: 40, 5: 90, 15: 100}),
        "disturbance": _mortality({0.6: 1, 1: 12, 3: 45, 8: 80, 20: 100}),
    },
    "early": {
        "natural_burial": _mortality({1: 10, 5: 35, 15: 70, 30: 95, 50: 100}),
        "exotic_burial": _mortality({1: 40, 5: 80, 15: 100}),
        "disturbance": _mortality({0.6: 1, 1: 12, 3: 45, 8: 80, 20: 100}),
    },
    "late": {
        "natural_burial": _mortality({1: 2, 5: 10, 15: 35, 30: 70, 50: 100}),
        "exotic_burial": _mortality({1: 12, 5: 45, 15: 80, 30: 100}),
        "disturbance": _mortality({0.6: 0, 1: 2, 1.5: 6, 3: 8, 8: 9, 20: 70, 50: 100}),
    },
}
GROWTH_BY_OIL = _curve("oil_mg_kg", "growth_percent", {0: 100, 5: 80, 100: 50, 1000: 20, 10000: 5})
GROWTH_IN_SILT = _curve("sand_percent", "growth_percent", {0: 100, 10: 82, 100: 78})
GROWTH_IN_SANDY_SILT = _curve("sand_percent", "growth_percent", {10: 100, 20: 82, 100: 78})
GROWTH_IN_SILTY_SAND = _curve("sand_percent", "growth_percent", {0: 20, 50: 70, 55: 100, 60: 70, 100: 40})
GROWTH_IN_SAND = _curve("sand_percent", "growth_percent", {0: 20, 50: 60, 75: 100, 85: 100, 100: 70})
