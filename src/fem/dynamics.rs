//! K and M of a vibrating train on one mesh.
//!
//! The element is the quadratic one, in a basis that makes its K diagonal: the two static shapes, with
//! the exact stiffness between them, and the bubble β. The unknowns are every θ, and then every β.

use nalgebra::{DVector, Matrix3, Vector3};

use super::assembly::Stiffness;
use super::constraints::ConstraintHandler;
use super::element::{Galerkin, gauss_points, shape_functions};
use super::integrals::panels;
use super::{Element, Mesh, assembly};
use crate::error::Result;
use crate::linalg::Pattern;
use crate::linalg::eigen::Pencil;
use crate::model::{ConstrainedNodes, Constraint, Piece, SegmentRef, System};
use crate::numeric::Xi;

#[derive(Default)]
pub(super) struct ElementMass {
    /// On θ₁, θ₂ and β.
    mass: Matrix3<f64>,
    pub bubble_stiffness: f64,
    /// The static shape is the straight line less this much of the bubble for each unit of twist.
    pub condensation: f64,
}

impl ElementMass {
    fn of(piece: &Piece) -> Self {
        let inertia =
            |s| piece.segment.inertia_per_length(piece.interval.at(s)).unwrap_or(0.0) * piece.length();
        if piece.segment.section().is_uniform() {
            let mass = Matrix3::new(10.0, 5.0, 10.0, 5.0, 10.0, 10.0, 10.0, 10.0, 16.0)
                * (inertia(Xi::START) / 30.0);
            return Self {
                mass,
                bubble_stiffness: 16.0 / 3.0 * Element::Exact.stiffness(piece),
                condensation: 0.0,
            };
        }
        let galerkin = Galerkin::of(piece);
        let condensation = galerkin.condensation();
        let term = |(s, weight): (Xi, f64)| {
            let shapes =
                shape_functions(s) + Vector3::new(condensation, -condensation, 0.0) * shape_functions(s).z;
            shapes * shapes.transpose() * (inertia(s) * weight)
        };
        Self {
            mass: gauss_points(&panels(piece)).map(term).sum(),
            bubble_stiffness: galerkin.k_bubble,
            condensation,
        }
    }
}

pub(super) struct Dynamics<'a> {
    pub stiffness: Stiffness,
    /// Empty if every shaft is massless and uniform.
    pub elements: Vec<ElementMass>,
    /// The disks' inertia at each node.
    disks: Vec<f64>,
    handler: ConstraintHandler<'a>,
    pattern: Pattern,
}

impl<'a> Dynamics<'a> {
    pub fn new(
        system: &System,
        mesh: &Mesh,
        constraints: &'a [Constraint],
        constrained_nodes: &'a ConstrainedNodes,
    ) -> Result<Self> {
        let stiffness = assembly::stiffness(system, mesh, Element::Exact)?;
        let is_spring = |segment: SegmentRef| {
            segment.section().is_uniform() && segment.inertia_per_length(Xi::START) == Some(0.0)
        };
        let elements = if system.segments().all(|(_, segment)| is_spring(segment)) {
            Vec::new()
        } else {
            mesh.map(system, None, ElementMass::of)
        };
        let mut disks = vec![0.0; mesh.x.len()];
        system.disks.iter().for_each(|disk| disks[mesh.node_at(disk.place)] += disk.inertia);
        let handler = ConstraintHandler::new(constraints, constrained_nodes, mesh);
        Ok(Self { pattern: handler.pattern(&stiffness)?, stiffness, elements, disks, handler })
    }

    /// The elements that have inertia.
    fn massive(&self) -> impl Iterator<Item = (usize, &ElementMass)> {
        self.elements.iter().enumerate().filter(|(_, element)| element.mass.m33 > 0.0)
    }

