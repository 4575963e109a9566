"""The forecast that the Planning page plans on."""

from contextlib import suppress
from typing import NamedTuple

from forecasting.bulletin import Bulletin
from forecasting.errors import Unavailable
from forecasting.fishery import REGIONS
from forecasting.inseason.history import history_from
from forecasting.inseason.outlook import WeeklyOutlook
from forecasting.inseason.season import latest_season
from forecasting.preseason.catalog import model_in_words
from forecasting.preseason.forecaster import DEFAULT_MODEL, shared_forecaster
from forecasting.preseason.outlook import Outlook
from forecasting.workspace import Publication, Workspace, WorkspaceError
from forecasting.workspace.publications import live
from pages.ui import controls, view
from pages.ui.inseason.settings import week_slider
from pages.ui.preseason.settings import REGION_WIDTH, model_choice
from pages.ui.session_data import current_dataset

_CURRENT = {"preseason": "Current preseason forecast", "inseason": "Current inseason forecast"}


class Basis(NamedTuple):
    bulletin: Bulletin
    status: str
    cautions: tuple[str, ...] = ()


def _published_basis(chosen: Publication, publications: list[Publication]) -> Basis:
    if chosen.withdrawn:
        return Basis(chosen.bulletin, "", (f"Do not plan on this forecast. {chosen.status()}",))
    newer = live(publications[: publications.index(chosen)])
    later = [each for each in newer if each.bulletin.region == chosen.bulletin.region]
    cautions = [f"There is a later publication, under 'Plan on': {p.label}." for p in later[:1]]
    return Basis(chosen.bulletin, chosen.status(), tuple(cautions))


def choose_forecast() -> Basis:
    """A harvest forecast. A withdrawn one is offered only to a link that names it."""
    publications, linked = [], view.read("forecast", str, "")
    with suppress(WorkspaceError):  # the page's frame reports it
        publications = [p for p in Workspace().publications() if p.bulletin.target == "harvest"]
    published = {p.id: p for p in publications if not p.withdrawn or p.id == linked}
    options = {
        key: f"{'Withdrawn' if each.withdrawn else 'Published'}: {each.label}"
        for key, each in published.items()
    }
    source = controls.choice("Plan on", "forecast", options | _CURRENT, width=440)
    if source in published:
        view.hold("forecast", source)
        return _published_basis(published[source], publications)
    region = controls.choice("Region", "region", REGIONS, resets=["week"], width=REGION_WIDTH)
    bulletin = _preseason(region) if source == "preseason" else _inseason(region)
    return Basis(bulletin, "This forecast is not published, and will change with the data.")


def _preseason(region: str) -> Bulletin:
    forecaster, model = shared_forecaster(current_dataset(), region, "harvest"), model_choice()
    try:
        return Outlook(forecaster, forecaster.forecast(model=model)).bulletin()
    except Unavailable as reason:
        advice = " Choose another model." * (model != DEFAULT_MODEL)
        raise Unavailable(
            f"The model {model_in_words(model)} cannot run. {reason}{advice}"
        ) from None


def _inseason(region: str) -> Bulletin:
    season = latest_season(history_from(current_dataset(), region, "harvest"))
    return WeeklyOutlook(season, season.update(week_slider(season))).bulletin()
