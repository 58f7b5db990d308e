//! `torsio new`

use std::path::PathBuf;

use clap::Args;

use super::terminal::{Met, print};
use crate::Result;

/// Write a commented model to start from
#[derive(Args)]
#[command(after_help = "Example:\n  torsio new shaft.toml")]
pub(super) struct New {
    /// The file to create: a model (.toml, .json) or a station table (.csv). It is never overwritten
    file: PathBuf,
}

impl New {
    pub fn run(self) -> Result<Met> {
        crate::write_starter(&self.file)?;
        let name = self.file.display().to_string().replace(char::is_control, "\u{fffd}");
        print(|out| Ok(writeln!(out, "Wrote {name}. Solve it with: torsio solve {name}")?)).map(|()| true)
    }
}
