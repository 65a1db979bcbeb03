"""How a load varies round the tube, and the Fourier series of that.

A profile is the real part of the sum of c exp(i n phi), where a load along s has -i c. The wall's equations
are then real. Each c is also a sum over the profile's edges of exp(-i n angle) times a smooth function of n.
"""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Complexes, Floats, Piece


class Profile(NamedTuple):
    """`factor` times one row of some pieces.

    sharp   whether it is a line, a point or heat, whose edges the error estimate keeps clear of.
    orders  its harmonics, or None if they never end.
    """

    pieces: tuple[Piece, ...]
    row: int
    factor: complex
    sharp: bool
    orders: list[int] | None


def fingerprint(pieces: Sequence[Piece], row: int) -> tuple[Hashable, float]:
    """A key that multiples of one profile share, and this multiple. That is 0 if the row is empty."""
    numbers = np.concatenate([part[row] for piece in pieces for part in (piece.constant, piece.slope)])
    parts = numbers.view(float)
    size = float(parts[np.abs(parts).argmax()])
    if not size:
        return None, 0.0
    places = tuple((piece.start, piece.end, piece.frequencies.tobytes()) for piece in pieces)
    # Keeping 48 bits of each number hides the rounding of the multiple.
    mantissas, exponents = np.frexp(parts / size + 0.0)
    return (places, np.ldexp(np.rint(mantissas * 2.0**48), exponents).tobytes()), size


def finite_orders(pieces: Sequence[Piece], row: int, radius: float) -> list[int] | None:
    """The harmonics of a row that is one trigonometric polynomial all the way round."""
    first, *others = pieces
    covered = sum(piece.end - piece.start for piece in pieces)
    if abs(covered / (math.tau * radius) - 1) > 1e-13 or any(piece.slope[row].any() for piece in pieces):
        return None
    for piece in others:
        if not np.array_equal(piece.frequencies, first.frequencies):
            return None
        continued = first.constant[row] * np.exp(1j * first.frequencies * (piece.start - first.start))
        if np.abs(piece.constant[row] - continued).max() > 1e-13 * np.abs(continued).max():
            return None
    return [
        round(abs(frequency) * radius) for frequency in first.frequencies[first.constant[row] != 0].tolist()
    ]


def spectra(profiles: Sequence[Profile], orders: Floats, radius: float) -> Complexes:
    """c, of shape (n, profiles), for whole orders."""
    values = np.empty((len(orders), len(profiles)), dtype=complex)
    pieces: tuple[Piece, ...] = ()
    for i, profile in enumerate(profiles):
        if profile.pieces is not pieces:
            pieces = profile.pieces
            rows = np.sum([piece.fourier(orders / radius) for piece in pieces], axis=0)
        values[:, i] = rows[profile.row] * profile.factor
        if profile.orders is not None:
            values[:, i] *= (orders[:, None] == profile.orders).any(axis=1)
    values *= np.where(orders == 0, 1.0, 2.0)[:, None] / (math.tau * radius)
    return values


class Edges:
    """Where the endless profiles jump, kink or are concentrated, in the order of their `owners`."""

    def __init__(self, profiles: Sequence[Profile], radius: float) -> None:
        endless = [(i, profile) for i, profile in enumerate(profiles) if profile.orders is None]
        pieces = [piece for _, profile in endless for piece in profile.pieces]
        self.frequencies = np.unique(
            np.rint(np.concatenate([piece.frequencies for piece in pieces]) * radius)
        )
        widths = (piece.end - piece.start for piece in pieces if not piece.concentrated)
        self.narrowest = min(widths, default=radius) / radius
        count, found = len(self.frequencies), dict[tuple[int, float], Complexes]()
        for owner, (own, row, factor, *_) in endless:
            for piece in own:
                slots = np.searchsorted(self.frequencies, np.rint(piece.frequencies * radius))
                for s, sign in ((piece.start, -1), (piece.end, 1))[piece.concentrated :]:
                    terms = found.setdefault(
                        (owner, s % (math.tau * radius)), np.zeros(2 * count + 1, complex)
                    )
                    if piece.concentrated:
                        terms[-1] += factor * piece.constant[row].sum() / radius
                        continue
                    run = s - piece.start
                    phase = sign * factor * np.exp(1j * piece.frequencies * run)
                    terms[slots] -= 1j * phase * (piece.constant[row] + piece.slope[row] * run)
                    terms[count + slots] += phase * piece.slope[row] * radius
        self.owners = np.array([owner for owner, _ in found])
        self.angles = np.array([s for _, s in found]) / radius
        self._terms = np.array(list(found.values())) / math.pi
        # For each profile, the largest coefficient of 1 / n.
        self.jumps = np.zeros(len(profiles))
        np.maximum.at(self.jumps, self.owners, np.abs(self._terms[:, :count].sum(axis=1)))

    def spectra(self, orders: Floats) -> Complexes:
        """(edges, n): the smooth functions, for any orders above the profiles' own frequencies."""
        inverse = 1 / (self.frequencies[:, None] - orders)
        return np.asarray(self._terms @ np.concatenate([inverse, inverse**2, np.ones((1, len(orders)))]))
