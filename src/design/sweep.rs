//! A grid of parameter values, solved on all cores a batch at a time.

use std::ops::Range;
use std::sync::Arc;

use ndarray::{Array2, ArrayViewMut1};

use crate::analysis::{LimitResult, Options, Solution};
use crate::capacity::GRID_POINTS;
use crate::error::{Diagnostic, Result};
use crate::input::Document;
use crate::numeric::{Interval, largest};
use crate::units::Value;

const RESULTS: [&str; 5] = ["max_rotation", "max_shear_stress", "strain_energy", "mass", "utilisation"];
/// The columns that follow the numbers.
pub(crate) const OUTCOME_COLUMNS: [&str; 2] = ["status", "reason"];

/// Evenly spaced values of one parameter.
pub(crate) struct Axis {
    pub name: String,
    pub index: usize,
    pub ends: [Value; 2],
    pub count: usize,
}

pub(crate) struct Sweep<'a> {
    document: &'a Document,
    axes: Vec<Axis>,
    case: Option<&'a str>,
    pub points: usize,
    /// The names of a batch's columns: the parameters, and then the results.
    pub columns: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) enum Outcome {
    Met,
    /// By the name of the limit that is most used.
    Exceeded(String),
    /// With the reason.
    NotJudged(String),
    CheckFailed,
    Invalid(String),
}

/// A row for each point. A value that does not exist is NaN.
pub(crate) struct Batch {
    /// The number of its first point.
    pub first: usize,
    pub values: Array2<f64>,
    pub outcomes: Vec<Outcome>,
    /// The first of each kind.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Sweep<'a> {
    pub fn new(document: &'a Document, axes: Vec<Axis>, case: Option<&'a str>) -> Result<Self> {
        let points = axes.iter().fold(1, |points: usize, axis| points.saturating_mul(axis.count));
        GRID_POINTS.check(points)?;
        let mut sweep = Self { document, axes, case, points, columns: Vec::new(), warnings: Vec::new() };
        // Any valid point tells the columns. If there seems to be none, the model itself is at fault.
        let spread = (0..points).step_by(points.div_ceil(1000));
        let mut system =
            crate::setup::Parametric::new((*document).clone()).system(&[], None).or_else(|fault| {
                spread
                    .filter_map(|point| {
                        crate::setup::Parametric::new((*document).clone()).system(&sweep.at(point), None).ok()
                    })
                    .next()
                    .ok_or(fault)
            })?;
        system.keep_case(case)?;
        // A parameter may have the name of a result.
        let is_taken = |name: &str| RESULTS.contains(&name) || OUTCOME_COLUMNS.contains(&name);
        let heading = |Axis { name, .. }: &Axis| {
            if is_taken(name) { format!("parameter.{name}") } else { name.clone() }
        };
        sweep.columns.extend(sweep.axes.iter().map(heading));
        sweep.columns.extend(RESULTS.map(String::from));
        for case in &system.cases {
            let suffix = if system.cases.len() > 1 { format!(".{}", case.name) } else { String::new() };
            sweep
                .columns
                .extend(system.points.iter().map(|point| format!("rotation.{}{suffix}", point.name)));
            sweep.columns.extend(
                (1..=system.connections.supports.len()).map(|number| format!("reaction.{number}{suffix}")),
            );
        }
        sweep.warnings = system.warnings;
        Ok(sweep)
    }

    /// The last axis varies fastest.
    fn at(&self, mut point: usize) -> Vec<(usize, Value)> {
        let value = |axis: &Axis| {
            let step = point % axis.count;
            point /= axis.count;
            let si = Interval::WHOLE.step(step, (axis.count - 1).max(1)).between(axis.ends.map(|end| end.si));
            (axis.index, axis.ends[0].with(si))
        };
        let mut values: Vec<_> = self.axes.iter().rev().map(value).collect();
        values.reverse();
        values
    }

