//! `[material.NAME]`

use std::collections::HashMap;

use super::fields::Fields;
use super::reader::Checked;
use crate::error::suggest;
use crate::section::Material;
use crate::units::{Kind, UnitSystem};

pub(super) struct Materials<'a> {
    /// A material that failed to read keeps its place, so that its users raise no second fault.
    pub all: Vec<Checked<Material>>,
    names: Vec<&'a str>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Materials<'a> {
    pub fn read(model: &Fields<'a>) -> Self {
        let tables = model.tables("material");
        let names: Vec<_> = tables.iter().map(Fields::own_name).collect();
        Self {
            all: tables.iter().map(material).collect(),
            indices: names.iter().copied().zip(0..).collect(),
            names,
        }
    }

    /// The material that a table names, or the only one.
    pub fn of(&self, table: &Fields) -> Checked<usize> {
        let names = self.names.iter().copied();
        match table.optional("material", Fields::name)? {
            Some(name) => self
                .indices
                .get(name)
                .copied()
                .ok_or_else(|| table.refuse("material", "is not defined", suggest(name, names))),
            None if self.all.len() == 1 => Ok(0),
            None if self.all.is_empty() => {
                Err(table.missing("a material", "add [material.steel] with shear_modulus = \"80 GPa\""))
            }
            None => Err(table.missing("`material`", format!("there are several, so {}", suggest("", names)))),
        }
    }
}

fn material(table: &Fields) -> Checked<Material> {
    let keys = [
        "shear_modulus",
        "youngs_modulus",
        "poisson_ratio",
        "density",
        "allowable_shear",
        "allowable_tension",
    ];
    let [shear, youngs, poisson, density, allowable_shear, allowable_tension] =
        keys.map(|key| table.optional(key, Fields::quantity));
    let (shear, youngs, poisson) = (shear?, youngs?, poisson?);
    if poisson.is_some_and(|ratio| ratio <= -1.0 || ratio > 0.5) {
        return Err(table.refuse(
            "poisson_ratio",
            "is impossible",
            "it lies above −1 and at most at 0.5; steel has 0.3",
        ));
    }
    let derived = youngs.zip(poisson).map(|(youngs, poisson)| youngs / (2.0 * (1.0 + poisson)));
    let shear_modulus = match (shear, derived) {
        // Data sheets round all three, and are often 3 % from E = 2G(1 + ν).
        (Some(given), Some(derived)) if (given / derived - 1.0).abs() > 0.05 => {
            let message =
                format!("disagrees with E/(2(1 + ν)) = {}", UnitSystem::Si.show(Kind::Stress, derived));
            return Err(table.refuse(
                "shear_modulus",
                message,
                "give shear_modulus, or youngs_modulus and poisson_ratio",
            ));
        }
        (Some(modulus), _) | (None, Some(modulus)) => modulus,
        (None, None) => {
            return Err(table.missing("`shear_modulus`", "give it, or both youngs_modulus and poisson_ratio"));
        }
    };
    if let Some(warning) = density?.and_then(Material::density_warning) {
        table.warn("density", warning);
    }
    if let Some(warning) = Material::modulus_warning(shear_modulus) {
        table.warn(if shear.is_some() { "shear_modulus" } else { "youngs_modulus" }, warning);
    }
    Ok(Material {
        name: table.own_name().into(),
        shear_modulus,
        youngs_modulus: youngs.or(poisson.map(|poisson| 2.0 * shear_modulus * (1.0 + poisson))),
        density: density?,
        allowable_shear: allowable_shear?,
        allowable_tension: allowable_tension?,
    })
}
