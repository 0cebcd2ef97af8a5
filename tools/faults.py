"""Plant faults one at a time, and count those that the unit tests and nbval each catch.

It fails if one gets past both, unless harmless_faults.toml explains why it changes no result.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from coverage import CoverageData

from tools import ROOT, measurements, pairs
from tools.mutants import Mutant, every_mutant

PYTEST = ["pytest", "-x", "-q", "-p", "no:cacheprovider", "-o", "addopts=--import-mode=importlib"]
UNIT_TESTS = ["tests/test_priors.py", "tests/test_spending.py", "tests/normal", "tests/binomial"]
UNIT_TESTS += ["tests/test_interface.py"]


class Notebook(NamedTuple):
    seconds: float
    path: str
    lines: set[tuple[str, int]]


class Outcome(NamedTuple):
    mutant: Mutant
    unit: bool
    nbval: bool


@contextmanager
def working_copy() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        for folder in ("trialcalc", "tests", "notebooks"):
            shutil.copytree(
                ROOT / folder, Path(name, folder), ignore=shutil.ignore_patterns("__pycache__")
            )
        shutil.copy(ROOT / "pyproject.toml", name)
        yield Path(name).resolve()


def fails(copy: Path, arguments: list[str], seconds: float, **variables: str) -> bool:
    """A run that hangs has failed too."""
    settings = {**os.environ, **variables, "PYTHONPATH": str(copy)}
    try:
        command = [sys.executable, "-m", *arguments]
        quiet = subprocess.DEVNULL
        run = subprocess.run(
            command, cwd=copy, env=settings, stdout=quiet, stderr=quiet, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return True
    return run.returncode != 0


def nbval(paths: list[str]) -> list[str]:
    return [*PYTEST, "--nbval", *paths]


def survey(source: Path) -> Notebook:
    """Which lines of the package a notebook runs: it cannot catch a fault in any other."""
    script = source.relative_to(ROOT)
    path = script.with_suffix(".ipynb").as_posix()
    with working_copy() as copy:
        start = time.monotonic()
        broken = fails(copy, nbval([path]), 600)
        seconds = time.monotonic() - start
        if broken or fails(
            copy, ["coverage", "run", "--source=trialcalc", str(script)], 600, MPLBACKEND="agg"
        ):
            sys.exit(f"{path} fails with no fault planted.")
        data = CoverageData(str(copy / ".coverage"))
        data.read()
        lines = {
            (Path(file).relative_to(copy).as_posix(), line)
            for file in data.measured_files()
            for line in data.lines(file) or []
        }
    return Notebook(seconds, path, lines)


def plant(mutant: Mutant, notebooks: list[Notebook]) -> Outcome:
    reaching = [each for each in notebooks if (mutant.path, mutant.original.lineno) in each.lines]
    # The tests of the faulty part go first, since the first failure ends the run.
    tests = sorted(UNIT_TESTS, key=lambda test: Path(mutant.path).parent.name not in test)
    with working_copy() as copy:
        (copy / mutant.path).write_bytes(mutant.applied())
        by_tests = fails(copy, [*PYTEST, *tests], 120)
        limit = 60 + 3 * sum(each.seconds for each in reaching)
        by_nbval = bool(reaching) and fails(copy, nbval([each.path for each in reaching]), limit)
    print(f"unit {by_tests:d}, nbval {by_nbval:d}: {mutant.name}", flush=True)
    return Outcome(mutant, by_tests, by_nbval)


def summary(kind: str, outcomes: list[Outcome], harmless: dict[str, str]) -> list[object]:
    missed = [outcome.mutant.name for outcome in outcomes if not (outcome.unit or outcome.nbval)]
    caught = sum(o.unit for o in outcomes), sum(o.nbval for o in outcomes)
    excused = sum(name in harmless for name in missed)
    return [
        kind,
        len(outcomes),
        *caught,
        len(outcomes) - len(missed),
        excused,
        len(missed) - excused,
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=60, help="how many faults to plant")
    parser.add_argument("--unit-only", action="store_true", help="skip nbval and record nothing")
    options, mutants = parser.parse_args(), every_mutant()
    harmless = tomllib.loads((ROOT / "tools" / "harmless_faults.toml").read_text(encoding="utf-8"))
    os.environ.update(OPENBLAS_NUM_THREADS="1")
    with working_copy() as copy:
        if fails(copy, [*PYTEST, *UNIT_TESTS], 120):
            sys.exit("The unit tests fail with no fault planted.")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        notebooks = [] if options.unit_only else sorted(pool.map(survey, pairs.sources()))
        outcomes = list(pool.map(lambda mutant: plant(mutant, notebooks), mutants[: options.count]))
    if not options.unit_only:
        kinds = sorted({outcome.mutant.kind for outcome in outcomes})
        rows = [summary(k, [o for o in outcomes if o.mutant.kind == k], harmless) for k in kinds]
        measurements.record(
            "faults",
            ["Fault", "Planted", "Unit tests", "nbval alone", "Either", "Harmless", "Missed"],
            [*rows, summary("All", outcomes, harmless)],
            f"The rules generate {len(mutants)} faults; a hash picks these from each kind.",
        )
    missed = [
        o.mutant.name for o in outcomes if not (o.unit or o.nbval or o.mutant.name in harmless)
    ]
    sys.exit("\n".join(["Not caught:", *missed]) if missed else 0)


if __name__ == "__main__":
    main()
