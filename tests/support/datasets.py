"""Small changes to a dataset, for tests."""

from forecasting.dataset import Source, Table

TEST = Source("uploaded", "test")


def with_frame(dataset, name, frame):
    return dataset.with_table(Table.of(name, frame, TEST))


def changed(dataset, name, change):
    return with_frame(dataset, name, change(dataset.frame(name).copy()))


def in_millions(figures):
    return [figure / 1e6 for figure in figures]
