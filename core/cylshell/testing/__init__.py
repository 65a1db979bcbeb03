"""Hypothesis strategies for whole cases, and the conformance suite for methods. Needs the `testing` extra."""

from cylshell.testing._conformance import Conformance
from cylshell.testing._measure import disagreement
from cylshell.testing._strategies import cases

__all__ = ["Conformance", "cases", "disagreement"]
