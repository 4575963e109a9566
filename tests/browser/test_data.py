from playwright.sync_api import expect

from tests.support.browsing import click, go_to, pick, sees, settled, upload

MARKUP = "**bold** $x$ <i>tag</i> [link](page) :red[hot] :smile: www.example.invalid"


def test_an_upload_survives_a_page_switch_and_no_one_else_sees_it(server, visit, reference):
    page = visit(f"{server.url}/data")
    upload(page, reference / "agency/survey_table_for_2025.csv")
    sees(page, "annual survey table, 28 rows, 1997–2024")
    go_to(page, "Preseason")
    sees(page, "2025 Southeast Alaska pink salmon harvest")
    sees(page, "uploaded: survey_table_for_2025.csv")
    sees(visit(f"{server.url}/preseason"), "2027 Southeast Alaska pink salmon harvest")


def test_text_from_a_file_stays_text(server, visit):
    page = visit(f"{server.url}/data")
    content = f"Survey year,CPUE,{MARKUP[:40]},{MARKUP[40:]}\n2040,2,a,b".encode()
    upload(page, {"name": "a_b_.csv", "mimeType": "text/csv", "buffer": content})
    sees(page, "Columns not used")
    settled(page)
    notes = page.get_by_role("listitem").filter(has_text="Columns not used")
    assert notes.inner_text().replace("\u2060", "") == (
        f"Columns not used: {MARKUP[:40].strip()} and {MARKUP[40:].strip()}."
    )
    expect(notes.locator("a, strong, em, i, .katex")).to_have_count(0)
    page.get_by_text("See and change how it is read").click()
    expect(page.locator(".file-rows .header td").nth(2)).to_have_text(MARKUP[:40].strip())
    expect(page.locator(".file-rows").locator("a, strong, em, i, .katex")).to_have_count(0)


def test_a_column_is_corrected_above_its_cells_and_the_panel_stays_open(server, visit):
    page = visit(f"{server.url}/inseason")
    content = b"Year,Region,Week,Catch,Later\n2027,SEAK,27,1200,3400\n2027,SEAK,28,5000,6000"
    upload(page, {"name": "monday.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_text("In use: monday.csv").click()
    control = page.get_by_role("combobox", name="Column 5 of 5")
    cell = page.locator(".file-rows td", has_text="Later")
    expect(control).to_be_visible()
    settled(page)
    assert abs(control.bounding_box()["x"] - cell.bounding_box()["x"]) < 20
    pick(page, "Column 4 of 5", "not used")
    sees(page, "Not read: monday.csv")
    pick(page, "Column 5 of 5", "catch")
    sees(page, "9,400")
    click(page, "Undo my corrections")
    sees(page, "6,200")


def test_a_stray_click_keeps_pasted_cells(server, visit):
    page = visit(f"{server.url}/data")
    click(page, "Paste cells")
    box = page.get_by_label("Cells copied from a spreadsheet")
    box.fill("Year")
    page.get_by_role("heading", name="Data").click()
    expect(box).to_be_hidden()
    click(page, "Paste cells")
    expect(box).to_have_value("Year")
