"""Another fishery as a dataset of its own, and as rows kept in the office's dataset.

Kept so, its figures are saved, compared, combined and drafted like any others. For a bundled
fishery, only the cells that differ from the bundled ones are kept.
"""

from dataclasses import replace
from functools import cache, lru_cache

import pandas as pd

from forecasting.dataset import Dataset, Source, Table
from forecasting.errors import InputError
from forecasting.fishery import COUNTED, OWN_FILES, REGIONS, SOUTHEAST_PINKS, WHOLE, Fishery
from forecasting.paths import DATA_DIR
from forecasting.phrasing import listed
from forecasting.schema import KEPT_AS, TABLES

BUNDLED_FISHERIES = {
    "alaska": Fishery("alaska", "All Alaska"),
    "pws": Fishery("pws", "Prince William Sound"),
    "kodiak": Fishery("kodiak", "Kodiak"),
}
# The entry in a list of fisheries that starts one.
NEW = "new"
_LONGEST_NAME = 40
_SOURCES = {
    "annual": Source("bundled"),
    "official": Source("bundled", "ADF&G's, from its working table"),
}


def fisheries_in(office: Dataset) -> dict[str, Fishery]:
    """All but Southeast, by ID. That of an office's own is its name."""
    kept = office.only(*KEPT_AS.values()).tables.values()
    names = sorted({name for table in kept for name in table.frame["fishery"]})
    return BUNDLED_FISHERIES | {n: Fishery(n, n) for n in names if n not in BUNDLED_FISHERIES}


def find_fishery(office: Dataset, name: str, *, may_be_new: bool = False) -> Fishery:
    """By its ID or its name, in any case."""
    name, known = " ".join(name.split()), [SOUTHEAST_PINKS, *fisheries_in(office).values()]
    for fishery in known:
        if name.casefold() in (fishery.id.casefold(), fishery.name.casefold()):
            return fishery
    if not may_be_new:
        raise InputError(
            f"There is no fishery '{name[:_LONGEST_NAME]}'. There are "
            f"{listed(each.id for each in known)}, and an annual table starts another."
        )
    taken = (NEW, WHOLE, OWN_FILES.id, *REGIONS, *REGIONS.values())
    if name.casefold() in map(str.casefold, taken):
        raise InputError(f"'{name}' already means something here. Give the fishery another name.")
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise InputError(f"Name the fishery in 1 to {_LONGEST_NAME} printable characters.")
    return Fishery(name, name)


def reading_defaults(fishery: Fishery) -> dict[str, str]:
    """What tells the reader that a file is this fishery's, and not Southeast's."""
    return {"history": "own", "fishery": fishery.id} if fishery.preseason else {"history": "own"}


@cache
def _bundled(fishery_id: str) -> Dataset:
    file = pd.read_csv(DATA_DIR / "elsewhere.csv", index_col="return_year")
    own = file.filter(like=f"{fishery_id}.").rename(columns=lambda name: name.split(".")[1])
    dataset = Dataset(fishery=BUNDLED_FISHERIES[fishery_id])
    for name, source in _SOURCES.items():
        frame = own[own.columns.intersection(list(TABLES[name].columns))].dropna(how="all")
        if len(frame):
            dataset = dataset.with_table(Table.of(name, frame.reset_index(), source))
    return dataset


def as_bundled(fishery: Fishery) -> Dataset:
    """With no tables, for an office's own."""
    return _bundled(fishery.id) if fishery.id in BUNDLED_FISHERIES else Dataset(fishery=fishery)


def dataset_of(office: Dataset, fishery: Fishery) -> Dataset:
    """The fishery's own tables. Southeast's are the office's as they stand."""
    return office if fishery.is_southeast else _unpacked(office.only(*KEPT_AS.values()), fishery)


@lru_cache(maxsize=32)
def _unpacked(office: Dataset, fishery: Fishery) -> Dataset:
    dataset = as_bundled(fishery)
    for name, kept in KEPT_AS.items():
        frame = office.frame(kept)
        rows = frame[frame["fishery"] == fishery.id].drop(columns="fishery")
        if len(rows):
            # The label is left out, because it may name another fishery's files.
            source = Source(office.tables[kept].source.origin)
            dataset = dataset.merged(Table.of(name, rows.dropna(axis=1, how="all"), source))
    if "counted" in dataset.frame("weekly") and "annual" not in dataset.tables:
        return replace(dataset, fishery=replace(fishery, nouns=COUNTED))
    return dataset


def with_fishery(office: Dataset, own: Dataset) -> Dataset:
    """The office's dataset with one fishery's tables replaced, and nothing else changed."""
    fishery = own.fishery
    if fishery.is_southeast:
        return own
    if foreign := [TABLES[name].title for name in own.tables if name not in KEPT_AS]:
        raise InputError(f"'{foreign[0]}' is a table of Southeast's, and not of {fishery.name}.")
    if regions := sorted(set(own.frame("weekly")["region"]) - {WHOLE}):
        raise InputError(f"These weeks are of {listed(regions)}, and not of {fishery.name}.")
    before = dataset_of(office, replace(fishery, nouns=SOUTHEAST_PINKS.nouns))
    for name, kept in KEPT_AS.items():
        if own.only(name).tables == before.only(name).tables:
            continue
        frame = office.frame(kept)
        parts = [frame[frame["fishery"] != fishery.id], _own_cells(own, name)]
        if rows := [part.dropna(axis=1, how="all") for part in parts if len(part)]:
            origin = own.tables[name].source.origin if name in own.tables else "edited"
            source = Source("edited" if origin == "bundled" else origin)
            office = office.with_table(Table.of(kept, pd.concat(rows), source))
        else:
            office = office.without(kept)
    return office


def _own_cells(own: Dataset, name: str) -> pd.DataFrame:
    keys = list(TABLES[name].keys)
    cells, bundled = (each.frame(name).set_index(keys) for each in (own, as_bundled(own.fishery)))
    if len(bundled):
        cells = cells.mask(cells == bundled.reindex(cells.index, columns=cells.columns))
    return cells.dropna(how="all").reset_index().assign(fishery=own.fishery.id)
