"""The barrel as spans, and each span as cells over which every load is linear in x."""

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from cylshell.plugin import Floats, Problem, Term

# Positions of u and w,x among a support's four movements: the two that are distributed.
RELEASED = [0, 3]


@frozen(eq=False)
class Layout:
    """Wall properties have one entry for each span. `first[i]` is the station at which support i stands."""

    problem: Problem
    radius: float
    width: float
    stations: Floats
    first: NDArray[np.intp]
    thickness: Floats
    modulus: Floats
    nu: float

    @classmethod
    def of(cls, problem: Problem) -> "Layout":
        stations, supports = np.array(problem.stations), [end.x or 0.0 for end in problem.ends]
        bands = [problem.band_at(x) for x in supports[:-1]]
        return cls(
            problem,
            problem.outline.radius or 0.0,
            problem.outline.perimeter,
            stations,
            np.searchsorted(stations, supports),
            np.array([band.thicknesses[0][0] for band in bands]),
            np.array([band.E for band in bands]),
            bands[0].nu,
        )

    @property
    def spans(self) -> Floats:
        return np.diff(self.stations[self.first])

    @property
    def span_of_cell(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(len(self.thickness)), np.diff(self.first))

    @property
    def stretching(self) -> Floats:
        return self.modulus * self.thickness

    @property
    def bending(self) -> Floats:
        return self.modulus * self.thickness**3 / (12 * (1 - self.nu**2))

    @property
    def decay(self) -> Floats:
        """b, where b^4 = E t / (D R^2)."""
        return np.asarray((self.stretching / (self.bending * self.radius**2)) ** 0.25)

    def cell_at(self, x: Floats) -> NDArray[np.intp]:
        """At a station, the cell that starts there."""
        return np.searchsorted(self.stations[1:-1], x, side="right")

    def free(self) -> Floats:
        """(supports, 2): 1 where u or w,x may be released, 0 where the support holds it."""
        return np.array([1 - np.square(end.fixed).sum(axis=0)[RELEASED] for end in self.problem.ends])

    def springs(self) -> Floats:
        """(supports, 2): stiffness against u and w,x."""
        stiffness = np.zeros((len(self.first), 4))
        for row, end in zip(stiffness, self.problem.ends, strict=True):
            for movement, size in end.springs:
                row += size * np.square(movement)
        return stiffness[:, RELEASED]

    def profile(self, term: Term) -> Floats:
        """(2, cells): a spread term's intensity at the start and end of each cell."""
        # Sampled inside the cell, because the intensity may jump at a station.
        early, late = term.along(self.stations[:-1] + np.outer([0.25, 0.75], np.diff(self.stations)))
        return np.array([1.5 * early - 0.5 * late, 1.5 * late - 0.5 * early])


@frozen(eq=False)
class LoadSeries:
    """Fourier coefficients across the section, of the forces along x, s, n and the two kinds of heat.

    The force along s is a cosine series and the rest are sine series.

    spread  (2, harmonics, cells, loadings, 5), at the start and end of each cell.
    lines   (harmonics, stations, loadings, 5), concentrated at a station.
    """

    spread: Floats
    lines: Floats

    @classmethod
    def of(cls, layout: Layout, k: Floats) -> "LoadSeries":
        loadings, count = layout.problem.loadings, len(layout.stations)
        spread = np.zeros((2, len(k), count - 1, len(loadings), 5))
        lines = np.zeros((len(k), count, len(loadings), 5))
        for i, loading in enumerate(loadings):
            for terms, rows in ((loading.forces, slice(0, 3)), (loading.heat, slice(3, 5))):
                for term in terms:
                    across = coefficients(term, k, layout.width).T
                    if term.along.concentrated:
                        station = np.searchsorted(layout.stations, term.along.x[0])
                        lines[:, station, i, rows] += term.along.values[0] * across
                    else:
                        spread[..., i, rows] += layout.profile(term)[:, None, :, None] * across[:, None]
        return cls(spread, lines)


def coefficients(term: Term, k: Floats, width: float) -> Floats:
    """(components, harmonics) of the term's variation across the section."""
    transform = np.sum([piece.fourier(k) for piece in term.across], axis=0) * np.where(k, 2, 1) / width
    series = -transform.imag
    if len(series) == 3:
        series[1] = transform[1].real
    return np.asarray(series)
