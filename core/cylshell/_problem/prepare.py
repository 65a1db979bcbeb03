"""The way from a case to its problem."""

from attrs import evolve

from cylshell._errors import within
from cylshell._model.case import Case
from cylshell._model.requests import TOLERANCE
from cylshell._problem.problem import Problem


def prepare(case: Case, tolerance: float | None = None) -> Problem:
    """What a method is handed for this case. Its loadings follow `case.load_cases`."""
    if tolerance is None:
        return case._problem
    with within("tolerance"):
        return evolve(case._problem, tolerance=float(TOLERANCE.clean(tolerance)))
