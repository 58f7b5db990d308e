//! The shape of a fillet or a groove.

use std::f64::consts::FRAC_PI_2;

use super::{Place, SegmentRef, Shaft};
use crate::numeric::{Xi, search};
use crate::plane::{Curve, Point};
use crate::section::{Material, Tube};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum NotchKind {
    Fillet,
    Groove,
}

/// An arc in the surface of a shaft, in the (x, r) plane.
#[derive(Clone, Copy)]
pub(crate) struct NotchGeometry {
    pub kind: NotchKind,
    pub place: Place,
    /// It runs along +x.
    pub arc: Curve,
    /// The section at which the nominal stress is taken, and its segment.
    pub root: Tube,
    pub segment: usize,
}

pub(crate) struct Notch {
    pub geometry: NotchGeometry,
    /// Where the collar beside a fillet starts and ends, if it is narrow.
    pub narrow_collar: Option<[f64; 2]>,
}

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

/// Whether a load, at a point or spread over a range, acts between two places.
pub(crate) fn acts_within([from, to]: [f64; 2], [low, high]: [f64; 2]) -> bool {
    if from == to { (low..=high).contains(&from) } else { from < high && to > low }
}

fn root_of(f: impl Fn(f64) -> f64, inside: f64, outside: f64) -> f64 {
    search::boundary((inside, f(inside)), (outside, f(outside)), 1e-15, f)
}

impl<'a> Round<'a> {
    pub fn segment(self, index: usize) -> SegmentRef<'a> {
        SegmentRef { shaft: self.shaft, index, materials: self.materials }
    }

    pub fn tube(self, index: usize, x: f64) -> Option<Tube> {
        let segment = self.segment(index);
        (segment.layer_count() == 1)
            .then(|| segment.tube(0, Xi::of(x.clamp(segment.ends()[0], segment.ends()[1]), segment.ends())))?
    }

    pub fn radius(self, index: usize, x: f64) -> f64 {
        self.tube(index, x).map_or(f64::NAN, |tube| 0.5 * tube.diameter)
    }

    /// Whether the outside diameter jumps, or stops being round, where a segment starts.
    pub fn steps_at(self, index: usize) -> bool {
        let [before, after] = [index - 1, index].map(|side| self.radius(side, self.shaft.stations[index]));
        before.is_nan() || after.is_nan() || (before - after).abs() > 1e-9 * before
    }

    pub fn bore_steps_at(self, index: usize) -> bool {
        let [before, after] = [index - 1, index].map(|side| self.tube(side, self.shaft.stations[index]));
        before
            .zip(after)
            .is_some_and(|(before, after)| (before.bore - after.bore).abs() > 1e-9 * before.diameter)
    }

    /// At the start of a segment: tangent to the smaller side, and to the face of the step or else through its edge.
    pub fn fillet(self, index: usize, radius: f64) -> Result<NotchGeometry, Misfit> {
        let x = self.shaft.stations[index];
        let before = index.checked_sub(1).ok_or((
            "is at the start of the shaft, where there is no step",
            "put it on the segment after the step",
        ))?;
        let tubes = [self.tube(before, x).ok_or(NOT_ROUND)?, self.tube(index, x).ok_or(NOT_ROUND)?];
        if !self.steps_at(index) {
            return Err((
                "is where the diameter does not step",
                "it rounds the step at which its segment starts",
            ));
        }
        let (small, side, big) = if tubes[0].diameter < tubes[1].diameter {
            (before, -1.0, tubes[1])
        } else {
            (index, 1.0, tubes[0])
        };
        let [start, end] = self.segment(small).ends();
        let touch = |distance: f64| Point::new(x + side * distance, self.radius(small, x + side * distance));
        let centre = |distance: f64| {
            let step = 1e-5 * (end - start).min(big.diameter);
            let along = (touch((distance + step).min(end - start)) - touch((distance - step).max(0.0)))
                .normalize()
                * side;
            touch(distance) + Point::new(-along.y, along.x) * radius
        };
        let on_face = |distance: f64| Point::new(x, centre(distance).y.min(0.5 * big.diameter));
        let clearance = |distance: f64| {
            (centre(distance) - on_face(distance)).norm().copysign(side * (centre(distance).x - x)) - radius
        };
        let room = (end - start).min(4.0 * radius);
        if clearance(room) < -1e-9 * radius {
            return Err(("does not fit on the smaller segment", "make it smaller"));
        }
        let distance = if clearance(room) <= 0.0 { room } else { root_of(clearance, 0.0, room) };
        let arc = Curve::arc(centre(distance), on_face(distance), touch(distance));
        let (place, arc) = (Place { shaft: self.index, x }, if side > 0.0 { arc } else { arc.reversed() });
        Ok(NotchGeometry {
            kind: NotchKind::Fillet,
            place,
            arc,
            root: tubes[usize::from(side > 0.0)],
            segment: small,
        })
    }

    /// A U: an arc, with straight sides above it if it is deeper than its radius.
    pub fn groove(self, x: f64, depth: f64, radius: f64) -> Result<NotchGeometry, Misfit> {
        let index = self.shaft.segment_at(x);
        let tube = self.tube(index, x).ok_or(NOT_ROUND)?;
        let root = Tube::new(tube.diameter - 2.0 * depth, tube.bore);
        if root.wall_twice <= 1e-9 * tube.diameter {
            return Err(("cuts through the shaft", "the depth is measured on the radius"));
        }
        let centre = Point::new(x, 0.5 * root.diameter + radius);
        let [left, right] = [-1.0, 1.0].map(|side: f64| {
            let proud = |angle: f64| {
                let point = centre + Point::new(side * angle.sin(), -angle.cos()) * radius;
                point.y - self.radius(self.shaft.segment_at(point.x), point.x)
            };
            if proud(FRAC_PI_2) <= 0.0 { FRAC_PI_2 } else { root_of(proud, 0.0, FRAC_PI_2) }
        });
        let arc =
            Curve::Arc { centre, radii: Point::repeat(radius), from: -FRAC_PI_2 - left, sweep: left + right };
        let ([from, to], [start, end]) =
            ([arc.at(0.0).x - 1e-6 * radius, arc.at(1.0).x + 1e-6 * radius], self.shaft.ends());
        if from <= start
            || to >= end
            || (self.shaft.segment_at(from)..self.shaft.segment_at(to))
                .any(|before| self.steps_at(before + 1))
        {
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
            segment: index,
        })
    }

    /// Torque that enters a collar of width w crosses it at the stress T/(2πr²w), which is d/8w times the
    /// shaft's nominal stress. Below a sixth of the diameter that rivals the fillet's own peak.
    pub fn narrow_collar(self, geometry: &NotchGeometry) -> Option<[f64; 2]> {
        if geometry.kind != NotchKind::Fillet {
            return None;
        }
        let (x, stations) = (geometry.place.x, &self.shaft.stations);
        let is_after = stations[geometry.segment] < x;
        let mut index = if is_after { geometry.segment + 1 } else { geometry.segment - 1 };
        let half_way_up = 0.5 * (0.5 * geometry.root.diameter + self.radius(index, x));

        loop {
            let face = stations[index + usize::from(is_after)];
            if (face - x).abs() >= geometry.root.diameter / 6.0 {
                return None;
            }
            let next = if is_after { Some(index + 1) } else { index.checked_sub(1) };
            match next.filter(|&next| next < self.shaft.segments.len()) {
                Some(next) if self.radius(next, face) >= half_way_up => index = next,
                _ => return Some([x.min(face), x.max(face)]),
            }
        }
    }
}
