//! Solves K·θ = f by iterative refinement.
//!
//! In a stiff element, k·(θ₂ − θ₁) would lose most of its digits to the rounding of θ. So each
//! correction is also added to the element's twist, which is kept in double-double, and the residual
//! is summed from the torques that those twists give.

use super::assembly::{Loads, Stiffness};
use super::constraints::ConstraintHandler;
use crate::error::{Error, Result};
use crate::linalg::{Factor, Pattern};
use crate::numeric::{DoubleDouble, larger, largest};

const MOST_ROUNDS: usize = 40;

// Each of these is relative to the size of the solution.
/// A correction that needs no other after it.
const NEGLIGIBLE: f64 = 1e-13;
/// A correction small enough for the next to be foretold from the rate at which they shrink.
const SMALL: f64 = 1e-8;
/// Less than an `f64` can show.
const ROUND_OFF: f64 = 1e-17;
/// What the round-off of double-double arithmetic can add up to.
const NOISE: f64 = 1e-28;

/// The magnitudes of a rotation and of a torque.
#[derive(Clone, Copy, Default)]
pub(crate) struct Norms {
    pub rotation: f64,
    pub torque: f64,
}

/// The largest values in a correction, and in the solution once it is added.
#[derive(Default)]
struct Progress {
    change: Norms,
    size: Norms,
}

/// The solution so far.
pub(super) struct State {
    /// θ of each node.
    pub rotation: Vec<f64>,
    /// θ₂ − θ₁ of each element.
    pub twist: Vec<DoubleDouble>,
    /// δ of each constraint.
    deflection: Vec<DoubleDouble>,
    /// λ of each constraint.
    pub force: Vec<DoubleDouble>,
    /// A rotation and a torque so small that only round-off can have made them.
    pub noise: Norms,
}

/// K and its factor, which all the load cases share.
pub(super) struct Solver<'a> {
    stiffness: &'a Stiffness,
    handler: &'a ConstraintHandler<'a>,
    factor: Factor<'a>,
    /// Σ 1/k over the elements and the springs, as if all were in series.
    flexibility: f64,
    /// The greatest k of any element.
    stiffest: f64,
}

impl<'a> Solver<'a> {
    pub fn new(stiffness: &'a Stiffness, handler: &'a ConstraintHandler<'a>, pattern: &'a Pattern) -> Self {
        let springs = handler.constraints.iter().filter_map(|constraint| constraint.stiffness);
        let flexibility = stiffness.of_elements().chain(springs).filter(|&k| k > 0.0).map(f64::recip).sum();
        let stiffest = largest(stiffness.of_elements());
        Self { stiffness, handler, factor: stiffness.factor(pattern), flexibility, stiffest }
    }

    pub fn solve(&self, loads: &Loads) -> Result<State> {
        let load = largest(loads.nodal.iter().chain(loads.on_elements.as_flattened()).copied());
        let mut state = self.at_rest(loads.nodal.len());
        let mut correction = vec![0.0; loads.nodal.len()];
        let mut previous = Norms::default();
        for _ in 0..MOST_ROUNDS {
            let enforced = self.enforce_rigid_constraints(&mut state);
            // K·Δθ = f − K·θ
            self.residual(&mut state, loads, &mut correction);
            self.factor.solve(&mut correction);
            let Progress { change, size } = self.add_correction(&mut state, &correction)?;

            // Where the true answer is all zeros, the other quantity tells what counts as small.
            let scale = Norms {
                rotation: size.rotation.max(ROUND_OFF * load / self.stiffest),
                torque: size.torque.max(ROUND_OFF * size.rotation / self.flexibility),
            };
            // The energy must be in range too.
            let energy = scale.rotation * scale.torque;
            if !(energy + change.rotation + change.torque + size.rotation + size.torque).is_finite() {
                return Err(overflow());
            }
            let change = Norms {
                rotation: change.rotation.max(enforced.rotation),
                torque: change.torque.max(enforced.torque),
            };
            if is_settled(change.rotation, previous.rotation, scale.rotation)
                && is_settled(change.torque, previous.torque, scale.torque)
            {
                self.balance_constrained_nodes(&mut state, loads);
                // Nothing turns only where every load goes straight into a support.
                let rotation = if size.rotation == 0.0 { load * self.flexibility } else { scale.rotation };
                let torque = load.max(size.rotation / self.flexibility);
                state.noise = Norms { rotation: NOISE * rotation, torque: NOISE * torque };
                return Ok(state);
            }
            previous = change;
        }
        Err(Error::numerical(
            "the solution does not settle: the stiffnesses differ by too many powers of ten",
        ))
    }

    /// θ = 0, which leaves each constraint with δ = −offset.
    fn at_rest(&self, nodes: usize) -> State {
        let constraints = self.handler.constraints.iter();
        State {
            rotation: vec![0.0; nodes],
            twist: vec![DoubleDouble::ZERO; nodes],
            deflection: constraints.map(|constraint| DoubleDouble::from(-constraint.offset)).collect(),
            force: Vec::new(),
            noise: Norms::default(),
        }
    }

