//! The grammar of a number: decimal marks, grouped digits, powers of ten and fractions.

use super::cursor::{Cursor, DecimalMark};
use super::unit::Unit;
use crate::error::Diagnostic;

impl DecimalMark {
    /// The mark that the first number in `text` must be using, if it can be read in only one way.
    pub fn shown_by(text: &str) -> Option<Self> {
        let start = text.find(|c: char| c.is_ascii_digit() || c == '.')?;
        let reads = |mark| Cursor::new(&text[start..], mark).decimal().is_ok_and(|number| number.is_some());
        match (reads(Self::Point), reads(Self::Comma)) {
            (true, false) => Some(Self::Point),
            (false, true) => Some(Self::Comma),
            _ => None,
        }
    }
}

const GLYPHS: [(char, f64); 9] = [
    ('½', 0.5),
    ('¼', 0.25),
    ('¾', 0.75),
    ('⅛', 0.125),
    ('⅜', 0.375),
    ('⅝', 0.625),
    ('⅞', 0.875),
    ('⅓', 1.0 / 3.0),
    ('⅔', 2.0 / 3.0),
];

impl<'a> Cursor<'a> {
    /// A number without its sign.
    pub fn number(&mut self) -> Result<Option<f64>, Diagnostic> {
        if let Some(fraction) = self.attempt(Self::fraction) {
            return Ok(Some(fraction));
        }
        let (digits, exponent) = if let Some(exponent) = self.attempt(Self::power_of_ten) {
            ("1".into(), exponent)
        } else if let Some(digits) =
            self.attempt(Self::raised_point).map_or_else(|| self.decimal(), |digits| Ok(Some(digits)))?
        {
            let letter = self.attempt(|c| c.eat_any("eE").and_then(|_| c.signed_integer()));
            let times_ten = |c: &mut Self| {
                c.skip_spaces();
                let bracketed = c.eat_any("×xX·⋅(")? == '(';
                c.skip_spaces();
                c.power_of_ten().filter(|_| !bracketed || c.eat(')'))
            };
            (digits, letter.or_else(|| self.attempt(times_ten)).unwrap_or(0))
        } else {
            return Ok(None);
        };
        Ok(format!("{digits}e{exponent}").parse().ok())
    }

    /// Digits alone, as in an exponent.
    pub fn plain_number(&mut self) -> Result<Option<f64>, Diagnostic> {
        Ok(self.decimal()?.and_then(|digits| digits.parse().ok()))
    }

    fn power_of_ten(&mut self) -> Option<i32> {
        self.eat_str("10").then(|| self.whole_power())?
    }

    /// `0·5`, `1·25` and `2·05`, which would be senseless as products.
    fn raised_point(&mut self) -> Option<String> {
        let (whole, fraction) = self.digits_round_dot()?;
        (matches!(whole, "0" | "1") || fraction.starts_with('0')).then(|| format!("{whole}.{fraction}"))
    }

    /// The two whole numbers of `2·5`, but not of `8·10⁴` or `2·1.5`.
    pub fn digits_round_dot(&mut self) -> Option<(&'a str, &'a str)> {
        let before = self.digits();
        self.eat_any("·⋅∙•")?;
        let is_power_of_ten = { *self }.power_of_ten().is_some();
        let after = self.digits();
        let goes_on = self.rest().starts_with(['.', ',', '/']);
        (!before.is_empty() && !after.is_empty() && !is_power_of_ten && !goes_on).then_some((before, after))
    }

    /// The unit that the number just read is in, if it is written or implied.
    fn unit_ahead(mut self) -> Option<Unit> {
        if self.rest().trim().is_empty() { self.implied_unit } else { self.unit().ok().flatten() }
    }

