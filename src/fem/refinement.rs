//! Solves K·θ = f by iterative refinement.
//!
//! In a stiff element, k·(θ₂ − θ₁) would lose most of its digits to the rounding of θ. So each
//! correction is also added to the element's twist, which is kept in double-double, and the residual
//! is summed from the torques that those twists give.

use super::assembly::Loads;
use super::constraints::ConstraintHandler;
use crate::error::{Error, Result};
use crate::linalg::{ChainMatrix, Factor};
use crate::numeric::{DoubleDouble, larger, largest};

/// Whether a correction, beside the one before and over the size of the solution, leaves only round-off:
/// it is negligible itself, or it is small and they shrink so fast that the next would be under 1e-17.
fn is_settled(change: f64, before: f64, scale: f64) -> bool {
    change <= 1e-13 * scale || change <= 1e-8 * scale && change * (change / before) <= 1e-17 * scale
}

const MOST_ROUNDS: usize = 40;

pub(super) struct State {
    pub rotation: Vec<f64>,
    pub twist: Vec<DoubleDouble>,
    pub deflection: Vec<DoubleDouble>,
    pub force: Vec<DoubleDouble>,
    /// A rotation and a torque so small that only round-off can have made them.
    pub noise: [f64; 2],
}

/// The largest rotation and the largest torque.
type Sizes = [f64; 2];

pub(super) fn solve(
    matrix: &ChainMatrix,
    factor: &Factor,
    handler: &ConstraintHandler,
    loads: &Loads,
) -> Result<State> {
    let size = loads.nodal.len();
    let deflection =
        handler.constraints.iter().map(|constraint| DoubleDouble::from(-constraint.offset)).collect();
    let state = State {
        rotation: vec![0.0; size],
        twist: vec![DoubleDouble::ZERO; size],
        deflection,
        force: Vec::new(),
        noise: [0.0; 2],
    };
    let mut solver = Solver { matrix, handler, loads, state };

    let springs = handler.constraints.iter().filter_map(|constraint| constraint.stiffness);
    let flexibility: f64 =
        (0..size).map(|e| matrix.link(e)).chain(springs).filter(|k| *k > 0.0).map(f64::recip).sum();
    let stiffest = largest(matrix.below.data().iter().copied());
    let load = largest(loads.nodal.iter().chain(loads.on_elements.as_flattened()).copied());
    let (mut work, mut before) = (vec![0.0; size], [0.0; 2]);
    for _ in 0..MOST_ROUNDS {
        let closed = solver.close_gaps();
        solver.residual(&mut work);
        factor.solve(&mut work);
        let (change, [rotation, torque]) = solver.correct(&work);
        // Where the true answer is all zeros, the other quantity tells what counts as small.
        let scale = [rotation.max(1e-17 * load / stiffest), torque.max(1e-17 * rotation / flexibility)];
        if !(scale[0] * scale[1] + change[0] + change[1] + rotation + torque).is_finite() {
            return Err(Error::numerical("the rotations or torques are too large to compute with"));
        }
        let change = [0, 1].map(|i| change[i].max(closed[i]));
        if (0..2).all(|i| is_settled(change[i], before[i], scale[i])) {
            solver.balance_constrained_nodes();
            // Nothing turns only where every load goes straight into a support.
            let still = if rotation == 0.0 { load * flexibility } else { scale[0] };
            solver.state.noise = [1e-28 * still, 1e-28 * load.max(rotation / flexibility)];
            return Ok(solver.state);
        }
        before = change;
    }
    Err(Error::numerical("the solution does not settle: the stiffnesses differ by too many powers of ten"))
}

struct Solver<'a> {
    matrix: &'a ChainMatrix,
    handler: &'a ConstraintHandler<'a>,
    loads: &'a Loads,
    state: State,
}

