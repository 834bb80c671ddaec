"""The rules of a calibration: test over prediction, as a lognormal for each resistance model."""

import math
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from engine.base.arrays import Array, between, total
from engine.base.errors import InputError
from resources import FOLDER

CALIBRATED = "calibrated-1"

Features = Callable[[str], Array]


@dataclass(frozen=True)
class Trend:
    """Multiplies the mean by a power of one feature of the section."""

    exponent: float
    reference: float
    range: tuple[float, float]
    """Of the tests. Past it the trend never raises the mean further."""
    held: bool = False
    """Whether it stops lowering the mean there too."""
    reach: float | None = None
    """How far below or above its own tests those of others support the rule."""

    def log_factor(self, value: Array) -> Array:
        low, high = self.range
        if not self.held:
            low, high = (low, math.inf) if self.exponent < 0 else (1e-6 * low, high)
        return self.exponent * np.log(between(value, low, high) / self.reference)

    def is_extrapolated(self, value: float) -> bool:
        low, high = self.range
        if self.reach is not None and self.reach < low and value <= high:
            return value < self.reach
        if self.reach is not None and self.reach > high and value >= low:
            return value > self.reach
        return not self.held and (value > high if self.exponent < 0 else value < low)


@dataclass(frozen=True, eq=False)
class Rule:
    model: str
    mean: float
    cov: float
    source: str
    tests: int | str = 0
    """Their number, or "published" where only the statistics were seen."""
    trends: Mapping[str, Trend] = field(default_factory=dict)

    def mean_for(self, features: Features) -> Array:
        if not self.trends:
            return self.mean
        return self.mean * np.exp(total(own.log_factor(features(name)) for name, own in self.trends.items()))

    def over_mean(self, quantile: Array) -> Array:
        """The factor at a standard normal quantile, over its mean."""
        variance = math.log1p(self.cov**2)
        return np.exp(math.sqrt(variance) * quantile - variance / 2)


@cache
def calibration() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "calibrations" / f"{CALIBRATED}.toml").read_text(encoding="utf-8"))


@cache
def rule_for(model: str, code: str, guide: str) -> Rule:
    families = calibration()["families"]
    for entry in calibration()["rules"]:
        codes = [name for listed in entry["codes"] for name in families.get(listed, [listed])]
        if entry["model"] == model and code in codes and entry.get("guide", guide) == guide:
            trends = {name: Trend(**trend) for name, trend in entry.get("trends", {}).items()}
            return Rule(model, entry["mean"], entry["cov"], entry["source"], entry.get("tests", 0), trends)
    raise InputError("", f"{CALIBRATED} has no rule for '{model}' under {code}: give a distribution")
