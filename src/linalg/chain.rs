//! LDLᵀ of a symmetric matrix that is tridiagonal except at a few rows, the junctions.
//!
//! The matrix is given by its strictly lower triangle and its row sums. With wᵢ = −Aᵢ₊₁,ᵢ the weight
//! that joins row i to the next, and sᵢ the sum of row i,
//!
//! ```text
//! xᵀA·x = Σ wᵢ(xᵢ₊₁ − xᵢ)² + Σ sᵢxᵢ²
//! ```
//!
//! The diagonal is never formed. Elimination updates the row sums, and a pivot is its row's sum plus
//! its weights. With no subtraction, no contrast between the weights can cancel a digit.
//! The junctions are eliminated last, by [`Network`].

use std::ops::Range;

use sprs::{CsMatI, CsMatViewI};

use super::network::{Network, Ordering, Term};
use crate::error::Result;
use crate::numeric::DoubleDouble;

/// The square matrix with `entries[i]` at (i + 1, i). Zeros are stored too: each ends a chain.
pub(crate) fn subdiagonal(entries: Vec<f64>) -> CsMatI<f64, u32> {
    let size = entries.len() + 1;
    let last = entries.len() as u32;
    let column_starts = (0..=last).chain([last]).collect();
    CsMatI::new_csc((size, size), column_starts, (1..=last).collect(), entries)
}

/// Whether a matrix has the structure that [`subdiagonal`] gives.
fn is_subdiagonal(lower: CsMatViewI<f64, u32>) -> bool {
    lower.nnz() + 1 == lower.rows() && lower.iter().all(|(_, (row, column))| row == column + 1)
}

/// wᵢ, from the entries of the subdiagonal. It is 0 at the end of a chain.
#[inline]
fn weight(entries: &[f64], row: usize) -> f64 {
    entries.get(row).map_or(0.0, |entry| -entry)
}

/// A row whose x is `ratio` times an unknown of the network. Several may share one unknown.
pub(crate) struct Junction {
    pub row: usize,
    /// `None` holds x at 0.
    pub unknown: Option<usize>,
    pub ratio: f64,
}

/// Adds weight·(c₁x₁ + c₂x₂)² to xᵀA·x, where x₁ and x₂ are at two junctions.
pub(crate) struct RankOne {
    pub junctions: [usize; 2],
    pub coefficients: [f64; 2],
    pub weight: f64,
}

/// What stays the same between factorisations of matrices with the same chains.
pub(crate) struct Pattern {
    /// In order of row.
    junctions: Vec<Junction>,
    rank_ones: Vec<RankOne>,
    ordering: Ordering,
}

/// The rows between one junction and the next. The first run has no junction before it, and the last
/// has none after it.
struct Run {
    before: Option<usize>,
    rows: Range<usize>,
    after: Option<usize>,
}

/// What the factor keeps of a row that is no junction.
#[derive(Clone, Copy, Default)]
struct EliminatedRow {
    inverse_pivot: f64,
    /// The multiplier towards the junction before the row.
    to_junction: f64,
}

pub(crate) struct Factor<'a> {
    pattern: &'a Pattern,
    /// The entries of the subdiagonal.
    entries: &'a [f64],
    rows: Vec<EliminatedRow>,
    network: Network<'a>,
    /// By Sylvester's law, the number of negative eigenvalues.
    pub negative_pivots: usize,
}

impl Pattern {
    /// `lower` is the strictly lower triangle, with the structure of a [`subdiagonal`].
    pub fn new(
        lower: CsMatViewI<f64, u32>,
        junctions: Vec<Junction>,
        rank_ones: Vec<RankOne>,
    ) -> Result<Self> {
        debug_assert!(is_subdiagonal(lower));
        // Two unknowns are coupled by an unbroken chain between their junctions, or by a rank-one term.
        // A stored 0 breaks a chain, and a junction that is held has no unknown to couple.
        let mut edges = Vec::new();
        for pair in junctions.windows(2) {
            if !lower.data()[pair[0].row..pair[1].row].contains(&0.0) {
                edges.extend(pair[0].unknown.zip(pair[1].unknown));
            }
        }
        for &RankOne { junctions: [first, second], .. } in &rank_ones {
            edges.extend(junctions[first].unknown.zip(junctions[second].unknown));
        }
        let last_unknown = junctions.iter().filter_map(|junction| junction.unknown).max();
        let ordering = Ordering::new(last_unknown.map_or(0, |last| last + 1), &edges)?;
        Ok(Self { junctions, rank_ones, ordering })
    }

