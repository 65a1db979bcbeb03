"""Barrels and loads that the tests of the three barrel methods share."""

import numpy as np

import cylshell as cs
from cylshell.plugin import METHOD_FIELDS, Places, prepare

KINDS = (["u", "v", "w"], ["Nx", "Ns", "Nxs", "Qx", "Qs"], ["Mx", "Ms", "Mxs"])
BEAM = cs.Beam(edge="both", width=0.2, depth=1.2)


def barrel(
    *loads, radius=8.0, angle=80.0, thickness=0.08, length=20.0, nu=0.2, edges=("free", "free"), **parts
):
    return cs.Case(
        material=cs.Material(E=3e7, nu=nu, unit_weight=25, alpha=1e-5),
        section=cs.Barrel(radius=radius, angle=angle, thickness=thickness),
        span=cs.Span(length=length),
        edges=cs.Edges(left=edges[0], right=edges[1]),
        loads=loads or [cs.SelfWeight()],
        **parts,
    )


def tube(*loads, radius=8.0, thickness=0.08, length=12.0):
    return cs.Case(
        material=cs.Material(E=3e7, nu=0.3, unit_weight=25, alpha=1e-5),
        section=cs.Cylinder(radius=radius, thickness=thickness),
        span=cs.Span(length=length),
        loads=loads,
    )


def spread_loads(half=40.0, length=20.0):
    """One of each kind that is spread along x."""
    part = {"x": [0.15 * length, 0.55 * length], "phi": [-0.7 * half, 0.2 * half]}
    return {
        "weight": cs.SelfWeight(),
        "patch": cs.SurfaceLoad(value=-2, direction="y", **part),
        "wind": cs.SurfaceLoad(value=1, direction="n", harmonics=[-0.5, 0.3, 0.9]),
        "table": cs.SurfaceLoad(
            value=1,
            direction="z",
            along=[[0, 0], [0.3 * length, 1], [length, -1]],
            around=[[-half, 0], [0.3 * half, 1], [half, 0.5]],
        ),
        "drag": cs.SurfaceLoad(value=1, direction="x", **part),
        "line": cs.LineLoad(value=-3, direction="z", phi=0.4 * half, x=part["x"]),
        "edge pull": cs.LineLoad(value=2, direction="x", phi=half, x=part["x"]),
        "edge moment": cs.EdgeMoment(value=1, at="left"),
        "heat": cs.Temperature(rise=[5, 12], **part),
    }


def concentrated_loads(half=40.0, length=20.0):
    return {
        "point": cs.PointLoad(value=-5, direction="z", x=0.35 * length, phi=0.3 * half),
        "edge point": cs.PointLoad(value=5, direction="y", x=0.6 * length, phi=half),
        "hoop line": cs.LineLoad(value=-2, direction="z", x=0.45 * length),
        "end moment": cs.EdgeMoment(value=1, at="start"),
    }


def as_load_cases(loads):
    return [load.replace(case=name) for name, load in loads.items()]


def respond(case, method, tolerance=None, **options):
    """The method's own response, as a function of x and s that gives each field as (loadings, x, s)."""
    chosen = cs.methods()[method]
    settings = {option.name: option.default for option in chosen.options} | options
    response = chosen.solve(prepare(case, tolerance), settings)

    def fields(x, s):
        x, s = np.atleast_1d(np.asarray(x, float)), np.atleast_1d(np.asarray(s, float))
        values = response.evaluate(x, Places(np.zeros(len(s), dtype=np.intp), s))
        return dict(zip(METHOD_FIELDS, values, strict=True))

    fields.response = response
    return fields


def gaps(found, expected):
    """For each loading, the largest difference over the largest value of its kind."""

    def largest(values, names):
        return np.max([np.abs(values(name)).max(axis=(1, 2)) for name in names], axis=0)

    shares = [
        largest(lambda n: found[n] - expected[n], names) / largest(expected.get, names) for names in KINDS
    ]
    return np.max(shares, axis=0)


def table(solution, title):
    return next(each for each in solution.explain() if each.title.startswith(title))


def derivatives(fields, x, s, step=2e-3):
    """The fields at one point, and a function that gives their derivatives there by central differences."""
    around = step * np.array([-1, 0, 1])
    grid = fields(x + around, s + around)
    rules = [np.array([0, 1, 0]), np.array([-0.5, 0, 0.5]) / step, np.array([1, -2, 1]) / step**2]
    return lambda name, by="": rules[by.count("x")] @ grid[name][0] @ rules[by.count("s")]


def assert_sums_to_zero(*terms, within=1e-4):
    assert abs(sum(terms)) <= within * max(map(abs, terms))
