//! A station table in an Excel workbook.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::sync::Arc;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::markup::Markup;
use super::sheet::{Content, Entry, Sheet, find_header};
use super::{HEADER_SEARCH, no_header};
use crate::capacity::{COLUMNS, UNPACKED_BYTES};
use crate::error::{Diagnostic, Error, Result, shorten};
use crate::model::System;

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::input(
        format!("not a readable xlsx workbook: {cause}"),
        "save it again from the spreadsheet, with no password, or as CSV",
    )
}

/// Reads the first visible sheet that has a whole header, or else the one that comes nearest.
pub(crate) fn read(file: &str, bytes: Vec<u8>) -> Result<System> {
    check_unpacked_size(&bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(&bytes[..])).map_err(unreadable)?;
    let shown = workbook
        .sheets_metadata()
        .iter()
        .filter(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
    let mut tables = Vec::new();
    for name in shown.map(|sheet| sheet.name.clone()).take(256).collect::<Vec<_>>() {
        let top = entries(&mut workbook, &name, HEADER_SEARCH)?;
        tables.extend(find_header(&top).best.map(|(likeness, _)| (name, likeness)));
    }
    let complete = tables.iter().find(|(_, likeness)| likeness.is_complete);
    let (name, _) =
        complete.or(tables.iter().rev().max_by_key(|(_, likeness)| *likeness)).ok_or_else(no_header)?;
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(unreadable)?;
    let entries = entries(&mut workbook, name, usize::MAX)?;
    let mut system = Sheet::new(file, name, entries, merged, Markup::read(&bytes, name)).read()?;
    if let Some((other, _)) =
        tables.iter().find(|(other, likeness)| other != name && (likeness.is_complete || likeness.is_table))
    {
        let message =
            format!("sheet `{}` was read, and sheet `{}` is ignored", shorten(name), shorten(other));
        system.warnings.push(
            Diagnostic::new(message, "move the sheet that you mean to the front, with every required column")
                .in_file(file),
        );
    }
    Ok(system)
}

/// The sizes that an archive declares may be false, so the bytes are counted too.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut total = 0usize;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        UNPACKED_BYTES.check(total.saturating_add(usize::try_from(part.size()).unwrap_or(usize::MAX)))?;
        let room = (UNPACKED_BYTES.most - total) as u64;
        total += std::io::copy(&mut part.take(room + 1), &mut std::io::sink()).map_err(unreadable)? as usize;
        UNPACKED_BYTES.check(total)?;
    }
    Ok(())
}

/// Cell by cell: a range would take room for every empty cell between the corners.
fn entries(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, rows: usize) -> Result<Vec<Entry>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let (mut entries, mut shared) = (Vec::new(), HashMap::<_, Arc<str>>::new());
    while let Some(cell) =
        reader.next_cell_with_formula().map_err(unreadable)?.filter(|cell| (cell.pos.0 as usize) < rows)
    {
        let text = |text: &str| Content::Text(text.into());
        let content = match cell.value {
            DataRef::Float(0.0) | DataRef::Int(0)
                if cell.formula.as_ref().is_some_and(|formula| formula.parse() != Ok(0.0)) =>
            {
                Content::ZeroResult
            }
            DataRef::Float(number) => Content::Number(number),
            DataRef::Int(number) => Content::Number(number as f64),
            // One long string may fill a million cells.
            DataRef::SharedString(string) => Content::Text(
                shared.entry((string.as_ptr(), string.len())).or_insert_with(|| Arc::from(string)).clone(),
            ),
            DataRef::String(string) => text(&string),
            DataRef::Bool(flag) => text(if flag { "TRUE" } else { "FALSE" }),
            DataRef::Error(error) => text(&error.to_string()),
            DataRef::Empty if cell.formula.is_some() => Content::Uncalculated,
            DataRef::Empty => continue,
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => Content::Date,
        };
        COLUMNS.check(cell.pos.1 as usize + 1)?;
        entries.push(Entry {
            row: cell.pos.0,
            column: cell.pos.1,
            content,
            is_formula: cell.formula.is_some(),
        });
    }
    entries.sort_by_key(|entry| (entry.row, entry.column));
    Ok(entries)
}
