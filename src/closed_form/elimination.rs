//! Gaussian elimination with row pivoting on sparse equations, in double-double.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::capacity::FILL;
use crate::error::{Error, Result};
use crate::numeric::{DoubleDouble, largest};

/// The unknowns of one equation with their coefficients.
pub(super) type Equation = Vec<(usize, DoubleDouble)>;

/// As many equations as unknowns, brought to triangular form.
pub(super) struct Triangular {
    original: Vec<Equation>,
    equations: Vec<Equation>,
    /// (equation, unknown), in the order of elimination.
    pivots: Vec<(usize, usize)>,
    /// (target, source, multiple): what was subtracted from what, to be repeated on each right-hand side.
    steps: Vec<(usize, usize, DoubleDouble)>,
}

fn coefficient(equation: &Equation, unknown: usize) -> DoubleDouble {
    equation.iter().filter(|term| term.0 == unknown).fold(DoubleDouble::ZERO, |sum, term| sum + term.1)
}

impl Triangular {
    /// Takes first the unknown that is in the fewest equations, so that a chain stays a chain.
    pub fn new(mut equations: Vec<Equation>) -> Result<Self> {
        let (size, original) = (equations.len(), equations.clone());
        let mut appears_in = vec![Vec::new(); size];
        for (index, equation) in equations.iter().enumerate() {
            equation.iter().for_each(|&(unknown, _)| appears_in[unknown].push(index));
        }
        let mut queue: BinaryHeap<_> =
            (0..size).map(|unknown| Reverse((appears_in[unknown].len(), unknown))).collect();
        let (mut pivots, mut steps, mut solved, mut work) = (Vec::new(), Vec::new(), vec![false; size], 0);
        while let Some(Reverse((count, unknown))) = queue.pop() {
            if solved[unknown] || count != appears_in[unknown].len() {
                continue;
            }
            let holders = std::mem::take(&mut appears_in[unknown]);
            let size_in = |index: usize| coefficient(&equations[index], unknown).value().abs();
            let threshold = 1e-3 * largest(holders.iter().map(|&index| size_in(index)));
            let usable = holders.iter().filter(|&&index| size_in(index) > threshold);
            let Some(&source) = usable.min_by_key(|&&index| equations[index].len()) else {
                return Err(Error::numerical("the equations of the force method are singular"));
            };
            let pivot = coefficient(&equations[source], unknown);
            let others: Equation =
                equations[source].iter().filter(|term| term.0 != unknown).copied().collect();
            for &target in holders.iter().filter(|&&index| index != source) {
                work += others.len() * equations[target].len();
                FILL.check(work / 16)?;
                let multiple = coefficient(&equations[target], unknown) / pivot;
                equations[target].retain(|term| term.0 != unknown);
                for &(other, value) in &others {
                    match equations[target].iter_mut().find(|term| term.0 == other) {
                        Some(term) => term.1 -= multiple * value,
                        None => {
                            equations[target].push((other, -(multiple * value)));
                            appears_in[other].push(target);
                        }
                    }
                }
                steps.push((target, source, multiple));
            }
            for &(other, _) in &others {
                appears_in[other].retain(|&index| index != source);
                queue.push(Reverse((appears_in[other].len(), other)));
            }
            solved[unknown] = true;
            pivots.push((source, unknown));
        }
        Ok(Self { original, equations, pivots, steps })
    }

    /// Refinement makes each equation hold to its own precision, and not only to that of the largest:
    /// the torque in an unloaded overhang must be 0, however slender it is.
    pub fn solve(&self, right: &[DoubleDouble]) -> Vec<DoubleDouble> {
        let mut values = self.substitute(right.to_vec());
        for _ in 0..3 {
            let residual = |(equation, &right): (&Equation, &DoubleDouble)| {
                equation.iter().fold(right, |rest, term| rest - term.1 * values[term.0])
            };
            let residuals: Vec<_> = self.original.iter().zip(right).map(residual).collect();
            if residuals.iter().all(|residual| *residual == DoubleDouble::ZERO) {
                break;
            }
            values
                .iter_mut()
                .zip(self.substitute(residuals))
                .for_each(|(value, correction)| *value += correction);
        }
        values
    }

    fn substitute(&self, mut right: Vec<DoubleDouble>) -> Vec<DoubleDouble> {
        for &(target, source, multiple) in &self.steps {
            right[target] = right[target] - multiple * right[source];
        }
        let mut values = vec![DoubleDouble::ZERO; right.len()];
        for &(index, unknown) in self.pivots.iter().rev() {
            let rest =
                self.equations[index].iter().fold(right[index], |rest, term| rest - term.1 * values[term.0]);
            values[unknown] = rest / coefficient(&self.equations[index], unknown);
        }
        values
    }
}
