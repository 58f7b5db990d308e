//! `fillet` and `[[groove]]`

use std::collections::HashMap;

use super::fields::Fields;
use super::memo::Memos;
use super::places::Places;
use super::reader::{Checked, every};
use crate::capacity::NOTCHES;
use crate::error::Diagnostic;
use crate::model::{Notch, NotchGeometry, NotchKind, Place, Round, System, acts_within};
use crate::plane::{Flaw, peak_stress_per_torque};

/// A notch as the model gives it.
pub(super) struct Request<'a> {
    pub table: Fields<'a>,
    pub place: Place,
    pub radius: f64,
    /// A fillet has none.
    pub depth: Option<f64>,
}

pub(super) fn groove<'a>(table: Fields<'a>, places: &mut Places) -> Checked<Request<'a>> {
    let (place, depth, radius) =
        (places.place(&table, "at"), table.quantity("depth"), table.quantity("radius"));
    Ok(Request { table, place: place?, radius: radius?, depth: Some(depth?) })
}

/// Adds the notches in order of place, and their Kt in each load case.
pub(super) fn solve(mut requests: Vec<Request>, system: &mut System, memos: &Memos) -> Checked<()> {
    if let Some(last) = requests.last() {
        NOTCHES.check(requests.len()).map_err(|error| last.table.adopt("at", error))?;
    }
    requests.sort_by(|a, b| a.place.order(&b.place));
    let of_shafts = requests
        .chunk_by(|a, b| a.place.shaft == b.place.shaft)
        .map(|requests| on_one_shaft(requests, system, memos));
    for (notch, kts) in every(of_shafts)?.into_iter().flatten() {
        system.notches.push(notch);
        system.cases.iter_mut().zip(kts).for_each(|(case, kt)| case.kts.push(kt));
    }
    Ok(())
}

fn on_one_shaft(requests: &[Request], system: &System, memos: &Memos) -> Checked<Vec<(Notch, Vec<f64>)>> {
    let index = requests[0].place.shaft;
    let round = Round { index, shaft: &system.shafts[index], materials: &system.materials };
    let geometries = every(requests.iter().map(|Request { table, place, radius, depth }| {
        let geometry = match depth {
            Some(depth) => round.groove(place.x, *depth, *radius),
            None => round.fillet(round.shaft.segment_at(place.x), *radius),
        };
        geometry.map_err(|(complaint, help)| {
            table.refuse(if depth.is_some() { "depth" } else { "fillet" }, complaint, help)
        })
    }))?;
    for (pair, request) in geometries.windows(2).zip(&requests[1..]) {
        if pair[0].arc.at(1.0).x - pair[1].arc.at(0.0).x > 1e-9 * pair[0].root.diameter {
            return Err(request.table.fail(
                format!("its notch overlaps the one at x = {}", request.table.length(pair[0].place.x)),
                "move one, or make it smaller",
            ));
        }
    }
    let constraints = system
        .connections
        .constraints
        .iter()
        .flat_map(|constraint| constraint.ends)
        .filter(|place| place.shaft == index);
    let held: Vec<_> = constraints.map(|place| [place.x; 2]).collect();
    let loaded_in_cases: Vec<Vec<_>> = system
        .cases
        .iter()
        .map(|case| case.loaded_ranges(index).chain(held.iter().copied()).collect())
        .collect();

    let notch = |(chosen, (&geometry, Request { table, .. })): (usize, (&NotchGeometry, &Request))| {
        let help = "look for a bore that comes too near the surface";
        let flawed = |Flaw { near, .. }| {
            table.fail(format!("the shaft has no wall left near x = {}", table.length(near.x)), help)
        };
        let kt_among = |segments| {
            let meridian = round.meridian(&geometries, chosen, segments).map_err(flawed)?;
            let peak = memos.notches.get(table.reader.note_plane_problem(meridian.fingerprint()), || {
                peak_stress_per_torque(&meridian)
            });
            Ok(peak.map_err(|error| table.adopt("at", error))? * geometry.root.polar_moment()
                / (0.5 * geometry.root.diameter))
        };
        let (mut known, mut kts) = (HashMap::new(), Vec::new());
        for loaded in &loaded_in_cases {
            let segments = round.neighbourhood(&geometry, loaded);
            kts.push((*known.entry(segments).or_insert_with(|| kt_among(segments)))?);
        }
        let narrow_collar = round.narrow_collar(&geometry);
        if let Some(collar) = narrow_collar
            .filter(|&collar| loaded_in_cases.iter().flatten().any(|&load| acts_within(load, collar)))
        {
            let message = format!(
                "torque enters on the narrow collar from x = {} to {}, where the stress can be well above what this fillet's Kt gives",
                table.length(collar[0]),
                table.length(collar[1])
            );
            table.warn(
                "fillet",
                Diagnostic::new(
                    message,
                    "widen it to a sixth of the shaft's diameter, or check it as a disk in shear",
                ),
            );
        }
        let after = round.shaft.segment_at(geometry.place.x);
        let modulus = |segment: usize| system.segment(index, segment).material(0).shear_modulus;
        if geometry.kind == NotchKind::Fillet && modulus(after - 1) != modulus(after) {
            table.warn(
                "fillet",
                Diagnostic::new(
                    "the fillet joins two materials, and its Kt is that of one",
                    "treat it as an estimate",
                ),
            );
        }
        Ok((Notch { geometry, narrow_collar }, kts))
    };
    every(geometries.iter().zip(requests).enumerate().map(notch))
}