    fn runs(&self, size: usize) -> impl Iterator<Item = Run> {
        (0..=self.junctions.len()).map(move |next| {
            let before = next.checked_sub(1);
            let after = (next < self.junctions.len()).then_some(next);
            let start = before.map_or(0, |j| self.junctions[j].row + 1);
            let end = after.map_or(size, |j| self.junctions[j].row);
            Run { before, rows: start..end, after }
        })
    }

    /// coefficient·x at a junction, in terms of the network's unknowns; `None` if that x is held at 0.
    fn term(&self, junction: usize, coefficient: f64) -> Option<Term> {
        let Junction { unknown, ratio, .. } = self.junctions[junction];
        Some(Term { unknown: unknown?, coefficient: DoubleDouble::exact_product(coefficient, ratio) })
    }

    /// Factors the matrix that has this strictly lower triangle and these row sums, which may be left
    /// empty if all are 0.
    pub fn factor<'a>(&'a self, lower: CsMatViewI<'a, f64, u32>, row_sums: &[f64]) -> Factor<'a> {
        let size = lower.rows();
        let (_, _, entries) = lower.into_raw_storage();
        let row_sum = |row: usize| row_sums.get(row).copied().unwrap_or(0.0);
        let mut rows = vec![EliminatedRow::default(); size];
        let mut network = Network::new(&self.ordering);
        let mut negative_pivots = 0;
        for run in self.runs(size) {
            // A row with sum s is joined to the next by w, and to the junction before by b. Its pivot is
            // d = s + w + b. Eliminating it adds s·w/d to the next row's sum and s·b/d to the junction's,
            // and joins those two by b·w/d.
            let mut back = run.before.map_or(0.0, |j| weight(entries, self.junctions[j].row));
            let mut added_to_next = 0.0;
            let mut added_to_junction = 0.0;
            for row in run.rows.clone() {
                let sum = added_to_next + row_sum(row);
                let ahead = weight(entries, row);
                let mut pivot = sum + ahead + back;
                if pivot == 0.0 {
                    // Only an A − σB, for eigenvalues, can be singular here, and σ may move by a rounding.
                    pivot = f64::EPSILON * (ahead.abs() + sum.abs());
                }
                let inverse_pivot = 1.0 / pivot;
                negative_pivots += usize::from(inverse_pivot < 0.0);
                let (to_junction, to_next) = (back * inverse_pivot, ahead * inverse_pivot);
                rows[row] = EliminatedRow { inverse_pivot, to_junction };
                added_to_junction += sum * to_junction;
                added_to_next = sum * to_next;
                back *= to_next;
            }

            // What is left of the run is a sum at each of its two junctions, and a weight between them.
            let mut add = |[first, second]: [usize; 2], [c1, c2]: [f64; 2], weight: f64| {
                network.add_square([self.term(first, c1), self.term(second, c2)], weight);
            };
            if let Some(before) = run.before {
                add([before; 2], [1.0, 0.0], added_to_junction);
            }
            if let Some(after) = run.after {
                let own_sum = row_sum(self.junctions[after].row);
                add([after; 2], [1.0, 0.0], added_to_next + own_sum);
            }
            if let (Some(before), Some(after)) = (run.before, run.after)
                && back != 0.0
            {
                add([before, after], [1.0, -1.0], back);
            }
        }
        for &RankOne { junctions: [first, second], coefficients: [c1, c2], weight } in &self.rank_ones {
            network.add_square([self.term(first, c1), self.term(second, c2)], weight);
        }
        negative_pivots += network.eliminate();
        Factor { pattern: self, entries, rows, network, negative_pivots }
    }
}

