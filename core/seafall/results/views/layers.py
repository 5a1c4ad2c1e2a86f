"""The maps that a run has, and the bands in which each is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Literal

COUNTED_ABOVE_PERCENT = 5
_NO_LIMIT = 3e38


class MapName(StrEnum):
    WATER_RISK = "water_risk"
    WATER_CONCENTRATION = "water_concentration"
    SEDIMENT_RISK = "sediment_risk"
    DEPOSIT_THICKNESS = "deposit_thickness"
    BURIAL = "burial"
    GRAIN_SIZE = "grain_size"
    OXYGEN = "oxygen"
    TOXICITY = "toxicity"


@dataclass(frozen=True)
class Band:
    """The cells whose value is over `above` and at most `up_to`."""

    above: float
    up_to: float
    label: str
    colour: str


@dataclass(frozen=True)
class Layer:
    variable: str
    compartment: Literal["water", "sediment"]
    title: str
    unit: str
    bands: list[Band]


def _bands(limits: Sequence[float], colours: Sequence[str]) -> list[Band]:
    return [
        Band(low, high, f"over {low:g}" if high == _NO_LIMIT else f"{low:g}–{high:g}", colour)
        for (low, high), colour in zip(pairwise([*limits, _NO_LIMIT]), colours, strict=True)
    ]


# Each scale darkens from band to band, which reads without colour vision too. Risk is cool below its threshold.
RISK_BANDS = _bands(
    (1, COUNTED_ABOVE_PERCENT, 10, 25, 50, 75), ("#b9d3e2", "#fbdc8e", "#f5a85b", "#dd6a3f", "#a83246", "#5c1a43")
)
_WATER = ("#c9e6d8", "#8fcdbf", "#52aab4", "#2c7fa8", "#2a5093", "#252766")
_EARTH = ("#efe0bd", "#dcbd83", "#c2954f", "#9c6b2f", "#6f4420", "#3d2412")
_CONCENTRATION_BANDS = _bands((0.01, 0.1, 1, 10, 100, 1000), _WATER)
THICKNESS_BANDS = _bands((0.1, 1, 3, 6.5, 10, 50), _EARTH)

LAYERS = {
    MapName.WATER_RISK: Layer("water_risk_percent", "water", "Risk", "%", RISK_BANDS),
    MapName.WATER_CONCENTRATION: Layer(
        "water_concentration_mg_l", "water", "Concentration", "mg/L", _CONCENTRATION_BANDS
    ),
    MapName.SEDIMENT_RISK: Layer("sediment_risk_percent", "sediment", "Risk", "%", RISK_BANDS),
    MapName.DEPOSIT_THICKNESS: Layer("deposit_thickness_mm", "sediment", "Deposit", "mm", THICKNESS_BANDS),
    MapName.BURIAL: Layer("burial_mm", "sediment", "Burial", "mm", THICKNESS_BANDS),
    MapName.GRAIN_SIZE: Layer(
        "grain_size_change_mm", "sediment", "Grain size change", "mm", _bands((0.001, 0.01, 0.03, 0.1, 0.3, 1), _EARTH)
    ),
    MapName.OXYGEN: Layer(
        "oxygen_depletion_percent", "sediment", "Oxygen depletion", "%", _bands((1, 5, 10, 20, 40, 70), _WATER)
    ),
    MapName.TOXICITY: Layer("toxicity_risk_percent", "sediment", "Risk from toxicity", "%", RISK_BANDS),
}
RISK_LAYERS = {"water": LAYERS[MapName.WATER_RISK], "sediment": LAYERS[MapName.SEDIMENT_RISK]}


def concentration_bands(highest_mg_l: float) -> list[Band]:
    """Decades up to the run's highest value: a biocide and a mud differ by many of them."""
    top = next((power for power in range(3, -9, -1) if highest_mg_l > 10.0**power), 3)
    return _bands([10.0**power for power in range(top - len(_WATER) + 1, top + 1)], _WATER)
