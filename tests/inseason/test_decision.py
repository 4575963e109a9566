import numpy as np
import pytest

from forecasting import Distribution, InputError
from forecasting.inputs.typed import as_file, read_edited
from forecasting.inseason import examples, history_from
from forecasting.inseason.advice import Advice
from forecasting.inseason.advice_record import AdviceRecord
from forecasting.inseason.decision import HarvestDecision
from forecasting.inseason.goals import goal_for, with_goal
from forecasting.inseason.season import Update
from forecasting.provenance import tables_in_use
from forecasting.workspace import OWNER
from forecasting.workspace.changes import differences
from tests.support.datasets import changed, with_file
from tests.support.seasons import catches_of, outlook_of, season_of, with_prior, with_season

# Any run from 20 to 40 million is as likely as another, so every figure can be worked by hand.
EVEN = Distribution.from_samples([20e6, 40e6])


def advice(dataset, year, week, region="SEAK", goal=15e6, risk=0.2):
    seasons = (season_of(dataset, year, region, target) for target in ("run", "harvest"))
    return Advice.of(*seasons, week, goal, 40e6, risk)


def fished_twice_as_hard(dataset, year):
    def change(frame):
        columns = frame.columns.intersection(["catch", "seine_catch", "effort"])
        frame.loc[(frame["year"] == year) & (frame["week"] <= 31), columns] *= 2
        return frame[(frame["year"] != year) | (frame["week"] <= 31)]

    return changed(dataset, "weekly", change)


def test_a_case_worked_by_hand():
    decision = HarvestDecision.of(Update(2020, 31, 6e6, EVEN, {}), 10e6, 0.2, upper_goal=25e6)
    # The run is under 24 million 1 time in 5; less 6 landed and 10 to spawn, that leaves 8.
    assert decision.largest_further_harvest == pytest.approx(8e6)
    assert decision.harvest_rate == pytest.approx((6 + 8) / 30)
    # With no more taken, the spawners are from 14 to 34 million; with 8 more, from 6 to 26.
    assert decision.chances(0) == pytest.approx((0, 11 / 20, 9 / 20))
    assert decision.chances(8e6) == pytest.approx((4 / 20, 15 / 20, 1 / 20))
    assert "The surplus over the goal is 8.0 million fish" in decision.sentence()


def test_a_goal_out_of_reach_leaves_no_surplus():
    decision = HarvestDecision(EVEN, 6e6, 29e6, 0.2)
    assert decision.largest_further_harvest == 0
    assert decision.sentence().endswith("the chance of reaching the goal is 25%.")


def test_the_advice_counts_this_weeks_catch_and_the_harvest_still_to_come(bundled):
    made = advice(bundled, 2021, 32)
    landed = sum(fish for week, fish in catches_of(bundled, 2021).items() if week <= 32)
    run, harvest = (season_of(bundled, 2021, target=t).forecast(32) for t in ("run", "harvest"))
    assert made.surplus == pytest.approx(run.distribution.quantile(0.2) - landed - 15e6)
    assert made.catch_to_come == pytest.approx(harvest.distribution.median - landed)
    assert "Fishing harder than in past seasons raises this surplus" in made.basis()


def test_there_is_no_allowance_once_the_fish_are_past_the_fishery(bundled):
    late = advice(bundled, 2021, 38)
    assert late.decision.largest_further_harvest > 5e6
    assert late.surplus is None
    assert "no allowance" in late.sentence()
    assert [figure.label for figure in late.figures()][:1] == ["Catch usually still to come"]
    assert len(late.chance_table().frame) == 2
    assert advice(bundled, 2021, 34).surplus > 0


def test_with_cpue_every_extra_fish_from_harder_fishing_comes_out_of_the_surplus():
    seine = examples.sse_seine()
    usual, harder = (advice(d, 1995, 31, "SSE") for d in (seine, fished_twice_as_hard(seine, 1995)))
    assert usual.from_cpue
    assert usual.surplus - harder.surplus == pytest.approx(usual.decision.landed, rel=1e-3)


def test_a_harvest_rate_beyond_the_record_is_a_warning(bundled):
    assert not advice(bundled, 2021, 33, "SSE", goal=20e6).warnings()
    rates = (bundled.annual("SSE", "harvest") / bundled.annual("SSE", "run")).loc[2014:2024]
    (warning,) = advice(bundled, 2021, 33, "SSE", goal=1e6).warnings()
    assert f"was {rates.drop(2021).max():.0%}, so no past season" in warning


def replayed_in_2027(dataset, year, region):
    weeks = dataset.frame("weekly").query("year == @year and region == @region")
    return with_season(dataset, dict(zip(weeks["week"], weeks["catch"], strict=True)), 2027, region)


@pytest.mark.parametrize(("region", "week"), [("NSE", 29), ("NSE", 31), ("SSE", 31), ("SSE", 35)])
def test_a_weak_catch_leaves_a_contradicted_forecast_out_of_the_advice(bundled, region, week):
    weak = replayed_in_2027(bundled, 2018, region)
    made, blind = (advice(d, 2027, week, region, 8e6) for d in (weak, weak.without("survey")))
    assert made.chance_table().frame.equals(blind.chance_table().frame)
    assert (made.sentence(), made.basis()) == (blind.sentence(), blind.basis())
    assert "this answer leaves out that forecast" in made.warnings()[0]
    # 2018's run is known, so the surplus must leave something of it.
    assert (made.surplus or 0) + made.decision.landed < bundled.annual(region, "run")[2018]


