//! The curve that a chain of curved mesh edges stands for.
//!
//! Each edge passes through nodes on the true curve, but its end tangents miss the curve's, so neighbours
//! meet at a slight angle. The stress would be singular there, and has nothing to do with the part.

use super::curve::turn;
use super::outline::{SLIGHT_TURN, SMOOTH_TURN};
use super::{Curve, Point};

/// The same loop through the same nodes, without the kinks that come from the mesh alone.
pub(crate) fn smooth_joints(mut edges: Vec<Curve>) -> Vec<Curve> {
    let count = edges.len();
    let joints = (0..count).map(|edge| [edge, (edge + 1) % count]);
    let kink =
        |[before, after]: [usize; 2]| turn(edges[before].tangent(1.0), edges[after].tangent(0.0)).abs();
    // An edge's tangent is out by a small part of its own turning. A larger kink is a real corner.
    let bend = |edge: usize| turn(edges[edge].tangent(0.0), edges[edge].tangent(1.0)).abs();
    let is_from_mesh =
        |&joint: &[usize; 2]| kink(joint) < SLIGHT_TURN.min(0.5 * (bend(joint[0]) + bend(joint[1])));
    let joints: Vec<_> = joints.filter(is_from_mesh).collect();
    if joints.iter().all(|&joint| kink(joint) < SMOOTH_TURN) {
        return edges;
    }
    for &edge in joints.as_flattened() {
        if let Curve::Parabola(start, middle, end) = edges[edge] {
            edges[edge] = nearly_circular(start, middle, end);
        }
    }
    for [before, after] in joints {
        let [arriving, leaving] = [edges[before].tangent(1.0), edges[after].tangent(0.0)];
        let direction = match (edges[before].is_straight(), edges[after].is_straight()) {
            (true, _) => arriving,
            (_, true) => leaving,
            // The shorter edge has the better tangent.
            _ => arriving / arriving.norm_squared() + leaving / leaving.norm_squared(),
        };
        edges[before] = starting_along(edges[before].reversed(), -direction).reversed();
        edges[after] = starting_along(edges[after], direction);
    }
    edges
}

/// The quartic along the circle through three points. Fillets are circles, and a parabola bends too much
/// in its middle to give their stress.
fn nearly_circular(start: Point, middle: Point, end: Point) -> Curve {
    let bend = turn(middle - start, end - middle);
    let [first, second] = [(middle - start).norm(), (end - middle).norm()];
    // The middle of the arc over a chord that subtends 2α lies tan(α/2) half-chords to its side.
    let halfway = |from: Point, to: Point, alpha: f64| {
        let half = (to - from) / 2.0;
        from + half + Point::new(half.y, -half.x) * (alpha / 2.0).tan()
    };
    let alpha = (first * bend.sin()).atan2(second + first * bend.cos());
    let [quarter, three_quarters] = [halfway(start, middle, alpha), halfway(middle, end, bend - alpha)];
    Curve::quartic([start, quarter, middle, three_quarters, end])
}

/// With the same ends and the same middle.
fn starting_along(curve: Curve, direction: Point) -> Curve {
    let Curve::Quartic([start, handle, middle, other_handle, end]) = curve else { return curve };
    let moved = start + direction.normalize() * (handle - start).norm();
    // At t = ½ the handle has the weight 4/16, and the middle control 6/16.
    Curve::Quartic([start, moved, middle - (moved - handle) * (4.0 / 6.0), other_handle, end])
}
