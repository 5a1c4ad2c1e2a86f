"""The content of `summary.json`."""

from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import numpy as np

from seafall.benthos.community_parameters import ASSEMBLAGES
from seafall.benthos.receptors import Fauna
from seafall.chemicals.metals import METAL_DATA
from seafall.frame import Floats
from seafall.nearfield import plume
from seafall.nearfield.history import PlumeHistory
from seafall.phases.life_cycle import Survey
from seafall.phases.seabed import SeabedPhase
from seafall.phases.water import WaterPhase
from seafall.planning.plan import Plan
from seafall.planning.receptors import Place, community_at
from seafall.puffs.puff import shares_inside
from seafall.results.balance import mass_balances
from seafall.results.cautions import cautions
from seafall.results.life_cycle.summary import life_cycle_of
from seafall.results.rounding import listed, short
from seafall.risk.curves import NON_TOXIC, TOXIC, EifSeries
from seafall.risk.sediment import LEVELS, RISK_PERCENT, SedimentRisk
from seafall.seabed.tracers import BURIAL_MM, GRAIN_CHANGE_MM, OXYGEN_PERCENT, TOXICANTS

FORMAT = 1
THICKNESSES_MM = ("0.1", "1", "3", "6.5", "10")
PATH_POINTS = 40
Json = dict[str, Any]


def summary_of(
    plan: Plan,
    plumes: Sequence[PlumeHistory],
    water: WaterPhase,
    seabed: SeabedPhase,
    fauna: Fauna | None,
    survey: Survey | None,
) -> Json:
    scenario = plan.scenario
    balance, final_balance = mass_balances(plan, water, seabed)
    life_cycle, its_cautions = life_cycle_of(plan, survey, balance, water.has_left_ocean_data)
    site = {"latitude": scenario.site.latitude, "longitude": scenario.site.longitude}
    return {
        "format": FORMAT,
        "name": scenario.name,
        "start": scenario.start.isoformat().replace("+00:00", "Z"),
        "site": site | {"water_depth_m": short(plan.water_depth_m)},
        "water": _water(water.risk.series),
        "sediment": _sediment(seabed.risk),
        "deposit": _deposit(plan, water, seabed),
        "near_field": _near_field(plan, plumes) if scenario.model.near_field else {},
        "mass_balance": balance,
        "final_mass_balance": final_balance,
        "receptors": _receptors(plan, water, seabed, fauna) if fauna else {},
        **life_cycle,
        "chemicals": plan.chemicals.summary,
        "warnings": [*cautions(plan, plumes, water, seabed, balance), *its_cautions, *plan.warnings],
        "provenance": {"version": version("seafall"), "seed": scenario.model.seed, "hash": plan.input_hash},
    }


def _percentages(series: EifSeries, parts: Floats) -> dict[str, float]:
    if not parts.any():
        return {}
    return dict(zip((stressor.name for stressor in series.stressors), listed(100 * parts / parts.sum()), strict=True))


def _eif(series: EifSeries, time_key: str) -> Json:
    by_stressor = {s.name: listed(part) for s, part in zip(series.stressors, series.by_stressor.T, strict=True)}
    return {
        "max_eif": short(series.eif.max()),
        "max_toxic_eif": short(series.counts[:, TOXIC].max()),
        "max_non_toxic_eif": short(series.counts[:, NON_TOXIC].max()),
        "max_weighted_eif": short(series.weighted.max()),
        "contributions_percent": _percentages(series, series.by_stressor[series.peak]),
        "series": {
            time_key: series.times.round(6).tolist(),
            "eif": listed(series.eif),
            "eif_by_stressor": by_stressor,
        },
    }


def hours_of(times_h: Floats) -> Floats:
    """Each output stands for the time that is nearer to it than to its neighbours."""
    return np.diff(np.concatenate([times_h[:1], (times_h[1:] + times_h[:-1]) / 2, times_h[-1:]]))