def test_a_strong_catch_keeps_a_contradicted_forecast_in_the_advice(bundled):
    runs = with_prior(season_of(bundled, 2021, target="run"), 25e6)
    with_prior(runs.of_the_harvest, 12e6)
    made = Advice.of(runs, season_of(bundled, 2021), 33, 15e6, None, 0.2)
    assert made.decision.run == runs.update(33).distribution
    assert made.decision.run.median < runs.without_preseason(33).median
    assert "this answer keeps that forecast" in made.warnings()[0]


def test_under_a_contradiction_harder_fishing_still_cannot_raise_a_run_from_cpue(bundled):
    def with_effort(frame):
        return frame.assign(effort=1000.0, effort_unit="boat-hours")

    usual = changed(replayed_in_2027(bundled, 2018, "SSE"), "weekly", with_effort)
    made, harder = (advice(d, 2027, 31, "SSE") for d in (usual, fished_twice_as_hard(usual, 2027)))
    assert made.footing[1:3] == harder.footing[1:3] == (True, False)
    assert harder.decision.run.median == pytest.approx(made.decision.run.median)


def seine_of_1998_in_progress(column, week, change):
    seine = examples.sse_seine()

    def edit(frame):
        own = frame["year"] == 1998
        frame.loc[own & (frame["week"] == week), column] *= change
        return frame[~own | (frame["week"] <= 32)]

    unfinished = changed(seine, "seasons", lambda frame: frame[frame["year"] < 1998])
    return advice(changed(unfinished, "weekly", edit), 1998, 32, "SSE")


@pytest.mark.parametrize(
    ("columns", "week", "change", "said"),
    [
        ("effort", 32, 0.1, "Check week 32's effort: its CPUE of"),
        ("effort", 31, 10, "boat-hours is over twice the most"),
        (["effort", "catch"], 31, 0.01, "boat-hours is under half the least"),
        ("effort", 30, np.nan, "There is no effort for week 30, so the CPUE to date is not used"),
    ],
)
def test_doubtful_effort_is_named_and_puts_the_advice_in_doubt(columns, week, change, said):
    assert not outlook_of(seine_of_1998_in_progress(columns, week, 1).runs, 32).warnings()
    made = seine_of_1998_in_progress(columns, week, change)
    assert said in outlook_of(made.runs, 32).warnings()[-1]
    assert "figures that are in doubt" in made.warnings()[0]


def test_effort_that_no_past_season_has_is_said_not_to_count_yet(bundled):
    made = advice(with_file(bundled, "Year,Week,Catch,Boat hours\n2027,28,2000000,4000"), 2027, 28)
    assert "4 past seasons with effort and a final total run, and there are 0" in made.basis()
    assert "CPUE is not used yet" in outlook_of(made.harvests, 28).notes()[0]


def test_the_record_of_the_advice_by_hand(bundled):
    history = history_from(bundled, "NSE", "run")
    rows = [
        (2018, 3.0, 2.0),
        (2018, 3.0, -1.0),
        (2019, 3.0, 4.0),
        (2020, 0.0, -2.0),
        (2020, 0, 1.0),
    ]
    record = AdviceRecord(history, 0.2, rows)
    assert (record.given, record.missed, record.out_of_reach) == (3, 2, 1)
    assert "in 2 of those 3 (67%)" in record.sentence()
    # Two misses are 40% of the five weeks, but no risk was taken in the last two.
    assert AdviceRecord(history, 0.5, rows).worse_than_stated
    assert not AdviceRecord(history, 0.7, rows).worse_than_stated
    assert record.table().frame["Worst shortfall (fish)"].tolist() == [4, 0, 0]


def test_the_record_replays_the_advice_from_earlier_seasons_only(bundled):
    record = AdviceRecord.of(history_from(bundled, "NSE", "run"), 8e6, 0.3)
    given, true = np.array([row[1:] for row in record.rows if row[0] == 2021]).T
    season = season_of(bundled, 2021, "NSE", "run", earlier_only=True)
    updates = [season.forecast(week) for week in range(28, 35)]
    assert given == pytest.approx([u.distribution.quantile(0.3) - u.landed - 8e6 for u in updates])
    run = bundled.annual("NSE", "run")[2021]
    assert true == pytest.approx([run - each.landed - 8e6 for each in updates])


@pytest.mark.parametrize(
    ("region", "ends", "ours"),
    [("SSE", (3e6, 8e6), False), ("NSE", (3.25e6, 8.5e6), True), ("SEAK", (6.25e6, 16.5e6), True)],
)
def test_the_agencys_goals_are_credited_and_a_sum_is_ours(bundled, region, ends, ours):
    goal = goal_for(bundled, region)
    assert goal[:2] == ends
    assert "set in 2009 (Heinl et al. 2017" in goal.source
    assert ("our sum, not an agency goal" in goal.source) == ours


def test_an_offices_goal_is_saved_listed_compared_and_edited_like_any_table(bundled, workspace):
    own = with_goal(with_goal(bundled, "SSE", 3.5e6, None, 2026), "SSE", 4e6, 9e6, 2027)
    workspace.save(OWNER, own, "Our goal", based_on=0)
    saved = workspace.load(OWNER)[1]
    assert goal_for(saved, "SSE") == (4e6, 9e6, "This is your office's own goal, set in 2027.")
    assert goal_for(saved, "SEAK")[:2] == (7.25e6, 17.5e6)
    assert goal_for(workspace.public_dataset(), "SSE").lower == 3e6
    assert set(differences(bundled, saved).frame["Table"]) == {"Escapement goals"}
    assert "Escapement goals" in tables_in_use(saved).frame["Table"].tolist()
    edited = read_edited("goals", as_file(saved.tables["goals"])).apply(saved)
    assert edited.frame("goals").equals(saved.frame("goals"))
    with pytest.raises(InputError, match="not above the lower"):
        read_edited("goals", as_file(saved.tables["goals"]).assign(upper_goal=2e6))
