//! Arguments that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::{Met, print, tell};
use crate::design::Sheet;
use crate::error::{Error, Result, shorten};
use crate::input::{self, Document, Parsed};
use crate::model::System;
use crate::output::files::Outputs;
use crate::output::html::Html;
use crate::output::page::Page;
use crate::output::svg::{self, Canvas};
use crate::output::{json, report};
use crate::units::{self, Kind, Reading, UnitSystem, Value};

#[derive(Args)]
pub(super) struct ModelFile {
    /// A model (.toml, .json) or a station table (.csv, .tsv, .xlsx)
    #[arg(value_name = "MODEL")]
    pub path: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(super) struct Settings {
    /// Give a parameter another value, as in --set d=45mm; may be repeated
    #[arg(long = "set", value_name = "NAME=QUANTITY", display_order = 800)]
    assignments: Vec<String>,
}

#[derive(Args)]
pub(super) struct Presentation {
    /// Print one JSON object, in SI, in place of the report
    #[arg(long, display_order = 801)]
    pub json: bool,
    /// The units of text and pictures [default: those of the input]
    #[arg(long, display_order = 802)]
    units: Option<UnitSystem>,
}

#[derive(Args)]
pub(super) struct Pictures {
    /// Write the report with its pictures, as one page that needs no network
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the pictures alone
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Pictures {
    pub fn write(
        &self,
        outputs: &mut Outputs,
        title: &str,
        html: impl FnOnce() -> Result<String>,
        draw: impl FnOnce(&mut Canvas),
    ) -> Result<()> {
        if let Some(path) = &self.html {
            outputs.write_bytes(path, html()?)?;
        }
        self.svg.as_ref().map_or(Ok(()), |path| {
            let mut canvas = Canvas::new(svg::WIDE);
            draw(&mut canvas);
            outputs.write_bytes(path, canvas.finish(title))
        })
    }

    /// For a page that is its report and then so many figures.
    pub fn write_figures(
        &self,
        outputs: &mut Outputs,
        title: &str,
        report: impl FnOnce() -> Page,
        count: usize,
        draw: impl Fn(&mut Canvas, usize),
    ) -> Result<()> {
        let page = || {
            let mut html = Html::new(title);
            html.page(&report());
            (0..count).for_each(|index| html.figure(title, |canvas| draw(canvas, index)));
            Ok(html.finish())
        };
        self.write(outputs, title, page, |canvas| (0..count).for_each(|index| draw(canvas, index)))
    }
}

/// By how much to multiply the rotation that a solid is drawn with.
#[derive(Clone, Copy)]
pub(super) enum Exaggeration {
    Auto,
    Factor(f64),
}

impl std::str::FromStr for Exaggeration {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let factor = text.parse().ok().filter(|factor| (1e-12..=1e12).contains(factor)).map(Self::Factor);
        factor
            .or(text.eq_ignore_ascii_case("auto").then_some(Self::Auto))
            .ok_or("give a positive number, or `auto`")
    }
}

impl Exaggeration {
    /// `Auto` draws the largest rotation as 45°.
    pub fn factor(self, largest_rotation: f64) -> f64 {
        match self {
            Self::Factor(factor) => factor,
            Self::Auto if largest_rotation > 1e-200 => std::f64::consts::FRAC_PI_4 / largest_rotation,
            Self::Auto => 1.0,
        }
    }
}

pub(super) fn both_on_stdout() -> Error {
    Error::input("`-` and --json both ask for the standard output", "name a file in place of `-`")
}

/// Splits `NAME=…`.
pub(super) fn assignment<'a>(flag: &str, text: &'a str, example: &str) -> Result<(&'a str, &'a str)> {
    let (name, value) = text.split_once('=').ok_or_else(|| {
        Error::input(format!("{flag} {} has no `=`", shorten(text)), format!("write {flag} {example}"))
    })?;
    Ok((name.trim(), value.trim()))
}

/// Reads a flag's value as a quantity of one kind.
pub(super) fn signed(kind: Kind) -> impl Fn(&str) -> Result<Value, String> + Clone {
    move |text| {
        let read = units::constant(text, Some(kind)).and_then(|Reading { value, notation }| {
            let warning = notation
                .warning_for(value)
                .map(|warning| warning.after(format_args!("\"{}\"", shorten(text))));
            tell("warning", warning.as_slice());
            Ok(value.with(kind.check(value)?))
        });
        read.map_err(|fault| format!("it {}; {}", fault.message(), fault.help()))
    }
}

pub(super) fn positive(kind: Kind) -> impl Fn(&str) -> Result<Value, String> + Clone {
    move |text| {
        Some(signed(kind)(text)?)
            .filter(|value| value.si > 0.0)
            .ok_or("it is not positive; give its magnitude".into())
    }
}

/// The family of units that most of these flags were given in.
pub(super) fn unit_system_of(values: impl IntoIterator<Item = Value>) -> UnitSystem {
    let votes = values.into_iter().filter(|value| value.kind() != Some(Kind::Angle) && value.has_unit());
    if votes.map(|value| if value.is_us() { 1 } else { -1 }).sum::<i32>() > 0 {
        UnitSystem::Us
    } else {
        UnitSystem::Si
    }
}

impl Settings {
    pub fn read(&self, path: &Path) -> Result<Parsed> {
        let mut parsed = input::read(path)?;
        for text in &self.assignments {
            let (name, quantity) = assignment("--set", text, "d=45mm")?;
            match &mut parsed {
                Parsed::Document(document) => document.set(name, quantity)?,
                Parsed::Table(system) => return Err(input::no_parameters().in_file(&system.file)),
            }
        }
        Ok(parsed)
    }
}

impl ModelFile {
    pub fn system(&self) -> Result<System> {
        match self.settings.read(&self.path)? {
            Parsed::Document(document) => {
                crate::setup::Parametric::new((*document).clone()).system(&[], None)
            }
            Parsed::Table(system) => Ok(*system),
        }
    }

    pub fn document(&self) -> Result<Box<Document>> {
        match self.settings.read(&self.path)? {
            Parsed::Document(document) => Ok(document),
            Parsed::Table(system) => Err(input::no_parameters().in_file(&system.file)),
        }
    }

    /// Files to write, none of which may be the model or a file that it names.
    pub fn outputs(&self, inputs: &[PathBuf]) -> Outputs {
        let mut outputs = Outputs::default();
        inputs.iter().chain([&self.path]).for_each(|input| outputs.protect(input));
        outputs
    }
}

impl Presentation {
    pub fn unit_system(&self, of_input: UnitSystem) -> UnitSystem {
        self.units.unwrap_or(of_input)
    }

    /// Puts the files in their places. Returns whether the standard output is still free for the result.
    pub fn commit(&self, outputs: Outputs) -> Result<bool> {
        let is_taken = outputs.takes_stdout();
        if is_taken && self.json {
            return Err(both_on_stdout());
        }
        outputs.commit().map(|()| !is_taken)
    }

    pub fn print_sheet(&self, sheet: &Sheet, of_input: UnitSystem) -> Result<Met> {
        tell("warning", &sheet.warnings);
        self.print(sheet, || report::sheet(sheet, self.unit_system(of_input))).map(|()| true)
    }

    pub fn print(&self, result: impl Serialize, page: impl FnOnce() -> Page) -> Result<()> {
        print(|out| {
            if self.json {
                json::write(out, result, false)
            } else {
                std::io::Write::write_fmt(out, format_args!("{}", page()))
            }
        })
    }
}
