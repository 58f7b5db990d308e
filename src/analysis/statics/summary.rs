//! What is worked out at once for each load case. The rest is found when it is asked for.

use super::check::Check;
use super::extremes::Extremes;
use super::solved::Solved;
use crate::closed_form::Answer;
use crate::error::{Diagnostic, Error, Result};
use crate::fem::{Element, Field};
use crate::model::Origin;
use crate::strength::limits::{self, Utilisation};
use crate::units::{Kind, figures};

/// Metals yield at a strain under 1 %, and few other solids stay linear at 5 %.
const MOST_ELASTIC_STRAIN: f64 = 0.05;
/// Loads balance if what they leave over is under this part of their sizes.
const BALANCE: f64 = 1e-13;

pub(super) struct Summary {
    pub extremes: Extremes,
    pub check: Check,
    pub limits: Vec<Utilisation>,
}

impl Summary {
    /// The limits are judged on `exact`, if there is one beside a classical `element`'s solution.
    pub fn new(solved: Solved, element: Element, exact: Option<&Field>, by_forces: &Answer) -> Result<Self> {
        let extremes = Extremes::of(solved)?;
        require_balance(solved, &extremes)?;
        let mut check = Check::new(solved, by_forces, &extremes, element);
        let mut judged = solved;
        if let Some(field) = exact {
            judged.field = field;
            check.passed &= Check::new(judged, by_forces, &Extremes::of(judged)?, Element::Exact).passed;
        }
        let mut limits = limits::judge(judged);
        if !check.passed {
            for limit in &mut limits {
                limit.allow_for(f64::INFINITY, || "the check failed".into());
            }
        }
        Ok(Self { extremes, check, limits })
    }

    pub fn strain_warning(&self, solved: Solved) -> Option<Diagnostic> {
        let (strain, place) = self.extremes.strain.filter(|(strain, _)| *strain > MOST_ELASTIC_STRAIN)?;
        let place = solved.system.describe(place, solved.system.unit_system);
        let message = format!(
            "the shear strain is {} % at {place}{}, far past any elastic range",
            figures(100.0 * strain, 3),
            in_case(solved)
        );
        Some(
            Diagnostic::new(message, "check the units of the loads, sizes and moduli")
                .in_file(&solved.system.file),
        )
    }
}

fn in_case(solved: Solved) -> String {
    if solved.system.cases.len() > 1 { format!(" in case `{}`", solved.case.name) } else { String::new() }
}

/// What part of the largest torque counts as a load, so that a train with no load has a scale.
const MISFIT_SHARE: f64 = 1e-9;

/// A free train is solved with its start held by a datum. Whatever torque that takes is left over.
fn require_balance(solved: Solved, extremes: &Extremes) -> Result<()> {
    let (system, connections) = (solved.system, &solved.system.connections);
    let is_datum = |origin| matches!(origin, Origin::Datum(_));
    if !connections.constraints.iter().any(|constraint| is_datum(constraint.origin)) {
        return Ok(());
    }
    // The size of each train's loads, on its first shaft. A misfit alone leaves round-off too.
    let mut loads = vec![MISFIT_SHARE * extremes.torque.abs(); connections.trains.len()];
    for (shaft, size) in solved.case.magnitudes() {
        loads[connections.train_of[shaft]] += size / connections.reduction[shaft].abs();
    }
    for (constraint, &left_over) in connections.constraints.iter().zip(&solved.field.forces) {
        let shaft = constraint.ends[0].shaft;
        if is_datum(constraint.origin) && left_over.abs() > BALANCE * loads[connections.train_of[shaft]] {
            let (shaft, torque) =
                (&system.shafts[shaft].name, system.unit_system.show(Kind::Torque, left_over));
            return Err(Error::input(
                format!(
                    "shaft `{shaft}` can turn freely and its loads do not balance{}: {torque} is left over",
                    in_case(solved)
                ),
                "add a [[support]], or a torque or power that takes out what is left",
            ));
        }
    }
    Ok(())
}
