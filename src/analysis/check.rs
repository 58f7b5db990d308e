//! The finite-element answer, held against the force method and the textbook's formula.

use serde::Serialize;

use super::Solved;
use super::extremes::Extremes;
use crate::closed_form::{self, Answer, Subject};
use crate::fem::Element;
use crate::model::{Origin, Place};
use crate::numeric::{larger, largest};
use crate::units::Kind;

/// Round-off is near 1e-15. This leaves room for a model whose loads nearly cancel.
const TOLERANCE: f64 = 1e-10;

/// How the finite elements compare with the closed form.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The textbook formula for this model, or `"force method"` if there is none.
    pub formula: &'static str,
    /// The largest difference in any rotation, torque or reaction, over the largest value of its kind.
    pub max_relative_difference: f64,
    /// Whether that is round-off. With a classical element the difference is its own error, so this says only
    /// that its torques are in equilibrium and that its rotations obey the supports and links.
    pub passed: bool,
    /// The textbook formulas, with both values.
    pub comparisons: Vec<Comparison>,
    #[serde(skip)]
    pub(crate) case_name: Option<&'static str>,
    /// `max_relative_difference` for the rotations alone.
    #[serde(skip)]
    pub(crate) rotation_difference: f64,
}

/// One quantity by a textbook formula and by finite elements, in SI.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The formula.
    pub equation: &'static str,
    /// Its value.
    pub closed_form: f64,
    /// The same quantity from the finite elements.
    pub finite_element: f64,
    #[serde(skip)]
    pub(crate) kind: Kind,
}

impl Check {
    pub(super) fn new(solved: Solved, answer: &Answer, extremes: &Extremes, element: Element) -> Self {
        let Solved { system, mesh, case, field } = solved;
        let (mut rotation, mut torque) = (0.0, 0.0);
        for (node, (closed, [start, end])) in answer.rotation.iter().zip(&answer.torque).enumerate() {
            rotation = larger(rotation, field.rotation[node] - closed);
            torque =
                larger(larger(torque, field.torque_after(node) - start), field.torque_before(node + 1) - end);
        }
        let mut torque_scale = extremes.torque.abs();
        for ((constraint, force), closed) in
            system.connections.constraints.iter().zip(&field.forces).zip(&answer.forces)
        {
            torque = larger(torque, (force - closed) * largest(constraint.coefficients));
            torque_scale = larger(torque_scale, force * largest(constraint.coefficients));
        }
        let mut rotation_scale =
            largest(answer.rotation.iter().copied().chain(extremes.rotation.map(|peak| peak.0)));

        let formula = closed_form::recognise(system, case);
        let mut comparisons = Vec::new();
        for term in formula.iter().flat_map(|formula| &formula.terms) {
            let (finite_element, kind) = match term.subject {
                Subject::Rotation(x) => (field.rotation[mesh.node_at(Place { shaft: 0, x })], Kind::Angle),
                Subject::Twist => (field.twist(mesh.elements(0)), Kind::Angle),
                Subject::Reaction(support) => {
                    (solved.constraint_torques(Origin::Support(support))[0], Kind::Torque)
                }
            };
            let difference = if kind == Kind::Angle { &mut rotation } else { &mut torque };
            *difference = larger(*difference, finite_element - term.value);
            comparisons.push(Comparison {
                equation: term.equation,
                closed_form: term.value,
                finite_element,
                kind,
            });
        }

        // Where all of one kind are 0, both methods give noise, and it must not be set against itself.
        (rotation_scale, torque_scale) =
            (rotation_scale.max(1e12 * field.noise.rotation), torque_scale.max(1e12 * field.noise.torque));
        let relative = |difference: f64, scale: f64| {
            if difference == 0.0 { 0.0 } else { difference / scale.max(difference) }
        };
        let difference = largest([relative(rotation, rotation_scale), relative(torque, torque_scale)]);
        let misfit = if element == Element::Exact {
            difference
        } else {
            let (rotation, torque) = inadmissibility(solved, answer);
            largest([relative(rotation, rotation_scale), relative(torque, torque_scale)])
        };
        Self {
            formula: comparisons.first().map_or("force method", |first| first.equation),
            max_relative_difference: difference,
            passed: misfit <= TOLERANCE && difference.is_finite(),
            comparisons,
            case_name: formula.map(|formula| formula.name),
            rotation_difference: relative(rotation, rotation_scale),
        }
    }
}

/// A coarse solution differs from the true one, but both carry the same loads on the same supports. So their
/// difference must be in equilibrium with no load, and obey every support and link with no misfit. Returns the
/// rotation and the torque by which it does not.
fn inadmissibility(Solved { system, mesh, field, .. }: Solved, answer: &Answer) -> (f64, f64) {
    let (mut rotation, mut torque) = (0.0, 0.0);
    let mut unbalanced = vec![0.0; mesh.x.len()];
    for (element, [start, end]) in
        answer.torque.iter().enumerate().filter(|(node, _)| mesh.has_element(*node))
    {
        let (at_start, at_end) =
            (field.torque_after(element) - start, field.torque_before(element + 1) - end);
        torque = larger(torque, at_end - at_start);
        unbalanced[element] += at_start;
        unbalanced[element + 1] -= at_end;
    }
    for (index, constraint) in system.connections.constraints.iter().enumerate() {
        let force = field.forces[index] - answer.forces[index];
        let mut deflection = -constraint.stiffness.map_or(0.0, |stiffness| force / stiffness);
        for (end, coefficient) in constraint.ends.into_iter().zip(constraint.coefficients) {
            let node = mesh.node_at(end);
            unbalanced[node] -= coefficient * force;
            deflection += coefficient * (field.rotation[node] - answer.rotation[node]);
        }
        rotation = larger(rotation, deflection / largest(constraint.coefficients));
    }
    (rotation, larger(torque, largest(unbalanced)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fem::Field;

    fn passes_after(element: Element, spoil: impl FnOnce(&mut Field)) -> bool {
        let model = crate::Model::from_toml(include_str!("../../meshes/hollow-taper.toml")).unwrap();
        let mut solution = model.solve_with(crate::Options::default().element(element)).unwrap();
        spoil(&mut solution.statics.fields[0]);
        let solved = solution.first_case().solved;
        let answers = closed_form::solve(solved.system, [solved.case], &[&solved.mesh.x]).unwrap();
        Check::new(solved, &answers[0], &Extremes::of(solved).unwrap(), element).passed
    }

    #[test]
    fn a_spoilt_solution_fails() {
        for element in [Element::Exact, Element::Linear, Element::Quadratic] {
            assert!(passes_after(element, |_| {}));
            assert!(!passes_after(element, |field| field.rotation[0] += 1e-8 * field.rotation[1]));
            assert!(!passes_after(element, |field| field.torque[0] *= 1.0 + 1e-8));
            assert!(!passes_after(element, |field| field.forces[0] *= 1.0 + 1e-8));
            assert!(!passes_after(element, |field| field.forces[0] = f64::NAN));
        }
        assert!(!passes_after(Element::Exact, |field| field.rotation[1] *= 1.0 + 1e-8));
    }
}
