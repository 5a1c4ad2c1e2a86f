from typer.testing import CliRunner

from scenarios import ROOT
from seafall_server.cli import app


def examples(folder):
    return CliRunner().invoke(app, ["examples", "--to", str(folder)])


def test_the_examples_are_written_and_an_edited_one_is_kept(tmp_path):
    (tmp_path / "campaign.yaml").write_text("edited")
    done = examples(tmp_path)
    assert (done.exit_code, (tmp_path / "campaign.yaml").read_text()) == (0, "edited")
    assert "campaign.yaml, which was there" in done.stdout
    for name in ("exploration-well.yaml", "chemicals.csv", "rest_client.py"):
        assert (tmp_path / name).read_bytes() == (ROOT / "examples" / name).read_bytes()


def test_a_file_in_the_way_of_the_examples_is_refused(tmp_path):
    (tmp_path / "taken").touch()
    done = examples(tmp_path / "taken")
    assert done.exit_code == 2
    assert "--to: cannot write in" in done.stderr
