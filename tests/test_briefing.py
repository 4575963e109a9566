import io
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import date

import docx
import openpyxl
import pandas as pd
import pptx
import pytest

from forecasting.briefing import compose, slides, word
from forecasting.briefing.outline import Section
from forecasting.briefing.text_fit import height_of
from forecasting.goals.forecast import with_chances
from forecasting.goals.in_force import with_goal
from forecasting.preseason import Forecaster
from forecasting.preseason.forecaster import shared_forecaster
from forecasting.preseason.outlook import Outlook
from forecasting.risk import Series, assess
from forecasting.risk.report import RiskReport
from forecasting.workspace import OWNER
from tests.support.datasets import (
    WEEKS_2026,
    a_year_earlier,
    inseason_bulletin,
    preseason_bulletin,
    with_file,
)


def test_the_workbook_holds_the_numbers_and_no_formula(bundled):
    content = compose(
        with_file(a_year_earlier(bundled), WEEKS_2026), title="=1+1", note="@SUM(A1)"
    ).workbook()
    sheets = pd.read_excel(io.BytesIO(content), sheet_name=None, engine="openpyxl")
    distribution = Forecaster(a_year_earlier(bundled)).forecast().distribution
    assert sheets["Preseason"].iloc[0, 1:].tolist() == pytest.approx(distribution.interval())
    curve = sheets["Preseason exceedance"]
    assert distribution.exceedance(curve["Of more than (fish)"].to_numpy()) == pytest.approx(
        curve["Chance"]
    )
    categories = sheets["Preseason categories"]
    assert categories["Chance"].sum() == pytest.approx(1)
    assert categories["Chance"][0] == pytest.approx(distribution.cdf(categories["To (fish)"][0]))
    assert sheets["Inseason"]["Landed (fish)"][0] == 1_800_000
    assert len(sheets["History"]) == 66
    assert sheets["About"]["Text"][:2].tolist() == ["=1+1", "@SUM(A1)"]
    cells = [
        cell
        for sheet in openpyxl.load_workbook(io.BytesIO(content))
        for row in sheet
        for cell in row
    ]
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_it_takes_the_live_publication_and_labels_anything_else(workspace, bundled):
    earlier, later = a_year_earlier(bundled), bundled
    published = workspace.publish(OWNER, preseason_bulletin(earlier, "m13a"), earlier, based_on=0)
    briefing = compose(later, workspace.publications())
    assert "forecast at 18.4 million" in briefing.prose()
    assert briefing.update is None  # a replay of 2024 is no news
    workspace.withdraw(OWNER, published.id, "Superseded")
    headline = compose(later, workspace.publications()).headline
    assert headline.bulletin.year == 2027
    assert headline.status.startswith("Not published")


def test_once_the_season_has_begun_the_update_leads(bundled):
    briefing = compose(with_file(a_year_earlier(bundled), WEEKS_2026))
    assert briefing.prose().startswith("After week 29 of 2026, the harvest is forecast at")
    assert [section.title.split(", ")[-1] for section in briefing.sections()[:3]] == [
        "inseason",
        "after week 29",
        "preseason",
    ]


def test_it_says_why_and_that_no_official_forecast_is_in_hand(bundled):
    briefing = compose(bundled)
    why = titled(briefing, "Why")
    assert "No official 2027 forecast is in hand." in briefing.prose()
    assert (why.title, len(why.charts)) == ("Why", 1)
    assert why.answer.endswith("which makes 61.7 million.")


def titled(briefing, start):
    return next(each for each in briefing.sections() if each.title.startswith(start))


def test_the_goals_are_the_published_ones_or_say_that_they_are_not(workspace, bundled):
    section = titled(compose(bundled), "Escapement goals")
    assert section.sheets["Goals"]["Above it"].round(2).tolist() == [0.68, 0.45, 0.64]
    assert "not published" in section.lines[-1]
    own = with_goal(bundled, "NSEI", 6e6, None, 2026)
    workspace.publish(OWNER, with_chances(preseason_bulletin(own), own), own, based_on=0)
    section = titled(compose(bundled, workspace.publications()), "Escapement goals")
    assert "Inside is likely to fall short of its goal: the chance is 55%" in section.answer
    assert section.lines[-1].startswith("Published on")


