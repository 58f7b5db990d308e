//! `torsio solve`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::arguments::{Exaggeration, ModelFile, Pictures, Presentation};
use super::{Met, print, tell};
use crate::analysis::{CaseResult, Options, Solution};
use crate::error::{Error, Result};
use crate::fem::Element;
use crate::numeric::largest;
use crate::output::files::Outputs;
use crate::output::report::Style;
use crate::output::svg::{Diagrams, MOST_FIGURES};
use crate::output::vtk::{self, Grid};
use crate::output::{csv, html, json, matrix, report};
use crate::units::figures;

/// Solve a model, check it against the closed form, and print the report
#[derive(Args)]
#[command(after_help = "Example:\n  torsio solve shaft.toml --set d=45mm --vtk shaft.vtu")]
pub(super) struct Solve {
    #[command(flatten)]
    model: ModelFile,
    /// Write the solid for ParaView (.vtu or .vtk; .pvd has a step for each load case)
    #[arg(long, value_name = "FILE")]
    vtk: Option<PathBuf>,
    /// Draw the solid turned by so many times its rotation, or `auto`, with lines that show the twist
    #[arg(long, value_name = "FACTOR", requires = "vtk")]
    exaggerate: Option<Exaggeration>,
    /// Write the 1-D mesh for ParaView (.vtu, .vtk or .pvd)
    #[arg(long, value_name = "FILE")]
    vtk_line: Option<PathBuf>,
    /// Write rotation, torque and stress along the shafts, in SI
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the stiffness matrix in the Matrix Market format
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// The kind of element; the classical ones need a mesh study, and the exact one does not
    #[arg(long, default_value = "exact", value_parser = element())]
    element: Element,
    /// Divide every segment into N elements
    #[arg(long, value_name = "N")]
    elements: Option<usize>,
    /// Solve only this load case
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Leave `nodes` and `segments` out of the JSON
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    presentation: Presentation,
}

fn element() -> impl TypedValueParser<Value = Element> {
    const ALL: [Element; 3] = [Element::Exact, Element::Linear, Element::Quadratic];
    let named = |name: String| ALL.into_iter().find(|element| element.name() == name).unwrap_or_default();
    PossibleValuesParser::new(ALL.map(Element::name)).map(named)
}

impl Solve {
    pub fn run(self) -> Result<Met> {
        let mut system = self.model.system()?;
        system.keep_case(self.case.as_deref())?;
        // Said first, since one may be the cause of an error to come.
        tell("warning", &system.warnings);
        let options = Options::default().element(self.element);
        let solution =
            Solution::new(Arc::new(system), self.elements.map_or(options, |count| options.elements(count)))?;
        let unit_system = self.presentation.unit_system(solution.system.unit_system);
        tell("warning", &solution.warnings()[solution.system.warnings.len()..]);

        let mut outputs = self.model.outputs(&solution.system.inputs);
        let largest = largest(solution.cases().map(|case| case.max_rotation().value));
        let factor = self.exaggerate.map(|exaggeration| exaggeration.factor(largest));
        if let Some(path) = &self.vtk {
            write_vtk(&mut outputs, path, &solution, |case| vtk::solid(case, factor))?;
        }
        if let Some(path) = &self.vtk_line {
            write_vtk(&mut outputs, path, &solution, vtk::line)?;
        }
        if let Some(path) = &self.csv {
            outputs.write(path, |out| csv::write_fields(out, &solution))?;
        }
        if let Some(path) = &self.matrix {
            outputs.write(path, |out| matrix::write(out, &solution))?;
        }
        let style = Style { system: &solution.system, unit_system };
        self.pictures.write(
            &mut outputs,
            &style.title(),
            || html::statics(&solution, style),
            |canvas| {
                for diagrams in solution.cases().take(MOST_FIGURES).map(|case| Diagrams::new(style, case)) {
                    diagrams.shafts().for_each(|shaft| diagrams.draw(canvas, shaft));
                }
            },
        )?;
        if !self.presentation.commit(outputs)? {
            return Ok(solution.passed());
        }

        print(|out| match self.presentation.json {
            true => json::write_statics(out, &solution, self.brief),
            false => {
                let mut page = report::statics(&solution, unit_system);
                factor.into_iter().for_each(|factor| {
                    page.paragraph(format!(
                        "The solid is drawn with {} times its rotation.",
                        figures(factor, 4)
                    ))
                });
                if self.vtk.iter().chain(&self.vtk_line).any(|path| vtk::is_series(path)) {
                    let steps: Vec<_> = solution
                        .cases()
                        .enumerate()
                        .map(|(step, case)| format!("{step} is {}", case.name()))
                        .collect();
                    page.paragraph(format!("In ParaView, step {}.", steps.join(", ")));
                }
                write!(out, "{page}")
            }
        })?;
        Ok(solution.passed())
    }
}

fn write_vtk(
    outputs: &mut Outputs,
    path: &Path,
    solution: &Solution,
    grid: impl Fn(CaseResult) -> Result<Grid>,
) -> Result<()> {
    if vtk::is_series(path) {
        return vtk::write_series(
            outputs,
            path,
            (0..).zip(solution.cases()).map(|(step, case)| (f64::from(step), grid(case))),
        );
    }
    let case = solution.only_case().ok_or_else(|| {
        let names: Vec<_> = solution.cases().take(12).map(CaseResult::name).collect();
        Error::input(
            format!("one VTK file holds one load case, and the model has {}", names.join(", ")),
            "choose one with --case NAME, or write a .pvd file to get them all",
        )
    })?;
    vtk::write(outputs, path, || grid(case))
}
