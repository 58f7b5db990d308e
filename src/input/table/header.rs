//! The header row: which column is which, and in what unit.

use super::CellMessage;
use super::columns::{FIELDS, Field, example_heading, known_names, takes_unit};
use super::heading::Heading;
use crate::error::{Diagnostic, one_of, shorten};
use crate::input::synonyms::did_you_mean;
use crate::units::{Kind, Unit, Value, parse_unit};

const NOTES: [&str; 5] = ["note", "comment", "remark", "description", "#"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Number(Field, Option<Scale>),
    Support,
    Name,
    Notes,
    Unknown,
    /// No heading at all.
    Blank,
}

/// A heading's unit. A number in it is number·factor/divisor in SI.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scale {
    pub factor: f64,
    pub divisor: f64,
    pub unit: Unit,
}

pub(super) struct Header {
    pub columns: Vec<Column>,
    pub headings: Vec<Heading>,
    /// The first column that has a heading. A table may stand away from the sheet's edge.
    pub first: usize,
    pub is_us: bool,
}

const REQUIRED: [Field; 3] = [Field::X, Field::Diameter, Field::ShearModulus];

/// How like a header a row is. The likest is the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Likeness {
    /// It has every column that is required.
    pub is_complete: bool,
    /// It names two columns of numbers and has no numbers itself, which a title block does not.
    pub is_table: bool,
    known: usize,
}

impl Likeness {
    /// `None` with fewer than two known headings.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let (mut names, mut has_number) = (Vec::new(), false);
        for cell in cells.filter(|cell| (1..200).contains(&cell.len())) {
            if cell.starts_with(|c: char| c.is_ascii_digit()) {
                has_number = true;
            } else {
                names.extend(Some(Heading::read(cell)).filter(Heading::is_known).map(|heading| heading.name));
            }
        }
        let has = |field: Field| names.iter().any(|name| name == FIELDS[field as usize].1);
        (names.len() >= 2).then(|| Self {
            is_complete: REQUIRED.into_iter().all(has),
            is_table: !has_number && FIELDS.iter().filter(|(field, ..)| has(*field)).count() >= 2,
            known: names.len(),
        })
    }
}

/// Looks through the first rows for the header: the first that is complete, or else the likest.
pub(super) struct HeaderSearch<Row> {
    pub best: Option<(Likeness, Row)>,
    /// An earlier row that looks like the header of a table too.
    pub passed_over: Option<Row>,
}

impl<Row> HeaderSearch<Row> {
    pub fn new() -> Self {
        Self { best: None, passed_over: None }
    }

    /// Returns whether the search is over.
    pub fn offer<'a>(&mut self, cells: impl Iterator<Item = &'a str>, row: Row) -> bool {
        let Some(likeness) = Likeness::of(cells) else { return false };
        if self.best.as_ref().is_none_or(|(best, _)| likeness > *best)
            && let Some((earlier, row)) = self.best.replace((likeness, row))
            && earlier.is_table
        {
            self.passed_over = Some(row);
        }
        likeness.is_complete
    }
}

/// For a row that `HeaderSearch` has `passed_over`.
pub(super) fn passed_over(row: usize) -> CellMessage {
    let message =
        "this row looks like a header but lacks a required column, so the table further down is read";
    CellMessage { row, column: 0, diagnostic: Diagnostic::new(message, "keep one table on a sheet") }
}

/// Whether the row under the header holds the units.
pub(super) fn is_unit_row(cells: &[String]) -> bool {
    let is_unit =
        |cell: &&String| !cell.contains(|c: char| c.is_ascii_digit()) && parse_unit(cell.trim()).is_ok();
    !cells.iter().any(|cell| cell.trim().starts_with(|c: char| c.is_ascii_digit()))
        && cells.iter().filter(is_unit).count() >= 2
}

/// Whether dropping a column of such values could change the answer unseen.
pub(super) fn could_matter(value: Value) -> bool {
    [Kind::Length, Kind::Torque, Kind::Stress]
        .iter()
        .any(|kind| value.has_unit() && kind.factor(value).is_ok())
        || value.kind() == Some(Kind::TorquePerLength)
}

/// Whether an unknown column's name is like a known one's.
fn resembles_known(name: &str) -> bool {
    let is_slip =
        |known: &str| known.len() > 1 && strsim::osa_distance(known, name) <= known.len().div_ceil(5);
    let shares_part = |known: &str| {
        let shortened = name.len() >= 3 && known.starts_with(name.trim_end_matches('.'));
        !matches!(known, "x" | "name") && (shortened || name.contains(known))
    };
    ["t", "d", "od", "g", "moment"].contains(&name)
        || known_names().any(|known| is_slip(known) || shares_part(known))
}

