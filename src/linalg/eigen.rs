//! The lowest eigenpairs of K·x = λ·M·x, where either matrix may be singular.
//!
//! The number of negative pivots of K − σM is the number of eigenvalues below σ (Sturm's count).
//! Bisection on that count cannot miss one, repeated or not. Inverse iteration then gives each vector,
//! and its Rayleigh quotient the last digits.

use nalgebra::DVector;
use rayon::prelude::*;

use crate::error::{Error, Result};

/// The relative width to which an eigenvalue is bracketed, unless it is known to stand well apart.
const WIDTH: f64 = 1e-9;
/// Vectors whose eigenvalues are nearer than this must be made orthogonal by hand.
const CLUSTER: f64 = 1e-5;

pub(crate) trait Pencil: Sync {
    /// The diagonal of M.
    fn masses(&self) -> DVector<f64>;
    /// M·x
    fn mass_times(&self, x: &DVector<f64>) -> DVector<f64>;
    /// xᵀK·x
    fn energy(&self, x: &DVector<f64>) -> f64;
    /// Factors K − σM, and calls `then` with its negative pivots and a function that solves with it.
    fn shifted<T>(&self, shift: f64, then: impl FnOnce(usize, &dyn Fn(&mut DVector<f64>)) -> T) -> T;

    fn count_below(&self, shift: f64) -> usize {
        self.shifted(shift, |count, _| count)
    }
}

/// A shift, and the number of eigenvalues below it.
type Bound = (f64, usize);

/// The eigenpairs from number `zeros` (those before it are 0) up to `count`, which must exist.
pub(crate) fn lowest(pencil: &impl Pencil, zeros: usize, count: usize) -> Result<Vec<(f64, DVector<f64>)>> {
    let out_of_range = || Error::numerical("the natural frequencies are too high or too low to compute with");
    let walk = |factor: f64, arrived: &dyn Fn(usize) -> bool| {
        let shifts = std::iter::successors(Some(12_345.678), |shift| Some(shift * factor)).take(50);
        shifts
            .map(|shift| (shift, pencil.count_below(shift)))
            .find(|bound| arrived(bound.1))
            .ok_or_else(out_of_range)
    };
    let (low, high) = (walk(0.01, &|below| below <= zeros)?, walk(100.0, &|below| below >= count)?);
    let masses = pencil.masses();
    let brackets = Bisection { pencil, wanted: count, parallel: masses.len() > 4000 }.between(
        (low.0, zeros),
        high,
        None,
    );

    let clusters: Vec<_> = brackets.chunk_by(|a, b| b[0] / a[1] < 1.0 + CLUSTER).collect();
    let of_cluster = |brackets: &&[[f64; 2]]| {
        let mut pairs = Vec::new();
        for &bracket in *brackets {
            pairs.push(iterate(pencil, bracket, &masses, &pairs)?);
        }
        Ok(pairs)
    };
    let found: Result<Vec<_>> = if masses.len() > 4000 {
        clusters.par_iter().map(of_cluster).collect()
    } else {
        clusters.iter().map(of_cluster).collect()
    };
    let mut pairs: Vec<_> = found?.into_iter().flatten().collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(pairs)
}

struct Bisection<'a, P> {
    pencil: &'a P,
    wanted: usize,
    parallel: bool,
}

impl<P: Pencil> Bisection<'_, P> {
    /// A bracket for each wanted eigenvalue between the bounds. `alone` is the widest range known to hold
    /// just one: once the bracket is small beside that, inverse iteration does the rest faster.
    fn between(&self, low: Bound, high: Bound, alone: Option<[f64; 2]>) -> Vec<[f64; 2]> {
        let inside = high.1.min(self.wanted).saturating_sub(low.1);
        let alone = alone.or((high.1 == low.1 + 1).then_some([low.0, high.0]));
        let clearance = alone.map_or(0.0, |[below, above]| (low.0 - below).min(above - high.0).min(low.0));
        if inside == 0 || high.0 - low.0 <= (WIDTH * low.0).max(1e-4 * clearance) {
            return vec![[low.0, high.0]; inside];
        }
        let shift = low.0.sqrt() * high.0.sqrt();
        let middle = (shift, self.pencil.count_below(shift).clamp(low.1, high.1));
        let (lower, upper) = (|| self.between(low, middle, alone), || self.between(middle, high, alone));
        let (lower, upper) = if self.parallel { rayon::join(lower, upper) } else { (lower(), upper()) };
        [lower, upper].concat()
    }
}

/// Inverse iteration, kept M-orthogonal to the vectors of the same cluster.
fn iterate(
    pencil: &impl Pencil,
    [low, high]: [f64; 2],
    masses: &DVector<f64>,
    others: &[(f64, DVector<f64>)],
) -> Result<(f64, DVector<f64>)> {
    // A fixed sequence with no symmetry, scaled so that light and heavy parts start with equal energy.
    let scatter =
        |i: usize| (((i + 1) * (i + 7 + 13 * others.len())) as f64 * 0.618_033_988_749_895).fract() - 0.47;
    let mut mass_x = DVector::from_fn(masses.len(), |i, _| masses[i].sqrt() * scatter(i % 1_000_003));
    let vector = pencil.shifted(low * (1.0 - 2.0 * WIDTH), |_, solve| {
        let mut x = mass_x.clone();
        for _ in 0..4 {
            x.copy_from(&mass_x);
            solve(&mut x);
            x /= x.amax();
            for _ in 0..if others.is_empty() { 0 } else { 2 } {
                let mass_x = pencil.mass_times(&x);
                others.iter().for_each(|(_, other)| x.axpy(-other.dot(&mass_x), other, 1.0));
            }
            mass_x = pencil.mass_times(&x);
            let norm = x.dot(&mass_x).sqrt();
            (x, mass_x) = (x / norm, &mass_x / norm);
        }
        x
    });
    let quotient = pencil.energy(&vector);
    if (low * (1.0 - 1e-7)..high * (1.0 + 1e-7)).contains(&quotient) {
        return Ok((quotient, vector));
    }
    Err(Error::numerical(
        "a mode's energy disagrees with its Sturm count: the stiffnesses or inertias differ by too many powers of ten",
    ))
}
