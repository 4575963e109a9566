"""Run every benchmark, or those named: python -m tests.benchmarks [NAME...]"""

import sys
from importlib import import_module
from pathlib import Path

names = sorted(file.stem.removeprefix("bench_") for file in Path(__file__).parent.glob("bench_*"))
if unknown := set(sys.argv[1:]) - set(names):
    sys.exit(f"No benchmark named {', '.join(unknown)}. There are: {', '.join(names)}.")
missed = 0
for name in sys.argv[1:] or names:
    for result in import_module(f"tests.benchmarks.bench_{name}").run():
        verdict = (
            f" [{result.target}: {'met' if result.met else 'MISSED'}]" if result.target else ""
        )
        print(f"{name}: {result.what}: {result.measured}{verdict}", flush=True)
        missed += not result.met
sys.exit(1 if missed else 0)
