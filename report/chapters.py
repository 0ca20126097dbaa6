"""The order of a report, and which columns each of its tables has."""

from __future__ import annotations

from collections.abc import Iterator

from ..appraisal.result import AppraisedBuilding, Result
from ..geometry.measurements import AXES
from .blocks import Banner, Block, Figure, Heading, Listing, Paragraph, table
from .building_records import BuildingRecords
from .index_chart import draw_index_chart
from .language import Words
from .members import marked_members, statuses_drawn
from .plan import draw_plan
from .records import Record, StoreyRecords
from .sentences import note_text, verdict_title, weakest_text
from .summary import summary

MOST_LINES_SHOWN = 60  # of a storey; more are listed with its elements

_STOREYS = "storey number base height floor_area gravity weight storey_shear ageing index clause status"
_RESULTS = "storey direction net_area spacing beta psi1 psi2 beta_c ratio index missing_area clause status"
_STRENGTHENED = "storey direction index_before psi1 psi2 index_after status_after"
_MASONRY = "direction net_area effective_area floor_area xi0 intensity_factor beta psi1 psi2 beta_c working factors"
_CONCRETE = (
    "direction columns_capacity infill_capacity walls_capacity capacity period alpha elastic_shear yield "
    "frame_psi1 frame_psi2 frame_index frame_working"
)
_LINES = "direction line position net_area tributary_area beta psi1 psi2 torsion beta_c shear index status working"
_PIERS = "mark direction line walls x y length thickness clear_height aspect share net_area index_status"
_PIER_SHEAR = (
    "mark line length thickness aspect net_area axial stress zeta_n demand capacity ratio index_status working"
)
_WALLS = "mark global_id name role line thickness net_area capacity index status reason"
_COLUMNS = (
    "mark global_id role section axial axial_ratio across_capacity along_capacity index status "
    "across_working along_working reason"
)
_CHECKS = {
    "fail": "clause check place comparison effect status working",
    "needs_survey": "clause check place comparison key status working",
    "pass": "clause check place comparison status working",
    "not_applicable": "clause check place status",
}


def report_title(result: Result, words: Words) -> str:
    return (
        building_name(result.buildings[0], words)
        if len(result.buildings) == 1
        else result.file or words("report.buildings")
    )


def provenance(result: Result, words: Words) -> str:
    """A model that was appraised in memory has no file."""
    return words("report.made_from" if result.file else "report.made_by", file=result.file, program=result.program)


def building_name(building: AppraisedBuilding, words: Words) -> str:
    return building.name.strip() or words("report.unnamed")


def report_blocks(result: Result, words: Words, on_screen: bool) -> Iterator[Block]:
    """`on_screen`, a plan may grow wider than the page and has its layers to switch between."""
    buildings = [BuildingRecords(building, index, words) for index, building in enumerate(result.buildings)]
    if len(buildings) > 1:
        overview = (records.whole for records in buildings)
        yield from table(words("report.buildings"), overview, "building basis index provisional verdict reason", words)
    for records in buildings:
        if len(buildings) > 1:
            yield Heading(building_name(records.building, words), 0, records.key)
        chapters = {
            "summary": summary(records),
            "storeys": _storeys(records),
            "strengthening": _strengthening(records),
            "plans": _plans(records, on_screen),
            "checks": _checks(records),
            "facts": _facts(records),
            "left_out": _left_out(records),
            "method": _method(records),
        }
        for name, chapter in chapters.items():
            if blocks := list(chapter):
                yield Heading(words(f"report.chapter_{name}"), 1, f"{records.key}-{name}")
                yield from blocks


def _grade_reminder(records: BuildingRecords) -> Iterator[Block]:
    if grade := records.building.mortar_shown:
        yield Paragraph(records.words("report.mortar_reminder", grade=grade))


def _storeys(records: BuildingRecords) -> Iterator[Block]:
    building, words, storeys = records.building, records.words, records.storeys[::-1]
    size = {name: getattr(building, name) for name in ("structure", "height_m", "length_m", "width_m")}
    yield Paragraph(words("report.size", storeys=building.storey_count, **size))
    yield from _grade_reminder(records)
    if chart := draw_index_chart(building, words):
        yield Figure(chart, words("report.chart_after" if building.strengthened else "report.chart"))
    yield from table(words("report.storeys"), (storey.whole for storey in storeys), _STOREYS, words)
    directions = (record for storey in storeys for record in storey.directions)
    yield from table(words("report.results"), directions, _RESULTS, words)


def _strengthening(records: BuildingRecords) -> Iterator[Block]:
    building, words = records.building, records.words
    if (after := building.strengthened) is None:
        return
    title = words("report.if_strengthened", verdict=verdict_title(after.verdict, after.provisional, words))
    yield Banner(after.verdict, title, [note_text(after.reason, words), words("report.scenario")])
    if after.governing:
        yield Paragraph(weakest_text(building, after.governing, words), words("report.lead_weakest"))
    yield from table(words("report.before_and_after"), records.strengthened(), _STRENGTHENED, words)
    failing = (Record(records.check(check)) for check in after.failed_checks)
    yield from table(words("report.still_failing"), failing, _CHECKS["fail"], words)


