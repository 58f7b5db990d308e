//! The loads of one case.

use std::sync::Arc;

use super::Place;
use crate::capacity::{OVERLAPS, QUADRATURE};
use crate::error::Result;
use crate::numeric::{DoubleDouble, Interval, Xi, largest, locate};
use crate::section::{CurvedProfile, Profile};

pub(crate) struct Case {
    pub name: String,
    /// In order, and one for each place.
    pub torques: Vec<Torque>,
    /// In order, and not overlapping.
    pub distributed: Vec<Intensity>,
    /// Of each shaft, in rad/s; empty if none is known.
    pub speeds: Vec<Option<f64>>,
    /// Peak stress over nominal stress at each notch, which depends on where the torque enters.
    pub kts: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Torque {
    pub place: Place,
    pub value: f64,
}

/// A distributed torque as the model gives it.
#[derive(Clone)]
pub(crate) struct Distributed {
    pub shaft: usize,
    pub range: [f64; 2],
    pub value: Profile,
}

/// The sum of the distributed torques over a range in which none starts or ends.
pub(crate) struct Intensity {
    pub shaft: usize,
    pub range: [f64; 2],
    pub linear: [f64; 2],
    pub curves: Vec<Arc<CurvedProfile>>,
}

impl Case {
    pub fn new(name: String, mut torques: Vec<Torque>, distributed: &[&Distributed]) -> Result<Self> {
        if !torques.is_sorted_by(|a, b| a.place < b.place) {
            torques.sort_by(|a, b| a.place.order(&b.place));
            torques = torques.chunk_by(|a, b| a.place == b.place).map(net_torque).collect();
        }
        Ok(Self { name, torques, distributed: superpose(distributed)?, speeds: Vec::new(), kts: Vec::new() })
    }

    pub fn torques_on(&self, shaft: usize) -> &[Torque] {
        let before = |shaft| self.torques.partition_point(|torque| torque.place.shaft < shaft);
        &self.torques[before(shaft)..before(shaft + 1)]
    }

    /// Where each load on a shaft that is not 0 starts and ends.
    pub fn loaded_ranges(&self, shaft: usize) -> impl Iterator<Item = [f64; 2]> {
        let torques = self.torques_on(shaft).iter().filter(|torque| torque.value != 0.0);
        let spread = self.distributed.iter().filter(move |q| q.shaft == shaft && q.size() != 0.0);
        torques.map(|torque| [torque.place.x; 2]).chain(spread.map(|q| q.range))
    }

    /// The distributed torque that acts just after a place.
    #[inline]
    pub fn intensity_after(&self, place: Place) -> Option<&Intensity> {
        let passed = self.distributed.partition_point(|q| Place { shaft: q.shaft, x: q.range[1] } <= place);
        self.distributed.get(passed).filter(|q| q.shaft == place.shaft && q.range[0] <= place.x)
    }

    pub fn speed(&self, shaft: usize) -> Option<f64> {
        *self.speeds.get(shaft)?
    }

    /// The size of each load with its shaft: what round-off in their sum is measured against.
    pub fn magnitudes(&self) -> impl Iterator<Item = (usize, f64)> {
        let spread = self.distributed.iter().map(|q| (q.shaft, q.size()));
        self.torques.iter().map(|torque| (torque.place.shaft, torque.value.abs())).chain(spread)
    }
}

/// 0.1 + 0.2 − 0.3 at one place is no torque.
fn net_torque(together: &[Torque]) -> Torque {
    let net = together.iter().map(|torque| torque.value).sum::<DoubleDouble>().value();
    let noise = 4.0 * f64::EPSILON * largest(together.iter().map(|torque| torque.value));
    Torque { place: together[0].place, value: if net.abs() < noise { 0.0 } else { net } }
}

fn superpose(loads: &[&Distributed]) -> Result<Vec<Intensity>> {
    let mut edges: Vec<_> = loads.iter().flat_map(|q| q.range.map(|x| Place { shaft: q.shaft, x })).collect();
    edges.sort_by(Place::order);
    edges.dedup();
    let index = |shaft, x| edges.partition_point(|edge| *edge < Place { shaft, x });
    let covered = |q: &Distributed| index(q.shaft, q.range[0])..index(q.shaft, q.range[1]);
    OVERLAPS.check(loads.iter().map(|q| covered(q).len()).sum())?;
    QUADRATURE.check(
        loads.iter().filter_map(|q| Some(q.value.curve()?.formula.terms() * covered(q).len())).sum(),
    )?;

    let mut sums: Vec<Option<Intensity>> = edges.iter().map(|_| None).collect();
    for q in loads {
        for i in covered(q) {
            let range = [edges[i].x, edges[i + 1].x];
            let empty = Intensity { shaft: q.shaft, range, linear: [0.0; 2], curves: Vec::new() };
            let sum = sums[i].get_or_insert(empty);
            match &q.value {
                Profile::Curved(curve) => sum.curves.push(curve.clone()),
                linear => {
                    sum.linear = [0, 1].map(|end| sum.linear[end] + linear.at(Xi::of(range[end], q.range)))
                }
            }
        }
    }
    Ok(sums.into_iter().flatten().collect())
}

impl Intensity {
    /// Roughly ∫|q| dx.
    fn size(&self) -> f64 {
        let sampled = (0..=7).map(|step| self.at(Interval::WHOLE.step(step, 7).between(self.range)));
        largest(sampled) * (self.range[1] - self.range[0])
    }

    /// Torque per length.
    pub fn at(&self, x: f64) -> f64 {
        let curved: f64 = self.curves.iter().map(|curve| curve.formula.at(x)).sum();
        Xi::of(x, self.range).between(self.linear) + curved
    }
}

impl Torque {
    /// Each torque's value with its index among `xs`, which hold its place.
    pub fn indexed<'a>(torques: &'a [Self], xs: &'a [f64]) -> impl Iterator<Item = (usize, f64)> {
        torques.iter().scan(0, |index, torque| {
            *index = locate(xs, torque.place.x, *index);
            Some((*index, torque.value))
        })
    }
}
