//! A place in the text of a quantity, and the small steps that the grammars of units and numbers share.

use std::collections::HashMap;

use super::unit::Unit;

/// Which of `.` and `,` parts the whole from the fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    /// Each number settles it. `1.200` is 1.2, and `1,200` is refused.
    Either,
    /// As `Either`, but `1.200` is refused too: a table from a locale that may group by points.
    Unsettled,
    Point,
    Comma,
}

/// A position in the text of a quantity. It is `Copy`, so going back is an assignment.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: usize,
    pub mark: DecimalMark,
    /// The model's own names, which no forgiveness of letter case may turn into units.
    pub parameters: Option<&'a HashMap<String, usize>>,
    /// The unit of a number that has none of its own: that of a table's heading.
    pub implied_unit: Option<Unit>,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, mark: DecimalMark) -> Self {
        Self { text, at: 0, mark, parameters: None, implied_unit: None }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn before(&self) -> &'a str {
        &self.text[..self.at]
    }

    pub fn previous(&self) -> Option<char> {
        self.before().chars().next_back()
    }

    pub fn at_letter(&self) -> bool {
        self.rest().starts_with(char::is_alphabetic)
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn skip_spaces(&mut self) -> bool {
        !self.take_while(|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')).is_empty()
    }

    pub fn eat_any(&mut self, choices: &str) -> Option<char> {
        let next = self.rest().chars().next().filter(|&next| choices.contains(next))?;
        self.at += next.len_utf8();
        Some(next)
    }

    pub fn eat_str(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn eat(&mut self, c: char) -> bool {
        self.eat_str(c.encode_utf8(&mut [0; 4]))
    }

    pub fn eat_spaced(&mut self, c: char) -> bool {
        self.skip_spaces();
        self.eat(c)
    }

    /// A whole word, in any case.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.rest().split_at_checked(word.len()).is_some_and(|(head, after)| {
            head.eq_ignore_ascii_case(word) && !after.starts_with(|c: char| c.is_alphabetic() || c == '_')
        });
        self.at += if found { word.len() } else { 0 };
        found
    }

    pub fn minus(&mut self) -> bool {
        self.eat_any("-−–‐‑").is_some()
    }

    pub fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }

    /// Runs `parse`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = *self;
        parse(self).or_else(|| {
            *self = before;
            None
        })
    }

    pub fn signed_integer(&mut self) -> Option<i32> {
        let sign = if self.minus() { -1 } else { 1 };
        self.eat('+');
        self.digits().parse::<i32>().ok().map(|n| sign * n)
    }

    pub fn superscript(&mut self) -> Option<i32> {
        self.attempt(|c| {
            let sign = if c.eat_any("⁻⁺") == Some('⁻') { -1 } else { 1 };
            let digits = c.take_while(|c| SUPERSCRIPTS.contains(c)).chars();
            let plain = digits
                .filter_map(|c| char::from_digit(SUPERSCRIPTS.chars().position(|s| s == c)? as u32, 10));
            plain.collect::<String>().parse::<i32>().ok().map(|n| sign * n)
        })
    }

    /// `²`, `^2`, `**2`, `^-1` or `^(-1)`.
    pub fn whole_power(&mut self) -> Option<i32> {
        self.superscript().or_else(|| {
            self.attempt(|c| {
                (c.eat('^') || c.eat_str("**")).then_some(())?;
                let bracketed = c.eat_any("({").is_some();
                let power = c.signed_integer()?;
                let mut after = *c;
                let goes_on = after.eat('^') || after.eat_any(".,").is_some() && !after.digits().is_empty();
                (if bracketed { c.eat_any(")}").is_some() } else { !goes_on }).then_some(power)
            })
        })
    }
}
