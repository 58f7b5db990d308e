"""Computes the torsional stress concentration factor Kt of notched round shafts, with no code from torsio.

Each circle of a round shaft turns rigidly by an angle psi(z, rho), z along the axis and rho the radius. Michell's
equation, written for that angle, is div(rho^3 grad psi) = 0, and the shear stress is G rho |grad psi|. It is solved
on half the lengthwise section with curved quadratic triangles. Kt is the peak stress over 16 T / (pi d^3), d being
the small or root diameter. Three meshes show how many digits are steady. Lengths are in mm, and G = T = 1.

usage: notch_reference.py    (after: pip install scikit-fem scipy triangle)
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import skfem
import triangle
from skfem.helpers import dot, grad

END = 200.0  # the shaft runs from z = -END to END, far enough for the notch to have died away
DIVISIONS = (8, 16, 32)  # elements along a length of one notch radius
STRAIGHT, HELD, LOADED, FIRST_ARC = 1, 2, 3, 4  # marks on the edges of the outline

Point = tuple[float, float]  # z, rho


@dataclass
class Shaft:
    """The surface from left to right. The left end is held."""

    points: list[Point]
    arcs: dict[int, Point]  # i: centre, where the edge from point i to point i + 1 is an arc
    d: float
    r: float
    rim: int | None = None  # the edge that takes the torque; None for the right end face


def shoulder(big: float, d: float, r: float) -> Shaft:
    """A fillet too large for the step stays tangent to the small cylinder and meets the edge of the big one."""
    rise = min(r, (big - d) / 2)
    run = math.sqrt(r**2 - (r - rise) ** 2)
    face = [(0.0, big / 2)] if rise < (big - d) / 2 else []
    points = [(-END, d / 2), (-run, d / 2), (0, d / 2 + rise), *face, (END, big / 2)]
    return Shaft(points, {1: (-run, d / 2 + r)}, d, r)


def groove(big: float, depth: float, r: float) -> Shaft:
    """A semicircle with straight sides above it; needs depth > r."""
    root = big / 2 - depth
    left = [(-END, big / 2), (-r, big / 2), (-r, root + r)]
    points = [*left, (0, root), *[(-z, rho) for z, rho in reversed(left)]]
    return Shaft(points, {2: (0, root + r), 3: (0, root + r)}, 2 * root, r)


def collar(big: float, d: float, width: float, r: float, rim_loaded: bool) -> Shaft:
    """The width is between the two faces, and the fillets lie outside it; needs r < (big - d) / 2."""
    toe = width / 2 + r
    left = [(-END, d / 2), (-toe, d / 2), (-width / 2, d / 2 + r), (-width / 2, big / 2)]
    points = [*left, *[(-z, rho) for z, rho in reversed(left)]]
    return Shaft(points, {1: (-toe, d / 2 + r), 5: (toe, d / 2 + r)}, d, r, 3 if rim_loaded else None)


def outline(shaft: Shaft, divisions: int) -> dict[str, Any]:
    """The closed polygon round the half section, its arcs cut into chords, as input for triangle."""
    corners = [*shaft.points, (END, 0), (-END, 0)]
    loaded = len(shaft.points) - 1 if shaft.rim is None else shaft.rim
    vertices: list[Point] = []
    marks: list[int] = []
    for i, corner in enumerate(corners):
        if i in shaft.arcs:
            centre = complex(*shaft.arcs[i])
            spoke = complex(*corner) - centre
            sweep = np.angle((complex(*corners[i + 1]) - centre) / spoke)
            chords = math.ceil(abs(sweep) * divisions)
            along = centre + spoke * np.exp(1j * sweep * np.arange(chords) / chords)
            vertices += [(p.real, p.imag) for p in along]
            marks += [FIRST_ARC + i] * chords
        else:
            vertices.append(corner)
            marks.append(LOADED if i == loaded else HELD if i == len(corners) - 1 else STRAIGHT)
    segments = [(i, (i + 1) % len(vertices)) for i in range(len(vertices))]
    return {"vertices": vertices, "segments": segments, "segment_markers": marks}


def make_mesh(shaft: Shaft, divisions: int) -> Any:
    """Quadratic triangles that grow with the distance from the notch, with boundaries "held" and "loaded"."""
    flat = triangle.triangulate(outline(shaft, divisions), "pq30")
    for _ in range(3):
        middles = flat["vertices"][flat["triangles"]].mean(axis=1)
        distance = np.min([np.linalg.norm(middles - centre, axis=1) for centre in shaft.arcs.values()], axis=0)
        flat["triangle_max_area"] = (distance**1.5 / shaft.r**0.5 / divisions) ** 2 / 2
        flat = triangle.triangulate(flat, "rpq30a")
    mesh = skfem.MeshTri2.from_mesh(skfem.MeshTri(flat["vertices"].T.copy(), flat["triangles"].T.copy()))

    mark_of = {frozenset(ends): mark for ends, (mark,) in zip(flat["segments"], flat["segment_markers"], strict=True)}
    edges = mesh.boundary_facets()
    marks = np.array([mark_of[frozenset(ends)] for ends in mesh.facets[:, edges].T])
    for i, centre in shaft.arcs.items():  # move the nodes of the chords out onto the true arc
        nodes = mesh.dofs.get_facet_dofs(edges[marks == FIRST_ARC + i]).flatten()
        spokes = mesh.doflocs[:, nodes].T - centre
        mesh.doflocs[:, nodes] = (centre + shaft.r * spokes / np.linalg.norm(spokes, axis=1, keepdims=True)).T
    return mesh.with_boundaries({"held": edges[marks == HELD], "loaded": edges[marks == LOADED]})


def stress_concentration(shaft: Shaft, divisions: int) -> float:
    """The largest shear stress on the surface, over the nominal stress."""
    mesh = make_mesh(shaft, divisions)
    element = skfem.ElementTriP2()
    basis = skfem.Basis(mesh, element, intorder=6)
    stiffness = skfem.BilinearForm(lambda u, v, w: w.x[1] ** 3 * dot(grad(u), grad(v))).assemble(basis)

    # Shear in proportion to rho: plain torsion on an end face, and uniform on a rim. Scaled to a unit torque.
    load = skfem.LinearForm(lambda v, w: w.x[1] ** 3 * v).assemble(basis.boundary("loaded", intorder=6))
    load /= 2 * math.pi * load.sum()
    psi = skfem.solve(*skfem.condense(stiffness, load, D=basis.get_dofs("held")))

    # Stress at the two Gauss points of each edge, where slopes are most accurate. FacetBasis would find these
    # points by an iteration that stalls on round-off in very small elements, so they are given directly.
    a, b = 0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)
    gauss = skfem.Basis(mesh, element, quadrature=(np.array([[a, b, a, b, 0, 0], [0, 0, b, a, a, b]]), np.ones(6)))
    on_surface = np.isin(mesh.t2f, mesh.boundary_facets()).T.repeat(2, axis=1)
    stress = gauss.global_coordinates()[1] * np.linalg.norm(gauss.interpolate(psi).grad, axis=0)
    return float(stress[on_surface].max() / (16 / (math.pi * shaft.d**3)))


def main() -> None:
    cases = {
        "shoulder D=100 d=50 r=5": shoulder(100, 50, 5),
        "shoulder D=60 d=50 r=2.5": shoulder(60, 50, 2.5),
        "shoulder D=55 d=50 r=10": shoulder(55, 50, 10),
        "U-groove D=75 depth=12.5 r=2.5": groove(75, 12.5, 2.5),
        "collar D=60 d=50 width=2 r=2.5": collar(60, 50, 2, 2.5, rim_loaded=False),
        "the same, loaded on its rim": collar(60, 50, 2, 2.5, rim_loaded=True),
    }
    print(f"{'Kt, with elements at the notch of':34}" + "".join(f"{f'r/{n}':>9}" for n in DIVISIONS))
    for name, shaft in cases.items():
        print(f"{name:34}" + "".join(f"{stress_concentration(shaft, n):9.4f}" for n in DIVISIONS))


if __name__ == "__main__":
    main()
