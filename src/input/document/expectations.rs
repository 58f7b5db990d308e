//! `[[expect]]`

use super::fields::Fields;
use super::keys::Sign;
use super::materials::Materials;
use super::places::Places;
use super::reader::{Checked, Reported};
use super::words::{MEASURABLES, Subject};
use crate::error::suggest;
use crate::model::{Case, Connections, Expectation, PointMeasure, Shaft, Target};
use crate::units::{self, Kind};

/// The keys that say where a quantity is.
const SELECTORS: [&str; 10] =
    ["segment", "material", "at", "from", "to", "link", "parameter", "mode", "shaft", "case"];

/// What an expectation may refer to.
pub(super) struct Parts<'a> {
    pub shafts: Checked<&'a [Shaft]>,
    pub connections: &'a Checked<Connections>,
    pub cases: &'a Checked<Vec<Case>>,
    pub materials: &'a Materials<'a>,
}

pub(super) fn read(table: &Fields, parts: &Parts, places: &mut Places) -> Checked<Expectation> {
    let (name, subject, kind) = MEASURABLES[table.choice("quantity")?];
    let used: &[&str] = match subject {
        Subject::At(_) => &["at", "shaft", "case"],
        Subject::Twist if !table.has("segment") => &["from", "to", "shaft", "case"],
        Subject::Twist | Subject::Segments(_) | Subject::OneSegment(_) => &["segment", "case"],
        Subject::Layers(_) => &["segment", "material", "case"],
        Subject::MaxRotation => &["case"],
        Subject::ToothForce => &["link", "case"],
        Subject::Parameter => &["parameter"],
        Subject::Frequency => &["mode"],
    };
    table.forbid(&Vec::from_iter(SELECTORS.into_iter().filter(|key| !used.contains(key))), name)?;
    let target = target(table, subject, parts, places)?;
    let cases = parts.cases.as_ref().map_err(|_| Reported)?;
    let needs_case = table.has("case") || cases.len() > 1 && used.contains(&"case");
    let case = if needs_case { find(table, "case", cases.iter().map(|case| case.name.as_str()))? } else { 0 };

    let in_si = |key: &str| match &target {
        Target::Parameter(name) => {
            let current = table.reader.parameters.index(name).map(|index| table.reader.values[index]);
            let current = current.map_err(|fault| table.refuse("parameter", "is not defined", fault.help))?;
            let node = table.required(key)?;
            let value =
                table.evaluate(node, Kind::Number).and_then(|value| value.constant()?.in_place_of(current));
            value.map(|value| value.si).map_err(|fault| table.refuse_node(key, node, fault))
        }
        _ => table.quantity_in(key, table.required(key)?, (kind, Sign::Any)),
    };
    let value = in_si("value")?;
    let shown =
        |key: &str| table.node.get(key).map(|node| node.as_text().map_or_else(|| node.shown(), String::from));
    let text = shown("value").unwrap_or_default();
    let given = table.node.get("tolerance").and_then(|node| table.evaluate(node, Kind::Number).ok());
    let tolerance = match given {
        Some(given) if given.value.is_ratio() => {
            table.quantity_in("tolerance", table.required("tolerance")?, (Kind::Number, Sign::Positive))?
                * value.abs()
        }
        _ if table.has("tolerance") => in_si("tolerance")?,
        _ => {
            units::Printed::read(&text).filter(|_| value != 0.0).map_or(1e-9, |printed| printed.resolution)
                * value.abs()
        }
    };
    if tolerance < 0.0 || value != 0.0 && tolerance >= value.abs() {
        return Err(table.refuse(
            "tolerance",
            "is negative, or as large as the value",
            "a bare number is a ratio: write \"1 %\" or 0.01",
        ));
    }
    let place = SELECTORS
        .iter()
        .filter(|key| **key != "shaft")
        .filter_map(|key| Some(format!(" {key} {}", shown(key)?)));
    Ok(Expectation {
        label: format!(
            "{name}{}",
            place
                .collect::<String>()
                .replace(" parameter", "")
                .replace(" segment", " in")
                .replace(" material", " in")
        ),
        target,
        case,
        value,
        unit: unit_of(&text, kind),
        text,
        tolerance,
        without_sign: table.flag("magnitude")?,
        printed: shown("printed"),
        note: table.optional("note", Fields::text)?.map(String::from),
    })
}

/// The unit of a value that is one number and its unit, or else that of a report.
fn unit_of(text: &str, kind: Kind) -> (String, f64) {
    let written = units::Printed::read(text).and_then(|printed| {
        let one = units::parse_unit(printed.unit).ok()?.of(1.0);
        Some((printed.unit.to_string(), kind.check(one).unwrap_or(one.si)))
    });
    written.unwrap_or_else(|| (units::UnitSystem::Si.unit(kind).0.into(), units::UnitSystem::Si.unit(kind).1))
}

/// The index of the name that a key gives.
fn find<'a>(table: &Fields, key: &str, names: impl Iterator<Item = &'a str> + Clone) -> Checked<usize> {
    let name = table.name(key)?;
    names
        .clone()
        .position(|known| known == name)
        .ok_or_else(|| table.refuse(key, "is not known", suggest(name, names)))
}

fn target(table: &Fields, subject: Subject, parts: &Parts, places: &mut Places) -> Checked<Target> {
    let (shafts, connections) = (parts.shafts?, parts.connections.as_ref().map_err(|_| Reported)?);
    let segment = || {
        let named = |(shaft, s): (usize, &'_ Shaft)| {
            Vec::from_iter(s.details.iter().filter_map(|(i, d)| Some((d.name.clone()?, (shaft, *i)))))
        };
        let all: Vec<_> = shafts.iter().enumerate().flat_map(named).collect();
        find(table, "segment", all.iter().map(|(name, _)| name.as_str())).map(|index| all[index].1)
    };
    Ok(match subject {
        Subject::At(measure) => {
            let place = places.place(table, "at")?;
            if measure == PointMeasure::Reaction
                && connections.supports.iter().all(|support| support.place != place)
            {
                return Err(table.refuse("at", "has no support", "give the place of a [[support]]"));
            }
            Target::At(place, measure)
        }
        Subject::Twist if table.has("segment") => {
            segment().map(|(shaft, i)| Target::Twist(shaft, [i, i + 1].map(|i| shafts[shaft].stations[i])))?
        }
        Subject::Twist => places.span(table).map(|(shaft, range)| Target::Twist(shaft, range))?,
        Subject::MaxRotation => Target::MaxRotation,
        Subject::OneSegment(measure) => {
            Target::Segments { measure, segment: Some(segment()?), material: None }
        }
        Subject::Segments(measure) | Subject::Layers(measure) => {
            let material =
                table.optional("material", |table, key| parts.materials.of(table).and(table.name(key)))?;
            Target::Segments {
                measure,
                segment: table.has("segment").then(segment).transpose()?,
                material: material.map(String::from),
            }
        }
        Subject::ToothForce => {
            Target::ToothForce(find(table, "link", connections.links.iter().map(|link| link.name.as_str()))?)
        }
        Subject::Parameter => Target::Parameter(table.name("parameter")?.into()),
        Subject::Frequency => Target::Frequency(table.count("mode")?),
    })
}