def _plans(records: BuildingRecords, on_screen: bool) -> Iterator[Block]:
    building, words = records.building, records.words
    yield Paragraph(words("report.plan_key"))
    if on_screen:
        yield Paragraph(words("report.tributary_key"))
    yield from _grade_reminder(records)
    for part in records.storeys:
        storey = part.storey
        yield Heading(part.title, 2, part.key)
        if plan := draw_plan(building, storey, part.key, on_screen):
            caption = words("report.plan", storey=part.title, cut=storey.cut_z_m)
            yield Figure(plan, caption, "marks", statuses_drawn([storey]))
            governing = building.governing
            if not on_screen and governing and governing.storey == storey.number and governing.direction in plan.layers:
                caption = words("report.tributary_plan", storey=part.title, direction=governing.direction)
                yield Figure(plan, caption, governing.direction)
                yield Paragraph(words("report.tributary_key"))
            if plan.layers.get("walls"):
                yield Figure(plan, words("report.wall_marks", storey=part.title), "walls", schedule=True)
        else:
            yield Paragraph(words("report.nothing_to_draw"))
        if unseen := [mark for mark, m in marked_members(storey) if m.status == "fail" and not m.shape]:
            yield Paragraph(words("report.failing_unseen", marks=words.listed(unseen)))
        yield from _workings(part)


def _workings(part: StoreyRecords) -> Iterator[Block]:
    words = part.words

    def tabled(title: str, records: list[Record], names: str, schedule: bool = False) -> Iterator[Block]:
        return table(words(f"report.{title}"), records, names, words, schedule, part.title)

    def having(name: str, records: list[Record]) -> list[Record]:
        return [record for record in records if record.values[name] is not None]

    masonry = having("xi0", part.parts("masonry"))
    shear_only = [] if masonry else having("ratio", part.parts("masonry"))
    yield from tabled("masonry_index", masonry, _MASONRY)
    yield from tabled("shear_ratio", shear_only, "direction net_area floor_area ratio missing_area status")
    # The factors listed are the brickwork's where a storey has both parts.
    yield from tabled("concrete_index", having("yield", part.parts("concrete")), _CONCRETE + " factors" * (not masonry))
    rated = having("index", part.lines)
    yield from tabled("lines", rated or part.lines, _LINES, schedule=not 0 < len(rated) <= MOST_LINES_SHOWN)
    # Without torsion every frame has its storey's index, and so repeats the table above.
    twisted = having("torsion", part.frames)
    yield from tabled(
        "frames", having("index", part.frames), _LINES if twisted else "direction line position index status", True
    )
    yield from tabled("piers", part.piers, _PIER_SHEAR if having("ratio", part.piers) else _PIERS, True)
    yield from tabled("walls", part.walls, _WALLS, True)
    yield from tabled("columns", part.columns, _COLUMNS, True)


def _checks(records: BuildingRecords) -> Iterator[Block]:
    words = records.words
    if not records.checks:
        yield Paragraph(words("report.no_checks"))
    yield from _grade_reminder(records)
    for status, names in _CHECKS.items():
        found = [record for record in records.checks if record.values["status"] == status]
        if found and status == "needs_survey":
            yield Paragraph(words("report.open_checks"))
        yield from table(words(f"report.checks_{status}"), found, names, words)


def _facts(records: BuildingRecords) -> Iterator[Block]:
    building, words = records.building, records.words
    if building.verdict != "out_of_scope":
        basis = building.basis
        factors = {name: getattr(basis, name) for name in ("alpha_max", "load_factor", "terrain_factor", "site_class")}
        yield Paragraph(words("report.action", detailing=basis.detailing_intensity, **factors), symbolic=True)
    yield from table(words("report.facts"), records.facts, "fact key value place origin source", words)
    if building.structure_evidence:
        yield Listing(words("report.evidence"), [note_text(note, words) for note in building.structure_evidence])


def _left_out(records: BuildingRecords) -> Iterator[Block]:
    building, words = records.building, records.words
    walls = [wall for storey in building.storeys for wall in storey.walls]
    total = len({wall.global_id for wall in walls})
    counted = len({wall.global_id for wall in walls if wall.reason is None})
    yield Paragraph(words("report.walls_accounted", total=total, counted=counted, left=total - counted))
    yield from table(words("report.walls_left_out"), records.left_out(), "left_out count place", words)
    if slender := sum(not pier.net_area_m2 for storey in building.storeys for pier in storey.piers()):
        yield Paragraph(words("report.slender_piers", count=slender))
    if unrated := [part.title for part in records.storeys if part.storey.status == "not_appraised"]:
        yield Paragraph(words("report.storeys_not_appraised", storeys=words.listed(unrated)))


def _method(records: BuildingRecords) -> Iterator[Block]:
    building, words = records.building, records.words
    directions = [storey.direction(axis) for storey in building.storeys for axis in AXES]
    used = {
        "measuring": True,
        "masonry": any(direction.xi0 is not None for direction in directions),
        "shear": any(direction.capacity_ratio is not None for direction in directions),
        "concrete": any(direction.frame for direction in directions),
        "ageing": any(storey.ageing_factor is not None for storey in building.storeys),
        "deciding": building.governing is not None,
    }
    for name in (name for name, is_used in used.items() if is_used):
        yield Paragraph(words(f"report.method_{name}"), words(f"report.lead_method_{name}"), symbolic=True)
