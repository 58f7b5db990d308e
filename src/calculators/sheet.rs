//! The result of a hand calculation: named values, and what they assume.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::error::{Diagnostic, Error, Result};
use crate::units::{Kind, UnitSystem};

/// A hand calculation.
#[derive(Clone, Debug)]
pub struct Sheet<T> {
    /// What follows from the givens, in SI.
    pub values: T,
    pub(crate) rows: Vec<Row>,
    pub(crate) notes: Notes,
    /// That of most of the givens.
    pub(crate) unit_system: UnitSystem,
}

/// The field's name, which is the JSON key and the label too, and its value.
pub(crate) type Row = (&'static str, Kind, Option<f64>);

#[derive(Clone, Debug)]
pub(crate) struct Notes {
    pub title: String,
    pub formulas: Vec<&'static str>,
    pub assumptions: &'static str,
    pub warnings: Vec<Diagnostic>,
}

/// A struct of values, each with its kind, and the rows that show them in that order.
macro_rules! values {
    ($(#[$about:meta])* $name:ident: $number:ty { $($(#[$doc:meta])* $field:ident: $kind:ident,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $number,)*
        }

        impl $name {
            fn sheet(self, notes: $crate::calculators::sheet::Notes) -> $crate::error::Result<Sheet<Self>> {
                Sheet::new(self, vec![$((stringify!($field), $crate::units::Kind::$kind, self.$field.into()),)*], notes)
            }
        }
    };
}
pub(super) use values;

impl<T> Sheet<T> {
    pub(super) fn new(values: T, rows: Vec<Row>, notes: Notes) -> Result<Self> {
        match rows.iter().find(|(.., value)| value.is_some_and(|value| !value.is_finite())) {
            Some((name, ..)) => Err(Error::numerical(format!("the {name} is too large to compute with"))),
            None => Ok(Self { values, rows, notes, unit_system: UnitSystem::Si }),
        }
    }
}

impl<T> Serialize for Sheet<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (name, _, value) in &self.rows {
            map.serialize_entry(name, value)?;
        }
        map.serialize_entry("assumptions", self.notes.assumptions)?;
        map.end()
    }
}
