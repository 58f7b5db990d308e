//! `torsio validate`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;

use super::arguments::Settings;
use super::{Met, print, tell};
use crate::design::{self, Validation};
use crate::error::{Error, Result};
use crate::input::Parsed;
use crate::output::{json, report};

/// Hold models against their published answers and the closed form
#[derive(Args)]
#[command(after_help = "Example:\n  torsio validate meshes/textbook")]
pub(super) struct Validate {
    /// Models, or folders in which to find every .toml and .json
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// Print one JSON object, in SI, in place of the report
    #[arg(long)]
    json: bool,
    /// Print one Markdown table in place of the report
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

#[derive(Serialize)]
struct All<'a> {
    passed: bool,
    models: &'a [Validation],
}

/// In order of name. Links to folders are not followed, so there can be no loop.
fn models_in(folder: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    let entries =
        std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|cause| Error::io("read", folder, &cause))?;
    paths.sort();
    for path in paths
        .into_iter()
        .filter(|path| !path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.')))
    {
        if path.is_dir() && !path.is_symlink() {
            models_in(&path, found)?;
        } else if path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("toml") || e.eq_ignore_ascii_case("json"))
        {
            found.push(path);
        }
    }
    Ok(())
}

impl Validate {
    pub fn run(self) -> Result<Met> {
        let mut files = Vec::new();
        for path in &self.paths {
            if path.is_dir() { models_in(path, &mut files)? } else { files.push(path.clone()) }
        }
        let validate = |path: &PathBuf| match self.settings.read(path)? {
            Parsed::Document(document) if document.is_only_sections() => Ok(None),
            Parsed::Document(document) => design::validate(
                crate::setup::Parametric::new((*document).clone()).system(&[], None)?,
                Some(&document),
            )
            .map(Some),
            Parsed::Table(system) => design::validate(*system, None).map(Some),
        };
        let (mut models, mut errors) = (Vec::new(), Vec::new());
        for result in files.par_iter().map(validate).collect::<Vec<_>>() {
            result.map_or_else(|error| errors.push(error), |model| models.extend(model));
        }
        if let Some(first) = errors.first() {
            return Err(Error::new(
                first.kind(),
                errors.iter().flat_map(Error::diagnostics).take(40).cloned().collect(),
            ));
        }
        if models.is_empty() {
            return Err(Error::input(
                "no model was found",
                "name a model, or a folder that has .toml or .json files",
            ));
        }
        models.iter().for_each(|model| tell("warning", &model.warnings));
        let passed = models.iter().all(|model| model.passed);
        print(|out| match (self.json, self.markdown) {
            (true, _) => json::write(out, All { passed, models: &models }, false),
            (_, true) => write!(out, "{}", report::validation_markdown(&models)),
            _ => write!(out, "{}", report::validation(&models)),
        })?;
        Ok(passed)
    }
}
