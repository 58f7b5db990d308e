//! `torsio modes`

use std::path::PathBuf;

use clap::Args;

use super::arguments::{ModelFile, Pictures, Printing, exaggeration};
use super::terminal::{Met, deliver, tell};
use crate::{Error, Exaggeration, Format, Result};

/// Find natural frequencies and mode shapes
#[derive(Args)]
#[command(after_help = "Example:\n  torsio modes train.toml --count 4 --vtk modes.vtu")]
pub(super) struct Modes {
    #[command(flatten)]
    model: ModelFile,
    /// How many of the lowest modes, with rigid-body ones [default: 6, or all if there are fewer]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// Write the solid with an array for each mode (.vtu, .vtk), or one mode's cycle to play (.pvd)
    #[arg(long, value_name = "FILE")]
    vtk: Option<PathBuf>,
    /// Draw this mode alone, twisted [default: the first that is not rigid]
    #[arg(long, value_name = "N", requires = "vtk")]
    mode: Option<usize>,
    /// The swing of a twisted mode, in radians, or `auto`
    #[arg(long, value_name = "FACTOR", requires = "vtk", value_parser = exaggeration)]
    exaggerate: Option<Exaggeration>,
    /// Give the frequencies alone
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    printing: Printing,
}

impl Modes {
    pub fn run(self) -> Result<Met> {
        let modes = self.model.draft(None)?.check()?.modes(self.count.unwrap_or(6) as usize)?;
        tell("warning", modes.warnings());
        // The report has the note in its text.
        if let Some(note) = modes.note().filter(|_| self.printing.json && self.count.is_some()) {
            tell("warning", Error::input(note, "change --count").diagnostics());
        }
        let how = self.printing.presentation().brief(self.brief).mode(self.mode).exaggerate(self.exaggerate);
        deliver(&modes, self.printing.format(), &how, &self.pictures.after([(Format::Vtk, self.vtk)]))
    }
}
