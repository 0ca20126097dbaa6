"""An empty calculation book: A4, with named styles that an engineer can change in one place."""

from __future__ import annotations

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from .docx_markup import TABLE_POINTS
from .text import clean

_BODY, _HEADING = ("Times New Roman", "SimSun"), ("Arial", "SimHei")
# Fonts, size in points, bold, and the space before and after.
_STYLES = {
    "Normal": (_BODY, 10.5, False, 4, 4),
    "Title": (_HEADING, 26, True, 110, 14),
    "Subtitle": (_HEADING, 17, False, 0, 50),
    "Heading 1": (_HEADING, 15, True, 18, 8),
    "Heading 2": (_HEADING, 13, True, 14, 6),
    "Heading 3": (_HEADING, 11.5, True, 12, 4),
    "Caption": (_HEADING, 9, True, 10, 4),
    "Figure Caption": (_HEADING, 9, False, 2, 8),
    "Lead": (_HEADING, 10.5, True, 8, 2),
    "Verdict": (_HEADING, 16, True, 5, 5),
    "List Bullet": (_BODY, 10.5, False, 0, 2),
    "Table Text": (_BODY, TABLE_POINTS, False, 1, 1),
    "Working": (_BODY, TABLE_POINTS, False, 1, 1),
    "Header": (_BODY, 8.5, False, 0, 0),
    "Footer": (_BODY, 8.5, False, 0, 0),
}
_CENTRED = ("Title", "Subtitle", "Figure Caption", "Footer")


def blank_book(lang: str, header: str) -> Document:
    document = docx.Document()
    for name, (fonts, points, bold, before, after) in _STYLES.items():
        styles: Any = document.styles
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        for old in style.element.xpath("w:rPr | w:pPr/w:pBdr"):  # the template's theme fonts, colours and rules
            old.getparent().remove(old)
        style.font.name, style.font.size, style.font.bold = fonts[0], Pt(points), bold
        style.font.color.rgb = RGBColor(0x44, 0x4A, 0x52) if name == "Working" else RGBColor(0, 0, 0)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), fonts[1])
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0
        layout.alignment = WD_ALIGN_PARAGRAPH.CENTER if name in _CENTRED else None
        layout.left_indent = Cm(0.4) if name == "Working" else layout.left_indent
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-US" if lang == "zh" else "en-GB")
        language.set(qn("w:eastAsia"), "zh-CN")
    _lay_out_pages(document, header)
    return document


def _lay_out_pages(document: Document, header: str) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.bottom_margin = Cm(2)
    section.top_margin = Cm(2.2)
    section.different_first_page_header_footer = True
    section.header.paragraphs[0].text = clean(header)
    number = f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    section.footer.paragraphs[0]._p.append(parse_xml(number))
