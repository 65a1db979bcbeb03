"""Expected factors follow from the definitions 1 in = 25.4 mm and 1 lbf = 4.4482216152605 N."""

import pint
import pytest

import cylshell
from tests.core.shells import BARREL, PRESSURE, STEEL, TUBE, case

KN_PER_LBF = 4.4482216152605e-3


@pytest.mark.parametrize(
    ("text", "kilopascals"),
    [
        ("200 GPa", 2e8),
        ("50 psf", 50 * KN_PER_LBF / 0.3048**2),
        ("50 lb/ft^2", 50 * KN_PER_LBF / 0.3048**2),
        ("3 PSI", 3 * KN_PER_LBF / 0.0254**2),
        ("2N/mm²", 2000),
        ("-1.5e-1 N/mm2", -150),
        ("4 kN m^-2", 4),
        ("1 bar", 100),
        (2 * pint.get_application_registry().MPa, 2000),
    ],
)
def test_a_pressure_in_any_unit(text, kilopascals):
    assert case(TUBE, {**PRESSURE, "value": text}).loads[0].value == pytest.approx(kilopascals, rel=1e-13)


def test_other_dimensions():
    material = {**STEEL, "unit_weight": "150 pcf", "alpha": "6.5e-6 /°F"}
    heat = {"type": "temperature", "rise": ["18 degF", "5 °C"]}
    lug = {
        "type": "attachment",
        "x": "16 ft",
        "phi": 0,
        "diameter": "8 in",
        "moment": ["1 kNm", "1 ft-lb", "1 kip*in"],
    }
    made = case({**BARREL, "angle": "1 rad"}, heat, lug, material=material)
    assert made.material.unit_weight == pytest.approx(150 * KN_PER_LBF / 0.3048**3)
    assert made.material.alpha == pytest.approx(6.5e-6 * 1.8)
    assert made.section.angle == pytest.approx(57.29577951)
    assert made.loads[0].rise == pytest.approx((10, 5))
    assert made.loads[1].moment == pytest.approx((1, KN_PER_LBF * 0.3048, 25.4 * KN_PER_LBF))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8 in", "not a unit of force per area"),
        ("100 kg/m^2", "that is a mass"),
        ("5 mpa", "case-sensitive"),
        ("5", "text with no unit"),
        ("1,5 kPa", "decimal point"),
        ("1 000 kPa", "no separators"),
        ("lots", "expected a number"),
        ("1 kN/m m", "ambiguous"),
        ("9**9**9 kPa", "cannot read the unit"),
        ("1e999 kPa", "finite"),
    ],
)
def test_a_wrong_unit_is_refused(text, cause):
    with pytest.raises(cylshell.CaseError, match=rf"load\[0\].value: .*{cause}"):
        case(TUBE, {**PRESSURE, "value": text})


def test_a_unit_needs_the_cases_units():
    with pytest.raises(cylshell.CaseError, match=r"section\.radius: .* needs `units"):
        case({**TUBE, "radius": "2 m"}, units=None)


def test_constructors_take_units_too():
    tank = cylshell.example("water-tank")
    assert tank.replace(section=cylshell.Cylinder(radius="30 ft", thickness="14 in")) == tank
    with pytest.raises(cylshell.CaseError, match=r"section\.radius: must be greater than 0"):
        tank.replace(section=cylshell.Cylinder(radius="-30 ft", thickness=14))


def test_results_in_other_units():
    inches = cylshell.solve(cylshell.example("water-tank"))
    metres = inches.in_units("m", "kN")
    assert metres.probes["base"]["Mx"] == pytest.approx(inches.probes["base"]["Mx"] * KN_PER_LBF)
    assert metres.probes["hoop"]["w"] == pytest.approx(inches.probes["hoop"]["w"] * 0.0254)
    assert [metres.unit(name) for name in ("w", "Ns", "Mx", "tau_mid")] == ["m", "kN/m", "kN·m/m", "kPa"]
