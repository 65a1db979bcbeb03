"""The simultaneous distribution of Nx and Mx over the supports, for a batch of harmonics and loadings.

Forces at span ends are (harmonics, spans, 4, loadings): the axial force and the moment that the supports put
on the span's start and end. Quantities at joints are (harmonics, supports, 2, loadings).
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from attrs import frozen

from cylshell.plugin import Floats

PLAIN_CYCLES = 4
_SETTLED = 1e-13
START, END = slice(0, 2), slice(2, 4)


@frozen(eq=False)
class Cycle:
    """All joints released at once by `movement`, and what is then left `unbalanced` at each."""

    movement: Floats
    balance: Floats
    carry_over: Floats
    unbalanced: Floats


class Joints:
    """`flexibility` is each joint's movement under a unit unbalance, while its neighbours stay locked."""

    def __init__(self, stiffness: Floats, free: Floats, springs: Floats) -> None:
        self._free, self._springs = free[..., None], springs[..., None]
        self._near = stiffness * np.kron(np.eye(2), np.ones((2, 2)))
        self._far = stiffness - self._near
        own = np.concatenate([stiffness[..., START, START], stiffness[..., END, END]], axis=-2)
        total = at_joints(own) + springs[..., None] * np.eye(2)
        released = free[:, :, None] * free[:, None, :]
        self.flexibility = np.linalg.inv(total * released + np.eye(2) * (1 - self._free)) * released

    def unbalance(self, fixed_end: Floats, applied: Floats) -> Floats:
        return (applied - at_joints(fixed_end)) * self._free

    def plain_cycles(self, unbalanced: Floats) -> Iterator[Cycle]:
        """Balance every joint, carry over to the far ends, and repeat without end."""
        while True:
            cycle = self._release(self.flexibility @ unbalanced, unbalanced)
            unbalanced = cycle.unbalanced
            yield cycle

    def cycles(self, unbalanced: Floats, limit: int | None = None) -> Iterator[Cycle]:
        """`limit` plain cycles, or with None as many cycles as it takes to balance every joint."""
        goal = _SETTLED**2 * _work(unbalanced, self.flexibility @ unbalanced)
        for cycle in islice(self.plain_cycles(unbalanced), PLAIN_CYCLES if limit is None else limit):
            unbalanced = cycle.unbalanced
            yield cycle
            if (_work(unbalanced, self.flexibility @ unbalanced) <= goal).all():
                return
        if limit is None:
            yield from self._accelerated(unbalanced, goal)

    def _accelerated(self, unbalanced: Floats, goal: Floats) -> Iterator[Cycle]:
        """Nx carries over almost whole, so plain cycles can run to thousands.

        These scale each balancing step and add a share of the one before (conjugate gradients), which
        needs about two cycles for each support.
        """
        step, before = np.zeros_like(unbalanced), np.ones_like(goal)
        for _ in range(50 + 20 * unbalanced.shape[1]):
            balancing = self.flexibility @ unbalanced
            left = _work(unbalanced, balancing)
            busy = left > goal
            if not busy.any():
                return
            step = (balancing + left / before * step) * busy
            trial = self._release(step, np.zeros_like(step))
            factor = left / np.where(busy, -_work(trial.unbalanced, step), np.inf)
            unbalanced, before = unbalanced + factor * trial.unbalanced, np.where(busy, left, 1.0)
            yield Cycle(factor * step, factor * trial.balance, factor * trial.carry_over, unbalanced)
        raise ArithmeticError("the distribution did not settle")

    def _release(self, movement: Floats, unbalanced: Floats) -> Cycle:
        ends = at_span_ends(movement)
        balance, carry_over = self._near @ ends, self._far @ ends
        resisted = at_joints(balance + carry_over) + self._springs * movement
        return Cycle(movement, balance, carry_over, (unbalanced - resisted) * self._free)


def at_joints(forces: Floats) -> Floats:
    """The sum over the span ends that meet at each support."""
    total = np.zeros((len(forces), forces.shape[1] + 1, 2, forces.shape[-1]))
    total[:, :-1] = forces[:, :, START]
    total[:, 1:] += forces[:, :, END]
    return total


def at_span_ends(movement: Floats) -> Floats:
    return np.concatenate([movement[:, :-1], movement[:, 1:]], axis=2)


def _work(forces: Floats, movement: Floats) -> Floats:
    return np.asarray((forces * movement).sum(axis=(1, 2), keepdims=True))
