//! The report of `section`.

use crate::analysis::sections::{SectionResult, Sections};
use crate::output::page::{Page, counted};
use crate::plane::Point;
use crate::units::{Kind, UnitSystem, figures};

/// A page for each section.
pub(crate) fn pages(sections: &Sections, unit_system: UnitSystem) -> impl Iterator<Item = Page> {
    sections.iter().map(move |section| page(section, unit_system, sections.torque()))
}

/// "y = 0 mm, z = 20 mm", to a part in 10⁵ of `size`.
pub(crate) fn place(point: Point, size: f64, unit_system: UnitSystem) -> String {
    let [y, z] = [point.x, point.y]
        .map(|value| unit_system.show(Kind::Length, if value.abs() < 1e-5 * size { 0.0 } else { value }));
    format!("y = {y}, z = {z}")
}

fn page(section: &SectionResult, unit_system: UnitSystem, torque: Option<f64>) -> Page {
    let place = |point: [f64; 2]| place(point.into(), section.area.sqrt(), unit_system);
    let (unit, size) = unit_system.unit(Kind::SecondMoment);
    let [low, high] = section.torsion_constant_bounds.map(|bound| figures(bound / size, 10));
    let strictness = if section.bounds_are_strict {
        "strict, for these straight sides"
    } else {
        "not strict, as curved sides are followed to about 1e-8"
    };
    // A round section does not warp, and its constant is round-off.
    let warping_constant =
        if section.warping_constant < 1e-12 * section.area.powi(3) { 0.0 } else { section.warping_constant };
    let mut facts = vec![
        ("Area", unit_system.show(Kind::Area, section.area)),
        ("Centroid", place(section.centroid)),
        ("Polar moment", unit_system.show(Kind::SecondMoment, section.polar_moment)),
        ("Torsion constant J", unit_system.show(Kind::SecondMoment, section.torsion_constant)),
        ("Bounds on J", format!("{low} to {high} {unit} ({strictness})")),
        ("Shear centre", place(section.shear_centre)),
        ("Warping constant", unit_system.show(Kind::WarpingConstant, warping_constant)),
    ];
    let caveat = match section.peak_uncertainty {
        Some(part) if part > 0.0 => {
            format!(" (approximate: the peak may be {} % higher)", figures(100.0 * part, 2))
        }
        _ => String::new(),
    };
    let rounded = |kind, value: f64| {
        format!("{} {}{caveat}", figures(value / unit_system.unit(kind).1, 4), unit_system.unit(kind).0)
    };
    facts.extend(
        section.torsion_modulus.map(|modulus| ("Torsion modulus", rounded(Kind::SectionModulus, modulus))),
    );
    facts.extend(section.max_shear_stress.zip(torque).map(|(stress, torque)| {
        (
            "Peak shear stress",
            format!("{} under {}", rounded(Kind::Stress, stress), unit_system.show(Kind::Torque, torque)),
        )
    }));
    facts.extend(section.peak_at.map(|at| ("Peak stress is at", place(at))));
    facts.push(("Mesh", counted(section.elements, "quartic triangle")));

    let mut page = Page::default();
    page.title(format!("Section {}", section.name));
    page.facts(facts);
    if !section.sharp_corners.is_empty() {
        page.paragraph("The stress has no finite peak at a sharp re-entrant corner. Give a radius (or, if this is a curve in a mesh, use second order) at:");
        section.sharp_corners.iter().take(8).for_each(|&corner| page.line(format!("  {}", place(corner))));
    }
    if !section.converged {
        page.paragraph("TOLERANCE NOT MET: it is past round-off, or the finest mesh allowed. The bounds on J still hold.");
    }
    page
}
