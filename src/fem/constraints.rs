//! Supports and links on the mesh. A rigid one is exact: it removes an unknown, and adds no stiffness.

use super::Mesh;
use crate::error::Result;
use crate::linalg::{ChainMatrix, Junction, Pattern, Spring};
use crate::model::{ConstrainedNode, ConstrainedNodes, Constraint};
use crate::numeric::DoubleDouble;

pub(super) struct ConstraintHandler<'a> {
    pub constraints: &'a [Constraint],
    constrained_nodes: &'a ConstrainedNodes,
    /// The node of each constrained node.
    pub nodes: Vec<usize>,
}

impl<'a> ConstraintHandler<'a> {
    pub fn new(constraints: &'a [Constraint], constrained_nodes: &'a ConstrainedNodes, mesh: &Mesh) -> Self {
        Self {
            constraints,
            constrained_nodes,
            nodes: constrained_nodes
                .all
                .iter()
                .map(|constrained_node| mesh.node_at(constrained_node.place))
                .collect(),
        }
    }

    /// One unknown for each rigid group that nothing stops.
    pub fn pattern(&self, matrix: &ChainMatrix) -> Result<Pattern> {
        let mut count = 0..;
        let moves = |(index, constrained_node): (usize, &ConstrainedNode)| {
            constrained_node.master == index && constrained_node.grounded_by.is_none()
        };
        let unknowns: Vec<_> =
            self.constrained_nodes.all.iter().enumerate().map(|j| moves(j).then(|| count.next())?).collect();
        let junctions = self.constrained_nodes.all.iter().zip(&self.nodes);
        let junctions = junctions.map(|(constrained_node, &row)| Junction {
            row,
            unknown: unknowns[constrained_node.master],
            ratio: constrained_node.ratio,
        });
        let springs = self.constraints.iter().zip(&self.constrained_nodes.of_constraint);
        let springs = springs.filter_map(|(constraint, &junctions)| {
            Some(Spring {
                junctions,
                coefficients: constraint.coefficients,
                stiffness: constraint.stiffness?,
            })
        });
        Pattern::new(matrix, junctions.collect(), springs.collect())
    }

    /// coefficients·θ of a constraint, given the rotation of any constrained node.
    pub fn deflection(&self, constraint: usize, rotation: impl Fn(usize) -> f64) -> DoubleDouble {
        let term = |side: usize| {
            DoubleDouble::exact_product(
                self.constraints[constraint].coefficients[side],
                rotation(self.constrained_nodes.of_constraint[constraint][side]),
            )
        };
        term(0) + term(1)
    }

    /// Rotations of the constrained nodes that take the deflection out of every rigid constraint.
    pub fn closure(&self, deflections: &[DoubleDouble]) -> Vec<f64> {
        let mut turn = vec![0.0; self.nodes.len()];
        for &constrained_node in &self.constrained_nodes.outwards {
            if let Some((constraint, side)) = self.constrained_nodes.all[constrained_node].parent {
                turn[constrained_node] =
                    -(deflections[constraint] + self.deflection(constraint, |j| turn[j])).value()
                        / self.constraints[constraint].coefficients[side];
            }
        }
        let of_master = |grounded_by: usize| {
            -(deflections[grounded_by] + self.deflection(grounded_by, |j| turn[j])).value()
                / self.constrained_nodes.coefficient_on_master(self.constraints, grounded_by)
        };
        let masters: Vec<_> = self
            .constrained_nodes
            .all
            .iter()
            .map(|constrained_node| constrained_node.grounded_by.map_or(0.0, of_master))
            .collect();
        self.constrained_nodes
            .all
            .iter()
            .zip(&turn)
            .map(|(constrained_node, turn)| turn + constrained_node.ratio * masters[constrained_node.master])
            .collect()
    }

    /// The force of every constraint. A flexible one's follows from its deflection, and a rigid one's from
    /// equilibrium, so each group's unbalanced torque ends up on its master or in its stop.
    pub fn forces(&self, deflections: &[DoubleDouble], unbalanced: &mut [DoubleDouble]) -> Vec<DoubleDouble> {
        let mut forces = vec![DoubleDouble::ZERO; self.constraints.len()];
        let mut apply = |constraint: usize, force: DoubleDouble, unbalanced: &mut [DoubleDouble]| {
            forces[constraint] += force;
            (0..2).for_each(|side| {
                unbalanced[self.constrained_nodes.of_constraint[constraint][side]] -=
                    force * self.constraints[constraint].coefficients[side]
            });
        };
        for (index, constraint) in self.constraints.iter().enumerate() {
            apply(index, deflections[index] * constraint.stiffness.unwrap_or(0.0), unbalanced);
        }
        // A stop away from the master sends torque back through the tree, and its leverage is rounded,
        // so each sweep leaves a little for the next.
        for _ in 0..4 {
            for &constrained_node in self.constrained_nodes.outwards.iter().rev() {
                if let Some((constraint, side)) = self.constrained_nodes.all[constrained_node].parent {
                    apply(
                        constraint,
                        unbalanced[constrained_node] / self.constraints[constraint].coefficients[side],
                        unbalanced,
                    );
                } else if let Some(grounded_by) = self.constrained_nodes.all[constrained_node].grounded_by {
                    apply(
                        grounded_by,
                        unbalanced[constrained_node]
                            / self.constrained_nodes.coefficient_on_master(self.constraints, grounded_by),
                        unbalanced,
                    );
                }
            }
        }
        forces
    }
}
