"""The summary's tables and page."""

import csv
import html
import io
import json
import os
import re
import shutil
import subprocess

import openpyxl
import pytest

from ifcseismic.report import batch_geojson, batch_page, batch_tables
from ifcseismic.report.batch_rows import Finding, Row, Summary
from ifcseismic.report.batch_totals import ranked, share_text, totals
from ifcseismic.report.language import Words

EN, ZH = Words("en"), Words("zh")
MARKUP = "</script><img src=x onerror=\"document.title='ran'\">{{ 7 * 7 }}"


def building(name, verdict, index=None, provisional=False, category="standard", year=1975, district="East", **row):
    found = Finding(
        verdict=verdict,
        provisional=provisional,
        index=index,
        index_required=1.0,
        category=category,
        year=year,
        structure="masonry",
        longitude=116.0 + len(name) / 100,
        latitude=40.0,
        located_by="inventory",
    )
    return Row(name=name, district=district, finding=found, report=f"buildings/{name}/report.html", **row)


ROWS = ranked(
    [
        building("sound", "pass", 1.5, year=2001),
        building("hopeful", "pass", 1.1, provisional=True, year=1980),
        building("weak", "fail", 0.8, year=1979),
        building("weakest", "fail", 0.4, provisional=True, district="West"),
        building("school", "fail", 0.9, category="key", year=1949),
        building("parapet", "partial", 1.2),
        building("mortar", "undetermined", 0.9, provisional=True, year=2000),
        building("steel", "out_of_scope", district="West"),
        Row(name="broken", error="truncated", message="It is cut short."),
    ]
)


def test_the_orders_to_strengthen_and_to_test():
    assert {r.name: r.strengthen_rank for r in ROWS if r.strengthen_rank} == {
        **{"school": 1, "weakest": 2, "weak": 3, "parapet": 4}
    }
    assert {r.name: r.test_rank for r in ROWS if r.test_rank} == {"mortar": 1, "hopeful": 2}


def test_totals_count_everything_once_and_only_a_firm_pass_as_a_pass():
    found = totals(ROWS, EN)
    for groups in found.values():
        assert (sum(g.total for g in groups), sum(g.counts["pass"] for g in groups)) == (9, 1)
    assert [(g.label, g.counts["fail"], g.total) for g in found["district"]] == [
        *(("East", 2, 6), ("West", 1, 2), ("Not known", 0, 1))
    ]
    ages = {"1949 and before": 1, "1950–1979": 4, "1980–1989": 1, "1990–2000": 1, "2001 and after": 1, "Not known": 1}
    assert [(g.label, g.total) for g in found["age"]] == list(ages.items())
    assert [share_text(count, 1000) for count in (0, 1, 999, 1000)] == ["0%", "<1%", ">99%", "100%"]


TEXTS = {"=1+1": "=HYPERLINK(1)", "status": "@SUM(1)", "depth": "-3.5", "site": "http://127.0.0.1/", "rich": "<r>&</r>"}
TYPED = Summary("", (building("一小", "pass", 1.5, id="007", free=TEXTS),))


def test_the_csv_opens_in_chinese_excel_and_holds_no_formula():
    data = batch_tables.render_csv(TYPED, ZH)
    assert data.startswith(b"\xef\xbb\xbfid,name,")
    (row,) = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    assert [row[key] for key in ("id", "name", "status", "provisional")] == ["007", "一小", "ok", "false"]
    assert [row[key] for key in ("'=1+1", "status (inventory)", "depth")] == ["'=HYPERLINK(1)", "'@SUM(1)", "-3.5"]


def test_the_workbook_keeps_text_as_text_and_numbers_as_numbers():
    book = openpyxl.load_workbook(io.BytesIO(batch_tables.render_xlsx(TYPED, ZH)))
    headings, cells = book["建筑"].rows
    row = {heading.value: cell.value for heading, cell in zip(headings, cells, strict=True)}
    assert (row["编号"], row["判定值"], row["=1+1"], row["rich"].strip()) == ("007", 1.5, "=HYPERLINK(1)", "<r>&</r>")
    assert not [cell for cell in (*headings, *cells) if cell.data_type == "f" or cell.hyperlink]
    assert [cell.value for cell in book["统计"][2]] == ["全部", 1, 0, 0, 0, 0, 1, 0, 0]


def test_geojson_holds_the_located_buildings():
    features = json.loads(batch_geojson.render(Summary("", ROWS), EN))["features"]
    assert len(features) == 8
    assert features[1]["geometry"] == {"type": "Point", "coordinates": [116.07, 40.0]}
    assert features[1]["properties"]["outcome"] == "provisional_pass"


@pytest.mark.parametrize("words", [EN, ZH])
def test_the_page_is_offline_and_every_total_has_its_denominator(words):
    page = batch_page.render(Summary("stock", ROWS), words).decode()
    assert not re.search(r"https?:|src=|@import", page)
    shown = dict(re.findall(r'data-outcome="(\w+)".*?<b>(\d+)</b> / 9<', page, re.DOTALL))
    once = dict.fromkeys(("partial", "undetermined", "provisional_pass", "pass", "out_of_scope", "error"), "1")
    assert shown == {"fail": "3", **once}
    assert page.count(words("term.notice").replace("'", "&#39;")) == 1


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_in_a_browser_ten_thousand_rows_are_paged_and_text_stays_text(tmp_path):
    rows = [building(f"b{n}", "fail", 0.5 + n / 1e5, district=f"D{n % 20}") for n in range(9_999)]
    rows.append(building(MARKUP, "fail", 0.1, district=MARKUP))
    page = batch_page.render(Summary(MARKUP, tuple(ranked(rows)), (MARKUP,)), EN)
    assert len(page) < 3_000_000
    clicks = b"""<script>document.querySelector("#all .on").click();
        document.body.dataset.second = document.querySelector("#all a").textContent;
        document.body.dataset.first = document.querySelector("#strengthen a").textContent;
        document.body.dataset.rows = document.querySelectorAll(".list td.name").length;
        byId("search").value = "B999"; byId("filters").oninput();</script></body>"""
    (tmp_path / "index.html").write_bytes(page.replace(b"</body>", clicks))
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"
    command = ["chromium", *flags.split(), "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command += [f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", (tmp_path / "index.html").as_uri()]
    document = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=240, check=True).stdout
    seen = {key: html.unescape(text) for key, text in re.findall(r' data-(first|second|rows)="([^"]*)"', document)}
    assert seen == {"first": MARKUP, "second": "b25", "rows": "50"}
    assert "<img" not in re.sub(r'"[^"]*"', "", document.split("<main>")[1].split("</main>")[0])
    assert ">1–10 of 10<" in document  # b999, and b9990 to b9998
    assert ">10 of 10000 in view<" in document
    assert 'href="./buildings/b999/report.html"' in document
