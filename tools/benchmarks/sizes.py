"""How time grows with the beam: with its spans and its loads, and over random beams of each size."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

from engine.beam.stations import stations_of
from engine.project.edits import with_changes
from engine.project.model import Project
from engine.project.running import first_estimate, run_project
from tools.benchmarks.real_beams import SPAN_COUNTS, continuous, heavily_loaded, random_beam
from tools.benchmarks.timing import Row, medians

_RANDOM_BEAMS = 240


def _afresh(work: Callable[[Project], object], project: Project) -> None:
    """A copy is a new beam, and so keeps nothing that an earlier run worked out."""
    stations_of.cache_clear()
    work(project.model_copy())


def measure() -> Iterator[Row]:
    counts = (3, 6, 9, 12)
    times = medians(3, *(partial(_afresh, run_project, continuous(count)) for count in counts))
    for count, taken in zip(counts, times, strict=True):
        ratio = taken / count / (times[0] / counts[0])
        yield f"`continuous`, {count} spans", f"{taken:.1f} s: per span, {ratio:.2f} times that of three", "2"
    loaded = heavily_loaded()
    cold, warm = medians(
        3, partial(_afresh, first_estimate, loaded), lambda: first_estimate(loaded.model_copy())
    )
    yield (
        "First estimate, 12 spans and 100 loads; with the same spans again",
        f"{cold:.1f} s; {warm:.1f} s",
        "2 s",
    )
    yield from _slow_tail()


def _processor_seconds(seed: int) -> float:
    """On one thread, so that neither other work nor the number of cores enters."""
    project = with_changes(random_beam(seed)[0], {"analysis.threads": 1})
    stations_of.cache_clear()
    started = time.process_time()
    run_project(project)
    return time.process_time() - started


def _over_median(seed: int, ranked: list[int]) -> float:
    """Timed again between the middle beams, since the machine's own speed drifts while they are ranked."""
    middle = ranked[len(ranked) // 2 - 2 :][:4]
    times = [_processor_seconds(own) for own in (*middle, seed, *middle)]
    return times.pop(len(middle)) / statistics.median(times)


def _slow_tail() -> Iterator[Row]:
    for first, spans in enumerate(SPAN_COUNTS):
        times = {seed: _processor_seconds(seed) for seed in range(first, _RANDOM_BEAMS, len(SPAN_COUNTS))}
        ranked = sorted(times, key=times.__getitem__)
        ratio, seed = max((_over_median(seed, ranked), seed) for seed in ranked[-2:])
        median, has = statistics.median(times.values()), ", ".join(random_beam(seed)[1])
        found = f"{median:.2f} s; {ratio:.1f} times ({has})"
        yield f"{len(times)} beams of {spans} spans: the median; the slowest", found, "10 times"
