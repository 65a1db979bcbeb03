import numpy as np
import pytest

import cylshell as cs
from cylshell_methods.anisotropic_equivalent import equivalent_shell, similarity
from tests.methods.barrel_cases import (
    BEAM,
    as_load_cases,
    barrel,
    concentrated_loads,
    gaps,
    respond,
    spread_loads,
    table,
)

METHOD = "anisotropic-equivalent"
RIBBED = cs.Orthotropy(hoop_stretch=1.5, hoop_bending=60)
BOTH_WAYS = cs.Orthotropy(axial_stretch=1.3, hoop_stretch=1.5, axial_bending=4, hoop_bending=20)
POINTS = ([0, 3.5, 9, 17], [0, 2, 6.1, 11])


def test_a_plain_wall_gives_vlasovs_answer():
    loads = spread_loads() | concentrated_loads()
    case = barrel(*as_load_cases(loads), nu=0.0, edges=("pinned", "free"), beams=[BEAM])
    inside = ([1.5, 5, 14, 17], POINTS[1])
    assert gaps(respond(case, METHOD)(*inside), respond(case, "vlasov")(*inside)).max() < 1e-4


@pytest.mark.parametrize("wall", [RIBBED, BOTH_WAYS])
def test_the_transformation_gives_the_direct_answer(wall):
    case = barrel(
        cs.SelfWeight(phi=[-10, 40]), length=36, orthotropy=wall, edges=("valley", "free"), beams=[BEAM]
    )
    through, direct, exact = (
        respond(case, METHOD, route=route)(*POINTS) for route in ("transformation", "direct", "exact")
    )
    assert gaps(through, direct) < 1e-9
    assert gaps(direct, exact) > 1e-4, "neither route used eq. 12"


def test_the_exact_roots_agree_with_sanders_on_a_shallow_barrel():
    loads = spread_loads(2.0, 8.0) | {"difference": cs.Temperature(difference=3)}
    shell = {"radius": 80, "angle": 4, "length": 8, "nu": 0.0, "edges": ("pinned", "wall")}
    case = barrel(*as_load_cases(loads), orthotropy=BOTH_WAYS, **shell)
    points = ([0.6, 2.0, 5.6, 7.1], [0.6, 1.7, 4.9])
    found, expected = (
        respond(case, METHOD, route="exact")(*points),
        respond(case, "general-strip", 0.2)(*points),
    )
    assert gaps(found, expected).max() < 0.015


def test_ribs_bend_with_the_wall_about_their_common_centroid():
    ribs = cs.Ribs(direction="hoop", spacing=1.0, width=0.2, depth=0.3, side="inside")
    stretching, bending = table(cs.solve(barrel(nu=0.0, ribs=[ribs]), METHOD), "Rigidities").rows
    tee = 0.08**3 / 12 + 0.2 * 0.3**3 / 12 + 0.08 * 0.06 / 0.14 * 0.19**2
    assert (stretching[2], bending[2]) == pytest.approx((3e7 * 0.14, 3e7 * tee))


def test_the_equivalent_shell_has_the_same_roots():
    case = barrel(nu=0.0, orthotropy=BOTH_WAYS)
    shell = equivalent_shell(case)
    plain = barrel(
        nu=0.0, radius=shell.radius, angle=shell.angle, thickness=shell.thickness, length=shell.length
    )
    own, equivalent = table(cs.solve(case, METHOD), "Roots"), table(cs.solve(plain, "vlasov"), "Roots")
    assert np.array(own.rows)[:2, 2:] == pytest.approx(np.array(equivalent.rows)[:2, 2:])


@pytest.mark.parametrize("angle", [80.0, 50.0])
def test_a_model_scales_up_to_its_prototype(angle):
    def loads(length, half, factors):
        return [
            cs.SurfaceLoad(value=2 / factors["pressure"], direction="n", phi=[0, half]),
            cs.SurfaceLoad(value=1 / factors["traction"], direction="s"),
            cs.PointLoad(value=9 / factors["point_force"], direction="n", x=0.3 * length, phi=-half / 2),
        ]

    same = {"orthotropy": RIBBED, "edges": ("clamped", "free")}
    prototype = barrel(*loads(20, 40, dict.fromkeys(("pressure", "traction", "point_force"), 1)), **same)
    scaling = similarity(prototype, radius=0.5, angle=angle, E=3e6)
    size = scaling.model
    model = barrel(
        *loads(size.length, angle / 2, scaling.factors),
        **{name: getattr(size, name) for name in ("radius", "angle", "thickness", "length")},
        **same,
    ).replace(material=cs.Material(E=3e6, nu=0.2))
    x, s = np.array([0.1, 0.5, 0.8]), np.array([0, 0.4, 0.7, 1])
    expected = respond(prototype, METHOD)(20 * x, 8 * np.radians(80) * s)
    measured = respond(model, METHOD)(size.length * x, 0.5 * np.radians(angle) * s)
    assert gaps({name: scaling.factors[name] * values for name, values in measured.items()}, expected) < 1e-5


def test_the_helpers_refuse_what_they_cannot_describe():
    with pytest.raises(cs.UnsupportedCaseError, match="barrel of one span"):
        equivalent_shell(cs.example("water-tank"))
    for key, sizes in (
        ("radius", {"radius": -1}),
        ("angle", {"radius": 1, "angle": 400}),
        ("E", {"radius": 1, "E": "x"}),
    ):
        with pytest.raises(cs.CaseError, match=key):
            similarity(barrel(), **sizes)


def test_the_simplified_factors_need_stiff_hoop_ribs():
    with pytest.raises(cs.UnsupportedCaseError, match=r"eq\. 28"):
        cs.solve(barrel(orthotropy=BOTH_WAYS), METHOD, options={"route": "simplified"})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"orthotropy": RIBBED, "length": 60}, "long or stiffly ribbed"),
        ({"length": 8, "nu": 0.3}, "Poisson"),
        (
            {"ribs": [cs.Ribs(direction="axial", spacing=1, width=0.2, depth=0.3, side="inside")]},
            "eccentricity",
        ),
        ({"orthotropy": RIBBED, "length": 3}, "eq. 11 was solved instead"),
    ],
)
def test_it_names_the_assumption_that_fails(changes, words):
    assert words in " ".join(cs.assess(barrel(**{"nu": 0.0} | changes))[METHOD].cautions)


def test_a_lightly_ribbed_roof_is_within_ten_percent_and_has_no_caution():
    case = barrel(nu=0.0, radius=20, thickness=0.07, orthotropy=cs.Orthotropy(hoop_bending=10))
    assert not cs.assess(case)[METHOD].cautions
    assert cs.compare(case, [METHOD, "general-strip"], tolerance=0.02).methods[METHOD].difference < 0.1
