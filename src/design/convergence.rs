//! The error of each element as the mesh is halved.

use std::sync::Arc;

use serde::Serialize;

use crate::analysis::{Options, Solution};
use crate::error::{Diagnostic, Result};
use crate::fem::Element;
use crate::model::System;
use crate::numeric::largest;

/// An error this small is round-off, and has no order.
const ROUND_OFF: f64 = 1e-13;

#[derive(Serialize)]
pub(crate) struct Convergence {
    pub levels: Vec<Level>,
    /// Whether the exact element passed its check on every mesh.
    pub passed: bool,
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
pub(crate) struct Level {
    /// In each segment.
    pub elements: usize,
    pub linear: Trial,
    pub quadratic: Trial,
    pub exact: Trial,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Trial {
    /// The largest error in a nodal rotation against the force method, over the largest rotation.
    pub error: f64,
    /// log₂ of the fall in error since the mesh before.
    pub order: Option<f64>,
}

pub(crate) fn converge(system: &Arc<System>, count: u32) -> Result<Convergence> {
    crate::capacity::ELEMENTS.check(system.segment_count().saturating_mul(1 << (count - 1)))?;
    let mut study = Convergence { levels: Vec::new(), passed: true, warnings: Vec::new() };
    for elements in (0..count).map(|level| 1 << level) {
        let before = study.levels.last().map(|level| [level.linear.error, level.quadratic.error]);
        let mut trial = |element, before: Option<f64>| -> Result<Trial> {
            let solution =
                Solution::new(system.clone(), Options::default().element(element).elements(elements))?;
            study.passed &= solution.cases().all(|case| case.check().passed);
            study.warnings = solution.warnings().to_vec();
            let error = largest(solution.cases().map(|case| case.check().rotation_difference));
            Ok(Trial {
                error,
                order: before
                    .filter(|before| before.min(error) > ROUND_OFF)
                    .map(|before| (before / error).log2()),
            })
        };
        let linear = trial(Element::Linear, before.map(|errors| errors[0]))?;
        let quadratic = trial(Element::Quadratic, before.map(|errors| errors[1]))?;
        let exact = trial(Element::Exact, None)?;
        study.levels.push(Level { elements, linear, quadratic, exact });
    }
    Ok(study)
}

impl Convergence {
    /// On uniform segments, the classical elements are exact at the nodes too.
    pub fn is_trivial(&self) -> bool {
        self.levels.iter().all(|level| level.linear.error <= ROUND_OFF)
    }
}
