from functools import cache

import pytest

import cylshell


@pytest.fixture(scope="session")
def solved():
    """An example's solution, shared between tests."""

    @cache
    def solve(name, method=None, tolerance=0.01):
        return cylshell.solve(cylshell.example(name), method, tolerance=tolerance)

    return solve
