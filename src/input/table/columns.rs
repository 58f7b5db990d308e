//! The columns that a station table may have.

use crate::units::{Kind, Value};

/// The known columns that hold numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    X,
    Diameter,
    EndDiameter,
    Bore,
    EndBore,
    ShearModulus,
    Density,
    Torque,
}

pub(super) const FIELDS: [(Field, &str, Kind); 8] = [
    (Field::X, "x", Kind::Length),
    (Field::Diameter, "diameter", Kind::Length),
    (Field::EndDiameter, "end_diameter", Kind::Length),
    (Field::Bore, "bore", Kind::Length),
    (Field::EndBore, "end_bore", Kind::Length),
    (Field::ShearModulus, "shear_modulus", Kind::Stress),
    (Field::Density, "density", Kind::Density),
    (Field::Torque, "torque", Kind::Torque),
];

/// `x [mm]`
pub(super) fn example_heading(field: Field) -> String {
    let (_, name, kind) = FIELDS[field as usize];
    format!("{name} [{}]", kind.example().split(' ').next_back().unwrap_or_default())
}

/// Whether the unit is of the kind that the column of this name holds.
pub(super) fn takes_unit(name: &str, unit: Value) -> bool {
    FIELDS.iter().any(|(_, known, kind)| *known == name && kind.factor(unit).is_ok())
}

pub(super) fn known_names() -> impl Iterator<Item = &'static str> + Clone {
    FIELDS.iter().map(|(_, name, _)| *name).chain(["support", "name"])
}
