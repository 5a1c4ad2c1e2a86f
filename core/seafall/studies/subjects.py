"""Studies as things to export."""

from typing import TYPE_CHECKING

from seafall.results.exporting import input_listings, receptor_listings
from seafall.results.exporting import listings as of_runs
from seafall.results.exporting.listings import Listing
from seafall.results.finished import Finished
from seafall.results.resolved import resolved_document
from seafall.results.subject import Subject, run_subject
from seafall.results.transect.result import TransectResult
from seafall.results.transect.subject import transect_subject
from seafall.studies import listings
from seafall.studies.comparison import Comparison
from seafall.studies.probabilities import ensemble_atlas

if TYPE_CHECKING:
    from seafall.results.report.document import Document


def ensemble_subject(ensemble: Finished) -> Subject:
    summary = ensemble.summary

    def report() -> "Document":
        from seafall.studies.ensemble_report import ensemble_report

        return ensemble_report(ensemble)

    def tables() -> list[Listing]:
        own = listings.spread, of_runs.warnings, listings.months, listings.members, of_runs.contributions
        at_receptors = receptor_listings.receptor_places, listings.receptor_chances, listings.receptor_spread
        inputs = input_listings.all_inputs(ensemble.scenario, summary)
        return [*(table(summary) for table in (*own, *at_receptors)), *inputs, of_runs.provenance(summary)]

    scenario = resolved_document(ensemble.scenario)
    return Subject(report, tables, lambda: ensemble_atlas(ensemble), ensemble.fields, scenario)


def comparison_subject(comparison: Comparison) -> Subject:
    def report() -> "Document":
        from seafall.studies.comparison_report import comparison_report

        return comparison_report(comparison)

    def tables() -> list[Listing]:
        first = listings.compared_runs, listings.differences, listings.compared_figures, of_runs.warnings
        return [t(comparison.summary) for t in (*first, listings.compared_contributions, listings.compared_receptors)]

    return Subject(report, tables, comparison.atlas)


def sensitivity_subject(study: Finished) -> Subject:
    summary = study.summary

    def report() -> "Document":
        from seafall.studies.sensitivity_report import sensitivity_report

        return sensitivity_report(study)

    def tables() -> list[Listing]:
        own = listings.pnec_effects, of_runs.key_figures, of_runs.warnings
        cuts = [listings.cuts(summary, key) for key in ("contents", "discharges")]
        inputs = input_listings.all_inputs(study.scenario, summary)
        return [*cuts, *(table(summary) for table in own), *inputs, of_runs.provenance(summary)]

    return Subject(report, tables, scenario=resolved_document(study.scenario))


def subject_of(result: Finished | Comparison | TransectResult) -> Subject:
    if isinstance(result, TransectResult):
        return transect_subject(result)
    if isinstance(result, Comparison):
        return comparison_subject(result)
    return {"run": run_subject, "ensemble": ensemble_subject, "sensitivity": sensitivity_subject}[result.kind](result)
