//! A static analysis: the finite-element solution, the check against the closed form, and what an
//! engineer reads from them.

mod check;
mod envelope;
mod extremes;
mod limits;
mod modes;
mod notches;
mod piece_terms;
mod results;
mod samples;
mod segment;
mod solved_piece;
mod stress;

pub use check::{Check, Comparison};
pub(crate) use envelope::Worst;
pub use modes::{Mode, Modes};
pub use notches::NotchResult;
pub(crate) use piece_terms::PieceTerms;
pub use results::{CaseResult, LimitResult, LinkResult, NodeResult, Peak, PointResult, Reaction};
pub(crate) use samples::{Column, Run, Samples};
pub use segment::{Bending, LayerResult, SegmentResult};

use std::sync::Arc;

use crate::closed_form;
use crate::error::{Diagnostic, Error, Result};
use crate::fem::{self, Element, Field, GRAIN, Mesh, Statics};
use crate::model::{Case, Origin, Place, System};
use crate::units::{Kind, figures};
use extremes::Extremes;
use limits::Utilisation;

/// How to mesh a model. The default, one exact element for each segment, needs no refinement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    element: Element,
    elements: Option<usize>,
    /// Reports the force method's values in place of the finite elements'.
    by_force_method: bool,
}

impl Options {
    pub(crate) const FORCE_METHOD: Self =
        Self { element: Element::Exact, elements: None, by_force_method: true };

    /// Chooses the kind of element.
    #[must_use]
    pub fn element(self, element: Element) -> Self {
        Self { element, ..self }
    }

    /// Divides every segment into this many elements, whatever the model says.
    #[must_use]
    pub fn elements(self, count: usize) -> Self {
        Self { elements: Some(count), ..self }
    }
}

/// Every load case of a model, solved and checked.
pub struct Solution {
    pub(crate) system: Arc<System>,
    pub(crate) mesh: Mesh,
    pub(crate) element: Element,
    pub(crate) statics: Statics,
    summaries: Vec<Summary>,
    warnings: Vec<Diagnostic>,
}

/// What is worked out at once for each case. The rest is found when it is asked for.
struct Summary {
    extremes: Extremes,
    limits: Vec<Utilisation>,
    check: Check,
}

/// One load case with its finite-element solution.
#[derive(Clone, Copy)]
pub(crate) struct Solved<'a> {
    pub system: &'a System,
    pub mesh: &'a Mesh,
    pub case: &'a Case,
    pub field: &'a Field,
}

impl Solution {
    pub(crate) fn new(system: Arc<System>, options: Options) -> Result<Self> {
        let file = system.file.clone();
        Self::solve(system, options).map_err(|error| error.in_file(&file))
    }

    fn solve(system: Arc<System>, Options { element, elements, by_force_method }: Options) -> Result<Self> {
        if elements == Some(0) {
            return Err(Error::input("a segment cannot have 0 elements", "ask for 1 or more"));
        }
        let mesh = Mesh::uniform(&system, elements)?;
        let by_elements = || fem::solve(&system, &mesh, element);
        let by_forces = || {
            let places: Vec<_> = (0..system.shafts.len()).map(|shaft| &mesh.x[mesh.nodes(shaft)]).collect();
            closed_form::solve(&system, &system.cases, &places)
        };
        let (statics, answers) = if mesh.x.len() < GRAIN {
            (by_elements(), by_forces())
        } else {
            rayon::join(by_elements, by_forces)
        };
        let (mut statics, answers) = (statics?, answers?);
        for (field, answer) in statics.fields.iter_mut().zip(&answers).filter(|_| by_force_method) {
            *field = Field::from_values(answer.rotation.clone(), &answer.torque, answer.forces.clone());
        }

        let (mut summaries, mut warnings) = (Vec::new(), system.warnings.clone());
        // A classical element's own error must not decide a limit.
        let needs_exact = element != Element::Exact && system.has_limits();
        let exact = needs_exact.then(|| fem::solve(&system, &mesh, Element::Exact)).transpose()?;
        for (index, (case, answer)) in system.cases.iter().zip(&answers).enumerate() {
            let solved = Solved { system: &system, mesh: &mesh, case, field: &statics.fields[index] };
            let extremes = Extremes::of(solved)?;
            solved.require_balance(&extremes)?;
            warnings.extend(solved.strain_warning(&extremes).filter(|_| warnings.len() < 20));
            let mut check = Check::new(solved, answer, &extremes, element);
            let judged =
                exact.as_ref().map_or(solved, |exact| Solved { field: &exact.fields[index], ..solved });
            if exact.is_some() {
                check.passed &= Check::new(judged, answer, &Extremes::of(judged)?, Element::Exact).passed;
            }
            let mut limits = limits::judge(judged);
            if !check.passed {
                limits
                    .iter_mut()
                    .for_each(|limit| limit.allow_for(f64::INFINITY, || "the check failed".into()));
            }
            summaries.push(Summary { limits, check, extremes });
        }
        Ok(Self { system, mesh, element, statics, summaries, warnings })
    }

