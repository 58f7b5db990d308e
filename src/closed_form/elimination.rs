//! Gaussian elimination with row pivoting on sparse equations, in double-double.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::capacity::FILL;
use crate::error::{Error, Result};
use crate::numeric::{DoubleDouble, largest};

/// A pivot must exceed this part of the largest coefficient of its unknown.
const PIVOT_THRESHOLD: f64 = 1e-3;
/// So many comparisons of terms count as one entry against the limit on fill.
const COMPARISONS_PER_ENTRY: usize = 16;
const MOST_REFINEMENTS: usize = 3;

/// The left-hand side of one equation: Σ coefficient·unknown.
#[derive(Clone, Default)]
pub(super) struct Equation {
    terms: Vec<Term>,
}

#[derive(Clone, Copy)]
struct Term {
    unknown: usize,
    coefficient: DoubleDouble,
}

impl Equation {
    pub fn add_term(&mut self, unknown: usize, coefficient: impl Into<DoubleDouble>) {
        self.terms.push(Term { unknown, coefficient: coefficient.into() });
    }

    fn coefficient(&self, unknown: usize) -> DoubleDouble {
        let mut sum = DoubleDouble::ZERO;
        for term in &self.terms {
            if term.unknown == unknown {
                sum += term.coefficient;
            }
        }
        sum
    }

    /// right − Σ coefficient·value
    fn residual(&self, right: DoubleDouble, values: &[DoubleDouble]) -> DoubleDouble {
        let mut residual = right;
        for term in &self.terms {
            residual -= term.coefficient * values[term.unknown];
        }
        residual
    }
}

/// The equation that is kept to find one unknown.
struct Pivot {
    equation: usize,
    unknown: usize,
}

/// target −= multiple·source, between two equations.
struct RowOperation {
    target: usize,
    source: usize,
    multiple: DoubleDouble,
}

/// As many equations as unknowns, brought to triangular form.
pub(super) struct Triangular {
    original: Vec<Equation>,
    reduced: Vec<Equation>,
    /// In the order of elimination.
    pivots: Vec<Pivot>,
    /// To be repeated on each right-hand side.
    operations: Vec<RowOperation>,
}

/// For each unknown, the equations that hold it and are not yet pivots.
type Holders = Vec<Vec<usize>>;

impl Triangular {
    /// Takes first the unknown that is in the fewest equations, so that a chain stays a chain.
    pub fn new(equations: Vec<Equation>) -> Result<Self> {
        let size = equations.len();
        let mut holders: Holders = vec![Vec::new(); size];
        for (index, equation) in equations.iter().enumerate() {
            for term in &equation.terms {
                holders[term.unknown].push(index);
            }
        }
        let mut this = Self {
            original: equations.clone(),
            reduced: equations,
            pivots: Vec::new(),
            operations: Vec::new(),
        };
        let mut queue: BinaryHeap<_> =
            (0..size).map(|unknown| Reverse((holders[unknown].len(), unknown))).collect();
        let mut eliminated = vec![false; size];
        let mut comparisons = 0;
        while let Some(Reverse((count, unknown))) = queue.pop() {
            // An unknown is queued again whenever its count changes, which leaves stale entries.
            if eliminated[unknown] || count != holders[unknown].len() {
                continue;
            }
            let candidates = std::mem::take(&mut holders[unknown]);
            let source = this.choose_pivot(unknown, &candidates)?;
            let pivot = this.reduced[source].coefficient(unknown);
            let mut others = this.reduced[source].terms.clone();
            others.retain(|term| term.unknown != unknown);

            for &target in candidates.iter().filter(|&&index| index != source) {
                comparisons += others.len() * this.reduced[target].terms.len();
                FILL.check(comparisons / COMPARISONS_PER_ENTRY)?;
                let multiple = this.reduced[target].coefficient(unknown) / pivot;
                this.reduced[target].terms.retain(|term| term.unknown != unknown);
                this.subtract(RowOperation { target, source, multiple }, &others, &mut holders);
            }
            for other in &others {
                holders[other.unknown].retain(|&index| index != source);
                queue.push(Reverse((holders[other.unknown].len(), other.unknown)));
            }
            eliminated[unknown] = true;
            this.pivots.push(Pivot { equation: source, unknown });
        }
        Ok(this)
    }

    /// The shortest equation in which the unknown's coefficient is large enough.
    fn choose_pivot(&self, unknown: usize, candidates: &[usize]) -> Result<usize> {
        let size_in = |index: usize| self.reduced[index].coefficient(unknown).value().abs();
        let threshold = PIVOT_THRESHOLD * largest(candidates.iter().copied().map(size_in));
        let usable = candidates.iter().copied().filter(|&index| size_in(index) > threshold);
        let shortest = usable.min_by_key(|&index| self.reduced[index].terms.len());
        shortest.ok_or_else(|| Error::numerical("the equations of the force method are singular"))
    }

    /// Carries out an operation on the source's `terms` other than its pivot, and records it.
    fn subtract(&mut self, operation: RowOperation, terms: &[Term], holders: &mut Holders) {
        let target = &mut self.reduced[operation.target];
        for &Term { unknown, coefficient } in terms {
            let product = operation.multiple * coefficient;
            if let Some(term) = target.terms.iter_mut().find(|term| term.unknown == unknown) {
                term.coefficient -= product;
            } else {
                target.add_term(unknown, -product);
                holders[unknown].push(operation.target);
            }
        }
        self.operations.push(operation);
    }

    /// Refinement makes each equation hold to its own precision, and not only to that of the largest:
    /// the torque in an unloaded overhang must be 0, however slender it is.
    pub fn solve(&self, right: &[DoubleDouble]) -> Vec<DoubleDouble> {
        let mut values = self.substitute(right.to_vec());
        for _ in 0..MOST_REFINEMENTS {
            let equations = self.original.iter().zip(right);
            let residuals: Vec<_> =
                equations.map(|(equation, &right)| equation.residual(right, &values)).collect();
            if residuals.iter().all(|residual| *residual == DoubleDouble::ZERO) {
                break;
            }
            for (value, correction) in values.iter_mut().zip(self.substitute(residuals)) {
                *value += correction;
            }
        }
        values
    }

    /// Forward elimination of the right-hand side, and then back substitution.
    fn substitute(&self, mut right: Vec<DoubleDouble>) -> Vec<DoubleDouble> {
        for &RowOperation { target, source, multiple } in &self.operations {
            right[target] = right[target] - multiple * right[source];
        }
        let mut values = vec![DoubleDouble::ZERO; right.len()];
        for &Pivot { equation, unknown } in self.pivots.iter().rev() {
            // The pivot's own value is still 0, so the residual leaves its term out.
            let residual = self.reduced[equation].residual(right[equation], &values);
            values[unknown] = residual / self.reduced[equation].coefficient(unknown);
        }
        values
    }
}