impl Solver<'_> {
    /// The internal torque at the two ends of an element.
    #[inline]
    fn end_torques(&self, element: usize) -> [DoubleDouble; 2] {
        let elastic = self.state.twist[element] * self.matrix.link(element);
        self.loads
            .on_elements
            .get(element)
            .map_or([elastic; 2], |&[first, second]| [elastic + first, elastic - second])
    }

    /// Finds the constraints' forces, and returns the torque left over at each constrained node.
    fn balance_constrained_nodes(&mut self) -> Vec<DoubleDouble> {
        let at = |&node: &usize| {
            let before =
                node.checked_sub(1).map_or(DoubleDouble::ZERO, |element| self.end_torques(element)[1]);
            self.end_torques(node)[0] - before + self.loads.nodal[node]
        };
        let mut unbalanced: Vec<_> = self.handler.nodes.iter().map(at).collect();
        self.state.force = self.handler.forces(&self.state.deflection, &mut unbalanced);
        unbalanced
    }

    fn residual(&mut self, residual: &mut [f64]) {
        let mut before = DoubleDouble::ZERO;
        for (node, (residual, &applied)) in residual.iter_mut().zip(&self.loads.nodal).enumerate() {
            let [after, next] = self.end_torques(node);
            *residual = (after - before + applied).value();
            before = next;
        }
        for (unbalanced, &node) in self.balance_constrained_nodes().iter().zip(&self.handler.nodes) {
            residual[node] = unbalanced.value();
        }
    }

    /// Turns the constrained nodes alone so that the rigid constraints hold. Returns the size of the change.
    fn close_gaps(&mut self) -> Sizes {
        let turns = self.handler.closure(&self.state.deflection);
        let mut torque = 0.0;
        for (&node, &turn) in self.handler.nodes.iter().zip(&turns) {
            self.state.rotation[node] += turn;
            for (element, change) in [(Some(node), -turn), (node.checked_sub(1), turn)] {
                if let Some(element) = element {
                    self.state.twist[element] += change;
                    torque = larger(torque, change * self.matrix.link(element));
                }
            }
        }
        self.deflection_constraints(|constrained_node| turns[constrained_node]);
        [largest(turns), torque]
    }

    /// Returns the largest change of torque in a flexible constraint, and the largest such torque.
    fn deflection_constraints(&mut self, turn: impl Fn(usize) -> f64) -> [f64; 2] {
        let mut sizes = [0.0; 2];
        for (index, (constraint, deflection)) in
            self.handler.constraints.iter().zip(&mut self.state.deflection).enumerate()
        {
            let change = self.handler.deflection(index, &turn);
            *deflection += change;
            let torque = constraint.stiffness.unwrap_or(0.0) * largest(constraint.coefficients);
            sizes =
                [larger(sizes[0], torque * change.value()), larger(sizes[1], torque * deflection.value())];
        }
        sizes
    }

    /// Adds a correction. Returns its size, and that of the solution.
    fn correct(&mut self, turn: &[f64]) -> (Sizes, Sizes) {
        let nodes = &self.handler.nodes;
        let in_constraints = self.deflection_constraints(|constrained_node| turn[nodes[constrained_node]]);
        let (mut change, mut size) = ([0.0, in_constraints[0]], [0.0, in_constraints[1]]);
        let (last, links) = (turn.len() - 1, self.matrix.below.data());
        // Plain maxima, which the compiler can vectorise, would drop a NaN. This sum keeps it.
        let (raise, mut total) =
            (|most: f64, value: f64| if value.abs() > most { value.abs() } else { most }, 0.0);
        for (rotation, &turn) in self.state.rotation.iter_mut().zip(turn) {
            *rotation += turn;
            (change[0], size[0], total) = (raise(change[0], turn), raise(size[0], *rotation), total + turn);
        }
        for ((twist, link), (end, start)) in
            self.state.twist.iter_mut().zip(links).zip(turn[1..].iter().zip(&turn[..last]))
        {
            let more = DoubleDouble::exact_sum(*end, -start);
            *twist += more;
            (change[1], size[1]) =
                (raise(change[1], link * more.value()), raise(size[1], link * twist.value()));
        }
        change[0] = larger(change[0], 0.0 * total);
        (change, size)
    }
}
