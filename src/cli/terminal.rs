//! The standard output and stderr, and the way in which every command ends.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::arguments::Wanted;
use crate::{Diagnostic, Error, Files, Format, Presentation, Report, Result};

/// Whether every check, limit, expectation and tolerance was met.
pub(super) type Met = bool;

/// Errors and warnings go to stderr. If that is closed, there is no one left to tell.
pub(super) fn tell(level: &str, diagnostics: &[Diagnostic]) {
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let with_flags = diagnostic.spelling_arguments(|name| format!("--{}", name.replace('_', "-")));
        let _ = writeln!(io::stderr(), "{}{level}: {with_flags}", if index > 0 { "\n" } else { "" });
    }
}

/// Writes to stdout. A reader that has stopped reading, as `head` does, is no error.
pub(super) fn print(content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match content(&mut out).and_then(|()| Ok(out.flush()?)) {
        Err(error) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => Ok(()),
        printed => printed,
    }
}

/// Whether a path takes the standard output, which it cannot share with JSON.
pub(super) fn takes_stdout(path: &Path, printed: Format) -> Result<bool> {
    if path == "-" && printed == Format::Json {
        return Err(Error::input(
            "`-` and --json both ask for the standard output",
            "name a file in place of `-`",
        ));
    }
    Ok(path == "-")
}

/// Tells a result's warnings, and then delivers it.
pub(super) fn finish(
    result: &dyn Report,
    printed: Format,
    how: &Presentation,
    wanted: &[Wanted],
) -> Result<Met> {
    tell("warning", result.warnings());
    deliver(result, printed, how, wanted)
}

/// Writes the files that are wanted, and prints the result unless one of them is `-`.
pub(super) fn deliver(
    result: &dyn Report,
    printed: Format,
    how: &Presentation,
    wanted: &[Wanted],
) -> Result<Met> {
    let (mut files, mut is_taken) = (Files::default(), false);
    for (format, path) in wanted {
        if let Some(path) = path {
            is_taken |= takes_stdout(path, printed)?;
            files.add(result, *format, how, path)?;
        }
    }
    let notes = if printed == Format::Text { files.notes().to_vec() } else { Vec::new() };
    files.commit()?;
    if !is_taken {
        print(|out| {
            result.write(printed, how, out)?;
            Ok(notes.iter().try_for_each(|note| writeln!(out, "\n{note}"))?)
        })?;
    }
    Ok(result.passed())
}
