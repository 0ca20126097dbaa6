"""`report.docx`: the calculation book that an engineer edits and signs."""

from __future__ import annotations

import datetime
import io
from collections import Counter
from dataclasses import replace

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm

from ..appraisal.result import Result
from .blocks import Banner, Block, Figure, Heading, Listing, Paragraph, Table, Tallies
from .chapters import report_blocks, report_title
from .docx_markup import Cell, GridRow, data_table, grid, paragraph, run, status_fill, status_ink, symbolic_runs
from .docx_styles import blank_book
from .drawing_png import to_png
from .language import Words
from .members import SEVERITY
from .text import clean, shortened

MOST_ROWS = 200  # of a schedule; a book of thousands of pages is of use to nobody
_PICTURE_CM, _TALLEST_PICTURE_CM = 17.0, 20.0


def render(result: Result, lang: str) -> bytes:
    words = Words(lang)
    book = _Book(result, words)
    book.cover()
    schedules: list[Table | Figure] = []
    building = ""
    for block in report_blocks(result, words, on_screen=False):
        if isinstance(block, Heading) and block.level == 0:
            building = block.text
        if isinstance(block, Table) and block.schedule:
            schedules.append(replace(block, place=words.listed(filter(None, (building, block.place)))))
        elif isinstance(block, Figure) and block.schedule:
            schedules.append(replace(block, caption=words.listed(filter(None, (building, block.caption)))))
        else:
            book.add(block)
    book.opinion()
    book.appendix(schedules)
    return book.saved()


class _Book:
    def __init__(self, result: Result, words: Words) -> None:
        self._result, self._words = result, words
        self._title = report_title(result, words)
        self._document = blank_book(words.lang, f"{shortened(self._title, 30)}  ·  {words('report.book_title')}")
        self._counts: Counter[str] = Counter()
        self._top_level = 0 if len(result.buildings) > 1 else 1
        self._section: list[int] = []

    def _write(self, *markup: str) -> None:
        end = self._document.element.body[-1]
        for element in list(parse_xml(f"<w:body {nsdecls('w')}>{''.join(markup)}</w:body>")):
            # Row by row: lxml takes quadratic time to move one large element between documents.
            moved = OxmlElement(f"w:{element.tag.rpartition('}')[2]}")
            end.addprevious(moved)
            moved.extend(list(element))

    def _numbered(self, kind: str, caption: str) -> str:
        self._counts[kind] += 1
        return run(self._words(f"report.{kind}_number", number=self._counts[kind], caption=caption))

    def cover(self) -> None:
        """What the model cannot tell is left blank, for the engineer."""
        words, result = self._words, self._result
        known = {"project": self._title, "model": result.file, "program": result.program}

        def line(*texts: str) -> GridRow:
            return GridRow([Cell(paragraph(run(text))) for text in texts], height=520)

        subjects = ("project", "client", "firm", "reference", "model", "program")
        heads = line("", *(words(f"report.{name}") for name in ("signer", "signature", "date")))
        signers = (line(words(f"report.{name}"), "", "", "") for name in ("calculated", "checked", "approved"))
        self._write(
            paragraph(run(words("report.book_title")), "Title"),
            paragraph(run(self._title), "Subtitle"),
            grid((1, 3), (line(words(f"report.{name}"), known.get(name, "")) for name in subjects)),
            paragraph(""),
            grid((1, 1, 1, 1), (heads, *signers)),
            paragraph(""),
            paragraph(run(words("term.notice")), align="center"),
        )
        self._document.add_page_break()

    def opinion(self) -> None:
        self.add(Heading(self._words("report.opinion"), self._top_level))
        self._write(paragraph(run(self._words("report.opinion_prompt"))))

    def appendix(self, schedules: list[Table | Figure]) -> None:
        if schedules:
            self._write(paragraph(run(self._words("report.appendix")), "Heading1", new_page=True))
        for schedule in schedules:
            self.add(schedule)

    def add(self, block: Block) -> None:
        match block:
            case Heading():
                depth = block.level - self._top_level
                self._section = [*self._section, 0][: depth + 1]
                self._section[-1] += 1
                self._write(paragraph(run(f"{'.'.join(map(str, self._section))}  {block.text}"), f"Heading{depth + 1}"))
            case Paragraph():
                text = symbolic_runs(block.text) if block.symbolic else run(block.text)
                self._write(paragraph(run(block.lead, "<w:b/>") * bool(block.lead) + text))
            case Listing():
                items = (paragraph(run(item), "ListBullet") for item in block.items)
                self._write(paragraph(run(block.title), "Lead", keep=True), *items)
            case Banner():
                title = paragraph(run(block.title, status_ink(block.verdict)), "Verdict", keep=True)
                lines = "".join(paragraph(run(line)) for line in block.lines)
                self._write(grid((1,), (GridRow([Cell(title, status_fill(block.verdict))]), GridRow([Cell(lines)]))))
            case Tallies():
                cells = (
                    Cell(
                        paragraph(run(figure), "Lead", align="center")
                        + paragraph(run(caption), "TableText", align="center")
                    )
                    for figure, caption, _ in block.figures
                )
                self._write(grid([1] * len(block.figures), [GridRow(list(cells))]))
            case Figure():
                self._figure(block)
            case Table():
                self._table(block)

    def _figure(self, figure: Figure) -> None:
        drawing, holder = figure.drawing, self._document.add_paragraph()
        holder.alignment, holder.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
        width = Cm(min(_PICTURE_CM, _TALLEST_PICTURE_CM * drawing.width / drawing.height))
        picture = holder.add_run().add_picture(io.BytesIO(to_png(drawing, figure.layer)), width)
        picture._inline.docPr.set("descr", clean(figure.caption))
        legend = "".join(
            run("   ■ ", f'<w:color w:val="{status_fill(status)}"/>') + run(self._words(f"status.{status}"))
            for status in figure.statuses
        )
        self._write(paragraph(self._numbered("figure", figure.caption) + legend, "FigureCaption"))

    def _table(self, table: Table) -> None:
        words, rows, after = self._words, table.rows, ""
        if table.schedule and len(rows) > MOST_ROWS:
            rows = sorted(rows, key=lambda found: (SEVERITY[found.status], found.index))
            failing = sum(found.status == "fail" for found in rows[MOST_ROWS:])
            after = paragraph(run(words("report.rows_cut", shown=MOST_ROWS, total=len(rows), failing=failing)))
            rows = rows[:MOST_ROWS]
        caption = words("report.titled", title=table.place, text=table.title) if table.place else table.title
        self._write(
            paragraph(self._numbered("table", caption), "Caption", keep=True), data_table(table.columns, rows), after
        )

    def saved(self) -> bytes:
        properties = self._document.core_properties
        properties.title, properties.author = self._words("report.book_title"), self._result.program
        properties.comments = ""
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        written = io.BytesIO()
        self._document.save(written)
        return written.getvalue()
