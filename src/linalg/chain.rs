//! LDLᵀ of a matrix that is tridiagonal except at a few junctions.
//!
//! The diagonal is never formed. Each row keeps its sum (its stiffness to ground) apart from its
//! links, so a pivot is a sum and elimination puts springs in series. With no subtraction, no
//! contrast of stiffness can cancel a digit. The junctions are eliminated last, by [`Network`].

use sprs::CsMatI;

use super::network::{Network, Ordering};
use crate::error::Result;
use crate::numeric::DoubleDouble;

/// K = Σ kᵢ(eᵢ₊₁ − eᵢ)(eᵢ₊₁ − eᵢ)ᵀ + diag(ground)
pub(crate) struct ChainMatrix {
    /// The part of K below its diagonal: −kᵢ at (i + 1, i), and a stored 0 where a chain ends.
    pub below: CsMatI<f64, u32>,
    /// The sum of each row; empty if they are all 0.
    pub ground: Vec<f64>,
}

/// A row that may be held, or bound to others: x = ratio · (an unknown of the network).
pub(crate) struct Junction {
    pub row: usize,
    /// `None` holds it at 0.
    pub unknown: Option<usize>,
    pub ratio: f64,
}

/// Adds stiffness·(coefficients · x)² to xᵀKx, between two junctions.
pub(crate) struct Spring {
    pub junctions: [usize; 2],
    pub coefficients: [f64; 2],
    pub stiffness: f64,
}

/// What stays the same between factorisations of matrices with the same chains.
pub(crate) struct Pattern {
    /// In order of row.
    junctions: Vec<Junction>,
    springs: Vec<Spring>,
    ordering: Ordering,
}

pub(crate) struct Factor<'a> {
    pattern: &'a Pattern,
    below: &'a [f64],
    /// For each row between junctions: 1/pivot, and the multiplier towards the junction before it.
    rows: Vec<[f64; 2]>,
    network: Network<'a>,
    /// By Sylvester's law, the number of negative eigenvalues.
    pub negative_pivots: usize,
}

impl ChainMatrix {
    /// `links[i]` joins row i to the next. The pattern is known, so the arrays are filled directly.
    pub fn new(mut links: Vec<f64>, ground: Vec<f64>) -> Self {
        let size = links.len();
        links.pop();
        links.iter_mut().for_each(|link| *link = -*link);
        let last = links.len() as u32;
        let starts = (0..=last).chain([last]).collect();
        Self { below: CsMatI::new_csc((size, size), starts, (1..=last).collect(), links), ground }
    }

    /// The same chains with other values. It spares the checks of a new pattern.
    pub fn with_values(&self, links: &[f64], ground: Vec<f64>) -> Self {
        let mut below = self.below.clone();
        below.data_mut().iter_mut().zip(links).for_each(|(entry, link)| *entry = -link);
        Self { below, ground }
    }

    /// kᵢ, which is 0 at the end of a chain.
    #[inline]
    pub fn link(&self, row: usize) -> f64 {
        self.below.data().get(row).map_or(0.0, |entry| -entry)
    }
}

impl Pattern {
    pub fn new(matrix: &ChainMatrix, junctions: Vec<Junction>, springs: Vec<Spring>) -> Result<Self> {
        let unbroken =
            |pair: &&[Junction]| matrix.below.data()[pair[0].row..pair[1].row].iter().all(|k| *k != 0.0);
        let along_chains =
            junctions.windows(2).filter(unbroken).map(|pair| [pair[0].unknown, pair[1].unknown]);
        let by_springs = springs.iter().map(|spring| spring.junctions.map(|j| junctions[j].unknown));
        let edges = along_chains.chain(by_springs).filter_map(|[a, b]| a.zip(b));
        let unknowns =
            junctions.iter().filter_map(|junction| junction.unknown).max().map_or(0, |last| last + 1);
        Ok(Self { ordering: Ordering::new(unknowns, edges)?, junctions, springs })
    }

    /// The rows before each junction, and then those after the last, each with the junction before them.
    fn runs(&self, size: usize) -> impl DoubleEndedIterator<Item = (Option<usize>, std::ops::Range<usize>)> {
        (0..=self.junctions.len()).map(move |next| {
            let before = next.checked_sub(1);
            let start = before.map_or(0, |j| self.junctions[j].row + 1);
            (before, start..self.junctions.get(next).map_or(size, |junction| junction.row))
        })
    }

