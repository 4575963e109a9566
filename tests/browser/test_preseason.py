import re

import psutil
import pytest
from playwright.sync_api import expect

from tests.support.browsing import enter, metric, pick, sees, settled
from tests.support.server import pinkcast, serving, streamlit_run


def test_first_load_shows_the_answer_on_one_screen_and_stays_on_this_machine(server, visit):
    page = visit(server.url)
    sees(page, "2026 Southeast Alaska pink salmon harvest")
    expect(metric(page, "Forecast")).to_have_text("19.6 million")
    expect(metric(page, "80% range")).to_have_text("12.1–32.4 million")
    expect(metric(page, "Official ADF&G forecast")).to_have_text("19 million (13–30)")
    expect(page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Deploy")).to_have_count(0)
    assert all(url.startswith((server.url, "data:", "blob:")) for url in visit.requests)


def test_controls_change_the_answer_and_the_link_keeps_it(server, visit):
    page = visit(f"{server.url}/preseason")
    pick(page, "Model", "m13a")
    expect(metric(page, "Forecast")).to_have_text("18.4 million")
    enter(page, "Chance of more (%)", 10)
    sees(page, "10% chance of more than 28.3 million fish")
    expect(page).to_have_url(re.compile("chance=10"))
    sees(visit(page.url), "10% chance of more than 28.3 million fish")


@pytest.mark.parametrize("command", [pinkcast(), streamlit_run("app.py")], ids=["ours", "plain"])
def test_deep_link_to_a_cold_server(command, visit, home):
    with serving(command, home) as cold:
        page = visit(f"{cold.url}/preseason?year=2022&model=m2")
        sees(page, "the 2022 harvest was 18.3 million")
        settled(page)
        expect(page.get_by_test_id("stSidebarNav")).to_have_count(0)
        expect(page.get_by_text("Page not found")).to_have_count(0)
        sockets = psutil.Process(cold.process.pid).net_connections()
        addresses = {end.ip for each in sockets for end in (each.laddr, each.raddr) if end}
        assert addresses == {"127.0.0.1"}
