import math

import pytest

import cylshell
from tests.core.shells import BARREL, PRESSURE, STEEL, TUBE, VEE, case, data

POINT = {"type": "point", "direction": "n", "value": 1, "x": 5, "phi": 0}
LUG = {"type": "attachment", "x": 5, "phi": 0, "size": [0.2, 0.2]}
FREE = {"length": 10, "start": "free", "end": "free"}


def folded(*points, **keys):
    return {"shape": "folded", "points": points, "thickness": 0.1, **keys}


BAD = [
    (data(materail={}), "materail", "did you mean 'material'"),
    (data({**TUBE, "thicknes": 1}), "section.thicknes", "did you mean 'thickness'"),
    (data({"shap": "cylinder", "radius": 1}), "section.shap", "did you mean 'shape'"),
    (data({**TUBE, "shape": "cilinder"}), "section.shape", "did you mean 'cylinder'"),
    (data({**TUBE, "angle": 80}), "section.angle", "unknown key"),
    (data({**TUBE, "Radius": 3}), "section.radius", "twice"),
    (data({"shape": "cylinder", "radius": 1}), "section.thickness", "missing"),
    (data({**TUBE, "radius": -1}), "section.radius", "greater than 0"),
    (data({**TUBE, "radius": True}), "section.radius", "expected a number"),
    (data({**TUBE, "radius": math.nan}), "section.radius", "finite"),
    (data({**TUBE, "radius": 10**400}), "section.radius", "too large"),
    (data({**TUBE, "thickness": 4}), "section.thickness", "no room"),
    (data({**BARREL, "angle": 360}), "section.angle", "less than 360"),
    (data(material={"E": 1}), "material.nu", "missing"),
    (data(material={**STEEL, "nu": 0.6}), "material.nu", "at most 0.5"),
    (data(material=[STEEL]), "material", "expected a table"),
    (data({**TUBE, "thickness": 1e-9}), "section.thickness", "check the units"),
    (data(span={"length": 1e9}), "span.length", "check the units"),
    (data(format=2), "format", "reads format 1"),
    (data(span={"length": [5, 0]}), "span.length[1]", "greater than 0"),
    (data(span={"length": 5, "end": "fixed"}), "span.end", "not known"),
    (data(edges={"left": "wall"}), "edges", "no edges"),
    (data(beam=[{"edge": "left", "area": 1}]), "beam[0].edge", "no edges"),
    (data(BARREL, beam=[{"edge": "left", "width": 1}]), "beam[0].depth", "both width and depth"),
    (
        data(BARREL, beam=[{"edge": "left", "width": 1, "depth": 1, "area": 1}]),
        "beam[0].area",
        "one description",
    ),
    (data(VEE, beam=[{"joint": 3, "area": 1}]), "beam[0].joint", "no joint 3"),
    (data(ring=[{"x": [1, 11], "area": 1}]), "ring[0].x", "off the shell"),
    (data(ring=[{"x": 1, "area": 1, "offset": -2}]), "ring[0].offset", "centre"),
    (data(spring=[{"at": "start", "n": 1}]), "spring[0].n", "already holds"),
    (data(course=[{"length": 10, "thickness": 1}]), "section.thickness", "courses"),
    (
        data({"shape": "cylinder", "radius": 2}, course=[{"length": 9, "thickness": 0.1}]),
        "course",
        "add up to 9",
    ),
    (data(orthotropy={"hoop_bending": 0.01}), "orthotropy", "nu squared"),
    (data(folded([0, 0], [2, 2], [2, 0], [0, 2])), "section.points", "segments 0 and 2"),
    (data(folded([0, 0], [2, 0], [1, 0])), "section.points", "crosses or touches"),
    (data(folded([0, 0], [2, 0], [2, 1], [1, 0], [0, 1])), "section.points", "crosses or touches"),
    (data(folded([0, 0], [4, 0], [4, -1], [0, -1], arcs=[-120, 0, 0])), "section.points", "crosses"),
    (data(folded([0, 0], [0, 0], [1, 1])), "section.points[1]", "repeats"),
    (data(folded([0, 0], [1, 0], [1, 1], closed=True)), "section.points", "anticlockwise"),
    (data({**VEE, "thickness": [1, 2, 3]}), "section.thickness", "3 entries for 2 segments"),
    (
        data({**VEE, "branch": [{"points": [[9, 9], [8, 8]], "thickness": 1}]}),
        "section.branch[0].points",
        "joint",
    ),
    (data(TUBE, {**PRESSURE, "x": [5, 12]}), "load[0].x", "off the shell"),
    (data(TUBE, {**PRESSURE, "x": [5, 2]}), "load[0].x", "backwards"),
    (data(TUBE, {**PRESSURE, "phi": [5, 5]}), "load[0].phi", "more than 0"),
    (data(BARREL, {**PRESSURE, "phi": [0, 45]}), "load[0].phi", "from -30 to 30"),
    (data(VEE, {**PRESSURE, "phi": [0, 5]}), "load[0].phi", "folded section"),
    (data(VEE, {**PRESSURE, "harmonics": [1, 1]}), "load[0].harmonics", "folded section"),
    (data(VEE, {**PRESSURE, "segments": [2]}), "load[0].segments", "no segment 2"),
    (data(TUBE, {**PRESSURE, "around": [[0, 1], [180, 0]]}), "load[0].around", "mirrored = true"),
    (data(TUBE, {**PRESSURE, "along": [[0, 1], [8, 0]]}), "load[0].along", "runs from 0 to 8"),
    (data(TUBE, {**PRESSURE, "along": "wind.csv"}), "load[0].along", "expected a list"),
    (data(TUBE, PRESSURE, {**POINT, "type": "line"}), "load[1].x", "a point, not a line"),
    (data(TUBE, {"type": "line", "direction": "n", "value": 1}), "load[0]", "a line needs"),
    (data(TUBE, {**POINT, "segment": 0}), "load[0].phi", "not both"),
    (data(TUBE, {**LUG, "x": 0.05}), "load[0].x", "footprint"),
    (data(BARREL, {"type": "end_cap", "pressure": 1}), "load[0].type", "closed cylinder"),
    (data(TUBE, {"type": "self_weight"}, material={"E": 1, "nu": 0}), "material.unit_weight", "load[0]"),
    (data(TUBE, {"type": "temperature", "rise": 1}, material={"E": 1, "nu": 0}), "material.alpha", "load[0]"),
    (data(probe=[{"name": "a", "x": -1, "phi": 0}]), "probe[0].x", "off the shell"),
    (data(probe=[{"name": "a", "x": 1, "phi": 0}] * 2), "probe[1].name", "already in use"),
    (
        data(combination=[{"name": "c", "factors": {"mian": 1}}]),
        "combination[0].factors",
        "did you mean 'main'",
    ),
    (data(TUBE, {**PRESSURE, "case": "snow"}, {**PRESSURE, "case": " Snow"}), "load[1].case", "letter case"),
    (data(analysis={"tolerence": 0.1}), "analysis.tolerence", "did you mean 'tolerance'"),
    (data(analysis={"tolerance": 0}), "analysis.tolerance", "at least"),
    (data(TUBE, POINT, span=FREE), "span", "translation along z"),
    (data(TUBE, {**POINT, "direction": "x"}, span={"length": 10}), "span", "translation along x"),
    (data(TUBE, POINT, span={"length": 10, "end": "free"}), "span", "rotation about an axis along y"),
    (data(TUBE, {**PRESSURE, "direction": "s"}, span=FREE), "span", "rotation about an axis along x"),
    (data(TUBE, *[PRESSURE] * 1001), "load", "limit is 1000"),
    (data(TUBE, {**PRESSURE, "harmonics": [1] * 201}), "load[0].harmonics", "limit is 200"),
    (
        data(ring=[{"x": [i / 100 + j / 200 for i in range(900)], "area": 1} for j in (0, 1)]),
        "ring[1].x",
        "1000 strips",
    ),
]


