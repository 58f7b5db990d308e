//! Natural frequencies and mode shapes.

use std::io;
use std::path::PathBuf;

use super::presentable::{Buffered, Presentable, Steps, lacks};
use crate::analysis::modes::{Mode, Modes};
use crate::error::{Error, Result};
use crate::output::json;
use crate::output::page::Page;
use crate::output::presentation::{Exaggeration, Format, Presentation};
use crate::output::report::{self, Style};
use crate::output::svg::{self, Canvas};
use crate::output::vtk::{self, Grid};

/// Steps in one cycle of a mode.
const FRAMES: usize = 24;

impl Presentable for Modes {
    fn title(&self) -> String {
        Style::of(self.system(), None).title()
    }

    fn inputs(&self) -> &[PathBuf] {
        &self.system().inputs
    }

    fn page(&self, how: &Presentation) -> Page {
        report::modes(self, how.units_or(self.system().unit_system), how.brief)
    }

    fn json(&self, how: &Presentation, out: &mut Buffered) -> io::Result<()> {
        json::write_modes(out, self, how.brief)
    }

    fn figure_count(&self) -> usize {
        self.iter().len().min(svg::MOST_FIGURES)
    }

    fn draw(&self, how: &Presentation, canvas: &mut Canvas, figure: usize) {
        if let Some(mode) = self.iter().nth(figure) {
            svg::mode(canvas, Style::of(self.system(), how.units), figure + 1, mode);
        }
    }

    fn grid(&self, format: Format, how: &Presentation) -> Result<Grid> {
        if format == Format::Vtk && how.mode.is_none() && how.exaggeration.is_none() {
            return vtk::modes(self);
        }
        let (mode, amplitude) = to_twist(self, format, how)?;
        vtk::instant(self, mode, amplitude, 0.0)
    }

    fn series<'a>(&'a self, format: Format, how: &'a Presentation) -> Result<Steps<'a>> {
        let (mode, amplitude) = to_twist(self, format, how)?;
        let phases = (0..FRAMES).map(|frame| frame as f64 / FRAMES as f64);
        Ok(Box::new(phases.map(move |phase| (phase, vtk::instant(self, mode, amplitude, phase)))))
    }
}

/// The mode to draw twisted, by default the first that is not rigid, and its swing in radians.
fn to_twist<'a>(modes: &'a Modes, format: Format, how: &Presentation) -> Result<(Mode<'a>, f64)> {
    if format != Format::Vtk {
        return Err(lacks(format));
    }
    let chosen = match how.mode {
        Some(number) => number.checked_sub(1).and_then(|index| modes.iter().nth(index)),
        None => modes.iter().find(|mode| mode.frequency() > 0.0).or(modes.iter().next()),
    };
    let message = || format!("there is no such mode among the {} found", modes.iter().len());
    let mode =
        chosen.ok_or_else(|| Error::of_arguments(message(), "count from 1, and raise `count` if need be"))?;
    Ok((mode, how.exaggeration.unwrap_or(Exaggeration::Auto).factor(1.0)))
}
