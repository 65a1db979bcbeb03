"""The procedure itself: lock the joints, distribute what is unbalanced, and add the two states."""

from collections.abc import Iterator

import numpy as np

from cylshell.plugin import Floats

from ._distribution import Cycle, Joints, at_span_ends
from ._layout import Layout, LoadSeries
from ._spans import Spans, Waves

# Symmetry leaves half the harmonics with nothing but round-off.
_UNLOADED = 1e-13


class Harmonics:
    """Those of the given orders that carry load, solved together. `limit` stops the distribution early."""

    def __init__(self, layout: Layout, orders: Floats, limit: int | None = None) -> None:
        loads = LoadSeries.of(layout, orders * np.pi / layout.width)
        loaded = _carry_load(loads)
        self.layout, self.orders, self._limit = layout, orders[loaded], limit
        self.k = self.orders * np.pi / layout.width
        self.loads = LoadSeries(loads.spread[:, loaded], loads.lines[loaded])
        self.spans = Spans(layout, self.k)
        self.waves = Waves(self.spans, self.loads)
        locking, self.fixed_end = self.spans.lock(self.waves.at_ends)
        self.joints = Joints(self.spans.stiffness, layout.free(), layout.springs())
        self.applied = self.loads.lines[..., 0][:, layout.first, None] * np.array([[1.0], [0.0]])
        self.movement = np.zeros_like(self.applied)
        for cycle in self.cycles():
            self.movement += cycle.movement
        self.waves.add(locking + self.spans.sizes_for(at_span_ends(self.movement)))

    def cycles(self) -> Iterator[Cycle]:
        return self.joints.cycles(self.joints.unbalance(self.fixed_end, self.applied), self._limit)


def _carry_load(loads: LoadSeries) -> np.ndarray:
    loaded = np.zeros(len(loads.lines), dtype=bool)
    for sizes in (np.abs(loads.spread).sum(axis=0), np.abs(loads.lines)):
        loaded |= (sizes > _UNLOADED * sizes.max(axis=0)).any(axis=(1, 2, 3))
    loaded[0] |= not loaded.any()
    return loaded
