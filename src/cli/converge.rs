//! `torsio converge`

use clap::Args;

use super::arguments::{ModelFile, Pictures, Printing};
use super::terminal::{Met, finish};
use crate::Result;

/// Show the error and observed order of each element as the mesh is halved
#[derive(Args)]
#[command(after_help = "Example:\n  torsio converge cone.toml --levels 6")]
pub(super) struct Converge {
    #[command(flatten)]
    model: ModelFile,
    /// How many meshes, starting from one element in each segment
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(2..=24))]
    levels: usize,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    printing: Printing,
}

impl Converge {
    pub fn run(self) -> Result<Met> {
        let study = self.model.draft(None)?.check()?.converge(self.levels)?;
        finish(&study, self.printing.format(), &self.printing.presentation(), &self.pictures.after([]))
    }
}
