//! The finite-element method for shafts: mesh, element, assembly, constraints, solution, recovery.

mod assembly;
mod constraints;
mod dynamics;
mod element;
mod integrals;
mod mesh;
mod quadrature;
mod recovery;
mod refinement;
mod vibration;

pub use element::Element;
pub(crate) use integrals::integrate;
pub(crate) use mesh::{GRAIN, Mesh};
pub(crate) use recovery::{Field, Interior};
pub(crate) use vibration::{ModeShape, Vibration, vibrate};

use rayon::prelude::*;

use crate::error::Result;
use crate::linalg::ChainMatrix;
use crate::model::{Case, System};
use constraints::ConstraintHandler;

/// The shafts' stiffness matrix, and the solution of each load case.
pub(crate) struct Statics {
    pub stiffness: ChainMatrix,
    pub fields: Vec<Field>,
}

pub(crate) fn solve(system: &System, mesh: &Mesh, element: Element) -> Result<Statics> {
    let stiffness = assembly::stiffness(system, mesh, element)?;
    let handler =
        ConstraintHandler::new(&system.connections.constraints, &system.connections.constrained_nodes, mesh);
    let pattern = handler.pattern(&stiffness)?;
    let factor = pattern.factor(&stiffness);
    let fields: Vec<_> = system
        .cases
        .par_iter()
        .with_min_len(GRAIN.div_ceil(mesh.x.len()))
        .map(|case| {
            let loads = assembly::loads(system, mesh, element, case);
            let state = refinement::solve(&stiffness, &factor, &handler, &loads)?;
            Ok(Field::recover(state, loads, &stiffness))
        })
        .collect();
    Ok(Statics { fields: fields.into_iter().collect::<Result<_>>()?, stiffness })
}

/// f, with the elements' loads added to the nodes'.
pub(crate) fn load_vector(system: &System, mesh: &Mesh, element: Element, case: &Case) -> Vec<f64> {
    let assembly::Loads { mut nodal, on_elements } = assembly::loads(system, mesh, element, case);
    for (node, loads) in on_elements.iter().enumerate() {
        nodal[node..].iter_mut().zip(loads).for_each(|(sum, load)| *sum += load);
    }
    for constraint in &system.connections.constraints {
        (0..2).for_each(|end| {
            nodal[mesh.node_at(constraint.ends[end])] +=
                constraint.stiffness.unwrap_or(0.0) * constraint.offset * constraint.coefficients[end]
        });
    }
    nodal
}

impl Statics {
    /// The lower triangle of K with its flexible supports and links, before any rigid one is applied.
    pub fn full_matrix(&self, system: &System, mesh: &Mesh) -> sprs::CsMatI<f64, u32> {
        assembly::full_matrix(&self.stiffness, &system.connections.constraints, mesh)
    }
}

/// The steps of [`solve`] one at a time, to be timed.
#[cfg(feature = "stages")]
pub(crate) fn each_stage(
    system: &System,
    mesh: &Mesh,
    element: Element,
    time: &mut dyn FnMut(&str, &dyn Fn()),
) -> Result<()> {
    use std::hint::black_box;
    time("assemble K", &|| drop(black_box(assembly::stiffness(system, mesh, element))));
    let (stiffness, loads) = (
        assembly::stiffness(system, mesh, element)?,
        assembly::loads(system, mesh, element, &system.cases[0]),
    );
    let handler =
        ConstraintHandler::new(&system.connections.constraints, &system.connections.constrained_nodes, mesh);
    let pattern = handler.pattern(&stiffness)?;
    time("factor and solve once", &|| pattern.factor(&stiffness).solve(black_box(&mut loads.nodal.clone())));
    let factor = pattern.factor(&stiffness);
    time("solve with refinement", &|| {
        drop(black_box(refinement::solve(&stiffness, &factor, &handler, &loads)))
    });
    Ok(())
}
