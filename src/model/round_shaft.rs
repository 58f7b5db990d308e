//! The outline of a round shaft in the (x, r) plane, and how a fillet or a groove fits into it.

use std::f64::consts::FRAC_PI_2;

use super::notch::{NotchGeometry, NotchKind};
use super::place::Place;
use super::shaft::{SegmentRef, Shaft};
use crate::numeric::{Xi, search};
use crate::plane::{Curve, Point};
use crate::section::{Material, Tube};

/// Two sizes are the same if they differ by less than this part of one.
const SAME_SIZE: f64 = 1e-9;

/// One shaft, as far as it is round and of one layer.
#[derive(Clone, Copy)]
pub(crate) struct Round<'a> {
    pub index: usize,
    pub shaft: &'a Shaft,
    pub materials: &'a [Material],
}

/// What is wrong, going on from the value, and what to do.
pub(crate) type Misfit = (&'static str, &'static str);

const NOT_ROUND: Misfit = ("needs round segments of one material each", "give them a diameter");

impl<'a> Round<'a> {
    pub fn segment(self, index: usize) -> SegmentRef<'a> {
        SegmentRef { shaft: self.shaft, index, materials: self.materials }
    }

    /// The ring of a segment at `x`, or at its nearer end if `x` is outside it.
    pub fn tube(self, index: usize, x: f64) -> Option<Tube> {
        let segment = self.segment(index);
        if segment.layer_count() != 1 {
            return None;
        }
        let [start, end] = segment.ends();
        segment.tube(0, Xi::of(x.clamp(start, end), [start, end]))
    }

    /// NaN where the segment is not round.
    pub fn radius(self, index: usize, x: f64) -> f64 {
        self.tube(index, x).map_or(f64::NAN, |tube| 0.5 * tube.diameter)
    }

    /// Whether the outside diameter jumps, or stops being round, where a segment starts.
    pub fn steps_at(self, index: usize) -> bool {
        let x = self.shaft.stations[index];
        let (before, after) = (self.radius(index - 1, x), self.radius(index, x));
        before.is_nan() || after.is_nan() || (before - after).abs() > SAME_SIZE * before
    }

    pub fn bore_steps_at(self, index: usize) -> bool {
        let x = self.shaft.stations[index];
        match (self.tube(index - 1, x), self.tube(index, x)) {
            (Some(before), Some(after)) => (before.bore - after.bore).abs() > SAME_SIZE * before.diameter,
            _ => false,
        }
    }

    /// At the start of a segment: tangent to the smaller side, and to the face of the step or else through its edge.
    pub fn fillet(self, index: usize, radius: f64) -> Result<NotchGeometry, Misfit> {
        if index == 0 {
            return Err((
                "is at the start of the shaft, where there is no step",
                "put it on the segment after the step",
            ));
        }
        let x = self.shaft.stations[index];
        let before = self.tube(index - 1, x).ok_or(NOT_ROUND)?;
        let after = self.tube(index, x).ok_or(NOT_ROUND)?;
        if !self.steps_at(index) {
            return Err((
                "is where the diameter does not step",
                "it rounds the step at which its segment starts",
            ));
        }
        let steps_up = before.diameter < after.diameter;
        let (smaller, larger) = if steps_up { (before, after) } else { (after, before) };
        let circle = SlidingCircle {
            round: self,
            radius,
            segment: if steps_up { index - 1 } else { index },
            side: if steps_up { -1.0 } else { 1.0 },
            face_x: x,
            face_diameter: larger.diameter,
        };
        let arc = circle.arc_against_face()?;
        Ok(NotchGeometry {
            kind: NotchKind::Fillet,
            place: Place { shaft: self.index, x },
            arc: if steps_up { arc.reversed() } else { arc },
            root: smaller,
            segment: circle.segment,
        })
    }

    /// A U: an arc, with straight sides above it if it is deeper than its radius.
    pub fn groove(self, x: f64, depth: f64, radius: f64) -> Result<NotchGeometry, Misfit> {
        let segment = self.shaft.segment_at(x);
        let tube = self.tube(segment, x).ok_or(NOT_ROUND)?;
        let root = Tube::new(tube.diameter - 2.0 * depth, tube.bore);
        if root.wall_twice <= SAME_SIZE * tube.diameter {
            return Err(("cuts through the shaft", "the depth is measured on the radius"));
        }
        let centre = Point::new(x, 0.5 * root.diameter + radius);
        let left = self.angle_to_surface(centre, radius, -1.0);
        let right = self.angle_to_surface(centre, radius, 1.0);
        let arc =
            Curve::Arc { centre, radii: Point::repeat(radius), from: -FRAC_PI_2 - left, sweep: left + right };
        // A groove that only just reaches a step counts as running over it.
        let margin = 1e-6 * radius;
        if self.has_step_or_end_between(arc.at(0.0).x - margin, arc.at(1.0).x + margin) {
            return Err((
                "makes a groove that runs over a step or an end",
                "move it clear, or make it narrower",
            ));
        }
        Ok(NotchGeometry {
            kind: NotchKind::Groove,
            place: Place { shaft: self.index, x },
            arc,
            root,
            segment,
        })
    }

    /// The angle from the bottom of a groove's circle to where it leaves the shaft, towards +x for a `side`
    /// of 1 and −x for −1. It stops at a right angle, where the straight side starts.
    fn angle_to_surface(self, centre: Point, radius: f64, side: f64) -> f64 {
        let height_above_surface = |angle: f64| {
            let point = centre + Point::new(side * angle.sin(), -angle.cos()) * radius;
            point.y - self.radius(self.shaft.segment_at(point.x), point.x)
        };
        zero_up_to(FRAC_PI_2, height_above_surface)
    }

    fn has_step_or_end_between(self, from: f64, to: f64) -> bool {
        let [start, end] = self.shaft.ends();
        let (first, last) = (self.shaft.segment_at(from), self.shaft.segment_at(to));
        from <= start || to >= end || (first + 1..=last).any(|index| self.steps_at(index))
    }

    /// Torque that enters a collar of width w crosses it at the stress T/(2πr²w), which is d/8w times the
    /// shaft's nominal stress. Below a sixth of the diameter that rivals the fillet's own peak.
    pub fn narrow_collar(self, geometry: &NotchGeometry) -> Option<[f64; 2]> {
        if geometry.kind != NotchKind::Fillet {
            return None;
        }
        let (x, stations) = (geometry.place.x, &self.shaft.stations);
        let collar_is_after = stations[geometry.segment] < x;
        let mut index = if collar_is_after { geometry.segment + 1 } else { geometry.segment - 1 };
        let half_way_up = 0.5 * (0.5 * geometry.root.diameter + self.radius(index, x));

        // The collar goes on through every segment that stands at least half way up the step.
        loop {
            let far_face = if collar_is_after { stations[index + 1] } else { stations[index] };
            if (far_face - x).abs() >= geometry.root.diameter / 6.0 {
                return None;
            }
            let next = if collar_is_after { Some(index + 1) } else { index.checked_sub(1) };
            match next {
                Some(next)
                    if next < self.shaft.segments.len() && self.radius(next, far_face) >= half_way_up =>
                {
                    index = next
                }
                _ => return Some([x.min(far_face), x.max(far_face)]),
            }
        }
    }
}

