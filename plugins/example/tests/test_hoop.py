import pytest
from hypothesis import strategies as st

import cylshell
from cylshell.testing import Conformance

pytest.importorskip("cylshell_hoop", reason="install it with: pip install ./plugins/example")

TUBE = cylshell.Case(
    units=cylshell.Units(length="m", force="kN"),
    material=cylshell.Material(E=2e8, nu=0.3),
    section=cylshell.Cylinder(radius=2, thickness=0.01),
    span=cylshell.Span(length=10, start="free", end="free"),
    loads=[cylshell.Liquid(unit_weight=10, up="x", level=10)],
)


class TestHoop(Conformance):
    method = "hoop"

    def cases(self):
        liquids = st.builds(
            cylshell.Liquid, unit_weight=st.floats(1, 20), up=st.just("x"), level=st.integers(1, 15)
        )
        return st.lists(liquids, min_size=1, max_size=3).map(lambda loads: TUBE.replace(loads=loads))


def test_a_full_tube_matches_shell_theory():
    assert cylshell.compare(TUBE, ["hoop", "analytical-strip"]).methods["hoop"].difference < 1e-3