    /// Twice the strain energy in an element.
    pub fn element_energy(&self, x: &DVector<f64>, element: usize) -> f64 {
        let bubble = self
            .elements
            .get(element)
            .map_or(0.0, |e| e.bubble_stiffness * x[self.disks.len() + element].powi(2));
        self.stiffness.of_element(element) * (x[element + 1] - x[element]).powi(2) + bubble
    }

    /// Twice the strain energy in each constraint.
    pub fn constraint_energies(&self, x: &DVector<f64>) -> impl Iterator<Item = f64> {
        self.handler.constraints.iter().enumerate().map(move |(index, constraint)| {
            constraint.stiffness.unwrap_or(0.0)
                * self
                    .handler
                    .deflection(index, |constrained_node| x[self.handler.mesh_nodes[constrained_node]])
                    .value()
                    .powi(2)
        })
    }
}

impl Pencil for Dynamics<'_> {
    fn diagonal_of_m(&self) -> DVector<f64> {
        let mut diagonal = DVector::from_column_slice(&self.disks)
            .resize_vertically(self.disks.len() + self.elements.len(), 0.0);
        for (e, element) in self.massive() {
            [e, e + 1, self.disks.len() + e]
                .into_iter()
                .zip(&element.mass.diagonal())
                .for_each(|(row, mass)| diagonal[row] += mass);
        }
        diagonal
    }

    fn m_times(&self, x: &DVector<f64>) -> DVector<f64> {
        let mut product = DVector::from_fn(x.len(), |i, _| self.disks.get(i).map_or(0.0, |disk| disk * x[i]));
        for (e, element) in self.massive() {
            let rows = [e, e + 1, self.disks.len() + e];
            rows.into_iter()
                .zip(&(element.mass * Vector3::from(rows.map(|row| x[row]))))
                .for_each(|(row, term)| product[row] += term);
        }
        product
    }

    fn quadratic_form_of_k(&self, x: &DVector<f64>) -> f64 {
        (0..self.disks.len() - 1)
            .map(|element| self.element_energy(x, element))
            .chain(self.constraint_energies(x))
            .sum()
    }

    /// Each β is eliminated first, which leaves chains again. K adds nothing to their row sums, so those
    /// come from M alone, with no cancellation.
    fn shifted<T>(&self, shift: f64, then: impl FnOnce(usize, &dyn Fn(&mut DVector<f64>)) -> T) -> T {
        let nodes = self.disks.len();
        let mut lower = self.stiffness.lower.clone();
        let mut ground: Vec<_> = self.disks.iter().map(|inertia| -shift * inertia).collect();
        // β's pivot, and its couplings to θ₁ and θ₂ with their signs changed.
        let bubble = |ElementMass { mass, bubble_stiffness, .. }: &ElementMass| {
            (bubble_stiffness - shift * mass.m33, [shift * mass.m13, shift * mass.m23])
        };
        let mut negative = 0;
        for (e, element) in self.massive() {
            let (mass, (pivot, [first, second])) = (&element.mass, bubble(element));
            negative += usize::from(pivot < 0.0);
            lower.data_mut()[e] -= shift * mass.m12 + first * (second / pivot);
            ground[e] -= shift * (mass.m11 + mass.m12) + first * ((first + second) / pivot);
            ground[e + 1] -= shift * (mass.m22 + mass.m12) + second * ((first + second) / pivot);
        }
        let factor = self.pattern.factor(lower.view(), &ground);
        then(negative + factor.negative_pivots, &|x| {
            let (rotations, bubbles) = x.as_mut_slice().split_at_mut(nodes);
            for (e, (pivot, couplings)) in self.massive().map(|(e, element)| (e, bubble(element))) {
                (0..2).for_each(|end| rotations[e + end] += couplings[end] / pivot * bubbles[e]);
            }
            factor.solve(rotations);
            for (e, (pivot, [first, second])) in self.massive().map(|(e, element)| (e, bubble(element))) {
                bubbles[e] = (bubbles[e] + first * rotations[e] + second * rotations[e + 1]) / pivot;
            }
        })
    }
}
