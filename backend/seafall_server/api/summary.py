"""The keys of `summary.json` that the pages read, described for the generated client. The file has more."""

from typing import Literal

from pydantic import BaseModel

from seafall.scenario.materials import Category


class _OpenPart(BaseModel, extra="allow"):
    pass


class SiteSummary(_OpenPart):
    latitude: float
    longitude: float
    water_depth_m: float


class WaterSummary(_OpenPart):
    max_eif: float
    time_of_max_h: float
    mean_eif: float
    hours_above_zero: float
    contributions_percent: dict[str, float]


class SedimentSummary(_OpenPart):
    max_eif: float
    restitution_years: float | None
    restitution_with_recolonisation_years: float | None
    contributions_percent: dict[str, float]


class DepositSummary(_OpenPart):
    max_thickness_mm: float
    max_pile_thickness_mm: float
    area_above_m2: dict[str, float]
    reach_m: dict[str, float]


class PlumeSummary(_OpenPart):
    trap_depth_m: float
    dilution: float
    radius_m: float
    at_bed_percent: float
    at_surface_percent: float


class FateSummary(_OpenPart):
    released_kg: float
    water_kg: float
    seabed_kg: float
    degraded_kg: float
    evaporated_kg: float
    outside_kg: float


class ReceptorSeries(_OpenPart):
    time_days: list[float]
    risk_percent: list[float]
    burial_mm: list[float]
    grain_size_change_mm: list[float]
    oxygen_depletion_percent: list[float]


class FaunaSummary(_OpenPart):
    community: str
    lowest_late_percent: float
    recovery_days: float | None


class ReceptorSummary(_OpenPart):
    east_m: float
    north_m: float
    thickness_mm: float
    pile_thickness_mm: float | None
    thickness_class: str
    peak_suspended_mg_l: float
    hours_above_limit: float | None
    fauna: FaunaSummary | None = None
    series: ReceptorSeries


class MaterialSummary(_OpenPart):
    kind: Literal["solid", "substance"]
    pnec_water_mg_l: float | None
    pnec_sediment_mg_kg: float | None = None
    norwegian_category: Category | None
    standing: dict[str, str]
    trace: dict[str, list[str]]


class CurveSummary(_OpenPart):
    xm: float
    sm: float
    standing: str
    source: str


class StressorSummary(_OpenPart):
    pnec: float
    unit: str
    standing: str
    source: str
    risk_curve: CurveSummary


class StressorsSummary(_OpenPart):
    water: dict[str, StressorSummary]
    sediment: dict[str, StressorSummary]


class ChemicalsSummary(_OpenPart):
    materials: dict[str, MaterialSummary]
    stressors: StressorsSummary


class Factors(_OpenPart):
    factor: float
    chronic_factor: float | None
    acute_factor: float | None
    mass_based_factor: float | None


class Perspective(Factors):
    slope: float


class LifeCycleSummary(Factors):
    is_complete: bool
    perspectives: dict[str, Perspective]
    toxicity_potential: float | None
    mass_kg: float
    mean_noec_mg_l: float
    exposure_days: float
    volume_m3_years: float
    max_paf: float


class LifeCycleOverall(_OpenPart):
    lower_limit_ug_l: float
    chronic_from_days: float
    slope: float
    reference_substance: str
    max_ms_paf: float


class Summary(_OpenPart):
    name: str
    start: str
    site: SiteSummary
    water: WaterSummary
    sediment: SedimentSummary
    deposit: DepositSummary
    near_field: dict[str, PlumeSummary]
    mass_balance: dict[str, FateSummary]
    final_mass_balance: dict[str, FateSummary]
    receptors: dict[str, ReceptorSummary]
    life_cycle: dict[str, LifeCycleSummary]
    life_cycle_overall: LifeCycleOverall | None
    chemicals: ChemicalsSummary
    warnings: list[str]
    provenance: dict[str, str | int]
