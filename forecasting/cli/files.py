"""Files named on the command line."""

import argparse
from collections.abc import Collection, Mapping, Sequence

from forecasting.dataset import Dataset
from forecasting.errors import InputError
from forecasting.inputs import NeedsChoice, Reading, read_file
from forecasting.inputs.kinds import require_kind


def read(
    path: str, arguments: argparse.Namespace, defaults: Mapping[str, str] | None = None
) -> Reading:
    try:
        return read_file(path, choices=dict(arguments.choose), defaults=defaults)
    except NeedsChoice as error:
        key, options = error.doubt.key, list(error.doubt.options.items())[:12]
        answers = ", ".join(a if a == words else f"{a} ({words})" for a, words in options)
        raise InputError(f"{error} Add --choose {key}=ANSWER with one of: {answers}.") from None


def with_files(
    dataset: Dataset,
    paths: Sequence[str],
    kinds: Collection[str],
    arguments: argparse.Namespace,
    defaults: Mapping[str, str] | None = None,
) -> tuple[Dataset, list[str]]:
    """The dataset with each file applied in turn, and the files' notices."""
    notices = []
    for path in paths:
        reading = read(path, arguments, defaults)
        require_kind(reading.name, reading.kind, kinds)
        dataset = reading.apply(dataset)
        notices += [f"{reading.name}: {notice}" for notice in reading.notices]
    return dataset, notices
