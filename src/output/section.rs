//! The constants of cross-sections, as JSON and as a report.

use serde::Serialize;

use super::page::{Page, counted};
use crate::plane::{PeakStress, Point};
use crate::section::Shape;
use crate::units::{Kind, UnitSystem, figures};

#[derive(Serialize)]
pub(crate) struct Sections<'a> {
    torque: Option<f64>,
    sections: Vec<Constants<'a>>,
}

#[derive(Serialize)]
struct Constants<'a> {
    name: &'a str,
    area: f64,
    centroid: [f64; 2],
    polar_moment: f64,
    torsion_constant: f64,
    torsion_constant_bounds: [f64; 2],
    bounds_are_strict: bool,
    converged: bool,
    torsion_modulus: Option<f64>,
    max_shear_stress: Option<f64>,
    peak_at: Option<[f64; 2]>,
    peak_is_approximate: bool,
    peak_uncertainty: Option<f64>,
    sharp_corners: Vec<[f64; 2]>,
    warping_constant: f64,
    shear_centre: [f64; 2],
    elements: usize,
}

impl<'a> Sections<'a> {
    pub fn new(shapes: &'a [Shape], torque: Option<f64>) -> Self {
        let constants = |Shape { name, solved }: &'a Shape| {
            let (peak_at, peak_is_approximate, corners) = match &solved.peak {
                PeakStress::Finite { at, is_faceted, .. } => (Some((*at).into()), *is_faceted, &[][..]),
                PeakStress::Unbounded(corners) => (None, false, &corners[..]),
            };
            Constants {
                name,
                area: solved.area,
                centroid: solved.centroid.into(),
                polar_moment: solved.polar_moment,
                torsion_constant: solved.torsion_constant,
                torsion_constant_bounds: solved.bounds,
                bounds_are_strict: solved.is_strict,
                converged: solved.converged,
                torsion_modulus: solved.torsion_modulus(),
                max_shear_stress: torque
                    .zip(solved.torsion_modulus())
                    .map(|(torque, modulus)| torque.abs() / modulus),
                peak_at,
                peak_is_approximate,
                peak_uncertainty: peak_at.map(|_| solved.stress_uncertainty()),
                sharp_corners: corners.iter().map(|&corner| corner.into()).collect(),
                warping_constant: solved.warping_constant,
                shear_centre: solved.shear_centre.into(),
                elements: solved.elements.len(),
            }
        };
        Self { torque, sections: shapes.iter().map(constants).collect() }
    }

    /// A page for each section.
    pub fn pages(&self, unit_system: UnitSystem) -> impl Iterator<Item = Page> {
        self.sections.iter().map(move |section| section.page(unit_system, self.torque))
    }
}

/// "y = 0 mm, z = 20 mm", to a part in 10⁵ of `size`.
pub(crate) fn place(point: Point, size: f64, unit_system: UnitSystem) -> String {
    let [y, z] = [point.x, point.y]
        .map(|value| unit_system.show(Kind::Length, if value.abs() < 1e-5 * size { 0.0 } else { value }));
    format!("y = {y}, z = {z}")
}

impl Constants<'_> {
    fn page(&self, unit_system: UnitSystem, torque: Option<f64>) -> Page {
        let place = |point: [f64; 2]| place(point.into(), self.area.sqrt(), unit_system);
        let (unit, size) = unit_system.unit(Kind::SecondMoment);
        let [low, high] = self.torsion_constant_bounds.map(|bound| figures(bound / size, 10));
        let strictness = if self.bounds_are_strict {
            "strict, for these straight sides"
        } else {
            "not strict, as curved sides are followed to about 1e-8"
        };
        // A round section does not warp, and its constant is round-off.
        let warping_constant =
            if self.warping_constant < 1e-12 * self.area.powi(3) { 0.0 } else { self.warping_constant };
        let mut facts = vec![
            ("Area", unit_system.show(Kind::Area, self.area)),
            ("Centroid", place(self.centroid)),
            ("Polar moment", unit_system.show(Kind::SecondMoment, self.polar_moment)),
            ("Torsion constant J", unit_system.show(Kind::SecondMoment, self.torsion_constant)),
            ("Bounds on J", format!("{low} to {high} {unit} ({strictness})")),
            ("Shear centre", place(self.shear_centre)),
            ("Warping constant", unit_system.show(Kind::WarpingConstant, warping_constant)),
        ];
        let caveat = match self.peak_uncertainty {
            Some(part) if part > 0.0 => {
                format!(" (approximate: the peak may be {} % higher)", figures(100.0 * part, 2))
            }
            _ => String::new(),
        };
        let rounded = |kind, value: f64| {
            format!("{} {}{caveat}", figures(value / unit_system.unit(kind).1, 4), unit_system.unit(kind).0)
        };
        facts.extend(
            self.torsion_modulus.map(|modulus| ("Torsion modulus", rounded(Kind::SectionModulus, modulus))),
        );
        facts.extend(self.max_shear_stress.zip(torque).map(|(stress, torque)| {
            (
                "Peak shear stress",
                format!("{} under {}", rounded(Kind::Stress, stress), unit_system.show(Kind::Torque, torque)),
            )
        }));
        facts.extend(self.peak_at.map(|at| ("Peak stress is at", place(at))));
        facts.push(("Mesh", counted(self.elements, "quartic triangle")));

        let mut page = Page::default();
        page.title(format!("Section {}", self.name));
        page.facts(facts);
        if !self.sharp_corners.is_empty() {
            page.paragraph("The stress has no finite peak at a sharp re-entrant corner. Give a radius (or, if this is a curve in a mesh, use second order) at:");
            self.sharp_corners.iter().take(8).for_each(|&corner| page.line(format!("  {}", place(corner))));
        }
        if !self.converged {
            page.paragraph("TOLERANCE NOT MET: it is past round-off, or the finest mesh allowed. The bounds on J still hold.");
        }
        page
    }
}