@pytest.mark.parametrize(("table", "key", "cause"), BAD, ids=[f"{key}: {cause}" for _, key, cause in BAD])
def test_the_error_names_the_key_and_the_cause(table, key, cause):
    with pytest.raises(cylshell.CaseError) as caught:
        cylshell.Case.from_dict(table)
    assert caught.value.key == key
    assert cause in caught.value.cause


def test_each_load_case_must_balance_by_itself():
    pinch = [{**POINT, "case": "top"}, {**POINT, "phi": 180, "case": "bottom"}]
    with pytest.raises(cylshell.CaseError, match="case 'top' do not balance"):
        case(TUBE, *pinch, span=FREE)


def test_constructors_check_as_files_do():
    with pytest.raises(cylshell.CaseError, match="radius: must be greater than 0"):
        cylshell.Cylinder(radius=0, thickness=1)
    with pytest.raises(cylshell.CaseError, match="off the shell"):
        case(TUBE, POINT).replace(span=cylshell.Span(length=4))


@pytest.mark.parametrize(
    ("analysis", "message"),
    [
        ({"method": "vlassov"}, "analysis.method: .* did you mean 'vlasov'"),
        ({"vlassov": {}}, "analysis.vlassov: .* did you mean 'vlasov'"),
        ({"analytical-strip": {"digit": 30}}, "analysis.analytical-strip.digit: .* did you mean 'digits'"),
        ({"analytical-strip": {"harmonics": 2.5}}, "expected a whole number"),
        ({"analytical-strip": {"harmonics": 10**9}}, "must be at most"),
    ],
)
def test_methods_and_options_are_checked_at_solving(analysis, message):
    with pytest.raises(cylshell.CaseError, match=message):
        cylshell.solve(case(analysis=analysis))


def test_options_for_a_method_that_is_not_installed_are_reported():
    solution = cylshell.solve(case(analysis={"my-own-solver": {"speed": 3}}))
    assert any("analysis.my-own-solver" in warning for warning in solution.warnings)
