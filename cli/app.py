"""The `ifcseismic` command."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from .. import __version__
from .opening import leave_to_the_system, open_with_progress
from .options import AsJson, Check, FactFlags, Lang, Model, with_fact_flags
from .running import print_json, progress_on_stderr, running

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"ifcseismic {__version__}")
        raise typer.Exit


@app.callback()
def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Seismic appraisal of existing buildings to GB 50023, straight from their IFC models."""


@app.command()
@with_fact_flags
def appraise(
    model: Model,
    *,
    facts: FactFlags,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Folder for the outputs; MODEL-appraisal by default.")
    ] = None,
    write: Annotated[
        str | None,
        typer.Option(metavar="KINDS", help="Of ifc, json, html, docx, xlsx, bcf; or all. The first three by default."),
    ] = None,
    as_json: AsJson = False,
    check: Check = False,
    lang: Lang = None,
) -> None:
    """Appraise a model, and write it back with its failing walls red."""
    with running(lang) as words:
        from ..outputs import DEFAULT_OUTPUTS, output_kinds, write_folder

        surveys = facts.surveys()
        kinds = output_kinds(write) if write is not None else () if as_json and out is None else DEFAULT_OUTPUTS
        with progress_on_stderr(words) as progress:
            opened = open_with_progress(model, progress, "..pipeline", "..appraisal.building")
            from ..pipeline import appraise_model

            result = appraise_model(opened, surveys, progress)
            progress("writing", 0, len(kinds))
            paths = write_folder(result, opened, out or Path(f"{model.stem}-appraisal"), kinds, words.lang)
        if as_json:
            from ..report.json_result import render
            from .terminal import show_warnings

            print_json(render(result, words.lang))
            show_warnings(result, words)
        else:
            from .appraisal_view import show_result

            show_result(result, paths.values(), words)
        if check and any(building.verdict != "pass" for building in result.buildings):
            raise typer.Exit(1)


@app.command()
@with_fact_flags
def measure(model: Model, *, facts: FactFlags, as_json: AsJson = False, lang: Lang = None) -> None:
    """Show what was found in a model, and what was left out and why. It needs no facts."""
    with running(lang) as words:
        surveys = facts.surveys()
        with progress_on_stderr(words) as progress:
            opened = open_with_progress(model, progress, "..pipeline", ".terminal" if as_json else ".measurement_view")
            from ..pipeline import measure_model
            from .terminal import show_warnings

            measurement = measure_model(opened, surveys, progress)
        if as_json:
            from ..report.json_result import render

            print_json(render(measurement, words.lang))
        else:
            from .measurement_view import show_measurement

            show_measurement(measurement, words)
        show_warnings(measurement, words)


@app.command()
@with_fact_flags
def survey(
    model: Model,
    *,
    facts: FactFlags,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The file to write; MODEL-survey.toml by default.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    lang: Lang = None,
) -> None:
    """Write a survey file that lists the facts which this building still lacks."""
    with running(lang) as words:
        from .survey_command import write_survey

        write_survey(model, facts, out, force, words)


@app.command()
@with_fact_flags
def batch(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER|INVENTORY",
            help="A folder tree of models, or a CSV or xlsx file with a row a building.",
            show_default=False,
            readable=False,
        ),
    ],
    *,
    facts: FactFlags,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Folder for the results.", show_default=False)],
    write: Annotated[
        str | None, typer.Option(metavar="KINDS", help="The outputs of each building, as for appraise.")
    ] = None,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Buildings at a time; one a core by default.")] = None,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Time limit for each model; 600 by default.")
    ] = None,
    memory: Annotated[
        float | None, typer.Option(metavar="GB", help="Memory limit for each model; 4 by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster that has this scheduler.")
    ] = None,
    check: Check = False,
    lang: Lang = None,
) -> None:
    """Appraise a whole building stock. Facts are defaults that a row overrides. Run it again to resume."""
    with running(lang) as words:
        from ..batch.jobs import DEFAULT_MEMORY_GB, DEFAULT_TIMEOUT_S, Settings
        from ..batch.run import Batch
        from ..outputs import DEFAULT_OUTPUTS, output_kinds
        from .batch_command import run_and_show

        settings = Settings(
            kinds=DEFAULT_OUTPUTS if write is None else output_kinds(write),
            lang=words.lang,
            timeout_s=DEFAULT_TIMEOUT_S if timeout is None else timeout,
            memory_gb=DEFAULT_MEMORY_GB if memory is None else memory,
        )
        defaults = tuple(facts.surveys())
        asked = Batch(source=source, out=out, defaults=defaults, settings=settings, jobs=jobs, scheduler=scheduler)
        outcomes = {row.outcome for row in run_and_show(asked, words).rows}
        if "error" in outcomes or (check and not outcomes <= {"pass", "provisional_pass"}):
            raise typer.Exit(1)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page cannot show every name
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are tiny; starting threads costs more
    # A model is millions of small objects and hardly a cycle: collecting often only costs time.
    gc.set_threshold(200_000, 50, 100)
    atexit.register(leave_to_the_system)
    app(prog_name="ifcseismic")
