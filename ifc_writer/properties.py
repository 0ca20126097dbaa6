"""Which properties a building, a storey, a wall and a column get."""

from __future__ import annotations

from ..appraisal.result import AppraisedBuilding, AppraisedColumn, AppraisedStorey, AppraisedWall
from ..geometry.measurements import AXES
from ..report.language import Words
from ..report.sentences import member_reason, note_text
from .property_sets import Value

PROPERTY_FORMAT = 1
_BUILDING_STATUS = {"partial": "fail", "out_of_scope": "not_appraised"}

Properties = dict[str, Value]


def _label(value: str | None) -> Value:
    # Blank rather than left out, so that a schedule has the same columns whatever the verdict.
    return Value("LABEL", value or "")


def _text(value: str) -> Value:
    return Value("TEXT", value)


def _index(value: float | None) -> Value:
    # Rounded down, so that a failing 0.9996 never shows as 1.
    return Value("RATIOMEASURE", None if value is None else int(value * 1e4 + 0.01) / 1e4)


def _area(value: float | None) -> Value:
    return Value("AREAMEASURE", value)


def _force(kilonewtons: float | None) -> Value:
    return Value("FORCEMEASURE", None if kilonewtons is None else 1000 * kilonewtons)


def not_appraised(reason: str) -> Properties:
    return {"Status": _label("not_appraised"), "Reason": _text(reason)}


def of_building(building: AppraisedBuilding, program: str, words: Words) -> Properties:
    governing, basis = building.governing, building.basis
    return {
        "Status": _label(_BUILDING_STATUS.get(building.verdict, building.verdict)),
        "Verdict": _label(building.verdict),
        "Provisional": Value("BOOLEAN", building.provisional),
        "Reason": _text(note_text(building.reason, words)),
        "Index": _index(governing and governing.index),
        "Clause": _label(str(building.reason.values.get("clause", "")) or (governing and governing.clause)),
        "GoverningStorey": Value("INTEGER", governing and governing.storey),
        "GoverningDirection": _label(governing and governing.direction),
        "Structure": _label(building.structure),
        "Standard": _label(basis.standard),
        "Class": _label(basis.appraisal_class),
        "Intensity": Value("INTEGER", basis.intensity),
        "Height": Value("LENGTHMEASURE", building.height_m),
        "MortarNeeded": _label(building.mortar_needed),
        "MortarShown": _label(building.mortar_shown),
        "Assumed": _text(", ".join(building.assumed)),
        "OpenChecks": Value("INTEGER", sum(check.status == "needs_survey" for check in building.checks)),
        "Notice": _text(words("term.notice")),
        "Program": _label(program),
        "Format": Value("INTEGER", PROPERTY_FORMAT),
    }


def of_storey(storey: AppraisedStorey, building: AppraisedBuilding, words: Words) -> Properties:
    properties = {
        "Status": _label(storey.status),
        "BuildingVerdict": _label(building.verdict),
        "Provisional": Value("BOOLEAN", building.provisional),
        "Index": _index(storey.index),
        "Clause": _label(storey.clause),
        "Reason": _text(_storey_reason(storey, building, words)),
        "Number": Value("INTEGER", storey.number),
        "FloorArea": _area(storey.floor_area_m2),
        "StoreyShear": _force(storey.storey_shear_kn),
    }
    for axis in AXES:
        direction = storey.direction(axis)
        properties |= {
            f"{axis.title()}Index": _index(direction.index),
            f"{axis.title()}NetArea": _area(direction.net_wall_area_m2),
            f"{axis.title()}MissingArea": _area(direction.missing_wall_area_m2),
        }
    return properties


def _storey_reason(storey: AppraisedStorey, building: AppraisedBuilding, words: Words) -> str:
    if storey.status == "undetermined":
        return words("reason.undetermined")
    if storey.status == "not_appraised":
        outside = "out_of_scope" if building.verdict == "out_of_scope" else "not_in_index"
        return words(f"reason.{'basement' if storey.kind == 'basement' else outside}")
    broken = (c for c in building.checks if c.status == "fail" and c.effect in ("index", "outright"))
    here = (c for c in broken if c.storey == storey.number and c.clause == storey.clause)
    check = next(here, None) if storey.status == "fail" else None
    return words("reason.own_rule", rule=check.rule, clause=check.clause) if check else ""


def of_member(
    member: AppraisedWall | AppraisedColumn, storey: AppraisedStorey, building: AppraisedBuilding, words: Words
) -> Properties:
    properties = {
        "Status": _label(member.status),
        "BuildingVerdict": _label(building.verdict),  # a wall can pass in a building that fails for its height
        "Provisional": Value("BOOLEAN", building.provisional),
        "Index": _index(member.index),
        "Clause": _label(member.clause),
        "Reason": _text(member_reason(member, storey, building, words)),
        "Role": _label(member.role),
        "Storey": _label(storey.name),
        "Direction": _label(member.direction),
        "Line": _label(member.line),
        "SectionArea": _area(member.section_area_m2),
        "TributaryArea": _area(member.tributary_area_m2),
    }
    if isinstance(member, AppraisedWall):
        return properties | {"NetArea": _area(member.net_area_m2)}
    return properties | {"AxialLoad": _force(member.axial_kn), "AxialRatio": Value("RATIOMEASURE", member.axial_ratio)}