    /// The internal torque at the two ends of an element: T₁ = k·Δθ + f₁ and T₂ = k·Δθ − f₂.
    #[inline]
    fn end_torques(&self, state: &State, loads: &Loads, element: usize) -> [DoubleDouble; 2] {
        let elastic = state.twist[element] * self.stiffness.of_element(element);
        match loads.on_elements.get(element) {
            Some(&[f1, f2]) => [elastic + f1, elastic - f2],
            None => [elastic; 2],
        }
    }

    /// Finds the constraints' forces, and returns the torque left over at each constrained node.
    fn balance_constrained_nodes(&self, state: &mut State, loads: &Loads) -> Vec<DoubleDouble> {
        let mut unbalanced = Vec::with_capacity(self.handler.mesh_nodes.len());
        for &node in &self.handler.mesh_nodes {
            let [after, _] = self.end_torques(state, loads, node);
            let before =
                if node == 0 { DoubleDouble::ZERO } else { self.end_torques(state, loads, node - 1)[1] };
            unbalanced.push(after - before + loads.nodal[node]);
        }
        state.force = self.handler.forces(&state.deflection, &mut unbalanced);
        unbalanced
    }

    /// The torque out of balance at each node: T after it − T before it + the torque applied to it.
    fn residual(&self, state: &mut State, loads: &Loads, residual: &mut [f64]) {
        let mut before = DoubleDouble::ZERO;
        for (node, (residual, &applied)) in residual.iter_mut().zip(&loads.nodal).enumerate() {
            let [after, before_next] = self.end_torques(state, loads, node);
            *residual = (after - before + applied).value();
            before = before_next;
        }
        let unbalanced = self.balance_constrained_nodes(state, loads);
        for (&node, torque) in self.handler.mesh_nodes.iter().zip(unbalanced) {
            residual[node] = torque.value();
        }
    }

    /// Turns the constrained nodes alone so that the rigid constraints hold. Returns the size of the change.
    fn enforce_rigid_constraints(&self, state: &mut State) -> Norms {
        let turns = self.handler.rigid_correction(&state.deflection);
        let mut torque = 0.0;
        for (&node, &turn) in self.handler.mesh_nodes.iter().zip(&turns) {
            state.rotation[node] += turn;
            // The element after the node loses that much twist, and the one before gains it.
            state.twist[node] -= turn;
            torque = larger(torque, turn * self.stiffness.of_element(node));
            if node > 0 {
                state.twist[node - 1] += turn;
                torque = larger(torque, turn * self.stiffness.of_element(node - 1));
            }
        }
        self.deflect_constraints(state, |node| turns[node]);
        Norms { rotation: largest(turns), torque }
    }

    /// Adds to each δ what a turn of the constrained nodes gives. Measures only the torques in the springs.
    fn deflect_constraints(&self, state: &mut State, turn: impl Fn(usize) -> f64) -> Progress {
        let Progress { mut change, mut size } = Progress::default();
        for (index, constraint) in self.handler.constraints.iter().enumerate() {
            let added = self.handler.deflection(index, &turn);
            state.deflection[index] += added;
            // T = c·k·δ, at the end with the larger c.
            let rate = constraint.stiffness.unwrap_or(0.0) * largest(constraint.coefficients);
            change.torque = larger(change.torque, rate * added.value());
            size.torque = larger(size.torque, rate * state.deflection[index].value());
        }
        Progress { change, size }
    }

    /// Adds Δθ to the rotations, and what follows from it to the twists and the deflections.
    fn add_correction(&self, state: &mut State, turns: &[f64]) -> Result<Progress> {
        let mesh_nodes = &self.handler.mesh_nodes;
        let Progress { mut change, mut size } =
            self.deflect_constraints(state, |node| turns[mesh_nodes[node]]);

        let mut sum = 0.0;
        for (rotation, &turn) in state.rotation.iter_mut().zip(turns) {
            *rotation += turn;
            sum += turn;
            raise(&mut change.rotation, turn);
            raise(&mut size.rotation, *rotation);
        }
        // `raise` passes over a NaN, but the sum does not.
        if !sum.is_finite() {
            return Err(overflow());
        }

        let elements = state.twist.iter_mut().zip(self.stiffness.of_elements());
        for ((twist, k), ends) in elements.zip(turns.windows(2)) {
            let added = DoubleDouble::exact_sum(ends[1], -ends[0]);
            *twist += added;
            raise(&mut change.torque, k * added.value());
            raise(&mut size.torque, k * twist.value());
        }
        Ok(Progress { change, size })
    }
}

/// Whether a correction leaves only round-off. The next would be about change²/previous.
fn is_settled(change: f64, previous: f64, scale: f64) -> bool {
    let next = change * (change / previous);
    change <= NEGLIGIBLE * scale || (change <= SMALL * scale && next <= ROUND_OFF * scale)
}

/// Keeps the largest magnitude. Unlike [`larger`] it has no test for NaN, so the compiler can vectorise it.
#[inline]
fn raise(most: &mut f64, value: f64) {
    *most = if value.abs() > *most { value.abs() } else { *most };
}

fn overflow() -> Error {
    Error::numerical("the rotations or torques are too large to compute with")
}
