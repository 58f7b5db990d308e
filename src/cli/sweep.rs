//! `torsio sweep`

use std::io::{self, IsTerminal, Seek, Write};
use std::path::PathBuf;

use clap::Args;
use indicatif::ProgressBar;

use super::arguments::{ModelFile, assignment, both_on_stdout};
use super::{Met, print, tell};
use crate::design::{self, Axis, Batch, Outcome};
use crate::error::{Diagnostic, Error, Result, shorten};
use crate::input::Document;
use crate::output::files::is_dash;
use crate::output::sweep::{Encoding, frame, render};

/// Solve a grid of parameter values, with a CSV row in SI for each
#[derive(Args)]
#[command(
    after_help = "Example:\n  torsio sweep shaft.toml --vary d=40mm..60mm:21 --vary T=1kNm..2kNm:3 --csv grid.csv"
)]
pub(super) struct Sweep {
    #[command(flatten)]
    model: ModelFile,
    /// COUNT evenly spaced values; may be repeated, and the last varies fastest
    #[arg(long, value_name = "NAME=FROM..TO:COUNT", required = true, num_args = 1..)]
    vary: Vec<String>,
    /// Write the rows to this file, not to the standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Solve only this load case
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Print one JSON object in place of CSV
    #[arg(long)]
    json: bool,
}

fn axis(document: &Document, text: &str) -> Result<Axis> {
    const EXAMPLE: &str = "d=40mm..60mm:21";
    let (name, range) = assignment("--vary", text, EXAMPLE)?;
    let parts = range
        .rsplit_once(':')
        .and_then(|(ends, count)| Some((ends.split_once("..")?, count.trim().parse().ok()?)));
    let Some(((from, to), count @ 1..)) = parts.filter(|_| !range.contains("...")) else {
        return Err(Error::input(
            format!("--vary {} is not NAME=FROM..TO:COUNT", shorten(text)),
            format!("write --vary {EXAMPLE}"),
        ));
    };
    let ends = [document.value_for(name, from)?, document.value_for(name, to)?];
    Ok(Axis { name: name.into(), index: document.parameter(name)?.0, ends, count })
}

impl Sweep {
    pub fn run(self) -> Result<Met> {
        let document = self.model.document()?;
        let axes = self.vary.iter().map(|text| axis(&document, text)).collect::<Result<Vec<_>>>()?;
        if let Some(twice) =
            axes.iter().enumerate().find(|(i, axis)| axes[..*i].iter().any(|other| other.index == axis.index))
        {
            return Err(Error::input(
                format!("`{}` is varied twice", twice.1.name),
                "give each parameter one --vary",
            ));
        }
        let sweep = design::Sweep::new(&document, axes, self.case.as_deref())?;
        tell("warning", &sweep.warnings);

        let mut findings = Findings { passed: true, warnings: Vec::new() };
        match (self.csv.as_deref(), self.json) {
            (Some(path), true) if is_dash(path) => return Err(both_on_stdout()),
            (Some(path), json) if !is_dash(path) => {
                // The JSON waits in a file, so that nothing is printed if the CSV cannot be written.
                let (mut outputs, mut waiting) = (self.model.outputs(&document.files()), None);
                outputs.write(path, |csv| {
                    waiting = json.then(tempfile::tempfile).transpose()?;
                    let mut sinks = vec![(Encoding::Csv, csv as &mut dyn Write)];
                    sinks.extend(waiting.as_mut().map(|file| (Encoding::Json, file as &mut dyn Write)));
                    findings.stream(&sweep, sinks, true)
                })?;
                outputs.commit()?;
                if let Some(mut file) = waiting {
                    print(|out| file.rewind().and_then(|()| io::copy(&mut file, out)).map(drop))?;
                }
            }
            (_, json) => {
                let encoding = if json { Encoding::Json } else { Encoding::Csv };
                // Rows on the same terminal would tear the bar.
                print(|out| findings.stream(&sweep, vec![(encoding, out)], !io::stdout().is_terminal()))?;
            }
        }
        tell("warning", &findings.warnings);
        Ok(findings.passed)
    }
}

struct Findings {
    passed: bool,
    warnings: Vec<Diagnostic>,
}

impl Findings {
    /// Solves the grid once, and writes its rows to every sink.
    fn stream(
        &mut self,
        sweep: &design::Sweep,
        sinks: Vec<(Encoding, &mut dyn Write)>,
        shows_progress: bool,
    ) -> io::Result<()> {
        let (encodings, mut outs): (Vec<_>, Vec<_>) = sinks.into_iter().unzip();
        let mut write = |texts: Vec<String>| {
            outs.iter_mut().zip(texts).try_for_each(|(out, text)| out.write_all(text.as_bytes()))
        };
        let (heads, tails) = encodings.iter().map(|&encoding| frame(encoding, &sweep.columns).into()).unzip();
        write(heads)?;
        // The bar hides itself unless stderr is a terminal.
        let progress =
            if shows_progress { ProgressBar::new(sweep.points as u64) } else { ProgressBar::hidden() };
        let rendered = |batch: Batch| {
            (Vec::from_iter(encodings.iter().map(|&encoding| render(encoding, &batch))), batch)
        };
        let written = sweep.run(rendered, |batches| {
            for (texts, batch) in batches {
                self.passed &= !batch.outcomes.iter().any(|outcome| matches!(outcome, Outcome::CheckFailed));
                for warning in batch.warnings {
                    self.warnings.extend(
                        (!self.warnings.iter().any(|known| known.is_like(&warning))).then_some(warning),
                    );
                }
                progress.inc(batch.outcomes.len() as u64);
                write(texts)?;
            }
            write(tails)
        });
        progress.finish_and_clear();
        written
    }
}
