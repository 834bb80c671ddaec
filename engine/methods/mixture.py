"""A mixture of normal densities to sample from, and its fit to weighted points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.base.arrays import Vector
from engine.probability.normal import standard_normals


@dataclass(frozen=True, eq=False)
class Component:
    """A normal density with the standard deviation `spread`, except along a few orthonormal `axes`."""

    share: float
    mean: Vector
    spread: float
    axes: Vector
    axis_spreads: Vector

    @classmethod
    def round(cls, share: float, mean: Vector, spread: float = 1.0) -> "Component":
        return cls(share, mean, spread, np.empty((0, len(mean))), np.empty(0))

    @classmethod
    def behind_plane(cls, share: float, point: Vector) -> "Component":
        """Shaped like the standard normal beyond the plane that touches a design point."""
        distance = float(np.linalg.norm(point))
        if distance < 1e-6:
            return cls.round(share, point)
        normal, depth = point / distance, 1 / (distance + 0.9)
        return cls(share, point + depth * normal, 1.0, normal[None], np.array([depth + 0.12]))

    @cached_property
    def _stretch(self) -> Vector | None:
        """Times a draw's parts along the axes and a 1, it gives what to add to the draw."""
        changes = self.axis_spreads - self.spread
        return np.column_stack([self.axes.T * changes, self.mean]) if changes.any() else None

    def place(self, z: Vector) -> None:
        """Turns standard normal draws into draws of this component, in place."""
        added = self.mean[:, None]
        if self._stretch is not None:
            along = np.ones((len(self.axes) + 1, z.shape[1]))
            np.matmul(self.axes, z, out=along[:-1])
            added = self._stretch @ along
        if self.spread != 1:
            z *= self.spread
        z += added


class _LogDensities:
    """Of several components at once: weighted by their shares, and without the constant that the standard
    normal has too. Each is a quadratic in u, so all come from two matrix products.
    """

    def __init__(self, components: Sequence[Component]) -> None:
        count, size = len(components), len(components[0].mean)
        means = np.array([own.mean for own in components])
        precisions = np.array([own.spread**-2.0 for own in components])
        self._axes = np.concatenate([own.axes for own in components])
        owners = np.repeat(np.arange(count), [len(own.axes) for own in components])
        spreads = np.concatenate([own.axis_spreads for own in components])
        self._centres = (self._axes * means[owners]).sum(axis=1)[:, None]
        along = np.zeros((count, len(owners)))
        along[owners, np.arange(len(owners))] = -0.5 * (spreads**-2.0 - precisions[owners])
        log_volumes = -0.5 * size * np.log(precisions) + np.bincount(
            owners, np.log(spreads) + 0.5 * np.log(precisions[owners]), count
        )
        constants = np.log([own.share for own in components]) - log_volumes
        constants -= 0.5 * precisions * (means * means).sum(axis=1)
        self._linear = means * precisions[:, None]
        self._quadratic = np.column_stack([along, -0.5 * precisions, constants])

    def __call__(self, u: Vector) -> tuple[Vector, Vector]:
        """One row for each component; and |u|²."""
        terms = np.empty((len(self._axes) + 2, u.shape[1]))
        np.square(self._axes @ u - self._centres, out=terms[:-2])
        terms[-2], terms[-1] = np.einsum("ij,ij->j", u, u), 1.0
        densities = self._quadratic @ terms
        densities += self._linear @ u
        return densities, terms[-2]


