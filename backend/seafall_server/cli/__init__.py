"""The `seafall` command. Each command imports what it needs when called, so that help is quick."""

import typer

from seafall_server.cli import benthos, chemicals, sections, serve, simulate, studies, upkeep, user

app = typer.Typer(
    help="Environmental risk of a well's discharges to sea.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(simulate.run)
app.command()(simulate.check)
app.command()(simulate.examples)
app.command()(studies.ensemble)
app.command()(studies.compare)
app.command()(studies.sensitivity)
app.command()(studies.export)
app.command()(benthos.benthos)
app.command()(chemicals.chemicals)
app.command()(sections.sections)
app.command()(chemicals.template)
app.command()(serve.serve)
app.command()(upkeep.migrate)
app.command()(upkeep.backup)
app.command()(upkeep.restore)
app.add_typer(user.app, name="user")