    /// `3/4`, `1 1/2` or `1-1/2` before a unit, and `1½` anywhere.
    fn fraction(&mut self) -> Option<f64> {
        let glyph = |c: &mut Self| GLYPHS.iter().find(|(glyph, _)| c.eat(*glyph)).map(|(_, value)| *value);
        let ratio = |c: &mut Self| {
            let above: f64 = c.digits().parse().ok()?;
            c.eat_any("/⁄")?;
            let below: f64 = c.digits().parse().ok()?;
            // Under a metric heading, `35/20` is no fraction.
            let is_written = !c.rest().trim().is_empty();
            c.unit_ahead().filter(|unit| is_written || unit.value.is_us()).map(|_| above / below)
        };
        self.attempt(glyph).or_else(|| self.attempt(ratio)).or_else(|| {
            let whole: f64 = self.digits().parse().ok()?;
            let parted = self.skip_spaces() || self.minus();
            let part = self.attempt(glyph).or_else(|| ratio(self).filter(|&part| parted && part < 1.0))?;
            Some(whole + part)
        })
    }

    /// Digits with their marks, rewritten as Rust reads them.
    pub fn decimal(&mut self) -> Result<Option<String>, Diagnostic> {
        let start = *self;
        let mut groups = vec![self.digits()];
        let mut marks = Vec::new();
        while let Some((mark, group)) = self.attempt(|c| {
            let mark = c.eat_any(".,_'’ \u{a0}\u{202f}\u{2009}")?;
            let group = c.digits();
            let thousands =
                group.len() == 3 && !groups[0].is_empty() && !c.rest().starts_with(['"', '″', '/']);
            (if matches!(mark, '.' | ',') { !group.is_empty() } else { thousands }).then_some((mark, group))
        }) {
            marks.push(mark);
            groups.push(group);
        }
        if marks.is_empty() {
            // `5.` and `5.e3`
            if !groups[0].is_empty() {
                self.eat('.');
            }
            return Ok(Some(groups[0].to_string()).filter(|digits| !digits.is_empty()));
        }
        let typed = &self.before()[start.before().len()..];
        let [point, comma] = ['.', ','].map(|decimal| read_groups(&groups, &marks, decimal));
        match (self.mark, point, comma) {
            (DecimalMark::Point, Some(digits), _) | (DecimalMark::Comma, _, Some(digits)) => Ok(Some(digits)),
            (DecimalMark::Point | DecimalMark::Comma, ..) => {
                let mark = if self.mark == DecimalMark::Point { "point" } else { "comma" };
                let message = format!("has `{typed}`, but other cells of this table use a decimal {mark}");
                Err(Diagnostic::new(message, "use one decimal mark throughout"))
            }
            (_, Some(thousands), _)
                if marks == [','] && self.unit_ahead().is_some_and(Unit::groups_by_commas) =>
            {
                Ok(Some(thousands))
            }
            (mark, Some(a), Some(b)) if a != b && (marks == [','] || mark == DecimalMark::Unsettled) => {
                let name = if marks == [','] { "comma" } else { "point" };
                let [a, b] = [a, b].map(|digits| digits.parse().unwrap_or(f64::NAN));
                Err(Diagnostic::new(
                    format!(
                        "is ambiguous: the {name} in `{typed}` could make it {} or {}",
                        a.max(b),
                        a.min(b)
                    ),
                    format!(
                        "write {} with no mark, or give the decimal a fourth place or drop its zeros",
                        a.max(b)
                    ),
                ))
            }
            (_, Some(digits), _) | (_, _, Some(digits)) => Ok(Some(digits)),
            _ => Err(Diagnostic::new(
                format!("has `{typed}`, which is not a number"),
                "group digits in threes, or not at all",
            )),
        }
    }
}

/// The number, if the groups make one with this decimal mark.
fn read_groups(groups: &[&str], marks: &[char], decimal: char) -> Option<String> {
    let cut = marks.iter().position(|&mark| mark == decimal).unwrap_or(marks.len());
    let (whole, fraction) = groups.split_at(cut + 1);
    if let [first, middle @ .., last] = whole {
        let in_threes = middle.iter().all(|group| group.len() == 3);
        let in_lakhs = marks[0] == ',' && first.len() < 3 && middle.iter().all(|group| group.len() == 2);
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let one_mark = marks[..cut].iter().all(|&mark| mark == marks[0]);
        (leads && one_mark && last.len() == 3 && (in_threes || in_lakhs)).then_some(())?;
    }
    let spaced_in_threes =
        marks.iter().zip(groups).skip(cut + 1).all(|(m, g)| !".,".contains(*m) && g.len() == 3);
    spaced_in_threes.then(|| format!("0{}.{}", whole.concat(), fraction.concat()))
}