    /// Solves every point, and hands `consume` what `render` makes of each batch, in order.
    ///
    /// Each thread takes every nth batch and runs a few ahead. With no barrier between batches no core
    /// waits to be woken, and with a bounded queue memory does not grow with the grid.
    pub fn run<T: Send, R>(
        &self,
        render: impl Fn(Batch) -> T + Sync,
        consume: impl FnOnce(&mut dyn Iterator<Item = T>) -> R,
    ) -> R {
        let (threads, render) = (rayon::current_num_threads(), &render);
        let size = (self.points / (50 * threads)).min(50_000 / self.columns.len()).clamp(1, 512);
        std::thread::scope(|scope| {
            let start = |thread: usize| {
                let (sender, queue) = std::sync::mpsc::sync_channel(8);
                let firsts = (thread * size..self.points).step_by(threads * size);
                // A send fails once the consumer has stopped, as at a closed pipe.
                scope.spawn(move || {
                    firsts.into_iter().try_for_each(|first| {
                        sender.send(render(self.batch(first..self.points.min(first + size)))).ok()
                    })
                });
                queue
            };
            let queues: Vec<_> = (0..threads.min(self.points)).map(start).collect();
            consume(&mut queues.iter().cycle().map_while(|queue| queue.recv().ok()))
        })
    }

    fn batch(&self, points: Range<usize>) -> Batch {
        let mut values = Array2::from_elem((points.len(), self.columns.len()), f64::NAN);
        let (first, mut outcomes, mut warnings) = (points.start, Vec::new(), Vec::new());
        for (row, point) in values.rows_mut().into_iter().zip(points) {
            outcomes.push(
                self.fill(row, point, &mut warnings)
                    .unwrap_or_else(|error| Outcome::Invalid(error.summary())),
            );
        }
        Batch { first, values, outcomes, warnings }
    }

    fn fill(
        &self,
        mut row: ArrayViewMut1<f64>,
        point: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Outcome> {
        let (fixed, mut cells) = (self.at(point), row.iter_mut());
        fixed.iter().zip(&mut cells).for_each(|((_, value), cell)| *cell = value.si);
        let mut system = crate::setup::Parametric::new((*self.document).clone()).system(&fixed, None)?;
        system.keep_case(self.case)?;
        let solution = Solution::new(Arc::new(system), Options::default())?;

        for warning in solution.warnings() {
            if !self.warnings.iter().chain(&*warnings).any(|known| known.is_like(warning)) {
                let show = |(axis, (_, value)): (&Axis, &(usize, Value))| {
                    format!("{} = {}", axis.name, solution.system.unit_system.show_value(*value, f64::round))
                };
                let values: Vec<_> = self.axes.iter().zip(&fixed).map(show).collect();
                warnings.push(warning.clone().about(format_args!("first at {}", values.join(", "))));
            }
        }

        let cases = solution.cases();
        let worst = solution
            .worst_limits()
            .into_iter()
            .map(|worst| worst.item)
            .max_by(|a, b| a.severity.total_cmp(&b.severity));
        let overall = [
            largest(cases.clone().map(|case| case.max_rotation().value)),
            largest(cases.clone().map(|case| case.max_shear_stress().map_or(f64::NAN, |peak| peak.value))),
            largest(cases.clone().map(|case| case.strain_energy())),
            solution.first_case().mass().unwrap_or(f64::NAN),
            worst.and_then(|limit| limit.utilisation).unwrap_or(f64::NAN),
        ];
        let each = cases.clone().flat_map(|case| {
            case.points().map(|point| point.rotation).chain(case.reactions().map(|r| r.torque))
        });
        overall.into_iter().chain(each).zip(cells).for_each(|(value, cell)| *cell = value);
        Ok(match worst {
            _ if cases.clone().any(|case| !case.check().passed) => Outcome::CheckFailed,
            Some(LimitResult { name, reason: Some(why), .. }) => Outcome::NotJudged(format!("{name}: {why}")),
            Some(limit) if !limit.met => Outcome::Exceeded(limit.name.into()),
            _ => Outcome::Met,
        })
    }
}
