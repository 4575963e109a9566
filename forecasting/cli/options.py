"""Arguments that several commands share."""

import argparse

from forecasting.fishery import REGIONS, TARGETS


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
