"""What `appraise` shows: the verdict, the storeys, what failed, what was assumed, and where the files went."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..appraisal.result import AppraisedBuilding, Check, Result
from ..geometry.measurements import AXES
from ..report.language import Words, index_text
from ..report.sentences import (
    assumed_text,
    basis_text,
    comparison_text,
    note_text,
    place_text,
    verdict_title,
    weakest_text,
)
from .measurement_view import storey_label
from .running import printable
from .terminal import console, show_list, show_warnings, table

_STYLES = {"pass": "blue", "fail": "red", "partial": "yellow", "undetermined": "yellow"}


def show_result(result: Result, paths: Iterable[Path], words: Words) -> None:
    screen = console()
    for building in result.buildings:
        _show_building(screen, building, words)
        screen.print()
    show_warnings(result, words)
    if paths := list(paths):
        screen.print(words("cli.written"), style="bold")
        for path in paths:
            screen.print(f"  {printable(path)}", soft_wrap=True)
    screen.print(words("term.notice"), style="dim")


def _verdict(verdict: str, provisional: bool, words: Words) -> Text:
    return Text(verdict_title(verdict, provisional, words).upper(), style=f"bold {_STYLES.get(verdict, '')}")


def _show_building(screen: Console, building: AppraisedBuilding, words: Words) -> None:
    screen.print(Text.assemble(_verdict(building.verdict, building.provisional, words), "  ", printable(building.name)))
    screen.print(basis_text(building, words))
    screen.print(printable(note_text(building.reason, words)))
    if building.governing:
        screen.print(words("cli.weakest") + printable(weakest_text(building, building.governing, words)))
    if after := building.strengthened:
        screen.print(
            Text.assemble(
                words("cli.strengthened"),
                _verdict(after.verdict, after.provisional, words),
                "  ",
                note_text(after.reason, words),
            )
        )
    screen.print(_storey_table(building, words))
    if building.mortar_trials:
        trials = words.listed(f"{trial.mortar} {index_text(trial.index, 2)}" for trial in building.mortar_trials)
        screen.print(words("cli.mortar_trials", trials=trials, shown=building.mortar_shown))
    walls = {wall.global_id for storey in building.storeys for wall in storey.walls if wall.status == "fail"}
    columns = {column.global_id for storey in building.storeys for column in storey.columns if column.status == "fail"}
    if counts := [
        words(f"cli.failing_{kind}", count=len(names))
        for kind, names in (("walls", walls), ("columns", columns))
        if names
    ]:
        screen.print(" ".join(counts))
    show_list(screen, words("cli.failed_checks"), _failed_checks(building, words))
    show_list(screen, words("cli.assumed"), (assumed_text(building, name, words) for name in building.assumed))
    if waiting := {check.rule for check in building.checks if check.status == "needs_survey"}:
        screen.print(words("cli.open_checks", count=len(waiting)), style="yellow")


def _storey_table(building: AppraisedBuilding, words: Words) -> Table:
    after = (
        {(d.storey, d.direction): d.index_after for d in building.strengthened.directions}
        if building.strengthened
        else {}
    )
    rows = [(storey, axis, storey.direction(axis)) for storey in reversed(building.storeys) for axis in AXES]
    framed = any(found.frame for _, _, found in rows) and not any(found.xi0 for _, _, found in rows)
    columns: dict[str, list[str]] = {}
    if framed:
        columns["V_y kN"] = [f"{found.frame.capacity_kn:.0f}" if found.frame else "–" for _, _, found in rows]
        columns["V_e kN"] = [f"{found.frame.elastic_shear_kn:.0f}" if found.frame else "–" for _, _, found in rows]
    else:
        columns[words("cli.net_area")] = [f"{found.net_wall_area_m2:.2f}" for _, _, found in rows]
        columns["β"] = [index_text(found.beta) for _, _, found in rows]
    columns["ψ1"] = [index_text(found.psi1, 2) for _, _, found in rows]
    columns["ψ2"] = [index_text(found.psi2, 2) for _, _, found in rows]
    columns[words("cli.index")] = [index_text(found.index) for _, _, found in rows]
    columns[words("cli.after")] = [index_text(after.get((storey.number, axis))) for storey, axis, _ in rows]
    missing = [found.missing_wall_area_m2 for _, _, found in rows]
    columns[words("cli.missing")] = [f"{area:.2f}" if area else "" for area in missing]
    columns = {title: cells for title, cells in columns.items() if set(cells) - {"", "–"}}

    grid = table([words("cli.storey"), words("cli.direction")], columns)
    grid.add_column()
    weakest = building.governing and (building.governing.storey, building.governing.direction)
    for row, (storey, axis, found) in enumerate(rows):
        mark = f" {words('cli.weakest_mark')}" if (storey.number, axis) == weakest else ""
        style = _STYLES.get(found.status, "dim") + " bold" * bool(mark)
        label = storey_label(storey, words) if axis == AXES[0] else ""
        cells = [cells[row] for cells in columns.values()]
        grid.add_row(label, words(f"term.{axis}"), *cells, Text(words(f"status.{found.status}") + mark, style=style))
    return grid


def _failed_checks(building: AppraisedBuilding, words: Words) -> Iterator[str]:
    """One line a rule, leaving out the indices, which the table shows."""
    by_rule: dict[str, list[Check]] = defaultdict(list)
    for check in building.checks:
        if check.status == "fail" and check.effect not in ("index", "beside"):
            by_rule[check.rule].append(check)
    for checks in sorted(by_rule.values(), key=lambda checks: all(check.effect != "outright" for check in checks)):
        worst = max(checks, key=lambda c: (c.effect == "outright", abs((c.provided or 0) - (c.required or 0))))
        detail = comparison_text(worst)
        if len(checks) > 1 and detail:
            detail = words("cli.places", count=len(checks), comparison=detail)
        places = words.listed(dict.fromkeys(place_text(building, c.storey, None, None, words) for c in checks))
        parts = (places if len(checks) == 1 or not detail else "", detail, words(f"effect.{worst.effect}"))
        yield f"{worst.clause} {words(f'rule.{worst.rule}')}: {'; '.join(filter(None, parts))}"