    /// The load cases, in the order in which the model names them.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = CaseResult<'_>> + Clone {
        (0..self.summaries.len()).map(|index| self.case_at(index))
    }

    /// The load case of this name.
    pub fn case(&self, name: &str) -> Option<CaseResult<'_>> {
        self.cases().find(|case| case.name() == name)
    }

    /// The first load case: the only one, unless the model names several.
    pub fn first_case(&self) -> CaseResult<'_> {
        self.case_at(0)
    }

    pub(crate) fn only_case(&self) -> Option<CaseResult<'_>> {
        (self.summaries.len() == 1).then(|| self.first_case())
    }

    fn case_at(&self, index: usize) -> CaseResult<'_> {
        let (case, field) = (&self.system.cases[index], &self.statics.fields[index]);
        CaseResult {
            solved: Solved { system: &self.system, mesh: &self.mesh, case, field },
            summary: &self.summaries[index],
        }
    }

    /// What is legal but doubtful, in the model or in its results.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether every case passed its check and met every limit.
    pub fn passed(&self) -> bool {
        self.cases().all(|case| case.check().passed && case.limits().all(|limit| limit.met))
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solution")
            .field("nodes", &self.mesh.x.len())
            .field("cases", &self.summaries.len())
            .finish_non_exhaustive()
    }
}

impl Solved<'_> {
    fn in_case(self) -> String {
        if self.system.cases.len() > 1 { format!(" in case `{}`", self.case.name) } else { String::new() }
    }

    /// A free train is solved with its start held. Whatever torque that takes is left over.
    fn require_balance(self, extremes: &Extremes) -> Result<()> {
        let connections = &self.system.connections;
        let mut datums = connections
            .constraints
            .iter()
            .zip(&self.field.forces)
            .filter(|(constraint, _)| matches!(constraint.origin, Origin::Datum(_)))
            .peekable();
        if datums.peek().is_none() {
            return Ok(());
        }
        let mut loads = vec![1e-9 * extremes.torque.abs(); connections.trains.len()];
        for (shaft, size) in self.case.magnitudes() {
            loads[connections.train_of[shaft]] += size / connections.reduction[shaft].abs();
        }
        let Some((constraint, &left_over)) = datums.find(|(constraint, force)| {
            force.abs() > 1e-13 * loads[connections.train_of[constraint.ends[0].shaft]]
        }) else {
            return Ok(());
        };
        let (shaft, torque) = (
            &self.system.shafts[constraint.ends[0].shaft].name,
            self.system.unit_system.show(Kind::Torque, left_over),
        );
        Err(Error::input(
            format!(
                "shaft `{shaft}` can turn freely and its loads do not balance{}: {torque} is left over",
                self.in_case()
            ),
            "add a [[support]], or a torque or power that takes out what is left",
        ))
    }

    /// Metals yield at a strain under 1 %, and few other solids stay linear at 5 %.
    fn strain_warning(self, extremes: &Extremes) -> Option<Diagnostic> {
        let (strain, place): (f64, Place) = extremes.strain.filter(|(strain, _)| *strain > 0.05)?;
        let place = self.system.describe(place, self.system.unit_system);
        let message = format!(
            "the shear strain is {} % at {place}{}, far past any elastic range",
            figures(100.0 * strain, 3),
            self.in_case()
        );
        Some(
            Diagnostic::new(message, "check the units of the loads, sizes and moduli")
                .in_file(&self.system.file),
        )
    }
}
