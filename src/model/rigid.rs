//! The places that constraints act on, and the groups into which rigid constraints bind them.
//!
//! A group is a tree of rigid links, so it moves as one. One more rigid constraint may stop it: a support,
//! or a link that closes a locked loop. A second would leave the torques undetermined.

use std::collections::BTreeSet;

use super::train::SAME_RATIO;
use super::{Constraint, Origin, Place};

#[derive(Default)]
pub(crate) struct ConstrainedNodes {
    /// In order of place.
    pub all: Vec<ConstrainedNode>,
    /// The two constrained nodes of each constraint.
    pub of_constraint: Vec<[usize; 2]>,
    /// Every constrained node, each after its parent.
    pub outwards: Vec<usize>,
}

pub(crate) struct ConstrainedNode {
    pub place: Place,
    /// The first constrained node of its group.
    pub master: usize,
    /// Its rotation when the master turns by 1.
    pub ratio: f64,
    /// The constraint towards the master, and which end of that constraint this constrained node is.
    pub parent: Option<(usize, usize)>,
    /// On a master: the constraint that stops the group.
    pub grounded_by: Option<usize>,
}

/// Rigid constraints of which one is more than is needed.
pub(crate) struct Redundancy {
    pub members: Vec<Origin>,
    /// They ask for different rotations, rather than for the same one twice.
    pub contradictory: bool,
}

impl ConstrainedNodes {
    pub fn new(constraints: &[Constraint]) -> Result<Self, Redundancy> {
        let mut places: Vec<_> = constraints.iter().flat_map(|constraint| constraint.ends).collect();
        places.sort_by(Place::order);
        places.dedup();
        let of_constraint = constraints
            .iter()
            .map(|constraint| constraint.ends.map(|end| places.partition_point(|p| *p < end)))
            .collect();
        let constrained_node =
            |(master, &place)| ConstrainedNode { place, master, ratio: 1.0, parent: None, grounded_by: None };
        let mut this = Self {
            all: places.iter().enumerate().map(constrained_node).collect(),
            of_constraint,
            outwards: Vec::new(),
        };
        let offsets = this.grow_trees(constraints);

        // A constraint outside the trees asks that slope·θ_master = wanted.
        let demand = |this: &Self, constraint: usize| {
            let wanted = |side: usize| {
                constraints[constraint].coefficients[side] * offsets[this.of_constraint[constraint][side]]
            };
            let size: f64 = (0..2)
                .map(|side| {
                    (constraints[constraint].coefficients[side]
                        * this.all[this.of_constraint[constraint][side]].ratio)
                        .abs()
                })
                .sum();
            let slope = this.coefficient_on_master(constraints, constraint);
            (
                if slope.abs() > SAME_RATIO * size { slope } else { 0.0 },
                constraints[constraint].offset - wanted(0) - wanted(1),
            )
        };
        let in_trees: BTreeSet<_> =
            this.all.iter().filter_map(|constrained_node| Some(constrained_node.parent?.0)).collect();
        for constraint in (0..constraints.len()).filter(|constraint| {
            constraints[*constraint].stiffness.is_none() && !in_trees.contains(constraint)
        }) {
            let master = this.all[this.of_constraint[constraint][0]].master;
            let (slope, wanted) = demand(&this, constraint);
            let (earlier, mismatch) = match this.all[master].grounded_by {
                _ if slope == 0.0 => (None, wanted),
                Some(grounded_by) => (
                    Some(grounded_by),
                    wanted - slope * demand(&this, grounded_by).1 / demand(&this, grounded_by).0,
                ),
                None => {
                    this.all[master].grounded_by = Some(constraint);
                    continue;
                }
            };
            let members = this.circuit(earlier.into_iter().chain([constraint]));
            let gaps: f64 = members.iter().map(|&member| constraints[member].offset.abs()).sum();
            let members = members.iter().map(|&member| constraints[member].origin).collect();
            return Err(Redundancy { members, contradictory: mismatch.abs() > 1e-9 * gaps });
        }
        Ok(this)
    }

    /// The deflection of a constraint within one group when the master turns by 1.
    pub fn coefficient_on_master(&self, constraints: &[Constraint], constraint: usize) -> f64 {
        (0..2)
            .map(|side| {
                constraints[constraint].coefficients[side]
                    * self.all[self.of_constraint[constraint][side]].ratio
            })
            .sum()
    }

    /// Returns each constrained node's rotation when its master is at 0.
    fn grow_trees(&mut self, constraints: &[Constraint]) -> Vec<f64> {
        let mut attached = vec![Vec::new(); self.all.len()];
        for (index, constraint) in constraints
            .iter()
            .enumerate()
            .filter(|(_, constraint)| constraint.stiffness.is_none() && constraint.coefficients[1] != 0.0)
        {
            (0..2).for_each(|side| {
                attached[self.of_constraint[index][side]].push((index, constraint, 1 - side))
            });
        }
        let (mut offsets, mut reached) = (vec![0.0; self.all.len()], vec![false; self.all.len()]);
        for master in 0..self.all.len() {
            let mut next = self.outwards.len();
            if !std::mem::replace(&mut reached[master], true) {
                self.outwards.push(master);
            }
            while let Some(&parent) = self.outwards.get(next) {
                next += 1;
                for &(index, constraint, side) in &attached[parent] {
                    let child = self.of_constraint[index][side];
                    if !std::mem::replace(&mut reached[child], true) {
                        let ratio = -self.all[parent].ratio * constraint.coefficients[1 - side]
                            / constraint.coefficients[side];
                        self.all[child] =
                            ConstrainedNode { master, ratio, parent: Some((index, side)), ..self.all[child] };
                        offsets[child] = (constraint.offset
                            - constraint.coefficients[1 - side] * offsets[parent])
                            / constraint.coefficients[side];
                        self.outwards.push(child);
                    }
                }
            }
        }
        offsets
    }

    /// Some constraints of one group, with the tree's links that join them.
    fn circuit(&self, constraints: impl Iterator<Item = usize>) -> BTreeSet<usize> {
        let mut members: BTreeSet<_> = constraints.collect();
        let path = |constrained_node: usize| -> BTreeSet<usize> {
            let up = |&(constraint, side): &(usize, usize)| {
                self.all[self.of_constraint[constraint][1 - side]].parent
            };
            std::iter::successors(self.all[constrained_node].parent, up)
                .map(|(constraint, _)| constraint)
                .collect()
        };
        let paths: Vec<_> =
            members.iter().flat_map(|&constraint| self.of_constraint[constraint]).map(path).collect();
        members.extend(
            paths.iter().flatten().filter(|constraint| !paths.iter().all(|path| path.contains(constraint))),
        );
        members
    }
}
