"""The command line on scenarios whose answers were worked out by other methods."""

import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from scenarios import ROOT, document, shared_file
from seafall_server.cli import app

CASES = """
    steady-plume tidal-plume settling-sand seabed-column dense-plume oily-cuttings barents-sea reference-well
    lofoten-roms current-meter produced-water life-cycle chemicals refused
"""


@pytest.mark.parametrize("name", CASES.split())
def test_an_acceptance_case_holds(name):
    done = subprocess.run(
        [sys.executable, shared_file("acceptance/check"), name], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def seafall(tmp_path, command, scenario, *arguments):
    (tmp_path / "well.json").write_text(json.dumps(scenario))
    return CliRunner().invoke(app, [command, str(tmp_path / "well.json"), *map(str, arguments)])


def test_run_prints_the_answer_and_keeps_names_as_text(tmp_path):
    done = seafall(tmp_path, "run", document(name="[bold]Well[/x]"), "--out", tmp_path / "out")
    assert done.exit_code == 0
    assert "[bold]Well[/x]\n  Water EIF     0\n  Sediment EIF" in done.stdout


def test_a_refusal_leaves_an_earlier_result_alone(tmp_path):
    (tmp_path / "summary.json").write_text("earlier")
    done = seafall(tmp_path, "run", document({"Sand": 500}), "--out", tmp_path)
    assert (done.exit_code, (tmp_path / "summary.json").read_text()) == (2, "earlier")


def test_a_file_in_the_way_of_the_results_is_refused(tmp_path):
    done = seafall(tmp_path, "run", document(), "--out", tmp_path / "well.json" / "out")
    assert done.exit_code == 2
    assert "--out: cannot write results in" in done.stderr


def test_check_describes_or_refuses(tmp_path):
    assert "1001 by 1001 cells" in seafall(tmp_path, "check", document()).stdout
    assert seafall(tmp_path, "check", document({"Gravel": 1})).exit_code == 2
