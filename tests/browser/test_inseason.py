from playwright.sync_api import expect

from forecasting.inseason import Season, history_from
from forecasting.phrasing import count
from tests.support.browsing import metric, pick, sees, upload


def test_upload_the_real_tickets_and_samples_and_read_the_forecast(
    server, visit, reference, bundled
):
    page = visit(f"{server.url}/inseason")
    upload(
        page,
        reference / "agency/fish_tickets_2014-2024.xlsx",
        reference / "agency/sex_ratio_samples_2000-2020.csv",
    )
    sees(page, "In use: fish_tickets_2014-2024.xlsx")
    sees(page, "In use: sex_ratio_samples_2000-2020.csv")
    pick(page, "Season", "2019")
    sees(page, "After week 31 (Jul 28–Aug 3)")
    expected = Season(history_from(bundled), 2019).forecast(31)
    expect(metric(page, "Forecast")).to_have_text(count(expected.distribution.median))
    expect(metric(page, "Landed so far")).to_have_text(count(expected.landed))
