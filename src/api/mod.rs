//! The library's front door: a checked model, from a file, from text or from Rust.

mod builder;
mod parts;

pub use builder::{ModelBuilder, Profile, Quantity};
pub use parts::{Coupling, Disk, GearPair, Groove, Limit, Load, Material, Point, Section, Segment, Support};

use std::path::Path;
use std::sync::Arc;

use crate::analysis::{Modes, Options, Solution};
use crate::design::Sizing;
use crate::error::{Diagnostic, Error, Result};
use crate::input::{self, Document, Format, Parsed};
use crate::model::System;
use crate::output::files::Outputs;
use crate::output::{report, vtk};

/// A shaft or a drive train that has passed every check. It is cheap to clone.
#[derive(Clone)]
pub struct Model {
    /// What it was read from, unless that was a table, which has no parameters.
    document: Option<Arc<Document>>,
    system: Arc<System>,
}

impl Model {
    /// Reads a TOML or JSON model, or a station table (CSV, TSV or xlsx).
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::new(input::read(path.as_ref())?)
    }

    /// Reads a model from TOML text.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::parse(text, Format::Toml)
    }

    /// Reads a model from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::parse(text, Format::Json)
    }

    /// Reads a station table from text separated by commas, semicolons or tabs.
    pub fn from_table(text: &str) -> Result<Self> {
        Self::parse(text, Format::Table)
    }

    /// Starts a model in Rust.
    pub fn builder() -> ModelBuilder {
        ModelBuilder::default()
    }

    fn parse(text: &str, format: Format) -> Result<Self> {
        Self::new(input::parse(input::Source::new("<text>", text.into()), format, None)?)
    }

    fn new(parsed: Parsed) -> Result<Self> {
        Ok(match parsed {
            Parsed::Document(document) => Self {
                system: Arc::new(crate::setup::Parametric::new((*document).clone()).system(&[], None)?),
                document: Some(Arc::new(*document)),
            },
            Parsed::Table(system) => Self { document: None, system: Arc::new(*system) },
        })
    }

    fn document(&self) -> Result<&Document> {
        self.document.as_deref().ok_or_else(input::no_parameters)
    }

    /// The same model with another value for one parameter, as `--set` gives.
    pub fn with_parameter(&self, name: &str, quantity: &str) -> Result<Self> {
        let mut document = self.document()?.clone();
        document.set(name, quantity)?;
        Self::new(Parsed::Document(Box::new(document)))
    }

    /// What is legal but doubtful in the model.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.system.warnings
    }

    /// Solves every load case with exact elements, and checks it against the closed form.
    pub fn solve(&self) -> Result<Solution> {
        self.solve_with(Options::default())
    }

    /// As [`solve`](Self::solve), with another element or mesh.
    pub fn solve_with(&self, options: Options) -> Result<Solution> {
        Solution::new(self.system.clone(), options)
    }

    /// The lowest `count` natural frequencies and their shapes, or as many as the model has.
    pub fn modes(&self, count: usize) -> Result<Modes> {
        Modes::new(self.system.clone(), count)
    }

    /// The value of a parameter at which the limits are just met, as `torsio size` finds it.
    pub fn size(&self, parameter: &str) -> Result<Sizing> {
        crate::design::size(self.document()?, parameter, None, Options::default())
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model")
            .field("title", &self.system.title)
            .field("segments", &self.system.segment_count())
            .finish_non_exhaustive()
    }
}

impl Solution {
    /// Writes the solid for ParaView, as `.vtu` or `.vtk`. `case` may be `None` if there is only one.
    pub fn write_vtk(&self, path: impl AsRef<Path>, case: Option<&str>) -> Result<()> {
        let mut outputs = Outputs::default();
        let case = match case {
            Some(name) => self.case(name).ok_or_else(|| self.system.unknown_case(name))?,
            None => self
                .only_case()
                .ok_or_else(|| Error::input("the model has several load cases", "name one"))?,
        };
        vtk::write(&mut outputs, path.as_ref(), || vtk::solid(case, None))?;
        outputs.commit()
    }
}

/// The report that `torsio solve` prints.
impl std::fmt::Display for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        report::statics(self, self.system.unit_system).fmt(f)
    }
}
