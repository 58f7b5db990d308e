//! Quantities: numbers, units and expressions as engineers type them, to checked SI values and back.

mod amount;
mod catalogue;
mod display;
mod expression;
mod formula;
mod kind;
mod notation;
mod number;
mod parser;
mod unit;
mod value;

#[cfg(test)]
mod tests;

pub(crate) use amount::Printed;
pub(crate) use display::{UnitSystem, figures, figures_apart};
pub(crate) use expression::{Evaluated, Expression};
pub(crate) use formula::Formula;
pub(crate) use kind::Kind;
pub(crate) use notation::{Notation, Reading, narrowed};
pub(crate) use number::DecimalMark;
pub(crate) use parser::{amount, check_name, parse, parse_unit};
pub(crate) use unit::Unit;
pub(crate) use value::Value;

use crate::error::Diagnostic;

/// Reads a quantity that uses no parameters.
pub(crate) fn constant(text: &str, wanted: Option<Kind>) -> Result<Reading<Value>, Diagnostic> {
    let Reading { value: expression, notation } = parse(text, &Default::default(), wanted)?;
    Ok(Reading { value: expression.constant(&[])?, notation })
}
