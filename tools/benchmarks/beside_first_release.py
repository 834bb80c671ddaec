"""The same work by this checkout and by the first release, in turn. It needs the git history."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from tools.benchmarks.calculations import schedule_csv
from tools.benchmarks.timing import Row

_FIRST_RELEASE = "d597cf8"
_CHECKOUT = Path(__file__).resolve().parents[2]
# Both trees have these helpers. It prints the median time of `work`, after a first estimate has warmed it.
_TIMED = """
import statistics, sys, timeit
from tests.projects import estimate, example, study
strips = example("shear-strips")
crude = example("shear-strips", {{"analysis": {{"method": "mcs", "samples": 20_000_000}}}})
listed = example("shear-strips", {{"tables.t": {{"csv": sys.stdin.read()}}}})
estimate(strips, "shear")
print(statistics.median(timeit.repeat(lambda: {work}, "import gc; gc.enable()", number=1, repeat={repeats})))
"""


def _seconds(tree: Path, work: str, repeats: int) -> float:
    printed = subprocess.check_output(
        [sys.executable, "-c", _TIMED.format(work=work, repeats=repeats)],
        cwd=tree,
        env=os.environ | {"PYTHONPATH": str(tree)},
        input=schedule_csv(1000),
        text=True,
    )
    return float(printed)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", _FIRST_RELEASE], cwd=_CHECKOUT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for label, work, repeats, turns in (
            ("20 million Monte Carlo samples", 'estimate(crude, "shear")', 1, 5),
            ("To a 1% COV", 'estimate(strips, "shear")', 21, 5),
            ("1,000 beams", 'study(listed, kind="batch", table="t")', 1, 1),
        ):
            pairs = [
                [_seconds(tree, work, repeats) for tree in (_CHECKOUT, Path(folder))] for _ in range(turns)
            ]
            now, then = map(statistics.median, zip(*pairs, strict=True))
            yield label, f"{now:.3g} s against {then:.3g} s: {then / now:.2f} times as fast", ""
