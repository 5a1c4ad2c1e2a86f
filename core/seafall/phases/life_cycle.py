"""Looks on during the water phase, for the life-cycle factors."""

from concurrent.futures import Future
from typing import NamedTuple

import numpy as np

from seafall.compute.threads import Threads
from seafall.frame import Floats
from seafall.lifecycle.cells import Sensitivities, affected_water
from seafall.planning.plan import Plan
from seafall.puffs.merging import merged
from seafall.puffs.painting import Blots
from seafall.puffs.puff import Puffs, shares_inside
from seafall.transport.shore import kept_off_land
from seafall.transport.tracker import Tracker


class Survey(NamedTuple):
    # By [substance, rung of the ladder, time], in the cells above that limit.
    volume_m3: Floats
    mean_mg_l: Floats
    highest_mg_l: Floats  # by [substance, time]
    highest_at_edge_mg_l: Floats  # by substance
    highest_ms_paf: Floats  # by time
    ms_paf_m3: Floats
    inside: Floats  # by [release, time], the share of its water that is in the domain


class Surveyor:
    """Does nothing in a run that has no substance to give a factor for."""

    def __init__(self, plan: Plan, threads: Threads) -> None:
        self._plan, self._threads = plan, threads
        emissions = plan.life_cycle.emissions if plan.life_cycle else []
        self._times_s = set(plan.life_cycle.times_s.tolist()) if plan.life_cycle and emissions else set()
        self._limit_mg_l = plan.life_cycle.settings.lower_limit_ug_l / 1000 if plan.life_cycle else 0.0
        names = [each.name for each in emissions]
        carriers = [carrier for release in plan.releases for carrier in release.carriers]
        self._wanted = np.array(
            [each.is_dissolved and not each.contents_kg.keys().isdisjoint(names) for each in carriers]
        )
        self._release_of = np.repeat(range(len(plan.releases)), [len(each.carriers) for each in plan.releases])
        self._columns = plan.cargo.columns(names)
        self._mg_l_per_kg = np.array([each.available for each in emissions]) * 1000 / plan.grid.cell_area_m2
        self._species = Sensitivities(
            np.array([each.mean_noec_mg_l for each in emissions]), np.array([each.beta for each in emissions])
        )
        self._moments: list[Future[tuple[Floats, ...]]] = []

    def look_on(self, tracker: Tracker) -> None:
        if tracker.time_s in self._times_s:
            self._moments.append(self._threads.submit(self._affected, tracker.puffs(self._wanted)))

    def survey(self) -> Survey | None:
        if not self._moments:
            return None
        moments = (moment.result() for moment in self._moments)
        stacked = (np.stack(each, axis=-1) for each in zip(*moments, strict=True))
        volume_m3, mass_g, highest, at_edge, (highest_ms_paf, ms_paf_m3), inside = stacked
        volume_m3, mass_g = (each[:, ::-1].cumsum(axis=1)[:, ::-1] for each in (volume_m3, mass_g))
        mean_mg_l = np.divide(mass_g, volume_m3, out=np.zeros_like(mass_g), where=volume_m3 > 0)
        return Survey(volume_m3, mean_mg_l, highest, at_edge.max(axis=1), highest_ms_paf, ms_paf_m3, inside)

    def _affected(self, puffs: Puffs) -> tuple[Floats, ...]:
        grid, bed = self._plan.grid, self._plan.sea.bed
        puffs = merged(puffs, grid)
        shares = puffs["share"] * shares_inside(puffs, grid.half_width_m)
        inside = np.bincount(self._release_of[puffs["carrier"]], shares, len(self._plan.releases)).astype(np.float64)
        puffs = kept_off_land(puffs.take(np.argsort(puffs["layer"], kind="stable")), bed)
        blots = Blots.of(puffs, self._plan.cargo.remaining_kg(puffs)[:, self._columns] * self._mg_l_per_kg, grid)
        return *affected_water(blots, puffs["layer"].copy(), self._limit_mg_l, self._species, bed, grid), inside
