"""The solved tube: fields, ring forces and reactions as weighted sums of its harmonics."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from cylshell.plugin import METHOD_FIELDS, Floats, Places, Response, Table
from cylshell_methods.analytical_strip._arithmetic import doubles
from cylshell_methods.analytical_strip._batch import Batch
from cylshell_methods.analytical_strip._layout import Layout
from cylshell_methods.analytical_strip._loads import Loads
from cylshell_methods.analytical_strip._wall import COSINE_FIELDS, SINE_FIELDS

_ORDER = [(COSINE_FIELDS + SINE_FIELDS).index(name) for name in METHOD_FIELDS]
_BATCH_BYTES = 40e6
_VALUES_AT_ONCE = 1_000_000
_REMEMBERED_VALUES = 4_000_000


class Tube(Response):
    """`weights` has one entry for each harmonic solved so far."""

    weights: Floats

    def __init__(self, layout: Layout, loads: Loads) -> None:
        self.layout, self.loads = layout, loads
        self.batches: list[Batch] = []
        self.orders = np.zeros(0)
        free = layout.problem.free_movements
        self.centred = not free[:, 1:].any()
        self._slides = self.centred and len(free) > 0
        self._drift = np.zeros(loads.loadings)
        self._remembered: dict[tuple[int, bytes], Floats] = {}
        radius, force = layout.radius, layout.force
        self._units = np.repeat([radius, force, force * radius, force], [3, 3, 3, 2])[:, None, None, None]

    def add(self, orders: Floats) -> None:
        """Solves further harmonics, in batches that fit the memory set aside for one."""
        each = len(self.layout.lengths) * (6000 + 900 * self.loads.count)
        step = max(2, int(_BATCH_BYTES / each))
        for first in range(0, len(orders), step):
            self.batches.append(Batch(self.layout, self.loads, orders[first : first + step]))
        if self._slides and orders[0] == 0:
            self._drift = self._mean_slide()
        self.orders = np.append(self.orders, orders)

    def sums(self, x: Floats, places: Places, weights: Floats, *, remember: bool = False) -> Floats:
        """`evaluate` for each row of weights. Ask it to `remember` if the same x will come again."""
        phi = places.s / self.layout.radius
        total = np.zeros((len(weights), 11, self.loads.loadings, len(x), len(phi)))
        for number, (batch, own) in enumerate(self._shares(weights)):
            size = len(batch.orders) * self.loads.count * 11
            for rows in _chunks(len(x), size):
                key = (number, x[rows].tobytes())
                if (amplitudes := self._remembered.get(key)) is None:
                    amplitudes = batch.amplitudes(x[rows])
                    if remember and amplitudes.size * (len(self._remembered) + 1) < _REMEMBERED_VALUES:
                        self._remembered[key] = amplitudes
                for columns in _chunks(len(phi), 2 * batch.mix.size * len(weights)):
                    total[..., rows, columns] += batch.summed(
                        amplitudes, len(COSINE_FIELDS), phi[columns], own
                    )
        total = total[:, _ORDER]
        total *= self._units
        if self._slides:
            total[:, 0] -= np.multiply.outer(weights[:, 0], self._drift)[..., None, None]
        return total

    def finish(self, weights: Floats, error: float) -> "Tube":
        self.weights, self.error_estimate = weights, error
        self._remembered.clear()
        return self

    def evaluate(self, x: Floats, places: Places) -> Floats:
        return np.asarray(self.sums(x, places, self.weights[None])[0])

    def ring_forces(self, ring: int, places: Places) -> Floats:
        layout, hoop = self.layout, self.layout.problem.rings[ring]
        phi, total = places.s / layout.radius, np.zeros((4, self.loads.loadings, len(places.s)))
        for batch, own in self._shares(self.weights[None]):
            strains, rigidities = layout.ring_strains(hoop, batch.orders)
            forces = doubles(batch.movements[layout.joint_at[hoop.x]] @ strains.swapaxes(1, 2) * rigidities)
            for columns in _chunks(len(phi), 2 * batch.mix.size):
                total[..., columns] += batch.summed(forces[..., :4, None], 3, phi[columns], own)[0, :, :, 0]
        return np.asarray(total * layout.force * layout.radius ** np.array([1, 2, 2, 2])[:, None, None])

    def reactions(self) -> Mapping[str, Floats]:
        """Only harmonics 0 and 1 have a resultant."""
        layout, batch, totals = self.layout, self.batches[0], {}
        radius, half_turn = layout.radius, math.pi * layout.radius * layout.force
        for end in (end for end in layout.problem.ends if end.holds):
            x = end.x or 0.0
            joint = layout.joint_at[x]
            resisted = layout.held[joint] | (layout.springs[joint] > 0)
            total = totals[end.name] = np.zeros((self.loads.loadings, 6))
            for row, bearing in enumerate(batch.bearing[joint]):
                along, around, normal, moment = batch.by_loading(row, bearing * resisted * half_turn).T
                if batch.orders[row] == 0:
                    total[:, 0], total[:, 3] = 2 * along.real, -2 * radius * around.imag
                else:
                    force, couple = normal - around, radius * (along - moment)
                    total[:, 1], total[:, 2] = -force.imag, force.real
                    total[:, 4], total[:, 5] = (couple - x * force).real, (couple - x * force).imag
        return totals

    def explain(self) -> Sequence[Table]:
        from cylshell_methods.analytical_strip._explain import tables

        return tables(self)

    def _shares(self, weights: Floats) -> list[tuple[Batch, Floats]]:
        shares, first = [], 0
        for batch in self.batches:
            shares.append((batch, weights[:, first : first + len(batch.orders)]))
            first += len(batch.orders)
        return shares

    def _mean_slide(self) -> Floats:
        batch, widths = self.batches[0], np.diff(self.layout.stations)
        mean = widths @ np.array([strip.mean_fields()[0, :, 0] for strip in batch.strips]) / widths.sum()
        return batch.by_loading(0, mean).real * self.layout.radius


def _chunks(count: int, size_of_one: int) -> list[slice]:
    step = max(1, _VALUES_AT_ONCE // size_of_one)
    return [slice(first, first + step) for first in range(0, count, step)]