def test_a_published_season_that_is_over_is_not_passed_off_as_news(workspace, bundled):
    earlier = with_file(a_year_earlier(bundled), WEEKS_2026)
    before_why = replace(preseason_bulletin(earlier), why=None, past_miss=None, record="")
    for bulletin in (before_why, inseason_bulletin(earlier, 29)):
        workspace.publish(OWNER, bulletin, earlier, based_on=len(workspace.versions(OWNER)))
    briefing = compose(bundled, workspace.publications())
    over = "The 2026 season is over: the Southeast Alaska harvest was 20.4 million fish"
    assert briefing.prose().startswith(over)
    assert "(preliminary). After week 29 of 2026, the harvest was forecast" in briefing.prose()
    assert "no 2027 forecast has been published" in briefing.warnings()[0]
    assert all(each.warnings[0].startswith(over) for each in briefing.sections()[:3])

    unrecorded = compose(earlier, workspace.publications())
    assert "is over" not in replace(unrecorded, made=date(2026, 9, 30)).prose()
    assert replace(unrecorded, made=date(2026, 10, 1)).prose().startswith("The 2026 season is over")

    only_the_update = compose(bundled, workspace.publications()[:1])
    assert (only_the_update.headline.bulletin.year, only_the_update.update) == (2027, None)


def test_a_region_is_published_for_that_year_or_says_that_it_is_not(workspace, bundled):
    def bulletin(region, year, model):
        forecaster = shared_forecaster(bundled, region, "harvest")
        return Outlook(forecaster, forecaster.forecast(year, model)).bulletin()

    whole, south = bulletin("SEAK", 2027, "m11"), bulletin("SSE", 2027, "m1")
    for each in (whole, south, bulletin("NSE", 2026, "m1")):
        workspace.publish(OWNER, each, bundled, based_on=0)
    regions = titled(compose(bundled, workspace.publications()), "The regions")
    north = [bulletin(region, 2027, "m11") for region in ("NSE", "NSEI", "NSEO")]
    expected = [each.interval.centre for each in (whole, south, *north)]
    assert regions.sheets["Regions"]["Forecast (fish)"].tolist() == pytest.approx(expected)
    assert regions.sheets["Regions"]["Basis"].tolist() == ["Published"] * 2 + ["Computed now"] * 3
    assert regions.answer.endswith("in Northern Southeast Outside (not published).")
    assert ["not the headline's" in line for line in regions.lines[:2]] == [False, True]


TITLE = ("<w:b/> & WWW $x^2$ " * 7)[:120].strip()
NOTE = "Bell\x07 and $\\oops$.\r\n" + " ".join(f"word{number}" for number in range(260))
DOUBT = "The survey was cut short."


@pytest.fixture(scope="module")
def outline(bundled):
    series = Series("Long\x00 Creek " * 30, tuple(range(2000, 2006)), (5, 9, 4, 8, 7, 3))
    data, risks = with_file(bundled, WEEKS_2026), [RiskReport(assess(series), 5)]
    briefing = replace(compose(data, risks=risks, title=TITLE, note=NOTE), made=date(2026, 11, 2))
    doubted = replace(briefing.headline.bulletin, notices=(DOUBT,))
    return replace(briefing, headline=briefing.headline._replace(bulletin=doubted)).outline()


def sentences(outline):
    said = [*outline.summary, *outline.warnings, *outline.sources]
    for each in outline.sections:
        said += [each.title, each.answer, *each.warnings, *each.lines, *each.small_print]
        said += [figure.value for figure in each.figures]
        said += [cell for table in each.tables for cell in table.shown().to_numpy().flat]
    return [" ".join(each.replace("\x00", "\ufffd").split()) for each in said]


def alternatives(outline):
    return [chart.alt for each in outline.sections for chart in each.charts]