impl Header {
    /// `units` is the row of units, or empty. Faults go to `faults`, and warnings to `warnings`.
    pub fn read(
        row: usize,
        cells: &[String],
        units: &[String],
        faults: &mut Vec<CellMessage>,
        warnings: &mut Vec<CellMessage>,
    ) -> Self {
        let mut headings: Vec<_> = cells.iter().map(|cell| Heading::read(&shorten(cell.trim()))).collect();
        for (heading, unit) in headings.iter_mut().zip(units).filter(|(heading, _)| heading.unit.is_empty()) {
            heading.unit = unit.trim().into();
        }
        let first = cells.iter().position(|cell| !cell.trim().is_empty()).unwrap_or(0);
        let mut header = Self { columns: Vec::new(), headings, first, is_us: false };
        for (index, cell) in cells.iter().enumerate() {
            let cell = shorten(cell.trim());
            let remark = |diagnostic| CellMessage { row, column: index, diagnostic };
            let column = header.classify(index, &cell).unwrap_or_else(|fault| {
                faults.push(remark(fault));
                Column::Notes
            });
            if column == Column::Unknown {
                warnings.push(remark(Diagnostic::new(
                    format!("the column `{cell}` is ignored"),
                    "head it `notes` to say that this is meant",
                )));
            }
            header.columns.push(column);
        }
        for field in REQUIRED {
            let name = FIELDS[field as usize].1;
            if header.position(field).is_none() && faults.is_empty() {
                let diagnostic = Diagnostic::new(
                    format!("the table has no `{name}` column"),
                    format!("add one headed `{}`", example_heading(field)),
                );
                faults.push(CellMessage { row, column: 0, diagnostic });
            }
        }
        let x = header.position(Field::X).map(|index| header.columns[index]);
        header.is_us = matches!(x, Some(Column::Number(_, Some(scale))) if scale.unit.of(1.0).is_us());
        header
    }

    pub fn position(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|column| matches!(column, Column::Number(other, _) if *other == field))
    }

    fn classify(&self, index: usize, typed: &str) -> Result<Column, Diagnostic> {
        let (name, unit) = (self.headings[index].name.as_str(), self.headings[index].unit.as_str());
        if self.headings[index].is_known()
            && self.headings[..index].iter().any(|earlier| earlier.name == name)
        {
            return Err(Diagnostic::new(
                format!("the column `{name}` is a duplicate"),
                "keep one of the two",
            ));
        }
        if let Some(&(field, _, kind)) = FIELDS.iter().find(|(_, known, _)| *known == name) {
            let scale = (!unit.is_empty()).then(|| Scale::new(unit, kind)).transpose();
            let about = |fault: Diagnostic| fault.after(format_args!("the unit of `{typed}`"));
            return Ok(Column::Number(field, scale.map_err(about)?));
        }
        let last_word = typed
            .rsplit([' ', '_'])
            .next()
            .filter(|word| unit.is_empty() && word.len() > 1 && word.len() < typed.len());
        let unit = parse_unit(last_word.unwrap_or(unit)).ok().map(|unit| unit.of(1.0));
        let unknown = || {
            let without_unit = last_word.filter(|_| unit.is_some()).and_then(|_| name.rsplit_once('_'));
            let name = without_unit.map_or(name, |(name, _)| name);
            Err(Diagnostic::new(format!("unknown column `{typed}`"), self.hint(name, unit)))
        };
        match name {
            "support" => Ok(Column::Support),
            "name" => Ok(Column::Name),
            "" if self.headings[index].unit.is_empty() => Ok(Column::Blank),
            _ if unit.is_some_and(could_matter) => unknown(),
            _ if NOTES.iter().any(|notes| name.contains(notes)) => Ok(Column::Notes),
            _ if resembles_known(name) => unknown(),
            _ => Ok(Column::Unknown),
        }
    }

    /// For an unknown column: only those that the table lacks, and that take its unit, are offered.
    fn hint(&self, name: &str, unit: Option<Value>) -> String {
        let fits = |known: &&str| unit.is_none_or(|unit| takes_unit(known, unit));
        let is_lacking = |known: &&str| self.headings.iter().all(|heading| heading.name != *known);
        let offered: Vec<_> = known_names().filter(is_lacking).filter(fits).collect();
        let within = || offered.iter().find(|known| known.len() > 1 && name.contains(**known));
        let hint =
            did_you_mean(name, &offered).or_else(|| {
   let mind = "If so, any multiplier goes in its unit, as in [1000 N*m], and a torque is the one applied at the station";
   within().map(|known| format!("did you mean `{known}`? {mind}")) });
        match hint {
            Some(hint) => hint,
            None if offered.is_empty() => "head it `notes`, with no unit, to have it ignored".into(),
            None => format!("{}, or head it `notes`, with no unit, to have it ignored", one_of(offered)),
        }
    }
}

impl Scale {
    fn new(unit: &str, kind: Kind) -> Result<Self, Diagnostic> {
        let unit = parse_unit(unit)?;
        let (factor, divisor) = unit.scale();
        Ok(Self { factor: factor * kind.factor(unit.of(1.0))?, divisor, unit })
    }
}
