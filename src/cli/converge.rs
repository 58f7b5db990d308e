//! `torsio converge`

use std::sync::Arc;

use clap::Args;

use super::arguments::{ModelFile, Pictures, Presentation};
use super::{Met, tell};
use crate::error::Result;
use crate::output::report::{self, Style};
use crate::output::svg;

/// Show the error and observed order of each element as the mesh is halved
#[derive(Args)]
#[command(after_help = "Example:\n  torsio converge cone.toml --levels 6")]
pub(super) struct Converge {
    #[command(flatten)]
    model: ModelFile,
    /// How many meshes, starting from one element in each segment
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u32).range(2..=24))]
    levels: u32,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    presentation: Presentation,
}

impl Converge {
    pub fn run(self) -> Result<Met> {
        let system = Arc::new(self.model.system()?);
        let study = crate::design::converge(&system, self.levels)?;
        tell("warning", &study.warnings);
        let style = Style { system: &system, unit_system: self.presentation.unit_system(system.unit_system) };
        let (page, mut outputs) = (|| report::convergence(&study, style), self.model.outputs(&system.inputs));
        self.pictures.write_figures(&mut outputs, &style.title(), page, 1, |canvas, _| {
            svg::convergence(canvas, &study)
        })?;
        if self.presentation.commit(outputs)? {
            self.presentation.print(&study, page)?;
        }
        Ok(study.passed)
    }
}
