"""Signs that listed forces do not describe the whole beam. Positions are in mm, forces in kN and kN·m."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from engine.base.messages import Phrase, Quantity
from engine.base.units import MOMENT, SPAN

Listed = Sequence[tuple[float, float, float]]
"""The position, the shear and the moment of each station."""

# Below this a force is the analysis program's rounding.
NOISE = 0.05
_MISSED_SHARE = 0.025
_OUT_OF_EQUILIBRIUM = 0.25


def _stretches(
    stations: Listed, supports: Iterable[float]
) -> Iterator[tuple[tuple[float, float, float], ...]]:
    """Neighbours with no support between them, as there is between the two faces of a column."""
    for left, right in pairwise(stations):
        if left[0] < right[0] and not any(left[0] + 1 < x < right[0] - 1 for x in supports):
            yield left, right


def missed_peak(stations: Listed, supports: Sequence[float] = ()) -> Phrase | None:
    """The moment peaks where the shear passes zero, taken as linear between two stations."""
    for (start, left, moment), (end, right, next_moment) in _stretches(stations, supports):
        if left * right < 0:
            sign, word = (1, "sagging") if left > 0 else (-1, "hogging")
            peak = sign * (moment + left**2 / (left - right) * (end - start) / 2000)
            if peak > (1 + _MISSED_SHARE) * max(sign * moment, sign * next_moment, NOISE):
                return (
                    f"{word} moment peaks at about ",
                    Quantity(peak, MOMENT, 3),
                    " between the stations at ",
                    Quantity(start, SPAN),
                    " and ",
                    Quantity(end, SPAN),
                    ", where it is not checked. Give the forces at more stations.",
                )
    return None


def rise_beyond(stations: Listed, nodes: Sequence[float]) -> Phrase | None:
    """Where the list stops further from an end of the beam than an end offset would."""
    ends = ((stations[0], nodes[0], nodes[1]), (stations[-1], nodes[-1], nodes[-2]))
    for (x, shear, moment), end, next_node in ends:
        rise = shear * (end - x) / 2000
        sign = 1 if rise > 0 else -1
        is_far = abs(end - x) > abs(end - next_node) / 4
        if is_far and sign * (moment + rise) > (1 + _MISSED_SHARE) * max(sign * moment, NOISE):
            return (
                "moment goes on growing beyond the station at ",
                Quantity(x, SPAN),
                ", where it is not checked. Give the forces along the whole beam.",
            )
    return None


def imbalance(stations: Listed, supports: Sequence[float] = ()) -> Phrase | None:
    """The moment's slope is the shear, so a wrong unit, sign or cell shows as a mismatch."""
    largest, given, expected = max(abs(shear) for _, shear, _ in stations), 0.0, 0.0
    for (start, left, moment), (end, right, next_moment) in _stretches(stations, supports):
        length, change = (end - start) / 1000, next_moment - moment
        low, high = sorted((left * length, right * length))
        if max(low - change, change - high) > _OUT_OF_EQUILIBRIUM * largest * length + 2 * NOISE:
            return _not_in_equilibrium(start, end)
        given, expected = given + abs(change), expected + abs(low + high) / 2
    # Between few stations the shear may pass zero, which lets any small change of moment through.
    if given + 2 * NOISE < _OUT_OF_EQUILIBRIUM * expected:
        return _not_in_equilibrium(stations[0][0], stations[-1][0])
    return None


def _not_in_equilibrium(start: float, end: float) -> Phrase:
    return (
        "moments and shears are not in equilibrium between ",
        Quantity(start, SPAN),
        " and ",
        Quantity(end, SPAN),
        ". Check their units and signs, and give both sides of any load between the stations.",
    )
