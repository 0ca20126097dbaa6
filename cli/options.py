"""The options that several commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ..appraisal.survey import Survey

Model = Annotated[
    Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.", show_default=False, readable=False)
]
Lang = Annotated[
    str | None, typer.Option(metavar="zh|en", help="Language; the system's by default.", show_default=False)
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result alone, as JSON, on standard output.")]
Check = Annotated[bool, typer.Option("--check", help="Exit with status 1 unless every building passes.")]

# Flag, placeholder and help. All are taken as text: the survey's own parsers read them, as they do a file's.
FACT_FLAGS = (
    ("survey", "FILE.toml", "A survey file; flags override it."),
    ("intensity", "6..9", "Fortification intensity."),
    ("pga", "G", "Design acceleration, for 0.15 and 0.30."),
    ("year", "YEAR", "Year built, which sets the class."),
    ("class", "A|B|C", "Appraisal class."),
    ("category", "甲|乙|丙|丁", "Or special, key, standard, moderate."),
    ("mortar", "M2.5", "Mortar grade or MPa. Unknown: every grade is tried."),
    ("concrete", "C20", "Concrete grade."),
    ("floor", "TYPE", "cast, precast, timber or brick-arch."),
    ("bearing", "WALLS", "both, transverse or longitudinal."),
    ("gravity", "KN_PER_M2", "Gravity load; else estimated."),
    ("site-class", "I..IV", "Site class."),
    ("group", "1..3", "Design earthquake group."),
    (
        "structure",
        "TYPE",
        "masonry, frame, frame-wall, shear-wall, bottom-frame or inner-frame; else told from the model.",
    ),
    ("standard", "NAME", "gb50023 (default), gb55021 or heritage."),
)


@dataclass(frozen=True, slots=True)
class FactFlags:
    """The FACTS of a command line, as typed."""

    values: dict[str, str]
    survey_path: str | None

    def surveys(self) -> list[Survey]:
        """The flags, then the survey file."""
        if not self.values and self.survey_path is None:
            return []
        from ..appraisal.survey import survey_from
        from ..survey_file import read_survey

        return [
            survey_from(self.values, "flag"),
            *([] if self.survey_path is None else [read_survey(self.survey_path)]),
        ]


def with_fact_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the FACTS options, and hands them to it as its `facts` argument."""
    own = [p for p in inspect.signature(command, eval_str=True).parameters.values() if p.name != "facts"]
    flags = {f"fact_{flag.replace('-', '_')}": (flag, placeholder, text) for flag, placeholder, text in FACT_FLAGS}
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[
                str | None,
                typer.Option(f"--{flag}", metavar=placeholder, help=text, rich_help_panel="Facts", show_default=False),
            ],
        )
        for name, (flag, placeholder, text) in flags.items()
    ]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        values = {flag: value for name, (flag, _, _) in flags.items() if (value := arguments.pop(name)) is not None}
        survey_path = values.pop("survey", None)
        command(facts=FactFlags(values, survey_path), **arguments)

    run.__signature__ = inspect.Signature([*own, *added])  # pyright: ignore[reportAttributeAccessIssue]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
    return run
