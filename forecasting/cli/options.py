"""Arguments that several commands share."""

import argparse

from forecasting.fishery import REGIONS, TARGETS
from forecasting.goals.chances import DEFAULT_RISK
from forecasting.inputs.account import Doubt

_MOST_CHOICES = 20


def year(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1800 <= int(text) <= 2200):
        raise argparse.ArgumentTypeError(f"'{text}' is not a four-digit year")
    return int(text)


def add_region_and_target(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--region", type=str.upper, choices=REGIONS, default="SEAK", help="default: SEAK"
    )
    parser.add_argument(
        "--target", type=str.lower, choices=TARGETS, default="harvest", help="default: harvest"
    )


def add_unreported(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--unreported",
        type=float,
        default=0.0,
        metavar="PERCENT",
        help="share of the catch to date that is not yet reported; default: 0",
    )


def add_earlier_only(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--earlier-only", action="store_true", help="learn from earlier seasons only"
    )


def add_risk(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--risk",
        type=float,
        default=100 * DEFAULT_RISK,
        metavar="PERCENT",
        help="the risk of missing a goal at which the surplus is given; default: %(default)g",
    )


def add_bundled(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--bundled", action="store_true", help="ignore the saved workspace")


def _choice(text: str) -> tuple[str, str]:
    key, equals, answer = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' is not KEY=ANSWER")
    return key, answer


def add_choices(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--choose",
        type=_choice,
        action="append",
        default=[],
        metavar="KEY=ANSWER",
        help="settle a doubt about a file; the message that raises it gives each answer",
    )


def how_to_choose(doubt: Doubt) -> str:
    """Each answer as an argument that can be pasted, the likeliest first."""
    answers = [
        f"--choose {doubt.spelled(answer)}" + f" ({words})" * (words != answer)
        for answer, words in list(doubt.options.items())[:_MOST_CHOICES]
    ]
    if rest := list(doubt.options.values())[_MOST_CHOICES:]:
        answers.append(f"name one of the {len(rest):,} others, from {rest[0]} to {rest[-1]}.")
    return f"Add {' or '.join(answers)}"
