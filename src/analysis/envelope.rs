//! The worst of each result over all the load cases.

use serde::Serialize;

use super::{CaseResult, LimitResult, Peak, Solution};

#[derive(Serialize)]
pub(crate) struct Envelope<'a> {
    pub max_rotation: Option<Worst<'a, Peak<'a>>>,
    pub max_shear_stress: Option<Worst<'a, Peak<'a>>>,
    pub reactions: Vec<Range<'a>>,
    pub limits: Vec<Worst<'a, LimitResult<'a>>>,
}

/// A result, and the case that it is from.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Worst<'a, T> {
    #[serde(flatten)]
    pub item: T,
    pub case: &'a str,
}

/// The least and the greatest reaction of a support.
#[derive(Serialize)]
pub(crate) struct Range<'a> {
    pub shaft: &'a str,
    pub x: f64,
    pub min: Bound<'a>,
    pub max: Bound<'a>,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Bound<'a> {
    pub value: f64,
    pub case: &'a str,
}

impl Solution {
    /// Item by item, the first with the greatest `size` in any case.
    fn worst<'a, T, I: IntoIterator<Item = T>>(
        &'a self,
        items: impl Fn(CaseResult<'a>) -> I,
        size: impl Fn(&T) -> f64,
    ) -> Vec<Worst<'a, T>> {
        let mut all: Vec<Worst<T>> = Vec::new();
        for case in self.cases() {
            for (index, item) in items(case).into_iter().enumerate() {
                match all.get_mut(index) {
                    Some(worst) if size(&item) > size(&worst.item) => {
                        *worst = Worst { item, case: case.name() }
                    }
                    Some(_) => {}
                    None => all.push(Worst { item, case: case.name() }),
                }
            }
        }
        all
    }

    /// Each limit in the case that uses most of it.
    pub(crate) fn worst_limits(&self) -> Vec<Worst<'_, LimitResult<'_>>> {
        self.worst(CaseResult::limits, |limit| limit.severity)
    }

    pub(crate) fn envelope(&self) -> Envelope<'_> {
        let [least, greatest] =
            [-1.0, 1.0].map(|sign| self.worst(CaseResult::reactions, |reaction| sign * reaction.torque));
        let reactions = least.into_iter().zip(greatest).map(|(min, max)| Range {
            shaft: min.item.shaft,
            x: min.item.x,
            min: Bound { value: min.item.torque, case: min.case },
            max: Bound { value: max.item.torque, case: max.case },
        });
        Envelope {
            max_rotation: self.worst(|case| [case.max_rotation()], |peak| peak.value).pop(),
            max_shear_stress: self
                .worst(CaseResult::max_shear_stress, |peak| peak.value)
                .pop()
                .filter(|_| !self.cases().any(CaseResult::is_unbounded)),
            reactions: reactions.collect(),
            limits: self.worst_limits(),
        }
    }
}
