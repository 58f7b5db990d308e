//! The checked shaft system, in SI. It knows nothing of files or of finite elements.
//!
//! Shafts run along +x. Torque, rotation and speed are positive by the right-hand rule about +x,
//! and the internal torque is T = GJ·dθ/dx.

mod criteria;
mod expectation;
mod load;
mod notch;
mod outline;
mod piece;
mod profile;
mod rigid;
mod section;
mod shaft;
mod train;
mod warnings;

pub(crate) use criteria::{Limit, LimitKind};
pub(crate) use expectation::{Expectation, Measure, PointMeasure, Target};
pub(crate) use load::{Case, Distributed, Intensity, Torque};
pub(crate) use notch::{Notch, NotchGeometry, NotchKind, Round, acts_within};
pub(crate) use piece::Piece;
pub(crate) use profile::{CurvedProfile, Profile};
pub(crate) use rigid::{ConstrainedNode, ConstrainedNodes, Redundancy};
pub(crate) use section::{Cone, Constants, Layer, Section, Shape, Tube};
pub(crate) use shaft::{Details, Fibre, Segment, SegmentRef, Shaft};
pub(crate) use train::{Connections, Constraint, Link, LinkKind, Origin, Restraint, Support};

use crate::error::{Diagnostic, Error, suggest};
use crate::units::UnitSystem;

#[derive(Default)]
pub(crate) struct System {
    /// The file that it came from, for messages; empty if there was none.
    pub file: String,
    /// The other files that were read for it.
    pub included: Vec<std::path::PathBuf>,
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
    /// The same for two systems whose sections and notches are the same.
    pub plane_fingerprint: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Material {
    pub name: String,
    pub shear_modulus: f64,
    pub youngs_modulus: Option<f64>,
    pub density: Option<f64>,
    pub allowable_shear: Option<f64>,
    pub allowable_tension: Option<f64>,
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

impl Material {
    pub fn has_allowable(&self) -> bool {
        self.allowable_shear.or(self.allowable_tension).is_some()
    }

    /// A modulus is doubtful a thousand times off a metal's, unless a soft solid could have it:
    /// rubber has 0.3 to 3 MPa, and diamond 530 GPa. A slip of one prefix on a metal gives 20 to 200 MPa.
    pub fn modulus_warning(shear_modulus: f64) -> Option<Diagnostic> {
        let (message, help) = match shear_modulus {
            ..=2e5 => ("softer than any rubber", "check its unit: steel has 80 GPa, or 11.5e6 psi"),
            1.5e7..=9e7 => ("a thousandth of a metal's", "check that GPa is not meant, or Msi"),
            1e12.. => ("stiffer than diamond", "check its unit: steel has 80 GPa, or 11.5e6 psi"),
            _ => return None,
        };
        let shown = UnitSystem::Si.show(crate::units::Kind::Stress, shear_modulus);
        Some(Diagnostic::new(format!("a shear modulus of {shown} is {message}"), help))
    }

    /// Rigid foams start near 30 kg/m³, and osmium has 22,590. A thousandth of any metal is below both.
    pub fn density_warning(density: f64) -> Option<Diagnostic> {
        let message = match density {
            0.0 => return None,
            ..25.0 => "less than that of any solid that shafts are made of",
            23_000.0.. => "more than that of any solid",
            _ => return None,
        };
        let shown = UnitSystem::Si.show(crate::units::Kind::Density, density);
        let help = "check its unit: steel has 7850 kg/m^3, or 0.284 lb/in^3; 0 is massless";
        Some(Diagnostic::new(format!("a density of {shown} is {message}"), help))
    }
}
