"""The summaries of the other kinds of run, and of a comparison, described for the OpenAPI document."""

from typing import Any, Literal

from seafall_server.api.summary import (
    ChemicalsSummary,
    DepositFigures,
    Headed,
    OpenPart,
    Provenance,
    SedimentFigures,
    SiteSummary,
    Summary,
    WaterFigures,
)


class ReceptorFigures(OpenPart):
    thickness_mm: float
    pile_thickness_mm: float | None = None
    peak_suspended_mg_l: float
    hours_above_limit: float | None = None
    highest_risk_percent: float


class _RunFigures(OpenPart):
    water: WaterFigures
    sediment: SedimentFigures
    deposit: DepositFigures
    receptors: dict[str, ReceptorFigures]


class Percentiles(OpenPart):
    """P90 is the value that 90 % stay under. A time to recover is null if it lies beyond the run."""

    p10: float | None
    p50: float | None
    p90: float | None


class _EifSpread(OpenPart):
    max_eif: Percentiles
    max_toxic_eif: Percentiles
    max_non_toxic_eif: Percentiles
    max_weighted_eif: Percentiles


class WaterSpread(_EifSpread):
    mean_eif: Percentiles
    hours_above_zero: Percentiles


class SedimentSpread(_EifSpread):
    restitution_years: Percentiles
    restitution_with_recolonisation_years: Percentiles


class DepositSpread(OpenPart):
    max_thickness_mm: Percentiles
    max_pile_thickness_mm: Percentiles


class _Spread(OpenPart):
    water: WaterSpread
    sediment: SedimentSpread
    deposit: DepositSpread


class MonthSpread(_Spread):
    month: int
    members: int


class ReceptorChances(OpenPart):
    risk_above_5_percent: float
    thickness_above_mm: dict[str, float]
    suspended_above_limit: float | None = None


class ReceptorSpread(OpenPart):
    thickness_mm: Percentiles
    peak_suspended_mg_l: Percentiles
    highest_risk_percent: Percentiles
    probability_percent: ReceptorChances


class MemberFigures(_RunFigures):
    start: str
    hash: str


class EnsembleSummary(Headed, _Spread):
    kind: Literal["ensemble"]
    site: SiteSummary
    by_start_month: list[MonthSpread]
    receptors: dict[str, ReceptorSpread]
    members: list[MemberFigures]
    chemicals: ChemicalsSummary


class HighestEif(OpenPart):
    max_eif: float


class HighestAndMeanEif(HighestEif):
    mean_eif: float


class _BothEifs(OpenPart):
    water: HighestAndMeanEif
    sediment: HighestEif


class VariedEifs(_BothEifs):
    method: str


class VariedAmount(OpenPart):
    """A variation that cannot be run is null, and a warning says why."""

    name: str
    removed: VariedEifs | None
    halved: VariedEifs | None


class VariedPnec(OpenPart):
    name: str
    compartment: Literal["water", "sediment"]
    pnec: float
    unit: str
    standing: str
    third: VariedEifs | None
    triple: VariedEifs | None


class SensitivitySummary(Headed, _BothEifs):
    kind: Literal["sensitivity"]
    start: str
    site: SiteSummary
    contents: list[VariedAmount]
    discharges: list[VariedAmount]
    pnecs: list[VariedPnec]


class PlotSummary(OpenPart):
    """Medians over the seeds."""

    deposited_cm: float
    mud_deposited_cm: float
    recovery_days: float | None
    """From the end of drilling. Null if the run does not show it."""
    spread: dict[str, Percentiles]
    while_drilling_percent: dict[str, float | None]
    """By assemblage, against the control plot."""


class BenthosSummary(Headed):
    kind: Literal["benthos"]
    seeds: int
    plots: dict[str, PlotSummary]
    """By distance in metres."""


AnySummary = EnsembleSummary | SensitivitySummary | BenthosSummary | Summary


class ComparedRun(_RunFigures):
    letter: str
    name: str
    provenance: Provenance


class DifferingInput(OpenPart):
    key: str
    values: list[Any]
    """One for each run, and null where it lacks the key."""


class ComparisonSummary(Headed):
    kind: Literal["comparison"]
    runs: list[ComparedRun]
    """The base comes first."""
    differences: list[DifferingInput]
