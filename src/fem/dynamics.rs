//! K and M of a vibrating train on one mesh, as the eigenvalue solver needs them.

use nalgebra::DVector;

use super::assembly::{self, Stiffness};
use super::constraints::ConstraintHandler;
use super::mass::Mass;
use super::{Element, Mesh};
use crate::error::Result;
use crate::linalg::Pattern;
use crate::linalg::eigen::Pencil;
use crate::model::{ConstrainedNodes, Constraint, System};

pub(super) struct Dynamics<'a> {
    stiffness: Stiffness,
    mass: Mass,
    /// For each θ, the sum of its row of M over the θ alone.
    mass_row_sums: Vec<f64>,
    handler: ConstraintHandler<'a>,
    pattern: Pattern,
}

/// The row of K − σM for the β of one element: pivot·β − first·θ₁ − second·θ₂.
struct BubbleRow {
    element: usize,
    unknown: usize,
    pivot: f64,
    first: f64,
    second: f64,
}

impl<'a> Dynamics<'a> {
    pub fn new(
        system: &System,
        mesh: &Mesh,
        constraints: &'a [Constraint],
        constrained_nodes: &'a ConstrainedNodes,
    ) -> Result<Self> {
        let stiffness = assembly::stiffness(system, mesh, Element::Exact)?;
        let mass = Mass::new(system, mesh);
        let nodes = mesh.x.len();
        let mut mass_row_sums = vec![0.0; nodes];
        for (entry, (row, column)) in &mass.matrix {
            if row < nodes && column < nodes {
                mass_row_sums[row] += entry;
            }
        }
        let handler = ConstraintHandler::new(constraints, constrained_nodes, mesh);
        let pattern = handler.pattern(&stiffness)?;
        Ok(Self { stiffness, mass, mass_row_sums, handler, pattern })
    }

    /// Twice the strain energy in an element: k·(θ₂ − θ₁)² + k_β·β².
    pub fn element_energy(&self, x: &DVector<f64>, element: usize) -> f64 {
        let mut energy = self.stiffness.of_element(element) * (x[element + 1] - x[element]).powi(2);
        if let Some(bubble) = self.mass.bubbles.get(element)
            && let Some(unknown) = bubble.unknown
        {
            energy += bubble.stiffness * x[unknown].powi(2);
        }
        energy
    }

    /// Twice the strain energy in each constraint: k·δ².
    pub fn constraint_energies(&self, x: &DVector<f64>) -> impl Iterator<Item = f64> {
        let handler = &self.handler;
        handler.constraints.iter().enumerate().map(move |(index, constraint)| {
            let deflection = handler.deflection(index, |node| x[handler.mesh_nodes[node]]).value();
            constraint.stiffness.unwrap_or(0.0) * deflection.powi(2)
        })
    }

    /// How far the middle of each element turns beyond the straight line; empty if none can.
    pub fn bows(&self, x: &DVector<f64>) -> impl Iterator<Item = f64> {
        // The last node starts no element.
        let elements = self.mass.bubbles.iter().take(self.mass_row_sums.len() - 1);
        elements.enumerate().map(move |(e, bubble)| {
            let beta = bubble.unknown.map_or(0.0, |unknown| x[unknown]);
            beta - bubble.condensation * (x[e + 1] - x[e])
        })
    }

    fn bubble_rows(&self, shift: f64) -> impl Iterator<Item = BubbleRow> {
        self.mass.bubbles.iter().enumerate().filter_map(move |(element, bubble)| {
            let unknown = bubble.unknown?;
            // On θ₁, θ₂ and β itself.
            let mass = self.mass.row(unknown);
            let pivot = bubble.stiffness - shift * mass[2];
            Some(BubbleRow { element, unknown, pivot, first: shift * mass[0], second: shift * mass[1] })
        })
    }
}

impl Pencil for Dynamics<'_> {
    fn diagonal_of_m(&self) -> DVector<f64> {
        let entries = self.mass.matrix.diag_iter().map(|entry| entry.copied().unwrap_or(0.0));
        DVector::from_iterator(self.mass.matrix.rows(), entries)
    }

    fn m_times(&self, x: &DVector<f64>) -> DVector<f64> {
        let mut product = DVector::zeros(x.len());
        sprs::prod::mul_acc_mat_vec_csr(self.mass.matrix.view(), x.as_slice(), product.as_mut_slice());
        product
    }

    /// Summed from the energies, which are all positive, so that nothing cancels.
    fn quadratic_form_of_k(&self, x: &DVector<f64>) -> f64 {
        let in_elements = (0..self.mass_row_sums.len() - 1).map(|element| self.element_energy(x, element));
        in_elements.chain(self.constraint_energies(x)).sum()
    }

    /// Each β is eliminated first, which leaves chains again. K adds nothing to their row sums, so those
    /// come from M alone, with no cancellation.
    fn shifted<T>(&self, shift: f64, then: impl FnOnce(usize, &dyn Fn(&mut DVector<f64>)) -> T) -> T {
        let mut lower = self.stiffness.lower.clone();
        let mut row_sums: Vec<_> = self.mass_row_sums.iter().map(|sum| -shift * sum).collect();
        let mut negative_pivots = 0;
        let below_diagonal = lower.data_mut();
        for BubbleRow { element: e, pivot, first, second, .. } in self.bubble_rows(shift) {
            // Aᵢⱼ = Kᵢⱼ − σMᵢⱼ − AᵢᵦAᵦⱼ/Aᵦᵦ. The row of θ₂ in M starts with its entry on θ₁.
            below_diagonal[e] -= shift * self.mass.row(e + 1)[0] + first * (second / pivot);
            let both = (first + second) / pivot;
            row_sums[e] -= first * both;
            row_sums[e + 1] -= second * both;
            negative_pivots += usize::from(pivot < 0.0);
        }
        let factor = self.pattern.factor(lower.view(), &row_sums);

        let solve = |x: &mut DVector<f64>| {
            let x = x.as_mut_slice();
            // The load on each β moves to the ends of its element.
            for BubbleRow { element: e, unknown, pivot, first, second } in self.bubble_rows(shift) {
                x[e] += first / pivot * x[unknown];
                x[e + 1] += second / pivot * x[unknown];
            }
            factor.solve(&mut x[..row_sums.len()]);
            for BubbleRow { element: e, unknown, pivot, first, second } in self.bubble_rows(shift) {
                x[unknown] = (x[unknown] + first * x[e] + second * x[e + 1]) / pivot;
            }
        };
        then(negative_pivots + factor.negative_pivots, &solve)
    }
}
