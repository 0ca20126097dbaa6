"""The rules of chapter 7. The brickwork and the frame also meet those of chapters 5 and 6 (7.1.6)."""

from __future__ import annotations

from ..rules import rule

# fmt: off
RULES = {
    #                                                       A          B          C   heritage
    "condition":            rule("asked",    "judgement", "7.1.3",   "7.1.3",   "", "10.5"),
    "storeys":              rule("measured", "outright",  "7.2.1",   "7.3.1",   "", "10.6"),
    "height":               rule("measured", "judgement", "7.2.1",   "7.3.1",   "", "10.6"),
    "spacing":              rule("measured", "outright",  "7.2.2-1", "7.3.2-1", "", "10.7.1"),
    "walls_present":        rule("measured", "outright",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "ground_stiffness":     rule("measured", "outright",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "ground_too_stiff":     rule("measured", "outright",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "ground_wall_kind":     rule("measured", "advisory",  "",        "7.3.2-2", "", ""),
    "single_span":          rule("measured", "outright",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "column_width":         rule("measured", "advisory",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "axial_ratio":          rule("measured", "advisory",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "walls_on_beams":       rule("asked",    "advisory",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "second_storey_mortar": rule("asked",    "advisory",  "7.2.2-2", "7.3.2-2", "", "10.7.2"),
    "pier_width":           rule("measured", "factor",    "7.2.2-3", "7.3.2-3", "", "10.7.3"),
    "pilasters":            rule("asked",    "judgement", "7.2.2-3", "",        "", "10.7.3"),
    "wall_thickness":       rule("measured", "judgement", "7.2.3",   "7.3.3",   "", "10.8.1"),
    "unit_strength":        rule("asked",    "judgement", "7.2.3",   "7.3.3",   "", "10.8.2"),
    "mortar":               rule("asked",    "judgement", "7.2.3",   "7.3.3",   "", "10.8.2"),
    "concrete":             rule("asked",    "judgement", "7.2.3",   "7.3.3",   "", "10.8.2"),
    "rigid_floor":          rule("both",     "judgement", "7.2.4-1", "7.3.4-2", "", "10.9.1"),
    "ring_beam_outer":      rule("asked",    "judgement", "7.2.4-2", "7.3.4-2", "", ""),
    "beams_seated":         rule("asked",    "outright",  "7.2.4-3", "7.3.2-3", "", "10.9.2"),
    "tie_columns":          rule("asked",    "factor",    "7.2.4-4", "7.3.4-1", "", ""),
    "tie_column_details":   rule("asked",    "factor",    "",        "7.3.4-3", "", ""),
    "ground_limits":        rule("not_implemented", "beside", "7.2.6", "",      "", ""),
    "outer_pier_checks":    rule("not_implemented", "beside", "",    "7.3.7",   "", "10.13"),
}

# The second level is that of chapters 5 and 6, under these clauses.
BRICK_INDEX_RULES = {
    "average_index":        rule("measured", "index",     "7.2.8",   "7.3.5",   "", "10.12.1"),
    "composite_index":      rule("measured", "index",     "7.2.8",   "7.3.5",   "", "10.12.1"),
    "line_index":           rule("measured", "index",     "7.2.8",   "7.3.5",   "", "10.12.1"),
}
FRAME_INDEX_RULES = {
    "bottom_frame_index":   rule("measured", "index",     "7.2.9",   "7.3.5",   "", "10.12.2"),
    "bottom_wall_index":    rule("measured", "index",     "7.2.9",   "7.3.5",   "", "10.12.2"),
    "inner_frame_index":    rule("measured", "index",     "7.2.10",  "7.3.6",   "", "10.12.3"),
}
# fmt: on
