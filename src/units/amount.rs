//! Amounts that are more than a number and a unit: feet with inches, and results as books print them.

use std::f64::consts::PI;

use super::cursor::{Cursor, DecimalMark};
use super::unit::Unit;
use super::value::{Dimension, Marks};
use crate::error::Diagnostic;

/// One decimal number with its unit, as a book prints a result.
pub(crate) struct Printed<'a> {
    /// Half a unit in the last digit, over the number.
    pub resolution: f64,
    pub unit: &'a str,
}

impl<'a> Printed<'a> {
    /// `None` for anything else, such as a fraction or an expression.
    pub fn read(text: &'a str) -> Option<Self> {
        let mut cursor = Cursor::new(text.trim().trim_start_matches(['-', '−', '+']), DecimalMark::Either);
        let digits: f64 = { cursor }.decimal().ok()??.replace('.', "").parse().ok()?;
        cursor.number().ok()?;
        let (is_fraction, unit) = (cursor.before().contains(['/', '⁄']), cursor.rest().trim());
        cursor.unit().ok()?;
        (cursor.rest().is_empty() && !is_fraction).then_some(Self { resolution: 0.5 / digits, unit })
    }
}

impl Cursor<'_> {
    /// The inches of `5 ft 6 in` and `5'-6"`, or the minutes and seconds of `1°30'`.
    pub fn smaller_parts(&mut self, first: Unit) -> Result<f64, Diagnostic> {
        let is = |unit: Unit, size: f64| (unit.of(1.0).si / size - 1.0).abs() < 1e-12;
        let (foot, inch, degree) = (0.3048, 0.0254, PI / 180.0);
        let feet = first.value.dimension == Dimension::LENGTH && is(first, foot);
        let degrees = first.value.marks.any(Marks::ANGLE) && is(first, degree);
        let by_symbol = self.previous().is_some_and(|c| !c.is_alphabetic() && c != '.');
        let mut total = 0.0;
        for _ in 0..usize::from(feet) + 2 * usize::from(degrees) {
            let mut ahead = *self;
            let spaced = ahead.skip_spaces();
            let dashed = feet && ahead.minus();
            ahead.skip_spaces();
            let Some(amount) = ahead.number()? else { break };
            ahead.skip_spaces();
            let Some(unit) = ahead.factor()? else { break };
            total += match () {
                () if degrees && is(unit, foot) => amount * degree / 60.0,
                () if degrees && is(unit, inch) => amount * degree / 3600.0,
                () if !feet || !is(unit, inch) || dashed && spaced && !by_symbol => break,
                () if dashed && spaced == by_symbol => {
                    let message = "is ambiguous: the dash could join feet and inches, or subtract";
                    return Err(Diagnostic::new(
                        message,
                        "write 5 ft 6 in for the sum, or 5 ft - 6 in for the difference",
                    ));
                }
                () => unit.of(amount).si,
            };
            *self = ahead;
        }
        Ok(total)
    }
}
