"""Studies as a page shows them."""

import json
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from seafall.errors import NoSuchViewError
from seafall.results.exporting import listings as of_runs
from seafall.results.exporting.listings import COMPARTMENTS, Listing
from seafall.results.finished import Finished, Json
from seafall.results.transect import figures as transect_figures
from seafall.results.transect import listings as of_transects
from seafall.results.transect.result import TransectResult
from seafall.results.views.layers import Band
from seafall.results.views.maps import Place
from seafall.studies import figures, listings
from seafall.studies.comparison import DIFFERENCES, Comparison, difference_name
from seafall.studies.headlines import best_months
from seafall.studies.probabilities import ensemble_atlas

SMALLEST_VIEW_CELLS = 4


@dataclass(frozen=True)
class StudyFigure:
    title: str
    figure: dict[str, Any]


@dataclass(frozen=True)
class StudyView:
    """`lead` are the tables that give the answer, and `maps` holds each map's title by its name."""

    sentences: list[str]
    lead: list[Listing]
    figures: list[StudyFigure]
    maps: dict[str, str]
    tables: list[Listing]
    warnings: list[str]


@dataclass(frozen=True)
class StudyMap:
    """`shapes` is GeoJSON with a feature for each band that has cells. `bounds` is west, south, east, north."""

    unit: str
    bands: list[Band]
    bounds: list[float]
    well: Place
    receptors: list[Place]
    shapes: dict[str, Any]


def view_of(study: Finished | Comparison | TransectResult) -> StudyView:
    summary = study.summary
    if isinstance(study, TransectResult):
        return _transect(study)
    if isinstance(study, Comparison):
        return _comparison(study)
    if study.kind == "run":
        raise NoSuchViewError("A single run is no study. Name runs to compare it with.")
    parts = [part for part in COMPARTMENTS if any(each[part]["max_eif"] for each in summary.get("members", [summary]))]
    return _ensemble(study, parts) if study.kind == "ensemble" else _sensitivity(summary, parts)


def _view(summary: Json, lead: list[Listing], drawn: Json, maps: dict[str, str], tables: list[Listing]) -> StudyView:
    sentences = best_months(summary) if "by_start_month" in summary else []
    shown = [StudyFigure(title, figure.to_dict()) for title, figure in drawn.items()]
    lead, tables = ([table for table in each if table.rows] for each in (lead, tables))
    return StudyView(sentences, lead, shown, maps, tables, summary["warnings"])


def _ensemble(ensemble: Finished, parts: list[str]) -> StudyView:
    summary, looks = ensemble.summary, listings.shared_looks([ensemble.summary])
    drawn = {f"{COMPARTMENTS[p]} EIF of each start": figures.by_start(summary, p) for p in parts}
    if len(summary["by_start_month"]) > 1:
        drawn |= {f"{COMPARTMENTS[p]} EIF by start month": figures.by_month(summary, p) for p in parts}
    for part in parts:
        drawn[f"{COMPARTMENTS[part]} risk by cause"] = figures.pies(
            {"All starts": summary[part]["contributions_percent"]}, looks
        )
    maps = {name: each.title for name, each in ensemble_atlas(ensemble).maps.items()}
    tables = [
        t(summary) for t in (listings.months, listings.receptor_chances, listings.receptor_spread, listings.spread)
    ]
    return _view(summary, [listings.main_spread(summary)], drawn, maps, tables)


def _sensitivity(summary: Json, parts: list[str]) -> StudyView:
    keys = "contents", "discharges"
    drawn = {f"{COMPARTMENTS[p]} EIF by {key}": figures.eif_that_goes(summary, key, p) for key in keys for p in parts}
    tables = [*(listings.cuts(summary, key) for key in keys), of_runs.key_figures(summary)]
    return _view(summary, [listings.pnec_effects(summary)], drawn, {}, tables)


def _transect(result: TransectResult) -> StudyView:
    summary = result.summary
    tables = of_transects.while_drilling, of_transects.highest, of_transects.reach, of_transects.upper_plume
    lead, drawn = [of_transects.recovery(summary)], transect_figures.all_figures(summary)
    view = _view(summary, lead, drawn, {}, [table(summary) for table in tables])
    return replace(view, sentences=of_transects.sentences(summary, result.transect))


def _comparison(comparison: Comparison) -> StudyView:
    summary, runs = comparison.summary, comparison.summary["runs"]
    parts, looks = [p for p in COMPARTMENTS if any(run[p]["max_eif"] for run in runs)], listings.shared_looks(runs)
    drawn = {}
    for part in parts:
        series = {letter: run.summary[part]["series"] for letter, run in comparison.runs.items()}
        drawn[f"{COMPARTMENTS[part]} EIF over time"] = figures.through_time(series)
    for part in parts:
        percents = {run["letter"]: run[part]["contributions_percent"] for run in runs}
        drawn[f"{COMPARTMENTS[part]} risk by cause"] = figures.pies(percents, looks)
    maps = {
        difference_name(source, letter): f"{title}, {letter} less A"
        for letter in comparison.mapped
        for source, (title, *_) in DIFFERENCES.items()
    }
    lead = [listings.compared_eifs(summary), listings.differences(summary)]
    return _view(summary, lead, drawn, maps, [listings.compared_figures(summary), listings.compared_receptors(summary)])


def map_of(study: Finished | Comparison | TransectResult, name: str) -> StudyMap:
    if isinstance(study, TransectResult):
        raise NoSuchViewError("A transect is a line of plots, and has no maps.")
    atlas = (
        study.atlas() if isinstance(study, Comparison) else ensemble_atlas(study) if study.kind == "ensemble" else None
    )
    if atlas is None or name not in atlas.maps:
        raise NoSuchViewError(f"This study has no map named {name!r}.")
    grid, footprint = atlas.grid, atlas.maps[name]
    outlines = {band: grid.outline_m(cells) for band, cells in footprint.cells_by_band().items()}
    features = [
        {
            "type": "Feature",
            "properties": {"kind": "band", "label": band.label, "colour": band.colour},
            "geometry": json.loads(shapely.to_geojson(shapely.orient_polygons(grid.shape_in_degrees(outline)))),
        }
        for band, outline in outlines.items()
    ]
    view = shapely.GeometryCollection(
        [shapely.Point(0, 0).buffer(SMALLEST_VIEW_CELLS * grid.cell_m), *outlines.values()]
    )
    receptors = (study.base if isinstance(study, Comparison) else study).summary["receptors"]
    points_m = np.array([(0, 0), *((each["east_m"], each["north_m"]) for each in receptors.values())], float)
    well, *places = (
        Place(n, *at) for n, at in zip(["Well", *receptors], grid.in_degrees(points_m).tolist(), strict=True)
    )
    bounds = list(grid.shape_in_degrees(view.envelope).bounds)
    return StudyMap(
        footprint.unit, footprint.bands, bounds, well, places, {"type": "FeatureCollection", "features": features}
    )
