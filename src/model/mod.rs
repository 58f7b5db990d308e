//! The checked shaft system, in SI. It knows nothing of files or of finite elements.
//!
//! Shafts run along +x. Torque, rotation and speed are positive by the right-hand rule about +x,
//! and the internal torque is T = GJ·dθ/dx.

mod criteria;
mod expectation;
mod load;
mod notch;

mod piece;

mod rigid;

mod shaft;
mod train;
mod warnings;

pub(crate) use criteria::{Limit, LimitKind};
pub(crate) use expectation::{Expectation, Measure, PointMeasure, Target};
pub(crate) use load::{Case, Distributed, Intensity, Torque};
pub(crate) use notch::{Notch, NotchGeometry, NotchKind, Round, acts_within};
pub(crate) use piece::Piece;

pub(crate) use rigid::{ConstrainedNode, ConstrainedNodes, Redundancy};

pub(crate) use shaft::{Details, Fibre, Segment, SegmentRef, Shaft};
pub(crate) use train::{Connections, Constraint, Link, LinkKind, Origin, Restraint, Support};

use crate::error::{Diagnostic, Error, suggest};
use crate::section::Material;
use crate::units::UnitSystem;

#[derive(Default)]
pub(crate) struct System {
    /// The file that it came from, for messages; empty if there was none.
    pub file: String,
    /// Every file that was read for it, which no output may replace.
    pub inputs: Vec<std::path::PathBuf>,
    pub title: Option<String>,
    pub source: Option<String>,
    /// The units that it was written in.
    pub unit_system: UnitSystem,
    pub materials: Vec<Material>,
    pub shafts: Vec<Shaft>,
    pub points: Vec<Point>,
    pub connections: Connections,
    pub disks: Vec<Disk>,
    /// In order of place.
    pub notches: Vec<Notch>,
    /// Never empty.
    pub cases: Vec<Case>,
    pub limits: Vec<Limit>,
    pub expectations: Vec<Expectation>,
    pub warnings: Vec<Diagnostic>,
}

/// A position on a shaft. Places that differed only by round-off have the same `x`, to the bit.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Place {
    pub shaft: usize,
    pub x: f64,
}

impl Place {
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.shaft.cmp(&other.shaft).then(self.x.total_cmp(&other.x))
    }
}

pub(crate) struct Point {
    pub name: String,
    pub place: Place,
}

pub(crate) struct Disk {
    pub place: Place,
    pub inertia: f64,
}

impl System {
    pub fn segment(&self, shaft: usize, index: usize) -> SegmentRef<'_> {
        SegmentRef { shaft: &self.shafts[shaft], index, materials: &self.materials }
    }

    /// Every segment with the index of its shaft, shaft by shaft.
    pub fn segments(&self) -> impl Iterator<Item = (usize, SegmentRef<'_>)> {
        let counts = self.shafts.iter().map(|shaft| shaft.segments.len()).enumerate();
        counts
            .flat_map(move |(shaft, count)| (0..count).map(move |index| (shaft, self.segment(shaft, index))))
    }

    /// The segment that holds a place, or the two that meet there.
    pub fn segments_at(&self, Place { shaft, x }: Place) -> impl Iterator<Item = SegmentRef<'_>> {
        let after = self.shafts[shaft].segment_at(x);
        (after.saturating_sub(1)..=after)
            .map(move |index| self.segment(shaft, index))
            .filter(move |segment| x <= segment.ends()[1])
    }

    /// The segments in which a notch's peak may lie: a fillet's smaller one, or all that a groove cuts into.
    pub fn segments_under(&self, notch: &NotchGeometry) -> impl Iterator<Item = SegmentRef<'_>> {
        let shaft = notch.place.shaft;
        let [first, last] = match notch.kind {
            NotchKind::Fillet => [notch.segment; 2],
            NotchKind::Groove => [0.0, 1.0].map(|end| self.shafts[shaft].segment_at(notch.arc.at(end).x)),
        };
        (first..=last).map(move |index| self.segment(shaft, index))
    }

    /// The ranges of x in which torque enters a shaft in one case: its loads, supports and links.
    pub fn torque_entries(&self, case: &Case, shaft: usize) -> Vec<[f64; 2]> {
        let held = self.connections.constraints.iter().flat_map(|constraint| constraint.ends);
        let held = held.filter(|place| place.shaft == shaft).map(|place| [place.x; 2]);
        case.loaded_ranges(shaft).chain(held).collect()
    }

    pub fn has_limits(&self) -> bool {
        !self.limits.is_empty() || self.materials.iter().any(Material::has_allowable)
    }

    pub fn segment_count(&self) -> usize {
        self.shafts.iter().map(|shaft| shaft.segments.len()).sum()
    }

    /// Drops every load case but the one named, if one is.
    pub fn keep_case(&mut self, name: Option<&str>) -> Result<(), Error> {
        if let Some(name) = name {
            let index = self
                .cases
                .iter()
                .position(|case| case.name == name)
                .ok_or_else(|| self.unknown_case(name))?;
            self.cases = vec![self.cases.swap_remove(index)];
            self.expectations.retain(|expected| {
                expected.case == index
                    || matches!(expected.target, Target::Parameter(_) | Target::Frequency(_))
            });
            self.expectations.iter_mut().for_each(|expected| expected.case = 0);
        }
        Ok(())
    }

    pub fn unknown_case(&self, name: &str) -> Error {
        let help = suggest(name, self.cases.iter().map(|case| case.name.as_str()));
        Error::input(format!("the model has no load case `{name}`"), help).in_file(&self.file)
    }

    /// "segment 2", and the shaft if there are several.
    pub fn name_of(&self, segment: SegmentRef) -> String {
        let of_shaft =
            if self.shafts.len() > 1 { format!(" of {}", segment.shaft.name) } else { String::new() };
        format!("segment {}{of_shaft}", segment.label())
    }

    /// "x = 600 mm", and the shaft if there are several.
    pub fn describe(&self, place: Place, unit_system: UnitSystem) -> String {
        let x = format!("x = {}", unit_system.show(crate::units::Kind::Length, place.x));
        if self.shafts.len() > 1 { format!("{x} on {}", self.shafts[place.shaft].name) } else { x }
    }
}
