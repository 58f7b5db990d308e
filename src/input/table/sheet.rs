//! One sheet of a workbook, and where what it holds differs from what its author sees.

use std::collections::HashMap;
use std::sync::Arc;

use calamine::Dimensions;

use super::cell::Cell;
use super::columns::FIELDS;
use super::header::{self, Column, Header, HeaderSearch};
use super::markup::Markup;
use super::row::{RowReader, Rows};
use super::shaft::{self, ShaftBuilder};
use super::{CellMessage, HEADER_SEARCH, no_header};
use crate::error::{Diagnostic, Location, Position, Quote, Result, shorten};
use crate::model::System;
use crate::units::{DecimalMark, Unit, parse_unit};

/// A cell that is not empty, with its row and column from 0.
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub content: Content,
    pub is_formula: bool,
}

pub(super) enum Content {
    Text(Arc<str>),
    Number(f64),
    Date,
    /// A formula with 0 for its result, which is also what XlsxWriter and pandas store for want of one.
    ZeroResult,
    Uncalculated,
}

pub(super) struct Sheet<'a> {
    file: &'a str,
    name: &'a str,
    /// In order of row and column.
    entries: Vec<Entry>,
    merged: Vec<Dimensions>,
    markup: Markup,
    /// The texts as they were before their superscripts were put in.
    unraised: HashMap<(u32, u32), Content>,
}

fn rows(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|a, b| a.row == b.row)
}

/// A row as text, with its empty cells.
fn texts(row: &[Entry]) -> Vec<String> {
    let mut cells = vec![String::new(); row.last().map_or(0, |last| last.column as usize + 1)];
    for entry in row {
        cells[entry.column as usize] = match &entry.content {
            Content::Text(text) => shorten(text),
            Content::Number(number) => number.to_string(),
            Content::Date => "a date".into(),
            Content::ZeroResult | Content::Uncalculated => "=…".into(),
        };
    }
    cells
}

/// Each row is known by its number from 0.
pub(super) fn find_header(entries: &[Entry]) -> HeaderSearch<u32> {
    let mut search = HeaderSearch::new();
    for row in rows(entries).take_while(|row| (row[0].row as usize) < HEADER_SEARCH) {
        if search.offer(texts(row).iter().map(String::as_str), row[0].row) {
            break;
        }
    }
    search
}

fn is_used(header: &Header, column: u32) -> bool {
    matches!(header.columns.get(column as usize), Some(Column::Number(..) | Column::Support))
}

impl<'a> Sheet<'a> {
    pub fn new(
        file: &'a str,
        name: &'a str,
        mut entries: Vec<Entry>,
        merged: Vec<Dimensions>,
        markup: Markup,
    ) -> Self {
        // The flag alone proves nothing, since XlsxWriter sets it even when it is given every result.
        let has_result = |entry: &Entry| match entry.content {
            Content::Number(number) => entry.is_formula && number != 0.0,
            Content::Text(_) => entry.is_formula,
            _ => false,
        };
        let is_uncalculated = markup.asks_recalculation && !entries.iter().any(has_result);
        let mut unraised = HashMap::new();
        for entry in &mut entries {
            let position = (entry.row, entry.column);
            if let Some(raised) = markup.raised.get(&position) {
                unraised
                    .insert(position, std::mem::replace(&mut entry.content, Content::Text(raised.clone())));
            } else if is_uncalculated && matches!(entry.content, Content::ZeroResult) {
                entry.content = Content::Uncalculated;
            }
        }
        Self { file, name, entries, merged, markup, unraised }
    }

    pub fn read(&self) -> Result<System> {
        let locate = |row, column| self.locate(row, column);
        let search = find_header(&self.entries);
        let (_, header_row) = search.best.ok_or_else(no_header)?;
        let mut body = rows(&self.entries).skip_while(|row| row[0].row < header_row).peekable();
        let mut names = body.next().map(texts).unwrap_or_default();
        names.resize(
            self.entries.iter().map(|entry| entry.column as usize + 1).max().unwrap_or(0),
            String::new(),
        );
        let units = body.next_if(|row| header::is_unit_row(&texts(row))).map(texts).unwrap_or_default();
        let body: Vec<_> = body.collect();

        let passed_over = search.passed_over.map(|row| header::passed_over(row as usize));
        let (mut faults, mut warnings) = (Vec::new(), Vec::from_iter(passed_over));
        let header = Header::read(header_row as usize, &names, &units, &mut faults, &mut warnings);
        faults.extend(self.merged_cells(&header, header_row));
        if !faults.is_empty() {
            return Err(shaft::error(faults, &locate));
        }
        let shown_by = |entry: &Entry| match (&entry.content, header.columns[entry.column as usize]) {
            (Content::Text(text), Column::Number(..)) if !text.starts_with('#') => {
                DecimalMark::shown_by(text)
            }
            _ => None,
        };
        let mark = body.iter().copied().flatten().find_map(shown_by).unwrap_or(DecimalMark::Unsettled);
        let reader = RowReader { header: &header, mark };
        let (mut builder, mut read) = (ShaftBuilder::new(&header, warnings, body.len()), Rows::default());
        let (mut hidden_columns, mut shown_units) = (self.hidden_columns(&header), HashMap::new());
        for row in body {
            let cells = row.iter().map(|entry| (entry.column as usize, self.cell(&header, entry)));
            reader.read(row[0].row as usize, cells, &mut read);
            let is_station = !read.stations.is_empty();
            builder.extend(&mut read);
            if builder.has_given_up() {
                break;
            }
            let used = row.iter().filter(|entry| is_station && is_used(&header, entry.column));
            for (count, entry) in used.enumerate() {
                let warnings = [
                    (count == 0 && self.markup.hidden_rows.contains(&entry.row)).then(|| hidden("row")),
                    std::mem::take(&mut hidden_columns[entry.column as usize]).then(|| hidden("column")),
                    self.doubtful_zero(entry),
                    self.contrary_format(&header, entry, &mut shown_units),
                ];
                for diagnostic in warnings.into_iter().flatten() {
                    builder.warn(CellMessage {
                        row: entry.row as usize,
                        column: entry.column as usize,
                        diagnostic,
                    });
                }
            }
        }
        builder.finish(self.file, &locate)
    }

