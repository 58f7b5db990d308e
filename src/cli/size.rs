//! `torsio size`

use clap::Args;

use super::arguments::{ModelFile, Presentation};
use super::{Met, tell};
use crate::analysis::Options;
use crate::error::Result;
use crate::output::report;

/// Find the value of one parameter at which the limits are just met
#[derive(Args)]
#[command(after_help = "Example:\n  torsio size shaft.toml --vary d --between 20mm 80mm")]
pub(super) struct Size {
    #[command(flatten)]
    model: ModelFile,
    /// The parameter to find
    #[arg(long, value_name = "NAME")]
    vary: String,
    /// The span to search [default: 1e-4 to 1e4 times its value in the model]
    #[arg(long, num_args = 2, value_names = ["LOW", "HIGH"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    between: Vec<String>,
    #[command(flatten)]
    presentation: Presentation,
}

impl Size {
    pub fn run(self) -> Result<Met> {
        let document = self.model.document()?;
        let ends = self
            .between
            .iter()
            .map(|text| Ok(document.value_for(&self.vary, text)?.si))
            .collect::<Result<Vec<_>>>()?;
        let sizing = crate::design::size(&document, &self.vary, ends.try_into().ok(), Options::default())?;
        tell("warning", &sizing.warnings);
        self.presentation
            .print(&sizing, || report::sizing(&sizing, self.presentation.unit_system(sizing.unit_system)))?;
        Ok(!sizing.feasible.is_empty())
    }
}