/// A fillet is found by sliding a circle along the smaller side of a step until it touches the face.
/// Each `distance` runs along x, from the face to where the circle rests on the smaller side.
struct SlidingCircle<'a> {
    round: Round<'a>,
    radius: f64,
    /// The smaller segment, which may taper or curve.
    segment: usize,
    /// 1 if that segment lies after the face, and −1 if before.
    side: f64,
    face_x: f64,
    face_diameter: f64,
}

impl SlidingCircle<'_> {
    /// The arc from the face to the smaller side.
    fn arc_against_face(&self) -> Result<Curve, Misfit> {
        let furthest = self.segment_length().min(4.0 * self.radius);
        if self.clearance(furthest) < -SAME_SIZE * self.radius {
            return Err(("does not fit on the smaller segment", "make it smaller"));
        }
        let distance = zero_up_to(furthest, |distance| self.clearance(distance));
        Ok(Curve::arc(self.centre(distance), self.nearest_on_face(distance), self.resting_point(distance)))
    }

    fn segment_length(&self) -> f64 {
        let [start, end] = self.round.segment(self.segment).ends();
        end - start
    }

    fn resting_point(&self, distance: f64) -> Point {
        let x = self.face_x + self.side * distance;
        Point::new(x, self.round.radius(self.segment, x))
    }

    /// One radius out along the normal to the surface, whose slope is found by a central difference.
    fn centre(&self, distance: f64) -> Point {
        let length = self.segment_length();
        let step = 1e-5 * length.min(self.face_diameter);
        let further = self.resting_point((distance + step).min(length));
        let nearer = self.resting_point((distance - step).max(0.0));
        let tangent = (further - nearer).normalize() * self.side;
        let normal = Point::new(-tangent.y, tangent.x);
        self.resting_point(distance) + normal * self.radius
    }

    /// Level with the centre, or the edge of the face if the centre is above that.
    fn nearest_on_face(&self, distance: f64) -> Point {
        Point::new(self.face_x, self.centre(distance).y.min(0.5 * self.face_diameter))
    }

    /// The gap between the circle and the face: negative where the circle cuts into it, or has passed it.
    fn clearance(&self, distance: f64) -> f64 {
        let centre = self.centre(distance);
        let to_face = (centre - self.nearest_on_face(distance)).norm();
        to_face.copysign(self.side * (centre.x - self.face_x)) - self.radius
    }
}

/// Where `f`, which starts below zero at 0, rises through zero; or `limit`, if it is not above zero there.
fn zero_up_to(limit: f64, f: impl Fn(f64) -> f64) -> f64 {
    let at_limit = f(limit);
    if at_limit <= 0.0 { limit } else { search::boundary((0.0, f(0.0)), (limit, at_limit), 1e-15, f) }
}