    fn cell<'e>(&'e self, header: &Header, entry: &'e Entry) -> Cell<'e> {
        let is_name = header.columns[entry.column as usize] == Column::Name;
        let unraised = self.unraised.get(&(entry.row, entry.column)).filter(|_| is_name);
        match unraised.unwrap_or(&entry.content) {
            Content::Text(text) => Cell::Text(text),
            Content::Number(number) => Cell::Number(*number),
            Content::ZeroResult => Cell::Number(0.0),
            Content::Date => Cell::Date,
            Content::Uncalculated => Cell::Uncalculated,
        }
    }

    fn locate(&self, row: usize, column: usize) -> Option<Location> {
        let cells = texts(rows(&self.entries).find(|cells| cells[0].row as usize == row)?);
        let (before, rest) = cells.split_at_checked(column).unwrap_or((&cells, &[]));
        let before: String = before.iter().map(|cell| format!("{cell} | ")).collect();
        let after: String = rest.iter().skip(1).map(|cell| format!(" | {cell}")).collect();
        let quote = Quote::new(&before, rest.first().map_or("", String::as_str), &after);
        let position = Position::Cell { row: row + 1, column: column + 1 };
        Some(Location { file: format!("{}, sheet {}", self.file, self.name), position, quote: Some(quote) })
    }

    /// A merged cell shows its value in every row, but holds it only in the first.
    fn merged_cells(&self, header: &Header, header_row: u32) -> impl Iterator<Item = CellMessage> {
        let over_rows =
            self.merged.iter().filter(move |cells| cells.start.0 > header_row && cells.end.0 > cells.start.0);
        over_rows.filter(|cells| is_used(header, cells.start.1)).map(|cells| CellMessage {
            row: cells.start.0 as usize,
            column: cells.start.1 as usize,
            diagnostic: Diagnostic::new(
                "this cell is merged over several rows",
                "unmerge it, and give each row its value",
            ),
        })
    }

    fn hidden_columns(&self, header: &Header) -> Vec<bool> {
        let is_hidden = |column: u32| {
            is_used(header, column) && self.markup.hidden_columns.iter().any(|range| range.contains(&column))
        };
        (0..header.columns.len() as u32).map(is_hidden).collect()
    }

    fn doubtful_zero(&self, entry: &Entry) -> Option<Diagnostic> {
        (self.markup.asks_recalculation && matches!(entry.content, Content::ZeroResult)).then(|| {
            Diagnostic::new(
                "this formula is read as 0, but it may never have been calculated",
                "open the workbook in a spreadsheet, recalculate it and save it",
            )
        })
    }

    /// `known` keeps the unit of each format that has been looked at.
    fn contrary_format<'s>(
        &'s self,
        header: &Header,
        entry: &Entry,
        known: &mut HashMap<&'s str, Option<ShownUnit>>,
    ) -> Option<Diagnostic> {
        let (Content::Number(_), Column::Number(field, Some(scale))) =
            (&entry.content, header.columns[entry.column as usize])
        else {
            return None;
        };
        let code = self.markup.formats.get(&(entry.row, entry.column))?;
        let shown = known.entry(code).or_insert_with(|| ShownUnit::of(code)).as_ref()?;
        let one_shown = FIELDS[field as usize].2.check(shown.unit.of(shown.factor));
        let agrees = one_shown.is_ok_and(|si| (si * scale.divisor / scale.factor - 1.0).abs() < 1e-9);
        (!agrees).then(|| {
            let unit = &header.headings[entry.column as usize].unit;
            let message = format!(
                "this cell's number format shows it in {}, but it is read in the heading's {unit}",
                shown.name
            );
            Diagnostic::new(message, "make the format and the heading agree")
        })
    }
}

fn hidden(part: &str) -> Diagnostic {
    Diagnostic::new(
        format!("this {part} is hidden or filtered out, but it is read"),
        format!("show the {part}, or delete it"),
    )
}

/// The unit that a number format such as `0.0 "kN·m"` writes beside a number.
struct ShownUnit {
    name: String,
    unit: Unit,
    /// The number shown, over the number held. Each comma after the digits divides by a thousand.
    factor: f64,
}

impl ShownUnit {
    fn of(code: &str) -> Option<Self> {
        let (mut name, mut commas, mut chars) = (String::new(), 0, code.chars());
        while let Some(c) = chars.next() {
            match c {
                ';' => break,
                '"' => name.extend(chars.by_ref().take_while(|c| *c != '"')),
                '\\' => name.extend(chars.next()),
                '[' => _ = chars.find(|c| *c == ']'),
                '_' | '*' => _ = chars.next(),
                '0' | '#' | '?' => commas = 0,
                ',' => commas += 1,
                _ => {}
            }
        }
        let name = name.trim_matches(|c: char| c.is_whitespace() || "Øø⌀+".contains(c));
        Some(Self { unit: parse_unit(name).ok()?, name: shorten(name), factor: 1e-3f64.powi(commas) })
    }
}
