//! `torsio modes`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::arguments::{Exaggeration, ModelFile, Pictures, Presentation};
use super::{Met, print, tell};
use crate::analysis;
use crate::error::{Diagnostic, Error, Result};
use crate::output::files::Outputs;
use crate::output::report::Style;
use crate::output::{json, report, svg, vtk};

/// Steps in one cycle of a mode.
const FRAMES: usize = 24;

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
    #[arg(long, value_name = "FACTOR", requires = "vtk")]
    exaggerate: Option<Exaggeration>,
    /// Give the frequencies alone
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    presentation: Presentation,
}

impl Modes {
    pub fn run(self) -> Result<Met> {
        let modes = analysis::Modes::new(Arc::new(self.model.system()?), self.count.unwrap_or(6) as usize)?;
        let unit_system = self.presentation.unit_system(modes.system.unit_system);
        tell("warning", &modes.system.warnings);
        let mut outputs = self.model.outputs(&modes.system.inputs);
        if let Some(path) = &self.vtk {
            self.write_vtk(&mut outputs, path, &modes)?;
        }
        let (style, drawn) = (
            Style { system: &modes.system, unit_system },
            Vec::from_iter(modes.iter().take(svg::MOST_FIGURES)),
        );
        let draw = |canvas: &mut _, index: usize| svg::mode(canvas, style, index + 1, drawn[index]);
        self.pictures.write_figures(
            &mut outputs,
            &style.title(),
            || report::modes(&modes, unit_system, self.brief),
            drawn.len(),
            draw,
        )?;
        if !self.presentation.commit(outputs)? {
            return Ok(true);
        }
        if self.presentation.json {
            tell(
                "warning",
                &Vec::from_iter(
                    modes
                        .note()
                        .filter(|_| self.count.is_some())
                        .map(|note| Diagnostic::new(note, "change --count")),
                ),
            );
            print(|out| json::write_modes(out, &modes, self.brief))?;
        } else {
            print(|out| write!(out, "{}", report::modes(&modes, unit_system, self.brief)))?;
        }
        Ok(true)
    }

    fn write_vtk(&self, outputs: &mut Outputs, path: &Path, modes: &analysis::Modes) -> Result<()> {
        if !vtk::is_series(path) && self.mode.is_none() && self.exaggerate.is_none() {
            return vtk::write(outputs, path, || vtk::modes(modes));
        }
        let chosen = match self.mode {
            Some(number) => number.checked_sub(1).and_then(|index| modes.iter().nth(index)),
            None => modes.iter().find(|mode| mode.frequency() > 0.0).or(modes.iter().next()),
        };
        let mode = chosen.ok_or_else(|| {
            Error::input(
                format!("there is no such mode among the {} found", modes.iter().len()),
                "count from 1, and raise --count if need be",
            )
        })?;
        let amplitude = self.exaggerate.unwrap_or(Exaggeration::Auto).factor(1.0);
        if !vtk::is_series(path) {
            return vtk::write(outputs, path, || vtk::instant(modes, mode, amplitude, 0.0));
        }
        let phases = (0..FRAMES).map(|frame| frame as f64 / FRAMES as f64);
        vtk::write_series(
            outputs,
            path,
            phases.map(|phase| (phase, vtk::instant(modes, mode, amplitude, phase))),
        )
    }
}
