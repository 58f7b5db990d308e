//! Rows that start with `#`. A person starts a remark so, but a spreadsheet also writes `#REF!` for a
//! broken formula and `###` for a number too wide for its column.

use super::cell::Cell;
use super::header::{Column, Header};
use crate::error::{Diagnostic, shorten};

pub(super) enum Verdict {
    Remark,
    /// It is passed over, with this warning.
    DoubtfulRemark(Diagnostic),
    /// It is read as any other row, with this warning.
    Station(Diagnostic),
}

/// `#REF!`, `#NAME?` and `#N/A`, in any language.
pub(super) fn is_error_value(text: &str) -> bool {
    let is_marked = text.starts_with('#') && text.ends_with(['!', '?']);
    let is_one_word = !text.contains(|c: char| c.is_whitespace() || c.is_lowercase());
    let unmarked = ["#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", "#GETTING_DATA"];
    is_marked && is_one_word && text.contains(char::is_alphabetic) || unmarked.contains(&text)
}

pub(super) fn is_overflow(text: &str) -> bool {
    text.len() > 1 && text.bytes().all(|byte| byte == b'#')
}

/// `first` starts with `#`, and `later` are the cells after it, with their columns.
pub(super) fn judge<'a>(
    header: &Header,
    first: &str,
    later: impl Iterator<Item = (usize, Cell<'a>)>,
) -> Verdict {
    let (mut has_number, mut has_station_text, mut has_other_text, mut has_cells) =
        (false, false, false, false);
    for (index, cell) in later {
        has_cells = true;
        let Cell::Text(text) = cell else {
            has_number = true;
            continue;
        };
        let text = text.trim();
        has_number |= text
            .trim_start_matches(['"', '-', '−', '+', '.', 'Ø', '⌀'])
            .starts_with(|c: char| c.is_ascii_digit());
        if !text.is_empty() && !text.starts_with('#') {
            has_station_text |= matches!(header.columns.get(index), Some(Column::Support | Column::Name));
            has_other_text = true;
        }
    }
    let first = shorten(first.trim());
    if has_number || is_error_value(&first) || is_overflow(&first) && has_station_text {
        let message =
            format!("this row starts with \"{first}\", but it is read as a station and not as a comment");
        Verdict::Station(Diagnostic::new(message, "to leave it out, delete it"))
    } else if is_overflow(&first) && has_cells && !has_other_text {
        let message = format!(
            "the row \"{first}\" is taken for a comment, but may be a number too wide for its column"
        );
        Verdict::DoubtfulRemark(Diagnostic::new(
            message,
            "widen the column and save it again, or delete the row",
        ))
    } else {
        Verdict::Remark
    }
}
