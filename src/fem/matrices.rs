//! K and M in full, for those who want to see them. The solvers never need them in this form.

use sprs::{CsMat, CsMatI};

use super::mass::Mass;
use super::{Element, Mesh, Statics, Vibration, assembly};
use crate::error::Result;
use crate::model::System;

/// K and M, both whole and symmetric, before any rigid constraint is applied. The unknowns are the θ of
/// every node, and then the β of each element that has inertia.
pub(crate) struct Matrices {
    pub stiffness: CsMat<f64>,
    pub mass: CsMat<f64>,
}

impl Statics {
    /// The lower triangle of K with its flexible supports and links, before any rigid one is applied.
    pub fn full_matrix(&self, system: &System, mesh: &Mesh) -> CsMatI<f64, u32> {
        assembly::full_matrix(&self.stiffness, &system.connections.constraints, mesh)
    }

    /// The same K with both its triangles, by rows, and with no stored zeros.
    pub(crate) fn stiffness_matrix(&self, system: &System, mesh: &Mesh) -> CsMat<f64> {
        symmetric(&self.full_matrix(system, mesh), &[])
    }
}

impl Vibration {
    /// The matrices on the mesh that gave the modes, by rows, and with no stored zeros.
    pub(crate) fn matrices(&self, system: &System) -> Result<Matrices> {
        let shafts = assembly::stiffness(system, &self.mesh, Element::Exact)?;
        let on_rotations = assembly::full_matrix(&shafts, &system.connections.constraints, &self.mesh);
        let Mass { matrix, bubbles } = Mass::new(system, &self.mesh);
        let with_inertia = bubbles.iter().filter(|bubble| bubble.unknown.is_some());
        let on_bubbles: Vec<_> = with_inertia.map(|bubble| bubble.stiffness).collect();

        let mut mass = RowByRow::new();
        for row in matrix.outer_iterator() {
            mass.push(row.iter());
        }
        Ok(Matrices { stiffness: symmetric(&on_rotations, &on_bubbles), mass: mass.finish() })
    }
}

/// The whole of a symmetric matrix from its lower triangle, with more rows that have only a diagonal.
fn symmetric(lower: &CsMatI<f64, u32>, more_diagonal: &[f64]) -> CsMat<f64> {
    let (by_rows, by_columns) = (lower.to_csr(), lower.to_csc());
    let mut whole = RowByRow::new();
    for (i, (row, column)) in by_rows.outer_iterator().zip(by_columns.outer_iterator()).enumerate() {
        // Right of the diagonal, Aᵢⱼ = Aⱼᵢ.
        whole.push(row.iter().chain(column.iter().filter(|&(j, _)| j > i)));
    }
    for (i, entry) in more_diagonal.iter().enumerate() {
        whole.push([(lower.rows() + i, entry)]);
    }
    whole.finish()
}

/// A square matrix in the making, without its zeros.
struct RowByRow {
    row_starts: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

impl RowByRow {
    fn new() -> Self {
        Self { row_starts: vec![0], columns: Vec::new(), values: Vec::new() }
    }

    /// Takes the columns and values of the next row, from left to right.
    fn push<'a>(&mut self, row: impl IntoIterator<Item = (usize, &'a f64)>) {
        for (column, &value) in row {
            if value != 0.0 {
                self.columns.push(column);
                self.values.push(value);
            }
        }
        self.row_starts.push(self.values.len());
    }

    fn finish(self) -> CsMat<f64> {
        let size = self.row_starts.len() - 1;
        CsMat::new((size, size), self.row_starts, self.columns, self.values)
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;
    use crate::Model;

    /// A heavy cone, a massless spring and a disk, on a flexible support.
    const TRAIN: &str = r#"
        material.steel = { shear_modulus = "80 GPa", density = "7850 kg/m^3" }
        segment = [
            { length = "1 m", diameter = ["50 mm", "45 mm"] },
            { length = "1 m", stiffness = "20 kN*m/rad" },
        ]
        disk = [{ at = "end", inertia = "0.5 kg*m^2" }]
        support = [{ at = "start", stiffness = "50 kN*m/rad" }]
        torque = [{ at = "end", value = "100 N*m" }]
    "#;

    fn dense(matrix: &CsMat<f64>) -> DMatrix<f64> {
        assert!(!matrix.data().contains(&0.0));
        let dense = DMatrix::from_fn(matrix.rows(), matrix.cols(), |i, j| *matrix.get(i, j).unwrap_or(&0.0));
        assert_eq!(dense, dense.transpose());
        dense
    }

    #[test]
    fn k_times_the_rotations_is_the_load() {
        let solution = Model::from_toml(TRAIN).unwrap().solve().unwrap();
        let stiffness = dense(&solution.statics.stiffness_matrix(&solution.system, &solution.mesh));
        let loads = stiffness * DVector::from_column_slice(&solution.statics.fields[0].rotation);
        assert!((loads - DVector::from_vec(vec![0.0, 0.0, 100.0])).amax() < 1e-11);
    }

    #[test]
    fn k_and_m_have_the_frequency_that_was_found() {
        let modes = Model::from_toml(TRAIN).unwrap().modes(1).unwrap();
        let Matrices { stiffness, mass } = modes.vibration.matrices(&modes.system).unwrap();
        // Every element but the spring has a β.
        let mesh = &modes.vibration.mesh;
        assert_eq!(mass.rows(), mesh.x.len() + mesh.element_count() - 1);

        // With K = L·Lᵀ, the greatest eigenvalue of L⁻¹·M·L⁻ᵀ is 1/ω².
        let inverse = dense(&stiffness).cholesky().unwrap().l().try_inverse().unwrap();
        let greatest = (&inverse * dense(&mass) * inverse.transpose()).symmetric_eigenvalues().max();
        assert!((greatest * modes.vibration.shapes[0].frequency.powi(2) - 1.0).abs() < 1e-11);
    }
}
