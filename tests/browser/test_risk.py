from playwright.sync_api import expect

from tests.support.browsing import enter, metric, sees, settled


def test_type_slide_and_click_the_threshold_and_share_the_link(server, visit):
    page = visit(f"{server.url}/risk?decline=25")
    enter(page, "Threshold (fish)", 3400)
    expect(metric(page, "Unneeded action")).to_have_text("10%")
    expect(metric(page, "Mistaken inaction")).to_have_text("53%")
    settled(page)
    page.get_by_role("slider", name="Threshold, slider").press("ArrowRight")
    expect(metric(page, "Threshold")).to_have_text("3,450")
    settled(page)
    page.locator(".nsewdrag").first.click(position={"x": 600, "y": 100}, force=True)
    expect(metric(page, "Threshold")).not_to_have_text("3,450")
    settled(page)
    sentence = page.get_by_text("With a threshold of").first.inner_text()
    assert int(metric(page, "Threshold").inner_text().replace(",", "")) > 3600
    sees(visit(page.url), sentence)