def test_the_word_document_has_everything_as_headings_text_and_tables(outline):
    content = word.render(outline)
    document = docx.Document(io.BytesIO(content))
    paragraphs = [(each.style.name, each.text) for each in document.paragraphs]
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    text = " ".join(" ".join([*(text for _, text in paragraphs), *cells]).split())
    assert [each for each in sentences(outline) if each not in text] == []
    assert paragraphs[0] == ("Title", TITLE)
    assert paragraphs[3:5] == [("Warning", DOUBT), ("Note", "Bell\ufffd and $\\oops$.")]
    assert [style for style, _ in paragraphs].count("Heading 1") == len(outline.sections) + 1
    assert document.element.xpath("//wp:docPr/@descr") == alternatives(outline)
    assert len(document.element.xpath("//w:tr[1]//w:tblHeader")) == len(document.tables)
    assert (document.core_properties.title, document.core_properties.author) == (TITLE, "Pinkcast")
    package = zipfile.ZipFile(io.BytesIO(content))
    assert not [name for name in package.namelist() if b"python-docx" in package.read(name)]


def words_on(slide):
    frames = [shape.text_frame for shape in slide.shapes if shape.has_text_frame]
    tables = [shape.table for shape in slide.shapes if shape.has_table]
    cells = [cell.text for table in tables for cell in table.iter_cells()]
    return " ".join(" ".join([*(frame.text for frame in frames), *cells]).split())


def assert_nothing_overflows(deck):
    for slide in deck.slides:
        boxes = [(s.left, s.top, s.left + s.width, s.top + s.height) for s in slide.shapes]
        for number, (left, top, right, bottom) in enumerate(boxes):
            assert 0 <= left < right <= deck.slide_width
            assert 0 <= top < bottom <= deck.slide_height
            assert all(
                o[0] >= right or o[2] <= left or o[1] >= bottom or o[3] <= top
                for o in boxes[:number]
            )
        for shape in slide.placeholders:
            runs = [run for paragraph in shape.text_frame.paragraphs for run in paragraph.runs]
            heights = [height_of(r.text, shape.width.pt, r.font.size.pt, r.font.bold) for r in runs]
            assert sum(heights) <= shape.height.pt


def test_the_slides_have_everything_under_titles_and_within_bounds(outline):
    deck = pptx.Presentation(io.BytesIO(slides.render(outline)))
    text = " ".join(map(words_on, deck.slides))
    assert [each for each in sentences(outline) if each not in text] == []
    assert set(NOTE.split()[3:]) <= set(text.split())
    assert "Bell\ufffd and $\\oops$." in text
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles[0] == deck.core_properties.title == TITLE
    assert len(set(titles)) == len(titles)
    headlines = [s for s in deck.slides if "pink salmon harvest is forecast" in s.shapes.title.text]
    assert [DOUBT in words_on(slide) for slide in headlines] == [True, True]
    described = [a for s in deck.slides for a in s.element.xpath("//p:pic//p:cNvPr/@descr")]
    assert described == alternatives(outline)
    assert all(s.table.first_row for slide in deck.slides for s in slide.shapes if s.has_table)
    assert deck.core_properties.author == deck.core_properties.last_modified_by == "Pinkcast"
    assert_nothing_overflows(deck)


def test_text_of_any_length_runs_on_to_more_slides(outline):
    doubts = [f"Doubt {number} is a long one. " * 4 for number in range(6)]
    crowded = Section("Crowded", "A point.", charts=outline.sections[0].charts, warnings=doubts)
    endless = replace(outline, title="T " * 900, note="Ж" * 3000, sections=[crowded])
    deck = pptx.Presentation(io.BytesIO(slides.render(endless)))
    assert "".join(map(words_on, deck.slides)).count("Ж") == 3000
    first = next(slide for slide in deck.slides if slide.shapes.title.text == "A point.")
    assert all(doubt.strip() in words_on(first) for doubt in doubts)
    assert_nothing_overflows(deck)


def test_the_writers_libraries_wait_until_a_file_is_asked_for():
    slow = "{'matplotlib', 'docx', 'pptx'}"
    code = f"import sys, forecasting.cli.briefing; sys.exit(bool({slow} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
