"""What `measure` shows."""

from __future__ import annotations

from collections import Counter

from rich.console import Console

from ..geometry.measurements import Building, Measurement, Storey
from ..report.language import Words
from ..report.sentences import note_text
from .running import printable
from .terminal import console, show_list, table


def show_measurement(measurement: Measurement, words: Words) -> None:
    screen = console()
    for building in measurement.buildings:
        screen.print(printable(building.name), style="bold")
        size = {name: getattr(building, name) for name in ("structure", "height_m", "length_m", "width_m")}
        screen.print(words("cli.measured", storeys=building.storey_count, **size))
        titles = ("base", "height", "floor_area", "across", "along", "spacing", "walls", "columns")
        grid = table([words("cli.storey")], (words(f"cli.{title}") for title in titles))
        for storey in reversed(building.storeys):
            areas = (storey.floor_area_m2, storey.transverse.net_wall_area_m2, storey.longitudinal.net_wall_area_m2)
            figures = (storey.base_z_m, storey.height_m, *areas, storey.transverse.max_spacing_m)
            counts = (sum(wall.reason is None for wall in storey.walls), len(storey.columns))
            grid.add_row(storey_label(storey, words), *(f"{figure:.2f}" for figure in figures), *map(str, counts))
        screen.print(grid)
        _show_walls(screen, building, words)
        show_list(screen, words("cli.evidence"), (note_text(note, words) for note in building.structure_evidence))


def storey_label(storey: Storey, words: Words) -> str:
    kind = "" if storey.kind == "storey" else f" ({words(f'term.kind_{storey.kind}')})"
    return printable(storey.name) + kind


def _show_walls(screen: Console, building: Building, words: Words) -> None:
    reasons: dict[str, str | None] = {}
    for wall in (wall for storey in building.storeys for wall in storey.walls):
        if reasons.setdefault(wall.global_id, wall.reason) and wall.reason is None:
            reasons[wall.global_id] = None
    counts = Counter(reasons.values())
    title = words("cli.accounted", total=len(reasons), counted=counts[None], left=len(reasons) - counts[None])
    left_out = [f"{count} × {words(f'reason.{reason}')}" for reason, count in counts.most_common() if reason]
    show_list(screen, title, left_out) if left_out else screen.print(title, style="bold")
