//! A first mesh of an outline: a constrained Delaunay triangulation, refined to well-shaped triangles.

use std::collections::{HashMap, HashSet};

use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::mesh::{BoundaryEdge, Mesh, edges};
use super::outline::{area, sides};
use super::{Curve, Outline, Point};
use crate::capacity::FIRST_TRIANGLES;
use crate::error::{Error, Result};

/// No edge turns by more than `angle`.
pub(super) fn mesh(outline: &Outline, angle: f64) -> Result<Mesh> {
    let curves = outline.loops.concat();
    let mut divisions: Vec<_> = curves.iter().map(|curve| curve.divide(angle)).collect();
    // Points that the triangulator adds lie on chords. They are moved to the curves, and if that spoils
    // a triangle, as in a thin curved wall, they become part of the boundary for another try.
    for _ in 0..12 {
        FIRST_TRIANGLES.check(divisions.iter().map(Vec::len).sum())?;
        match triangulate(outline, &curves, &divisions)? {
            Some(mesh) if spoilt(&mesh).is_empty() => return Ok(mesh),
            Some(mesh) => {
                let spoilt =
                    spoilt(&mesh).into_iter().map(|edge| (edge.curve, 0.5 * (edge.range[0] + edge.range[1])));
                let added = mesh
                    .boundary
                    .values()
                    .filter(|edge| !curves[edge.curve].is_straight())
                    .map(|edge| (edge.curve, edge.range[0]));
                added.chain(spoilt).for_each(|(curve, t)| divisions[curve].push(t));
            }
            None => {
                for (starts, _) in divisions.iter_mut().zip(&curves).filter(|(_, curve)| !curve.is_straight())
                {
                    starts.extend(Vec::from_iter(
                        starts.iter().zip(starts[1..].iter().chain(&[1.0])).map(|(a, b)| 0.5 * (a + b)),
                    ));
                }
            }
        }
        for starts in &mut divisions {
            starts.sort_by(f64::total_cmp);
            starts.dedup();
        }
    }
    Err(Error::input(
        "the shape cannot be meshed",
        "look for a sliver, or for a cusp where a curve meets another",
    ))
}

/// The curved edges that bulge too far for their triangles, or whose triangles have turned over.
fn spoilt(mesh: &Mesh) -> Vec<BoundaryEdge> {
    let of_triangle = |&triangle: &[usize; 3]| {
        let twice_area = 2.0 * area(&triangle.map(|vertex| mesh.vertices[vertex]));
        edges(triangle).into_iter().filter_map(move |ends| {
            let (edge, [a, b]) = (*mesh.boundary.get(&ends)?, ends.map(|vertex| mesh.vertices[vertex]));
            let bulge = (b - a).perp(&(mesh.on_edge(edge, 0.5) - a)).abs();
            (!mesh.curves[edge.curve].is_straight() && bulge > 0.1 * twice_area).then_some(edge)
        })
    };
    mesh.triangles.iter().flat_map(of_triangle).collect()
}