def _water(series: EifSeries) -> Json:
    hours = hours_of(series.times)
    return {
        "time_of_max_h": round(float(series.times[series.peak]), 6),
        "mean_eif": short(np.average(series.eif, weights=hours)),
        "mean_weighted_eif": short(np.average(series.weighted, weights=hours)),
        "hours_above_zero": short(hours[series.eif > 0].sum()),
        "mean_contributions_percent": _percentages(series, (series.by_stressor * hours[:, None]).sum(axis=0)),
    } | _eif(series, "time_h")


def _sediment(risk: SedimentRisk) -> Json:
    restitution, recolonised = (
        None if years is None else short(years) for years in (risk.restitution_years, risk.recolonised_years)
    )
    return {
        "time_of_max_days": round(float(risk.series.times[risk.series.peak]), 6),
        "restitution_years": restitution,
        "restitution_with_recolonisation_years": recolonised,
    } | _eif(risk.series, "time_days")


def _deposit(plan: Plan, water: WaterPhase, seabed: SeabedPhase) -> Json:
    """Each cell counts at its thickest, and reach is to the furthest cell's centre."""
    thickness_mm, distance_m = np.zeros(0, np.float32), np.zeros(0)
    if seabed.deposit:
        rows, columns, thickness_mm = seabed.deposit.greatest_mm
        distance_m = np.hypot(plan.grid.centres_m(rows), plan.grid.centres_m(columns))
    solids_kg = np.array([carrier.solids_kg for release in plan.releases for carrier in release.carriers])
    landed = water.on_bed
    landed_kg = landed["share"] * solids_kg[landed["carrier"]] * shares_inside(landed, plan.grid.half_width_m)
    centroid_m = [np.average(landed[axis], weights=landed_kg) for axis in ("east_m", "north_m") if landed_kg.any()]
    above = {key: thickness_mm > float(key) for key in THICKNESSES_MM}
    return {
        "max_thickness_mm": short(thickness_mm.max(initial=0)),
        "max_pile_thickness_mm": short(max((pile.thickness_mm.max() for pile in seabed.piles), default=0)),
        "centroid_east_m": short(centroid_m[0]) if centroid_m else None,
        "centroid_north_m": short(centroid_m[1]) if centroid_m else None,
        "area_above_m2": {key: int(cells.sum()) * plan.grid.cell_area_m2 for key, cells in above.items()},
        "reach_m": {key: short(distance_m[cells].max(initial=0)) for key, cells in above.items()},
    }


def _near_field(plan: Plan, plumes: Sequence[PlumeHistory]) -> Json:
    return {
        release.name: {
            "trap_depth_m": short(history.ends[:, plume.DEPTH_M].mean()),
            "dilution": short(history.dilutions.mean()),
            "radius_m": short(history.ends[:, plume.RADIUS_M].mean()),
            "at_bed_percent": short(100 * np.mean(history.endings % plume.AGAINST_BUOYANCY == plume.AT_BED)),
            "at_surface_percent": short(100 * np.mean(history.endings % plume.AGAINST_BUOYANCY == plume.AT_SURFACE)),
            "path": _path(history.path),
        }
        for release, history in zip(plan.releases, plumes, strict=True)
    }


def _path(steps: Floats) -> Json:
    """The plume halfway through its discharge, at even intervals along it."""
    distance_m = np.hypot(*(steps[:, axis] - steps[0, axis] for axis in (plume.EAST_M, plume.NORTH_M)))
    along_m = np.append(0, np.hypot(np.diff(distance_m), np.diff(steps[:, plume.DEPTH_M])).cumsum())
    columns = {"distance_m": distance_m, "depth_m": steps[:, plume.DEPTH_M], "radius_m": steps[:, plume.RADIUS_M]}
    points_m = np.linspace(0, along_m[-1], PATH_POINTS)
    return {key: listed(np.interp(points_m, along_m, values).round(3)) for key, values in columns.items()}


