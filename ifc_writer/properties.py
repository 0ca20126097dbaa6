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
    return Value("LABEL", value)


def _ratio(value: float | None) -> Value:
    # Rounded down, so that a failing 0.9996 never shows as 1.
    return Value("RATIOMEASURE", None if value is None else int(value * 1e4 + 0.01) / 1e4)


def _area(value: float | None) -> Value:
    return Value("AREAMEASURE", value)


def _force(kilonewtons: float | None) -> Value:
    return Value("FORCEMEASURE", None if kilonewtons is None else 1000 * kilonewtons)


def not_appraised(reason: str) -> Properties:
    return {"Status": _label("not_appraised"), "Reason": Value("TEXT", reason)}


def of_building(building: AppraisedBuilding, program: str, words: Words) -> Properties:
    governing, basis = building.governing, building.basis
    return {
        "Status": _label(_BUILDING_STATUS.get(building.verdict, building.verdict)),
        "Verdict": _label(building.verdict),
        "Provisional": Value("BOOLEAN", building.provisional),
        "Reason": Value("TEXT", note_text(building.reason, words)),
        "Index": _ratio(governing and governing.index),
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
        "Assumed": Value("TEXT", ", ".join(building.assumed) or None),
        "OpenChecks": Value("INTEGER", sum(check.status == "needs_survey" for check in building.checks)),
        "Notice": Value("TEXT", words("term.notice")),
        "Program": _label(program),
        "Format": Value("INTEGER", PROPERTY_FORMAT),
    }


def of_storey(storey: AppraisedStorey, building: AppraisedBuilding, words: Words) -> Properties:
    properties = {
        "Status": _label(storey.status),
        "Provisional": Value("BOOLEAN", building.provisional),
        "Index": _ratio(storey.index),
        "Clause": _label(storey.clause),
        "Reason": Value("TEXT", words("reason.basement") if storey.kind == "basement" else None),
        "Number": Value("INTEGER", storey.number),
        "FloorArea": _area(storey.floor_area_m2),
        "StoreyShear": _force(storey.storey_shear_kn),
    }
    for axis in AXES:
        direction = storey.direction(axis)
        properties |= {
            f"{axis.title()}Index": _ratio(direction.index),
            f"{axis.title()}NetArea": _area(direction.net_wall_area_m2),
            f"{axis.title()}MissingArea": _area(direction.missing_wall_area_m2),
        }
    return properties


def of_member(
    member: AppraisedWall | AppraisedColumn, storey: AppraisedStorey, building: AppraisedBuilding, words: Words
) -> Properties:
    properties = {
        "Status": _label(member.status),
        "Provisional": Value("BOOLEAN", building.provisional),
        "Index": _ratio(member.index),
        "Clause": _label(member.clause),
        "Reason": Value("TEXT", member_reason(member, storey, building, words)),
        "Role": _label(member.role),
        "Storey": _label(storey.name),
        "Direction": _label(member.direction),
        "Line": _label(member.line),
        "SectionArea": _area(member.section_area_m2),
        "TributaryArea": _area(member.tributary_area_m2),
    }
    if isinstance(member, AppraisedWall):
        return properties | {"NetArea": _area(member.net_area_m2)}
    return properties | {"AxialLoad": _force(member.axial_kn), "AxialRatio": _ratio(member.axial_ratio)}
