//! From the nodal solution to torques, and to values between the nodes.

use std::ops::Range;

use super::assembly::Loads;
use super::integrals::{Integrals, visit_panels};
use super::refinement::State;
use crate::linalg::ChainMatrix;
use crate::model::Piece;
use crate::numeric::{DoubleDouble, Interval, Xi};

/// The solution of one load case.
pub(crate) struct Field {
    pub rotation: Vec<f64>,
    /// θ₂ − θ₁ of each element, with the digits that the subtraction would lose.
    twist: Vec<DoubleDouble>,
    /// The internal torque at the start of each element.
    pub torque: Vec<f64>,
    /// The same at the end; empty if no distributed torque makes it differ.
    end_torque: Vec<f64>,
    /// λ of each constraint.
    pub forces: Vec<f64>,
    /// A rotation and a torque below which a value has been taken for 0.
    pub noise: [f64; 2],
}

impl Field {
    pub(super) fn recover(state: State, loads: Loads, matrix: &ChainMatrix) -> Self {
        let State { mut rotation, twist, force, noise, .. } = state;
        let clean = |value: DoubleDouble| if value.value().abs() < noise[1] { 0.0 } else { value.value() };
        let elastic = |element: usize| twist[element] * matrix.link(element);
        // T₁ = k·Δθ + f₁ and T₂ = k·Δθ − f₂
        let mut torque = loads.nodal;
        for (element, torque) in torque.iter_mut().enumerate() {
            *torque = clean(elastic(element) + loads.on_elements.get(element).map_or(0.0, |f| f[0]));
        }
        let end_torque =
            loads.on_elements.iter().enumerate().map(|(e, f)| clean(elastic(e) - f[1])).collect();
        rotation
            .iter_mut()
            .filter(|rotation| rotation.abs() <= noise[0])
            .for_each(|rotation| *rotation = 0.0);
        Self { rotation, twist, torque, end_torque, forces: force.into_iter().map(clean).collect(), noise }
    }

    /// From values found by other means: `torque` is at the two ends of each element.
    pub fn from_values(rotation: Vec<f64>, torque: &[[f64; 2]], forces: Vec<f64>) -> Self {
        let twist = rotation.windows(2).map(|pair| DoubleDouble::exact_sum(pair[1], -pair[0])).collect();
        let (torque, end_torque) = torque.iter().map(|&[start, end]| (start, end)).unzip();
        Self { rotation, twist, torque, end_torque, forces, noise: [0.0; 2] }
    }

    /// The internal torque just before a node; 0 at the start of a shaft.
    #[inline]
    pub fn torque_before(&self, node: usize) -> f64 {
        node.checked_sub(1)
            .map_or(0.0, |element| *self.end_torque.get(element).unwrap_or(&self.torque[element]))
    }

    /// The internal torque just after a node; 0 at the end of a shaft.
    #[inline]
    pub fn torque_after(&self, node: usize) -> f64 {
        self.torque[node]
    }

    #[inline]
    pub fn twist(&self, elements: Range<usize>) -> f64 {
        self.twist[elements].iter().copied().reduce(|sum, twist| sum + twist).unwrap_or_default().value()
    }

    /// The solution inside a run of elements with no point load between them.
    pub fn interior<'a>(&self, piece: Piece<'a>, elements: Range<usize>) -> Interior<'a> {
        let (mut panels, mut parts) = (Vec::new(), Vec::new());
        visit_panels(&piece, &mut |interval, integrals| {
            panels.push(interval);
            parts.push(integrals);
        });
        let running = |sum: &mut Integrals, next: Integrals| Some(std::mem::replace(sum, next));
        let before =
            parts.iter().scan(Integrals::default(), |sum, &part| running(sum, sum.then(part))).collect();
        let mut after: Vec<_> = parts
            .iter()
            .rev()
            .scan(Integrals::default(), |sum, &part| running(sum, part.then(*sum)))
            .collect();
        after.reverse();
        let rotation = [self.rotation[elements.start], self.rotation[elements.end]];
        let torque = [self.torque_after(elements.start), self.torque_before(elements.end)];
        Interior { piece, panels, before, after, rotation, torque }
    }
}

/// The exact solution of dθ/dx = T/GJ and dT/dx = −q between given end values.
pub(crate) struct Interior<'a> {
    pub piece: Piece<'a>,
    pub panels: Vec<Interval>,
    /// The integrals over all the panels before each one, and over all those after it.
    before: Vec<Integrals>,
    after: Vec<Integrals>,
    rotation: [f64; 2],
    torque: [f64; 2],
}

impl Interior<'_> {
    /// The integrals on each side of a place.
    fn sides(&self, at: Xi) -> [Integrals; 2] {
        let index =
            self.panels.partition_point(|panel| panel.1.distance_to(at) > 0.0).min(self.panels.len() - 1);
        let [first, second] = [Interval(self.panels[index].0, at), Interval(at, self.panels[index].1)];
        [
            self.before[index].then(Integrals::over(&self.piece, first)),
            Integrals::over(&self.piece, second).then(self.after[index]),
        ]
    }

    pub fn torque(&self, at: Xi) -> f64 {
        if self.piece.load.is_none() || at == Xi::START || at == Xi::END {
            return self.torque[usize::from(at == Xi::END)];
        }
        // From whichever end cancels less: near a sharp tip, a small error in T is a large one in τ.
        let [left, right] = self.sides(at);
        if self.torque[0].abs() <= self.torque[1].abs() {
            self.torque[0] - left.load
        } else {
            self.torque[1] + right.load
        }
    }

    /// As if a node stood there, between two exact elements.
    pub fn rotation(&self, at: Xi) -> f64 {
        if at == Xi::START || at == Xi::END {
            return self.rotation[usize::from(at == Xi::END)];
        }
        let [left, right] = self.sides(at);
        let total = left.flexibility + right.flexibility;
        let weights = Xi { xi: left.flexibility / total, one_minus_xi: right.flexibility / total };
        weights.between([self.rotation[0] + left.from_end, self.rotation[1] + right.from_start])
    }
}
