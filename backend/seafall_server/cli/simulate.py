"""`seafall run`, `seafall check` and `seafall examples`."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

import seafall
from seafall_server import bundled

REFUSED = 2
ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A YAML or JSON scenario file.")]


@contextmanager
def refusals() -> Iterator[None]:
    """Turn refused input into its messages and exit status 2."""
    try:
        yield
    except seafall.InputError as error:
        typer.echo("Refused:", err=True)
        for problem in error.problems:
            typer.echo(f"  {problem}", err=True)
        raise typer.Exit(REFUSED) from None


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Shown on a terminal only. It takes a stage and how much is done."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = TextColumn("{task.description:<22}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reading the inputs", total=1)
        yield lambda stage, done: bar.update(task, description=stage, completed=done)


def check(scenario: ScenarioFile) -> None:
    """Validate a scenario, read its ocean data and say what would run."""
    with refusals():
        typer.echo(seafall.check(seafall.load_scenario(scenario)))


def run(
    scenario: ScenarioFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Folder for summary.json and fields.nc.")],
) -> None:
    """Simulate a scenario and write its results."""
    from seafall.results.folder import require_writable
    from seafall.results.headline import headline

    with refusals():
        loaded = seafall.load_scenario(scenario)
        require_writable(out)
        with progress_bar() as progress:
            result = seafall.simulate(loaded, progress)
            progress("Writing the results", 1)
            result.save(out)
    typer.echo(f"{headline(result.summary)}\nResults are in {out}")


def examples(
    to: Annotated[Path, typer.Option(metavar="DIR", help="Files that are there are kept.")] = Path("examples"),
) -> None:
    """Write the example scenarios, a chemical sheet and a REST client into a folder."""
    from seafall.results.folder import write_files

    files = {file.name: file.read_bytes() for file in sorted(bundled.EXAMPLES.iterdir()) if file.is_file()}
    with refusals():
        try:
            new = {name: content for name, content in files.items() if not os.path.lexists(to / name)}
            write_files(to, new)
        except OSError as error:
            raise seafall.InputError.at("--to", f"cannot write in {to}: {error.strerror}") from None
    for name in files:
        typer.echo(f"Wrote {to / name}" if name in new else f"Kept {to / name}, which was there")