impl Factor<'_> {
    /// Replaces the right-hand side by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        self.substitute_forwards(x);
        self.solve_junctions(x);
        self.substitute_backwards(x);
    }

    /// Each row passes a share of its right-hand side to the next row, and a share to the junction before.
    fn substitute_forwards(&self, x: &mut [f64]) {
        let junctions = &self.pattern.junctions;
        for run in self.pattern.runs(x.len()) {
            let mut added_to_next = 0.0;
            let mut added_to_junction = 0.0;
            for row in run.rows {
                let EliminatedRow { inverse_pivot, to_junction } = self.rows[row];
                x[row] += added_to_next;
                added_to_junction += to_junction * x[row];
                added_to_next = weight(self.entries, row) * inverse_pivot * x[row];
            }
            if let Some(after) = run.after {
                x[junctions[after].row] += added_to_next;
            }
            if let Some(before) = run.before {
                x[junctions[before].row] += added_to_junction;
            }
        }
    }

    fn solve_junctions(&self, x: &mut [f64]) {
        let mut unknowns = vec![DoubleDouble::ZERO; self.network.size()];
        for junction in &self.pattern.junctions {
            if let Some(unknown) = junction.unknown {
                unknowns[unknown] += DoubleDouble::exact_product(junction.ratio, x[junction.row]);
            }
        }
        self.network.solve(&mut unknowns);
        for junction in &self.pattern.junctions {
            x[junction.row] = match junction.unknown {
                Some(unknown) => (unknowns[unknown] * junction.ratio).value(),
                None => 0.0,
            };
        }
    }

    /// xᵢ = (yᵢ + b·x_junction + w·xᵢ₊₁)/d, where y is what the forward pass left.
    fn substitute_backwards(&self, x: &mut [f64]) {
        let junctions = &self.pattern.junctions;
        for run in self.pattern.runs(x.len()) {
            let at_junction = run.before.map_or(0.0, |j| x[junctions[j].row]);
            let mut at_next = run.after.map_or(0.0, |j| x[junctions[j].row]);
            for row in run.rows.rev() {
                let EliminatedRow { inverse_pivot, to_junction } = self.rows[row];
                let to_next = weight(self.entries, row) * inverse_pivot;
                at_next = (inverse_pivot * x[row] + to_junction * at_junction) + to_next * at_next;
                x[row] = at_next;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contrast_of_1e30_cancels_nothing() {
        let lower = subdiagonal(vec![-1.0, -1e30, -1e30]);
        let held = vec![Junction { row: 0, unknown: None, ratio: 1.0 }];
        let pattern = Pattern::new(lower.view(), held, Vec::new()).unwrap();
        let mut x = [0.0, 0.0, 0.0, 2.0];
        pattern.factor(lower.view(), &[]).solve(&mut x);
        assert!(x[0] == 0.0 && x[1..].iter().all(|x| (x - 2.0).abs() < 1e-15), "{x:?}");
    }

    #[test]
    fn negative_pivots_count_the_eigenvalues_below_the_shift() {
        // A ring of six unit weights has the eigenvalues 2 − 2cos(2πk/6): 0, 1, 1, 3, 3, 4.
        for (shift, below) in [(0.5, 1), (1.5, 3), (3.5, 5), (4.5, 6)] {
            let lower = subdiagonal(vec![-1.0; 5]);
            let ends =
                [(0, 0), (5, 1)].map(|(row, unknown)| Junction { row, unknown: Some(unknown), ratio: 1.0 });
            let closing = RankOne { junctions: [0, 1], coefficients: [1.0, -1.0], weight: 1.0 };
            let pattern = Pattern::new(lower.view(), ends.into(), vec![closing]).unwrap();
            assert_eq!(pattern.factor(lower.view(), &[-shift; 6]).negative_pivots, below);
        }
    }
}
