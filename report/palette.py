"""The colour of each status. They differ in lightness as well as hue, so that colour-blind readers tell them apart."""

COLOURS = {
    "fail": (204, 16, 24),
    "undetermined": (245, 190, 50),
    "pass": (130, 175, 220),
    "not_appraised": (222, 222, 222),
}
# What does not fail recedes in a viewer, and lets the failing walls behind it show.
TRANSPARENCY = {"fail": 0.0, "undetermined": 0.0, "pass": 0.45, "not_appraised": 0.6}
