//! Sweeps: their axes, and their rows written as they come.

use std::io::{self, Write};

use super::draft::Draft;
use super::quantity::Quantity;
use crate::design::{Batch, GridAxis, Status, Sweep};
use crate::error::{Diagnostic, Error, Result, keep_new_kinds};
use crate::output::presentation::Format;
use crate::output::sweep::{Encoding, frame, render};

/// The values that one parameter takes in a sweep.
#[derive(Clone, Debug)]
pub struct Axis {
    parameter: String,
    ends: [Quantity; 2],
    count: usize,
}

impl Axis {
    /// `count` values at even steps, with both ends among them. A count of 1 is `from` alone.
    pub fn even(parameter: &str, from: impl Into<Quantity>, to: impl Into<Quantity>, count: usize) -> Self {
        Self { parameter: parameter.into(), ends: [from.into(), to.into()], count }
    }
}

/// What is left to say once a sweep's rows have been written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SweepSummary {
    /// Whether no point failed its check.
    pub passed: bool,
    /// Each kind that the model does not have at its own values, with the first point that has it.
    pub warnings: Vec<Diagnostic>,
}

impl Default for SweepSummary {
    fn default() -> Self {
        Self { passed: true, warnings: Vec::new() }
    }
}

impl Draft {
    /// A grid of parameter values, to [`solve`](Sweep::solve) into a table or to [`stream`](Sweep::stream).
    pub fn sweep(&self, axes: &[Axis]) -> Result<Sweep> {
        let (model, mut grid) = (self.parametric()?, Vec::<GridAxis>::new());
        let mut warnings = Vec::new();
        for Axis { parameter, ends, count } in axes {
            let [from, to] =
                ends.each_ref().map(|end| end.for_parameter(&model.document, parameter, &mut warnings));
            let ends = [from?, to?];
            if grid.iter().any(|other| other.name == *parameter) {
                return Err(Error::input(
                    format!("`{parameter}` is varied twice"),
                    "give each parameter one range",
                ));
            } else if *count == 0 {
                return Err(Error::input(format!("`{parameter}` is given no values"), "ask for 1 or more"));
            }
            grid.push(GridAxis {
                name: parameter.clone(),
                index: model.document.parameter(parameter)?.0,
                ends,
                count: *count,
            });
        }
        Sweep::new(model.clone(), grid, warnings)
    }
}

impl Sweep {
    /// Solves the grid once, and writes its rows as they come to every writer, as [`Format::Csv`] or
    /// [`Format::Json`]. Memory does not grow with the grid. `progress` is told of each batch, by its points.
    ///
    /// `summary` is filled as far as the sweep gets, even if a writer fails. Any other format is `InvalidInput`.
    pub fn stream(
        &self,
        writers: &mut [(Format, &mut dyn Write)],
        summary: &mut SweepSummary,
        mut progress: impl FnMut(usize),
    ) -> io::Result<()> {
        let encoding = |(format, _): &(Format, _)| match format {
            Format::Csv => Ok(Encoding::Csv),
            Format::Json => Ok(Encoding::Json),
            _ => Err(io::Error::new(io::ErrorKind::InvalidInput, "a sweep streams only CSV and JSON")),
        };
        let encodings = writers.iter().map(encoding).collect::<io::Result<Vec<_>>>()?;
        let mut write = |texts: Vec<String>| {
            writers.iter_mut().zip(texts).try_for_each(|((_, out), text)| out.write_all(text.as_bytes()))
        };
        let (heads, tails) = encodings.iter().map(|&encoding| frame(encoding, self.columns()).into()).unzip();
        write(heads)?;
        let rendered = |batch: Batch| {
            let in_encoding = |&encoding| render(encoding, batch.first, &batch.values, &batch.statuses);
            (Vec::from_iter(encodings.iter().map(in_encoding)), batch)
        };
        self.run(rendered, |batches| {
            for (texts, batch) in batches {
                summary.passed &= !batch.statuses.contains(&Status::CheckFailed);
                keep_new_kinds(&mut summary.warnings, batch.warnings);
                progress(batch.statuses.len());
                write(texts)?;
            }
            write(tails)
        })?;
        writers.iter_mut().try_for_each(|(_, out)| out.flush())
    }
}
