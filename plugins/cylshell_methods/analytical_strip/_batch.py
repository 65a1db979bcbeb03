"""Solves a run of harmonics together, and adds up their share of any result."""

import numpy as np

from cylshell.plugin import Complexes, Floats
from cylshell_methods.analytical_strip._arithmetic import doubles
from cylshell_methods.analytical_strip._chain import Joints, join
from cylshell_methods.analytical_strip._layout import Layout
from cylshell_methods.analytical_strip._loads import Loads
from cylshell_methods.analytical_strip._modes import Modes
from cylshell_methods.analytical_strip._strip import Strip
from cylshell_methods.analytical_strip._wall import Wall, balancing_scale


class Batch:
    """Results are in the layout's units.

    movements  (joints, n, columns, 4).
    bearing    (joints, n, columns, 4) for harmonics 0 and 1: what a support puts on the wall.
    """

    def __init__(self, layout: Layout, loads: Loads, orders: Floats) -> None:
        self.layout, self.orders, arithmetic = layout, orders, layout.arithmetic
        on_strips, on_joints, self.mix = loads.columns(layout, orders)
        shortest: dict[Wall, float] = {}
        for wall, length in zip(layout.walls, doubles(layout.lengths).tolist(), strict=True):
            shortest[wall] = min(length, shortest.get(wall, length))
        modes = {wall: Modes(wall, orders, length, arithmetic) for wall, length in shortest.items()}
        self.strips = [
            Strip(modes[wall], length, None if load is None else arithmetic.cast(load))
            for wall, length, load in zip(layout.walls, layout.lengths, on_strips, strict=True)
        ]
        rings = layout.ring_stiffness(orders)
        joints = Joints(rings + layout.springs[:, None, None] * np.eye(4), layout.fixed(orders), on_joints)
        ends = np.array([strip.end_states(loads.count) for strip in self.strips])
        scale = arithmetic.cast(balancing_scale(layout.walls[0], orders))
        constants, states = join(ends, joints, scale, arithmetic)
        for strip, own in zip(self.strips, constants, strict=True):
            strip.constants = own

        moves = np.concatenate([states[:, 0, :, :4], states[-1:, 1, :, :4]])
        self.movements = moves.swapaxes(2, 3)
        low = slice(np.searchsorted(orders, 2))
        bearing = rings[:, low] @ moves[:, low] - on_joints[:, low]
        bearing[:-1] -= states[:, 0, low, 4:]
        bearing[1:] += states[:, 1, low, 4:]
        self.bearing = doubles(bearing).swapaxes(2, 3)

    def amplitudes(self, x: Floats) -> Floats:
        """(n, columns, 11, len(x)), with the cosine fields first."""
        stations, cast = self.layout.stations, self.layout.arithmetic.cast
        owners = np.searchsorted(stations[1:-1], x, side="right")
        values = np.empty((len(self.orders), self.strips[0].constants.shape[-1], 11, len(x)))
        for i in set(owners.tolist()):
            chosen, (start, end) = np.flatnonzero(owners == i), cast(stations[i : i + 2])
            run = slice(chosen[0], chosen[-1] + 1) if chosen[-1] - chosen[0] < len(chosen) else chosen
            values[..., run] = self.strips[i].fields((cast(x[run]) - start) / (end - start))
        return values

    def summed(self, amplitudes: Floats, cosines: int, phi: Floats, weights: Floats) -> Floats:
        """(sums, fields, loadings, x, phi), from amplitudes (n, columns, fields, x) and weights (sums, n).

        The first `cosines` fields vary as the cosine.
        """
        (count, parts, mixed), (_, _, fields, points) = self.mix.shape, amplitudes.shape
        rows = amplitudes.reshape(count * parts, -1, fields * points).transpose(1, 2, 0)
        waves = np.exp(1j * np.multiply.outer(self.orders, phi))
        factors = (weights.T[:, None, :, None] * self.mix[:, :, None])[..., None] * waves[:, None, None, None]
        factors = factors.reshape(count * parts, -1)
        total = np.empty((*rows.shape[:2], factors.shape[1]))
        split = cosines * points
        np.matmul(rows[:, :split], factors.real.copy(), out=total[:, :split])
        np.matmul(rows[:, split:], factors.imag.copy(), out=total[:, split:])
        total = total.reshape(len(rows), fields, points, len(weights), mixed, len(phi))
        return total.transpose(3, 1, 0, 4, 2, 5).reshape(len(weights), fields, -1, points, len(phi))

    def by_loading(self, row: int, values: Floats) -> Complexes:
        """One harmonic's complex amplitudes (loadings, ...), from its (columns, ...)."""
        mix = self.mix[row]
        mixed = mix.T @ values.reshape(len(mix), -1)
        return np.asarray(mixed.reshape(-1, *values.shape[1:]))
