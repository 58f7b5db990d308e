//! The stages of a solve, one at a time, for `benches/stages.rs`.

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;

use crate::analysis::statics::{Options, Solution, node_positions};
use crate::error::Result;
use crate::fem::{self, Element, Mesh};
use crate::input::{self, Parsed};
use crate::{Format, Presentation, Report, closed_form};

/// Hands `time` each stage's name, and a closure that runs that stage again.
pub fn each_stage(path: &Path, time: &mut dyn FnMut(&str, &dyn Fn())) -> Result<()> {
    time("read the file's bytes", &|| drop(black_box(std::fs::read(path))));
    time("read, parse and check the model", &|| drop(black_box(input::read(path))));
    let system = Arc::new(match input::read(path)? {
        Parsed::Document(document) => crate::setup::Parametric::new(*document).system(&[])?,
        Parsed::Table(system) => *system,
    });
    time("mesh", &|| drop(black_box(Mesh::uniform(&system, None))));
    let mesh = Mesh::uniform(&system, None)?;
    fem::each_stage(&system, &mesh, Element::Exact, time)?;
    let places = node_positions(&system, &mesh);
    time("force method", &|| drop(black_box(closed_form::solve(&system, &system.cases, &places))));
    time("mesh to checked answer", &|| drop(black_box(Solution::new(system.clone(), Options::default()))));
    let solution = Solution::new(system.clone(), Options::default())?;
    for (name, format) in [("full JSON", Format::Json), ("CSV", Format::Csv)] {
        time(name, &|| drop(solution.write(format, &Presentation::default(), &mut std::io::sink())));
    }
    Ok(())
}
