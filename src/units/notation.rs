//! How a quantity was typed, where that could mean something other than what it is read as.

use std::borrow::Cow;

use super::number::{Cursor, DecimalMark};
use super::value::{Dimension, Value};
use crate::error::Diagnostic;

/// What a text was read as, and how it was written.
#[derive(Clone, Debug)]
pub(crate) struct Reading<T> {
    pub value: T,
    pub notation: Notation,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Notation {
    /// It may mean something else. The message goes on from the text, as an error's does.
    pub warning: Option<Box<Diagnostic>>,
    pub has_decimal_comma: bool,
    /// It has a number like `1.200`, which is 1200 to one who writes decimal commas.
    pub point_may_group: bool,
}

impl Notation {
    /// Takes note of one number, which starts at `start`, is written as `typed` and is read as `value`.
    pub(super) fn note(&mut self, mut start: Cursor, typed: &str, value: Value) {
        if typed.contains(',') {
            self.has_decimal_comma |= DecimalMark::shown_by(typed) == Some(DecimalMark::Comma);
        } else if typed.contains('.') {
            self.point_may_group |= Cursor::new(typed, DecimalMark::Unsettled).decimal().is_err();
        }
        if let Some((before, after)) = start.digits_round_dot().filter(|(before, _)| *before == typed) {
            self.warn(
                format!("is read as the product {before} × {after}, though the dot may be a decimal point"),
                format!("write {before}.{after}, or {before} * {after}"),
            );
        }
        if let Some((above, below)) = typed.split_once(['/', '⁄'])
            && let (Ok(above), Ok(below)) = (above.parse(), below.parse())
            && !is_usual_fraction(above, below, value)
        {
            self.warn(
                format!("is read as {above} divided by {below}, though `{typed}` may be a dual rating"),
                "give the one value that is meant, or write the quotient as a decimal".into(),
            );
        }
    }

    fn warn(&mut self, message: String, help: String) {
        self.warning.get_or_insert_with(|| Box::new(Diagnostic::new(message, help)));
    }

    /// For a quantity whose `point_may_group`, in a file where another `has_decimal_comma`.
    pub fn mixed_marks() -> Diagnostic {
        Diagnostic::new(
            "is read with a decimal point, though the file has decimal commas elsewhere",
            "if the point marks thousands, leave it out; otherwise use one decimal mark throughout",
        )
    }
}

/// `1/3 kW`, `3/4 hp` and `15/16 in` are fractions as people write them. `11/15 kW` and `6/4 in` are not.
fn is_usual_fraction(above: u64, below: u64, value: Value) -> bool {
    let is_length = value.dimension == Dimension::LENGTH;
    let in_halves = below.is_power_of_two() && above % 2 == 1;
    let is_simple = above < below && (below == 3 || below <= 8 && in_halves);
    let in_decimals = above < below && [10, 100, 1000].contains(&below);
    match (value.is_us(), is_length) {
        _ if above == 1 => true,
        (true, true) => is_simple || in_halves || in_decimals,
        (true, false) | (false, true) => is_simple,
        (false, false) => is_simple && value.dimension == Dimension::NONE,
    }
}

/// Units that East Asian keyboards give as one character.
const LIGATURES: [(char, &str); 20] = [
    ('㎛', "µm"),
    ('㎜', "mm"),
    ('㎝', "cm"),
    ('㎞', "km"),
    ('㎟', "mm²"),
    ('㎠', "cm²"),
    ('㎡', "m²"),
    ('㎣', "mm³"),
    ('㎤', "cm³"),
    ('㎥', "m³"),
    ('㏄', "cc"),
    ('㎏', "kg"),
    ('㎩', "Pa"),
    ('㎪', "kPa"),
    ('㎫', "MPa"),
    ('㎬', "GPa"),
    ('㎾', "kW"),
    ('㎿', "MW"),
    ('㎐', "Hz"),
    ('㎭', "rad"),
];

/// The text without the full-width forms that East Asian keyboards type.
pub(crate) fn narrowed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut narrow = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '！'..='～' => narrow.push(char::from((c as u32 - 0xfee0) as u8)),
            '・' | '･' => narrow.push('·'),
            _ if let Some((_, unit)) = LIGATURES.iter().find(|(ligature, _)| *ligature == c) => {
                narrow.push_str(unit)
            }
            _ => narrow.push(c),
        }
    }
    narrow.into()
}
