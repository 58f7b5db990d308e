//! The boundary of a mesh from a file. Only its shape is kept: the inside is meshed again, to the tolerance.

use std::collections::{BTreeMap, HashSet};

use nalgebra::{Matrix2x3, Vector3};

use super::{Face, Surface};
use crate::plane::{Curve, Flaw, Point, smooth_joints};

const REMESH: &str = "mesh one flat, connected surface, and merge duplicate nodes";

impl Surface {
    /// The outer loop and then the holes, with the mesh's coordinates multiplied by `unit`.
    pub fn loops(&self, unit: f64) -> Result<Vec<Vec<Curve>>, Flaw> {
        let used = self.faces.iter().flat_map(|face| face.corners.iter().chain(&face.on_edges));
        let fail = |what: &str| Flaw::new(what, Point::repeat(f64::NAN), REMESH);
        let positions: Option<Vec<_>> = used.map(|tag| self.nodes.get(tag).copied()).collect();
        let positions =
            positions.ok_or_else(|| fail("an element has a node that the file does not define"))?;
        if positions.is_empty() {
            let help =
                "mesh it in 2-D; with physical groups, Gmsh saves only those, so add a Physical Surface";
            return Err(Flaw { help, ..fail("the mesh has no triangles or quadrilaterals") });
        }
        let axes = axes_of_plane(&positions).ok_or_else(|| fail("the mesh does not lie in one plane"))?;
        let point = |tag: usize| axes * self.nodes[&tag] * unit;

        // An edge that two elements share comes once each way.
        let (mut edges, mut seen) = (BTreeMap::new(), HashSet::new());
        for Face { corners, on_edges } in &self.faces {
            let mut key = corners.clone();
            key.sort_unstable();
            // Format 2.2 repeats an element for each physical group that it is in.
            if !seen.insert(key) {
                continue;
            }
            let between = on_edges.len() / corners.len();
            let sides = || {
                (0..corners.len()).map(|i| {
                    (
                        [corners[i], corners[(i + 1) % corners.len()]],
                        &on_edges[i * between..(i + 1) * between],
                    )
                })
            };
            let anticlockwise = sides()
                .map(|([a, b], _)| (point(a) - point(corners[0])).perp(&(point(b) - point(corners[0]))))
                .sum::<f64>()
                > 0.0;
            for ([a, b], inner) in sides().filter(|([a, b], _)| a != b) {
                if edges.insert(if anticlockwise { [a, b] } else { [b, a] }, (inner, anticlockwise)).is_some()
                {
                    return Err(Flaw::new("elements of the mesh overlap", point(a), REMESH));
                }
            }
        }
        let mut next = BTreeMap::new();
        for (&[from, to], &(inner, is_in_order)) in
            edges.iter().filter(|([from, to], _)| !edges.contains_key(&[*to, *from]))
        {
            let mut inner: Vec<_> = inner.iter().map(|&tag| point(tag)).collect();
            if !is_in_order {
                inner.reverse();
            }
            let curve = Curve::through_all(point(from), &inner, point(to));
            if next.insert(from, (to, curve)).is_some() {
                return Err(Flaw::new("the mesh is in pieces that touch at a point", point(from), REMESH));
            }
        }

        let (mut outer, mut holes) = (Vec::new(), Vec::new());
        while let Some((_, start)) = next.pop_first() {
            let curves: Vec<_> = std::iter::successors(Some(start), |(to, _)| next.remove(to))
                .map(|(_, curve)| curve)
                .collect();
            let origin = start.1.at(0.0);
            let is_outer =
                curves.iter().map(|curve| (curve.at(0.5) - origin).perp(&curve.tangent(0.5))).sum::<f64>()
                    > 0.0;
            if is_outer && !outer.is_empty() {
                return Err(Flaw::new("the mesh is in pieces, and a second one is", origin, REMESH));
            }
            if is_outer { &mut outer } else { &mut holes }.push(smooth_joints(straighten(curves)));
        }
        Ok([outer, holes].concat())
    }
}

/// The directions of y and z, as rows: those of the mesh's two axes that lie nearest to its plane, in their
/// order. If the plane is tilted, y is the first one's shadow on it. `None` if the points are in no plane.
fn axes_of_plane(positions: &[Vector3<f64>]) -> Option<Matrix2x3<f64>> {
    let offsets = || positions.iter().map(|position| position - positions[0]);
    let extent = offsets().fold(Vector3::zeros(), |extent: Vector3<f64>, offset| extent.sup(&offset.abs()));
    if let Some(flat) = (0..3).rev().find(|&axis| extent[axis] <= 1e-9 * extent.max()) {
        return Some(nalgebra::Matrix3::identity().remove_row(flat));
    }
    let longest = |a: &Vector3<f64>, b: &Vector3<f64>| a.norm_squared().total_cmp(&b.norm_squared());
    let farthest = offsets().max_by(longest)?;
    let normal = offsets().map(|offset| offset.cross(&farthest)).max_by(longest)?.try_normalize(0.0)?;
    // Some programs write only seven digits.
    if !offsets().all(|offset| offset.dot(&normal).abs() <= 1e-6 * farthest.norm()) {
        return None;
    }
    let nearest = nalgebra::Matrix3::<f64>::identity().remove_column(normal.iamax());
    let y = (nearest.column(0) - normal * normal.dot(&nearest.column(0))).normalize();
    let z = normal.cross(&y);
    Some(Matrix2x3::from_rows(&[y.transpose(), z.transpose() * z.dot(&nearest.column(1)).signum()]))
}

/// Joins the edges along each straight side.
fn straighten(mut curves: Vec<Curve>) -> Vec<Curve> {
    curves.dedup_by(|later, earlier| match (*earlier, *later) {
        (Curve::Line(start, middle), Curve::Line(_, end))
            if Curve::through(start, middle, end).is_straight()
                && (middle - start).dot(&(end - middle)) > 0.0 =>
        {
            *earlier = Curve::Line(start, end);
            true
        }
        _ => false,
    });
    curves
}