@dataclass(frozen=True, eq=False)
class Mixture:
    cores: tuple[Component, ...]
    """Fitted to the failures."""
    components: tuple[Component, ...]

    @classmethod
    def guarding(cls, cores: Sequence[Component]) -> "Mixture":
        """Adds wider copies of each core. They bound the weights, and they find what the cores miss."""
        size, total = len(cores[0].mean), sum(core.share for core in cores)
        wide = 1 + 1.2 / math.sqrt(size)
        parts = []
        for core in cores:
            # A minor region keeps enough draws to show if it is not minor after all.
            share = 0.85 * core.share / total + 0.15 / len(cores)
            plain_spreads = np.maximum(core.axis_spreads, max(core.spread, 1.0))
            parts += [
                replace(core, share=0.55 * share),
                replace(core, share=0.3 * share, axis_spreads=plain_spreads),
                Component.round(0.15 * share, core.mean, wide * max(core.spread, 1.0)),
            ]
        return cls(tuple(cores), tuple(parts))

    def sample(self, generator: np.random.Generator, count: int) -> Vector:
        u = standard_normals(generator, len(self.cores[0].mean), count)
        counts = generator.multinomial(count, [component.share for component in self.components])
        for component, (start, end) in zip(
            self.components, pairwise([0, *counts.cumsum().tolist()]), strict=True
        ):
            component.place(u[:, start:end])
        return u

    def log_weights(self, u: Vector) -> Vector:
        """ln of the standard normal density over this one."""
        densities, squared_norms = self._log_densities(u)
        peak = densities.max(axis=0)
        densities -= peak
        return -0.5 * squared_norms - peak - np.log(np.exp(densities, out=densities).sum(axis=0))

    @cached_property
    def _log_densities(self) -> _LogDensities:
        return _LogDensities(self.components)


def effective_count(weights: Vector) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def refit(cores: Sequence[Component], u: Vector, weights: Vector) -> list[Component]:
    """One step of expectation maximisation."""
    densities = _LogDensities(cores)(u)[0]
    claims = np.exp(densities - densities.max(axis=0))
    claims *= weights / claims.sum(axis=0)
    fitted = []
    for core, claim in zip(cores, claims, strict=True):
        share = float(claim.sum() / weights.sum())
        own = claim > 1e-4 * claim.max()
        if share > 1e-4 and effective_count(claim) >= max(8, len(u) / 3):
            fitted.append(_fit_component(share, u[:, own], claim[own]))
        elif share > 1e-4 or len(cores) < 12:
            fitted.append(replace(core, share=max(share, 1e-4)))
    return fitted


def _fit_component(share: float, u: Vector, weights: Vector) -> Component:
    """Keeps only what stands out from sampling noise, which in many dimensions would swamp the fit."""
    size, count = len(u), effective_count(weights)
    weights = weights / weights.sum()
    mean = u @ weights
    centred = u - mean[:, None]
    covariance = (centred * weights) @ centred.T * count / (count - 1)
    noise = covariance.diagonal() / count
    if size > 20:
        # James and Stein's shrinkage, for the entries that could be noise alone.
        faint = mean**2 < 12 * noise
        mean[faint] *= max(0.0, 1 - noise[faint].sum() / (mean[faint] @ mean[faint] + 1e-12))
    variances, directions = np.linalg.eigh(covariance)
    typical = float(covariance.trace() / size) if size > 4 else 1.0
    edge = min(1.5 * math.sqrt(size / count), 1.0)  # Marchenko and Pastur's, with a margin
    stands_out = (variances > typical * (1 + edge) ** 2) | (variances < typical * (1 - edge) ** 2 - 1e-9)
    spread = math.sqrt(max(variances[~stands_out].mean(), 0.01)) if size > 4 and not stands_out.all() else 1.0
    axis_spreads = 1.1 * np.sqrt(np.maximum(variances[stands_out], 1e-6))
    return Component(share, mean, spread, directions.T[stands_out], axis_spreads)


def clustered(u: Vector, most: int) -> list[Component]:
    """Components for unweighted points, with a new one for each distinct direction from the origin."""
    units = u / np.linalg.norm(u, axis=0)
    seeds = [0]
    while len(seeds) < most and (closeness := (units[:, seeds].T @ units).max(axis=0)).min() < 0.5:
        seeds.append(int(closeness.argmin()))
    cores = [Component.round(1.0, u[:, seed]) for seed in seeds]
    for _ in range(4):
        cores = refit(cores, u, np.ones(u.shape[1]))
    return cores