/// `None` if the chords cross, or do not enclose what they should.
fn triangulate(outline: &Outline, curves: &[Curve], divisions: &[Vec<f64>]) -> Result<Option<Mesh>> {
    let mut cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let (mut chords, mut expected_area, mut first_curve) = (Vec::new(), 0.0, 0);
    let place = |point: Point| spade::mitigate_underflow(Point2::new(point.x, point.y));
    // With free points far outside, the boundary is never part of the hull, where refinement falters.
    for corner in [[-9.0, -9.0], [9.0, -9.0], [9.0, 9.0], [-9.0, 9.0]] {
        let _ = cdt.insert(place(corner.into()));
    }
    for count in outline.loops.iter().map(Vec::len) {
        let pieces = |curve: usize| {
            let ends = divisions[curve][1..].iter().chain(&[1.0]);
            divisions[curve]
                .iter()
                .zip(ends)
                .map(move |(&from, &to)| BoundaryEdge { curve, range: [from, to] })
        };
        let boundary_edges: Vec<_> = (first_curve..first_curve + count).flat_map(pieces).collect();
        let points: Vec<_> = boundary_edges.iter().map(|edge| curves[edge.curve].at(edge.range[0])).collect();
        let Ok(handles) = points.iter().map(|&point| cdt.insert(place(point))).collect::<Result<Vec<_>, _>>()
        else {
            return Ok(None);
        };
        chords.extend(sides(&handles).zip(boundary_edges));
        (expected_area, first_curve) = (expected_area + area(&points), first_curve + count);
    }
    for &([from, to], _) in &chords {
        if from == to || cdt.try_add_constraint(from, to).len() != 1 {
            return Ok(None);
        }
    }
    let given = cdt.num_vertices();
    let parameters = RefinementParameters::<f64>::new()
        .exclude_outer_faces(true)
        .with_angle_limit(AngleLimit::from_deg(25.0))
        .with_max_allowed_area(expected_area / 12.0)
        .with_min_required_area(1e-17)
        .with_max_additional_vertices(FIRST_TRIANGLES.most);
    let refined = cdt.refine(parameters);
    let outside: HashSet<_> = refined.excluded_faces.into_iter().collect();
    let faces = cdt.inner_faces().filter(|face| !outside.contains(&face.fix()));
    let triangles: Vec<_> = faces.map(|face| face.vertices().map(|vertex| vertex.fix().index())).collect();
    FIRST_TRIANGLES.check(if refined.refinement_complete {
        triangles.len()
    } else {
        FIRST_TRIANGLES.most + 1
    })?;
    let vertices: Vec<_> =
        cdt.vertices().map(|vertex| Point::new(vertex.position().x, vertex.position().y)).collect();
    let meshed_area: f64 =
        triangles.iter().map(|triangle| area(&triangle.map(|vertex| vertices[vertex]))).sum();
    if (meshed_area / expected_area - 1.0).abs() > 1e-9 {
        return Ok(None);
    }
    let chords = chords.into_iter().map(|(ends, edge)| (ends.map(|end| end.index()), edge));
    Ok(fit_boundary(
        Mesh { curves: curves.into(), vertices, triangles, boundary: HashMap::new() },
        chords,
        given,
    ))
}

/// Walks each chord through the vertices added on it (those from number `given` on), and moves them to the curve.
fn fit_boundary(
    mut mesh: Mesh,
    chords: impl Iterator<Item = ([usize; 2], BoundaryEdge)>,
    given: usize,
) -> Option<Mesh> {
    let all: HashSet<_> = mesh.triangles.iter().copied().flat_map(edges).collect();
    let next: HashMap<_, _> =
        all.iter().filter(|&&[a, b]| !all.contains(&[b, a])).map(|&[a, b]| (a, b)).collect();
    for ([first, last], chord) in chords {
        let (start, direction) = (mesh.vertices[first], mesh.vertices[last] - mesh.vertices[first]);
        let (mut from, mut t) = (first, chord.range[0]);
        while from != last {
            let to = *next.get(&from).filter(|&&to| to == last || to >= given)?;
            let share = (mesh.vertices[to] - start).dot(&direction) / direction.norm_squared();
            let end = if to == last {
                chord.range[1]
            } else {
                chord.range[0] + share * (chord.range[1] - chord.range[0])
            };
            if to != last {
                mesh.vertices[to] = mesh.on_edge(chord, share);
            }
            mesh.boundary.insert([from, to], BoundaryEdge { curve: chord.curve, range: [t, end] });
            (from, t) = (to, end);
        }
    }
    for triangle in &mut mesh.triangles {
        let lengths = edges(*triangle).map(|[a, b]| (mesh.vertices[a] - mesh.vertices[b]).norm());
        triangle.rotate_left((0..3).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))?);
    }
    (mesh.boundary.len() == next.len()).then_some(mesh)
}
