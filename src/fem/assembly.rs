//! From the elements to the global matrix and load vector.

use sprs::{CsMatI, TriMatI};

use super::{Element, Mesh};
use crate::error::{Error, Result};
use crate::linalg::ChainMatrix;
use crate::model::{Case, Constraint, System, Torque};

/// The load vector, with the elements' parts kept apart for the recovery of torques.
pub(super) struct Loads {
    pub nodal: Vec<f64>,
    /// [f₁, f₂] of each element; empty without distributed torque.
    pub on_elements: Vec<[f64; 2]>,
}

pub(super) fn stiffness(system: &System, mesh: &Mesh, element: Element) -> Result<ChainMatrix> {
    let links = mesh.map(system, None, |piece| element.stiffness(piece));
    // Products of two stiffnesses must stay in range.
    let unusable = |&e: &usize| !(1e-120..1e120).contains(&links[e]) && mesh.has_element(e);
    if let Some(e) = (0..links.len()).find(unusable) {
        let place = system.describe(mesh.place(e), system.unit_system);
        return Err(Error::numerical(format!(
            "the stiffness after {place} is too large or too small to compute with"
        )));
    }
    Ok(ChainMatrix::new(links, Vec::new()))
}

pub(super) fn loads(system: &System, mesh: &Mesh, element: Element, case: &Case) -> Loads {
    let mut nodal = vec![0.0; mesh.x.len()];
    for shaft in 0..system.shafts.len() {
        let nodes = mesh.nodes(shaft);
        for (node, value) in Torque::indexed(case.torques_on(shaft), &mesh.x[nodes.clone()]) {
            nodal[nodes.start + node] = value;
        }
    }
    let on_elements = if case.distributed.is_empty() {
        Vec::new()
    } else {
        mesh.map(system, Some(case), |piece| element.loads(piece))
    };
    Loads { nodal, on_elements }
}

pub(super) fn full_matrix(chains: &ChainMatrix, constraints: &[Constraint], mesh: &Mesh) -> CsMatI<f64, u32> {
    let size = mesh.x.len();
    let sums = (0..size).map(|i| chains.link(i) + i.checked_sub(1).map_or(0.0, |before| chains.link(before)));
    let diagonal = CsMatI::new_csc(
        (size, size),
        (0..=size as u32).collect(),
        (0..size as u32).collect(),
        sums.collect(),
    );
    let mut springs = TriMatI::<f64, u32>::new((size, size));
    for constraint in constraints {
        let nodes = constraint.ends.map(|end| mesh.node_at(end));
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(i, j)| nodes[i] >= nodes[j]) {
            springs.add_triplet(
                nodes[i],
                nodes[j],
                constraint.stiffness.unwrap_or(0.0) * constraint.coefficients[i] * constraint.coefficients[j],
            );
        }
    }
    &(&chains.below + &diagonal) + &springs.to_csc()
}