def _thicknesses(place: Place, plan: Plan, seabed: SeabedPhase) -> Json:
    """In the receptor's worst cell at its thickest, and on the piles' grids if it lies on one."""
    standard_mm, side = 0.0, plan.grid.cells_a_side
    if seabed.deposit:
        rows, columns, thickness_mm = seabed.deposit.greatest_mm
        standard_mm = short(thickness_mm[np.isin(rows * side + columns, place.cells @ (side, 1))].max(initial=0))
    piles = sorted(
        seabed.piles, key=lambda pile: max(abs(pile.east_m - place.east_m), abs(pile.north_m - place.north_m))
    )
    if place.polygon_m is None:
        found_mm = [pile.thickness_at(place.east_m, place.north_m) for pile in piles[:1]]
    else:
        found_mm = [pile.thickest_within(place.polygon_m) for pile in piles]
    fine_mm = max((short(mm) for mm in found_mm if mm is not None), default=None)
    thickness_class = _class_of(max(standard_mm, fine_mm or 0), plan.scenario.thickness_classes_mm)
    return {"thickness_mm": standard_mm, "pile_thickness_mm": fine_mm, "thickness_class": thickness_class}


def _class_of(thickness_mm: float, limits_mm: list[float]) -> str:
    passed = sum(thickness_mm > limit_mm for limit_mm in limits_mm)
    if passed in (0, len(limits_mm)):
        return f"over {limits_mm[-1]:g} mm" if passed else f"up to {limits_mm[0]:g} mm"
    return f"{limits_mm[passed - 1]:g} to {limits_mm[passed]:g} mm"


def _suspended(place: Place, times_h: Floats, solids_mg_l: Floats) -> Json:
    limit_mg_l = place.receptor.suspended_limit_mg_l
    return {
        "peak_suspended_mg_l": short(solids_mg_l.max()),
        "suspended_limit_mg_l": limit_mg_l,
        "hours_above_limit": limit_mg_l and short(hours_of(times_h)[solids_mg_l > limit_mg_l].sum()),
        "water_series": {"time_h": times_h.round(6).tolist(), "suspended_mg_l": listed(solids_mg_l.round(6))},
    }


def _fauna(plan: Plan, fauna: Fauna, index: int) -> Json:
    days = fauna.recovery_days[index]
    return {
        "community": community_at(plan.scenario.site, plan.water_depth_m),
        "lowest_late_percent": short(fauna.lowest_late_percent[index]),
        "recovery_days": short(days) if np.isfinite(days) else None,
    }


def _receptors(plan: Plan, water: WaterPhase, seabed: SeabedPhase, fauna: Fauna) -> Json:
    risk = seabed.risk
    toxicants = [stressor.name for stressor in risk.series.stressors[TOXICANTS:]]
    return {
        place.receptor.name: {
            "kind": place.receptor.kind,
            "east_m": short(place.east_m),
            "north_m": short(place.north_m),
            "polygon_m": None if place.polygon_m is None else place.polygon_m.round(2).tolist(),
            **_thicknesses(place, plan, seabed),
            **_suspended(place, water.risk.series.times, solids_mg_l),
            "max_metals_with_background_mg_kg": {
                metal: short(METAL_DATA[metal].background_mg_kg.value + levels.max())
                for metal, levels in zip(toxicants, rows[LEVELS + TOXICANTS :], strict=True)
                if metal in plan.inventory.metals
            },
            "fauna": _fauna(plan, fauna, index),
            "series": {
                "time_days": risk.series.times.round(6).tolist(),
                "burial_mm": listed(rows[LEVELS + BURIAL_MM]),
                "grain_size_change_mm": listed(rows[LEVELS + GRAIN_CHANGE_MM]),
                "oxygen_depletion_percent": listed(rows[LEVELS + OXYGEN_PERCENT].round(4)),
                "risk_percent": listed(rows[RISK_PERCENT]),
                **{
                    f"{name}_percent": listed(percent.round(2))
                    for name, percent in zip(ASSEMBLAGES, fauna.capacity_percent[..., index].T, strict=True)
                },
                "concentration_mg_kg": dict(zip(toxicants, map(listed, rows[LEVELS + TOXICANTS :]), strict=True)),
            },
        }
        for index, (place, rows, solids_mg_l) in enumerate(
            zip(plan.receptors, risk.receptors.T, water.suspended_mg_l.T, strict=True)
        )
    }
