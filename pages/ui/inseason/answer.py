"""The top of the Inseason page: the answer, and what it rests on."""

from forecasting.inseason.outlook import WeeklyOutlook
from forecasting.inseason.past_seasons import too_narrow
from forecasting.provenance import origin_of
from pages.ui import show
from pages.ui.inseason.settings import SeasonSource


def headline(outlook: WeeklyOutlook, source: SeasonSource) -> None:
    show.answer(outlook.sentence(), f"{outlook.comparison()} {outlook.later_weeks()}")
    show.figures(*outlook.figures())
    warnings = [source.caveat] if outlook.history.simulated else []
    warnings += outlook.warnings()
    show.warnings(warnings + outlook.notes(), most=max(len(warnings), 1))


def basis(outlook: WeeklyOutlook, source: SeasonSource) -> None:
    history, dataset = outlook.history, source.dataset
    show.basis(
        f"The weeks end in {history.years[-1]} ({origin_of(dataset, ['weekly'])}). "
        f"{too_narrow(history)}",
        outlook.record,
        outlook.data_note(dataset),
        outlook.basis(),
        "" if history.simulated else source.caveat,
    )