    pub fn factor<'a>(&'a self, matrix: &'a ChainMatrix) -> Factor<'a> {
        let size = matrix.below.rows();
        let mut rows = vec![[0.0; 2]; size];
        let mut network = Network::new(&self.ordering);
        let mut add = |junctions: [usize; 2], coefficients: [f64; 2], stiffness: f64| {
            let term = |side: usize| {
                let junction = &self.junctions[junctions[side]];
                Some((junction.unknown?, DoubleDouble::exact_product(coefficients[side], junction.ratio)))
            };
            network.add_square([term(0), term(1)], stiffness);
        };
        let ground_at = |row: usize| matrix.ground.get(row).copied().unwrap_or(0.0);
        let mut negative_pivots = 0;
        for (before, run) in self.runs(size) {
            // The stiffness from the row in hand to ground, and to the junction before, through eliminated rows.
            let (mut carried, mut back) = (0.0, before.map_or(0.0, |j| matrix.link(self.junctions[j].row)));
            let mut shed = 0.0;
            for row in run.clone() {
                let (ground, link) = (carried + ground_at(row), matrix.link(row));
                let pivot = ground + link + back;
                // Only a shifted matrix can be singular here, and a shift is free to move by a rounding.
                let inverse =
                    1.0 / if pivot == 0.0 { f64::EPSILON * (link.abs() + ground.abs()) } else { pivot };
                negative_pivots += usize::from(inverse < 0.0);
                rows[row] = [inverse, back * inverse];
                shed += ground * (back * inverse);
                (carried, back) = (ground * (link * inverse), back * (link * inverse));
            }
            let next = before.map_or(0, |j| j + 1);
            if let Some(before) = before {
                add([before; 2], [1.0, 0.0], shed);
            }
            if next < self.junctions.len() {
                add([next; 2], [1.0, 0.0], carried + ground_at(run.end));
                if let Some(before) = before.filter(|_| back != 0.0) {
                    add([before, next], [1.0, -1.0], back);
                }
            }
        }
        self.springs.iter().for_each(|spring| add(spring.junctions, spring.coefficients, spring.stiffness));
        negative_pivots += network.eliminate();
        Factor { pattern: self, below: matrix.below.data(), rows, network, negative_pivots }
    }
}

impl Factor<'_> {
    /// Replaces the right-hand side by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        let junctions = &self.pattern.junctions;
        let link = |row: usize| self.below.get(row).map_or(0.0, |entry| -entry);
        for (before, run) in self.pattern.runs(x.len()) {
            let (mut carried, mut sent_back) = (0.0, 0.0);
            for row in run.clone() {
                let [inverse, back] = self.rows[row];
                x[row] += carried;
                sent_back += back * x[row];
                carried = link(row) * inverse * x[row];
            }
            if let Some(next) = x.get_mut(run.end) {
                *next += carried;
            }
            if let Some(before) = before {
                x[junctions[before].row] += sent_back;
            }
        }

        let loads = junctions
            .iter()
            .filter_map(|j| Some((j.unknown?, DoubleDouble::exact_product(j.ratio, x[j.row]))));
        let unknowns = self.network.solve(loads);
        for junction in junctions {
            x[junction.row] =
                junction.unknown.map_or(0.0, |unknown| (unknowns[unknown] * junction.ratio).value());
        }

        for (before, run) in self.pattern.runs(x.len()) {
            let behind = before.map_or(0.0, |j| x[junctions[j].row]);
            let mut ahead = x.get(run.end).copied().unwrap_or(0.0);
            for row in run.rev() {
                let [inverse, back] = self.rows[row];
                ahead = (inverse * x[row] + back * behind) + link(row) * inverse * ahead;
                x[row] = ahead;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contrast_of_1e30_cancels_nothing() {
        let matrix = ChainMatrix::new(vec![1.0, 1e30, 1e30, 0.0], Vec::new());
        let held = vec![Junction { row: 0, unknown: None, ratio: 1.0 }];
        let pattern = Pattern::new(&matrix, held, Vec::new()).unwrap();
        let mut x = [0.0, 0.0, 0.0, 2.0];
        pattern.factor(&matrix).solve(&mut x);
        assert!(x[0] == 0.0 && x[1..].iter().all(|x| (x - 2.0).abs() < 1e-15), "{x:?}");
    }

    #[test]
    fn negative_pivots_count_the_eigenvalues_below_the_shift() {
        // A free ring of six unit springs has the eigenvalues 2 − 2cos(2πk/6): 0, 1, 1, 3, 3, 4.
        for (shift, below) in [(0.5, 1), (1.5, 3), (3.5, 5), (4.5, 6)] {
            let matrix = ChainMatrix::new(vec![1.0; 6], vec![-shift; 6]);
            let ends =
                [(0, 0), (5, 1)].map(|(row, unknown)| Junction { row, unknown: Some(unknown), ratio: 1.0 });
            let closing = Spring { junctions: [0, 1], coefficients: [1.0, -1.0], stiffness: 1.0 };
            let pattern = Pattern::new(&matrix, ends.into(), vec![closing]).unwrap();
            assert_eq!(pattern.factor(&matrix).negative_pivots, below);
        }
    }
}
