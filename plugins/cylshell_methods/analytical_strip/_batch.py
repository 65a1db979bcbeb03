"""Solves a run of harmonics together."""

from functools import lru_cache, partial

import numpy as np

from cylshell.plugin import Floats
from cylshell_methods.analytical_strip._arithmetic import Array, doubles
from cylshell_methods.analytical_strip._budget import WALLS_KEPT
from cylshell_methods.analytical_strip._chain import Joints, join
from cylshell_methods.analytical_strip._layout import SLOPE, Layout, U, V, W
from cylshell_methods.analytical_strip._loads import Columns
from cylshell_methods.analytical_strip._modes import Modes
from cylshell_methods.analytical_strip._strip import Strip
from cylshell_methods.analytical_strip._wall import Wall, balancing_scale


class Batch:
    """Results are in the layout's units.

    movements  (joints, n, columns, 4).
    bearing    (joints, n, columns, 4) for harmonics 0 and 1: what a support puts on the wall.
    """

    def __init__(self, layout: Layout, columns: Columns, orders: Floats) -> None:
        self.layout, self.orders, arithmetic = layout, orders, layout.arithmetic
        on_strips, on_joints = columns.placed(layout, orders)
        shortest: dict[Wall, float] = {}
        for wall, length in zip(layout.walls, doubles(layout.lengths).tolist(), strict=True):
            shortest[wall] = min(length, shortest.get(wall, length))
        # The modes of very many walls would not fit in memory; those are worked out again when needed.
        modes = lru_cache(WALLS_KEPT)(lambda wall: Modes(wall, orders, shortest[wall], arithmetic))
        count, self.strips = len(columns.owners), list[Strip]()
        ends = np.empty((len(layout.walls), 2, len(orders), 8, 8 + count), dtype=layout.lengths.dtype)
        for wall, length, load, own in zip(layout.walls, layout.lengths, on_strips, ends, strict=True):
            strip = Strip(partial(modes, wall), length, None if load is None else arithmetic.cast(load))
            own[:] = strip.end_states(count)
            self.strips.append(strip)
        rings = layout.ring_stiffness(orders)
        springs = layout.springs[:, None, :, None]

        def in_rings(moves: Array) -> Array:
            return np.asarray(rings @ _without_rigid_part(moves, orders))

        joints = Joints(
            rings + springs * np.eye(4),
            lambda moves: in_rings(moves) + springs * moves,
            layout.fixed(orders),
            on_joints,
        )
        scale = arithmetic.cast(balancing_scale(layout.walls[0], orders))
        constants, states = join(ends, joints, scale, arithmetic)
        for strip, own in zip(self.strips, constants, strict=True):
            strip.constants = own

        moves = np.concatenate([states[:, 0, :, :4], states[-1:, 1, :, :4]])
        self.movements = moves.swapaxes(2, 3)
        low = slice(np.searchsorted(orders, 2))
        bearing = in_rings(moves)[:, low] - on_joints[:, low]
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


def _without_rigid_part(moves: Array, orders: Floats) -> Array:
    """At n = 1 a ring feels only u + w' and v + w. A stiff one would turn the rest's rounding into force."""
    felt = moves.copy()
    for row in np.flatnonzero(orders == 1):
        felt[:, row, [U, V]] += moves[:, row, [SLOPE, W]]
        felt[:, row, [SLOPE, W]] *= 0
    return felt
