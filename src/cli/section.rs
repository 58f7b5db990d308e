//! `torsio section`

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use rayon::prelude::*;

use super::arguments::{ModelFile, Pictures, Presentation, signed};
use super::{Met, tell};
use crate::error::{Error, Result};
use crate::output::html::Html;
use crate::output::page::Page;
use crate::output::section::Sections;
use crate::output::{svg, vtk};
use crate::plane::{DEFAULT_TOLERANCE, SolvedSection};
use crate::section::Shape;
use crate::units::{Kind, Value};

/// Find the torsion constant, with bounds, and the peak stress of each cross-section in a file
#[derive(Args)]
#[command(after_help = "Example:\n  torsio section sections.toml --torque 500Nm --vtk sections.vtu")]
pub(super) struct Section {
    #[command(flatten)]
    model: ModelFile,
    /// The torque at which to give stresses [default in VTK: 1 N·m]
    #[arg(long, value_parser = signed(Kind::Torque), allow_hyphen_values = true)]
    torque: Option<Value>,
    /// The relative width of the bounds on J
    #[arg(long, default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
    /// Write the sections with their warping and stress (.vtu or .vtk)
    #[arg(long, value_name = "FILE")]
    vtk: Option<PathBuf>,
    #[command(flatten)]
    pictures: Pictures,
    #[command(flatten)]
    presentation: Presentation,
}

impl Section {
    pub fn run(self) -> Result<Met> {
        if !(self.tolerance > 0.0 && self.tolerance < 1.0) {
            return Err(Error::input(
                format!("--tolerance {} is not between 0 and 1", self.tolerance),
                "the default is 1e-6",
            ));
        }
        let document = self.model.document()?;
        let (outlines, unit_system, warnings) = document.sections()?;
        tell("warning", &warnings);
        let (unit_system, torque) =
            (self.presentation.unit_system(unit_system), self.torque.map(|torque| torque.si));
        let solve = |(name, outline): (String, _)| match SolvedSection::new(&outline, self.tolerance) {
            Ok(solved) => Ok(Shape { name, solved: Arc::new(solved) }),
            Err(error) => Err(error.about(format!("section {name}")).in_file(document.name())),
        };
        let shapes = outlines
            .into_par_iter()
            .map(solve)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let sections = Sections::new(&shapes, torque);

        let mut outputs = self.model.outputs(&document.files());
        if let Some(path) = &self.vtk {
            vtk::write(&mut outputs, path, || Ok(vtk::sections(&shapes, torque.unwrap_or(1.0))))?;
        }
        let draw = |canvas: &mut _, index: usize| svg::section(canvas, &shapes[index], torque, unit_system);
        let page = || {
            let mut html = Html::new("Cross-sections");
            let mut heading = Page::default();
            heading.title("Cross-sections");
            html.page(&heading);
            for (index, page) in sections.pages(unit_system).enumerate() {
                html.page(&page);
                html.figure("The shear stress over the section", |canvas| draw(canvas, index));
            }
            Ok(html.finish())
        };
        self.pictures.write(&mut outputs, "Cross-sections", page, |canvas| {
            (0..shapes.len()).for_each(|index| draw(canvas, index))
        })?;
        if self.presentation.commit(outputs)? {
            self.presentation.print(&sections, || sections.pages(unit_system).collect())?;
        }
        Ok(shapes.iter().all(|shape| shape.solved.converged))
    }
}
