//! How shafts are held and joined: supports, gears and couplings, and the trains that they make.

use super::rigid::{ConstrainedNodes, Redundancy};
use super::{Place, Shaft};

/// Two ratios that differ by less than this are the same one, rounded differently.
pub(super) const SAME_RATIO: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(crate) struct Support {
    pub place: Place,
    pub rotation: f64,
    /// `None` is rigid.
    pub stiffness: Option<f64>,
}

/// A gear pair or a coupling. Unloaded, coefficients₁·θ₁ + coefficients₂·θ₂ = misfit.
pub(crate) struct Link {
    pub name: String,
    pub kind: LinkKind,
    pub ends: [Place; 2],
    pub coefficients: [f64; 2],
    pub misfit: f64,
    pub stiffness: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LinkKind {
    Gears { radii: Option<[f64; 2]>, internal: bool },
    Coupling,
}

/// Any support or link, as one equation. Its deflection is s = coefficients·θ − offset, and its force λ puts the
/// torques −λ·coefficients on the shafts. A rigid constraint has s = 0, and a flexible one λ = stiffness·s.
#[derive(Clone, Copy)]
pub(crate) struct Constraint {
    pub origin: Origin,
    /// A support has the same place twice, and a second coefficient of 0.
    pub ends: [Place; 2],
    pub coefficients: [f64; 2],
    pub offset: f64,
    pub stiffness: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Support(usize),
    Link(usize),
    /// Holds the start of a free train, by the train's index, to give its rotations a zero.
    Datum(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Restraint {
    Free,
    Supported,
    /// It has a loop of gears whose ratios do not multiply to 1, so it cannot turn.
    Locked,
}

pub(crate) struct Train {
    pub first_shaft: usize,
    pub restraint: Restraint,
}

#[derive(Default)]
pub(crate) struct Connections {
    pub supports: Vec<Support>,
    pub links: Vec<Link>,
    pub trains: Vec<Train>,
    /// Each shaft's train.
    pub train_of: Vec<usize>,
    /// The turns of its train's first shaft for one turn of each shaft.
    pub reduction: Vec<f64>,
    pub constraints: Vec<Constraint>,
    pub constrained_nodes: ConstrainedNodes,
}

impl Connections {
    /// Of rigid supports at one place, which the caller has found to agree, the first takes the load.
    pub fn new(shafts: &[Shaft], supports: Vec<Support>, links: Vec<Link>) -> Result<Self, Redundancy> {
        let mut this = Self { supports, links, ..Self::default() };
        this.find_trains(shafts.len());

        let grounded = |origin, place, offset, stiffness| Constraint {
            origin,
            ends: [place; 2],
            coefficients: [1.0, 0.0],
            offset,
            stiffness,
        };
        let mut held = std::collections::HashSet::new();
        for (index, &Support { place, rotation, stiffness }) in this.supports.iter().enumerate() {
            if stiffness.is_some() || held.insert((place.shaft, place.x.to_bits())) {
                this.constraints.push(grounded(Origin::Support(index), place, rotation, stiffness));
            }
            let train = &mut this.trains[this.train_of[place.shaft]];
            if train.restraint == Restraint::Free {
                train.restraint = Restraint::Supported;
            }
        }
        for index in 0..this.links.len() {
            this.constraints.push(this.link_constraint(index));
        }
        for (index, train) in
            this.trains.iter().enumerate().filter(|(_, train)| train.restraint == Restraint::Free)
        {
            let start = Place { shaft: train.first_shaft, x: shafts[train.first_shaft].ends()[0] };
            this.constraints.push(grounded(Origin::Datum(index), start, 0.0, None));
        }
        this.constrained_nodes = ConstrainedNodes::new(&this.constraints)?;
        Ok(this)
    }

    fn find_trains(&mut self, shaft_count: usize) {
        let mut attached = vec![Vec::new(); shaft_count];
        for link in &self.links {
            (0..2).for_each(|side| attached[link.ends[side].shaft].push((link, side)));
        }
        (self.train_of, self.reduction) = (vec![usize::MAX; shaft_count], vec![1.0; shaft_count]);
        for first_shaft in 0..shaft_count {
            if self.train_of[first_shaft] != usize::MAX {
                continue;
            }
            self.train_of[first_shaft] = self.trains.len();
            let (mut restraint, mut pending) = (Restraint::Free, vec![first_shaft]);
            while let Some(shaft) = pending.pop() {
                for &(link, side) in &attached[shaft] {
                    let other = link.ends[1 - side].shaft;
                    let reduction =
                        -self.reduction[shaft] * link.coefficients[1 - side] / link.coefficients[side];
                    if self.train_of[other] == usize::MAX {
                        (self.train_of[other], self.reduction[other]) = (self.trains.len(), reduction);
                        pending.push(other);
                    } else if (reduction / self.reduction[other] - 1.0).abs() > SAME_RATIO {
                        restraint = Restraint::Locked;
                    }
                }
            }
            self.trains.push(Train { first_shaft, restraint });
        }
    }

    /// A link that turns with its train takes its coefficients from the shafts' reductions. A loop then closes
    /// to the bit, and round-off in the ratios cannot wind it up.
    fn link_constraint(&self, index: usize) -> Constraint {
        let link = &self.links[index];
        let [first, second] = link.ends.map(|end| self.reduction[end.shaft]);
        let power_of_two = (-first.abs().log2().round()).exp2();
        let shared = [first * power_of_two, -second * power_of_two];
        let scale = link.coefficients[0] / shared[0];
        let turns_freely = (scale * shared[1] / link.coefficients[1] - 1.0).abs() <= SAME_RATIO;
        let (coefficients, scale) = if turns_freely { (shared, scale) } else { (link.coefficients, 1.0) };
        let stiffness = link.stiffness.map(|stiffness| stiffness * scale * scale);
        Constraint {
            origin: Origin::Link(index),
            ends: link.ends,
            coefficients,
            offset: link.misfit / scale,
            stiffness,
        }
    }

    /// How many more unknown torques there are than equations of equilibrium.
    pub fn indeterminacy(&self) -> usize {
        self.constraints.len().saturating_sub(self.train_of.len())
    }

    /// The same connections with free trains left free, as they are when they vibrate.
    pub fn without_datums(&self) -> (Vec<Constraint>, ConstrainedNodes) {
        let constraints: Vec<_> = self
            .constraints
            .iter()
            .filter(|constraint| !matches!(constraint.origin, Origin::Datum(_)))
            .copied()
            .collect();
        // Fewer constraints cannot be redundant where more were not.
        let constrained_nodes = ConstrainedNodes::new(&constraints).unwrap_or_default();
        (constraints, constrained_nodes)
    }
}
