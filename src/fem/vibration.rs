//! Natural frequencies and mode shapes, on a mesh that is refined until they stop moving.

use std::f64::consts::PI;

use nalgebra::DVector;

use super::Mesh;
use super::dynamics::Dynamics;
use super::integrals::panels;
use crate::capacity::MODE_VALUES;
use crate::error::{Error, Result};
use crate::linalg::eigen::{self, Pencil};
use crate::model::{ConstrainedNodes, Origin, Piece, Restraint, SegmentRef, System};
use crate::numeric::{Interval, Xi, largest};

/// The error falls as h⁴, so what is left after a change this small is a fifteenth of it.
const SETTLED: f64 = 1e-7;

pub(crate) struct Vibration {
    pub mesh: Mesh,
    /// In ascending order.
    pub shapes: Vec<ModeShape>,
    /// How many frequencies lie at or below the highest found.
    pub sturm_count: usize,
}

/// One mode, scaled to a largest nodal rotation of 1.
pub(crate) struct ModeShape {
    /// ω, in rad/s.
    pub frequency: f64,
    pub rotation: Vec<f64>,
    /// How far the middle of each element is from the straight line; empty if none is.
    bow: Vec<f64>,
    /// Each segment's share of the strain energy, shaft by shaft; empty for a rigid-body mode.
    pub segment_shares: Vec<f64>,
    /// The same for each flexible support and link.
    pub constraint_shares: Vec<(Origin, f64)>,
}

/// The lowest `count` modes, or all if there are fewer. Every segment must have a density, or be lumped.
pub(crate) fn vibrate(system: &System, count: usize) -> Result<Vibration> {
    let (constraints, constrained_nodes) = system.connections.without_datums();
    let travel_time: f64 =
        system.segments().map(|(_, segment)| visit_parts(segment, |_, time, _| time)).sum();
    let count = if travel_time > 0.0 { count } else { count.min(moving_disks(system, &constrained_nodes)) };
    MODE_VALUES.check(count.saturating_mul(if travel_time > 0.0 { count.saturating_mul(75) } else { 1 }))?;
    let free: Vec<_> = (0..system.connections.trains.len())
        .filter(|&t| system.connections.trains[t].restraint == Restraint::Free)
        .collect();

    // A first guess, from a wave's time of travel, that gives the mesh more unknowns than modes.
    let mut highest = if travel_time > 0.0 { count as f64 * PI / travel_time } else { 0.0 };
    let mut earlier: Option<Vibration> = None;
    for density in [2.0, 12.0, 24.0, 48.0, 96.0, 192.0] {
        let mesh = graded_mesh(system, highest, density, count)?;
        if let Some(same) = earlier.take_if(|earlier| earlier.mesh.x == mesh.x) {
            if density >= 24.0 {
                return Ok(same);
            }
            earlier = Some(same);
            continue;
        }
        let dynamics = Dynamics::new(system, &mesh, &constraints, &constrained_nodes)?;
        let mut shapes: Vec<_> =
            free.iter().take(count).map(|&train| ModeShape::rigid(system, &mesh, train)).collect();
        let mut sturm_count = free.len();
        if count > free.len() {
            let pairs = eigen::lowest(&dynamics, free.len(), count)?;
            sturm_count = dynamics.count_below(pairs[pairs.len() - 1].0 * (1.0 + 2e-7));
            let origins: Vec<_> = constraints
                .iter()
                .map(|constraint| constraint.stiffness.map(|_| constraint.origin))
                .collect();
            shapes.extend(
                pairs
                    .into_iter()
                    .map(|(eigenvalue, x)| ModeShape::elastic(&dynamics, &mesh, &origins, eigenvalue, &x)),
            );
        }
        if sturm_count < shapes.len() {
            return Err(Error::numerical("the Sturm count disagrees with the modes found"));
        }
        highest = shapes.last().map_or(0.0, |shape| shape.frequency);
        let agrees = |earlier: &Vibration| {
            earlier
                .shapes
                .iter()
                .zip(&shapes)
                .all(|(a, b)| (a.frequency - b.frequency).abs() <= SETTLED * b.frequency)
        };
        let settled = density >= 24.0 && earlier.as_ref().is_some_and(agrees);
        earlier = Some(Vibration { mesh, shapes, sturm_count });
        if let Some(vibration) = earlier.take_if(|_| settled) {
            return Ok(vibration);
        }
    }
    Err(Error::numerical("the natural frequencies do not settle as the mesh is refined"))
}

/// The number of modes that massless shafts have: one for each group of disks that can move.
fn moving_disks(system: &System, constrained_nodes: &ConstrainedNodes) -> usize {
    let group = |place| match constrained_nodes
        .all
        .binary_search_by(|constrained_node| constrained_node.place.order(&place))
    {
        Ok(constrained_node) => Some(&constrained_nodes.all[constrained_nodes.all[constrained_node].master])
            .filter(|master| master.grounded_by.is_none())
            .map(|master| master.place),
        Err(_) => Some(place),
    };
    let mut groups: Vec<_> =
        system.disks.iter().filter(|disk| disk.inertia > 0.0).filter_map(|disk| group(disk.place)).collect();
    groups.sort_by(|a, b| a.order(b));
    groups.dedup();
    groups.len()
}

/// Sums `visit` over parts of a segment, given each part, a wave's time across it, and how much the
/// section changes along it (in natural logarithms).
fn visit_parts(segment: SegmentRef, mut visit: impl FnMut(Interval, f64, f64) -> f64) -> f64 {
    let piece = Piece::new(segment, segment.ends(), None);
    let properties = |at| [segment.rigidity(at), segment.inertia_per_length(at).unwrap_or(0.0)];
    let slowness = |[rigidity, inertia]: [f64; 2]| (inertia / rigidity).sqrt();
    if piece.is_plain() {
        return visit(Interval::WHOLE, piece.length() * slowness(properties(Xi::START)), 0.0);
    }
    let of_panel = |panel: Interval| {
        let samples = [0, 1, 2, 3, 4].map(|step| properties(panel.step(step, 4)));
        let change = |i: usize| {
            samples
                .windows(2)
                .filter(|pair| pair[0][i] > 0.0)
                .map(|pair| (pair[1][i] / pair[0][i]).ln().abs())
                .sum::<f64>()
        };
        // A formula can ripple with little change in size.
        let ripple = if piece.is_straight() { 0.0 } else { (100.0 * change(0)).min(0.5) };
        visit(
            panel,
            piece.length() * panel.width() * largest(samples.map(slowness)),
            change(0).max(change(1)).max(ripple),
        )
    };
    panels(&piece).into_iter().map(of_panel).sum()
}

/// `density` elements for each radian of the wave at this frequency, and for each e-fold change of section.
fn graded_mesh(system: &System, frequency: f64, density: f64, modes: usize) -> Result<Mesh> {
    let steps = |time: f64, change: f64| (density * (frequency * time).max(change)).ceil().max(1.0);
    let total: f64 = system
        .segments()
        .map(|(_, segment)| visit_parts(segment, |_, time, change| steps(time, change)))
        .sum();
    MODE_VALUES.check((total * modes.max(3) as f64) as usize)?;
    Ok(Mesh::build(system, total as usize, |segment, inside| {
        visit_parts(segment, |part, time, change| {
            let steps = steps(time, change) as usize;
            inside.extend((1..=steps).map(|step| part.step(step, steps).between(segment.ends())));
            0.0
        });
    }))
}

/// The first of the values of greatest magnitude, with its sign.
fn peak(values: &[f64]) -> f64 {
    let most = largest(values.iter().copied());
    most.copysign(values.iter().copied().find(|value| value.abs() > most * (1.0 - 1e-6)).unwrap_or(1.0))
}

impl ModeShape {
    fn rigid(system: &System, mesh: &Mesh, train: usize) -> Self {
        let connections = &system.connections;
        let turn = |shaft: usize| {
            if connections.train_of[shaft] == train { 1.0 / connections.reduction[shaft] } else { 0.0 }
        };
        let mut rotation: Vec<_> = (0..mesh.x.len()).map(|node| turn(mesh.place(node).shaft)).collect();
        let scale = peak(&rotation);
        rotation.iter_mut().for_each(|value| *value = *value / scale + 0.0);
        Self {
            frequency: 0.0,
            rotation,
            bow: Vec::new(),
            segment_shares: Vec::new(),
            constraint_shares: Vec::new(),
        }
    }

    /// `x` has xᵀM·x = 1, so its energies add up to the eigenvalue.
    fn elastic(
        dynamics: &Dynamics,
        mesh: &Mesh,
        flexible: &[Option<Origin>],
        eigenvalue: f64,
        x: &DVector<f64>,
    ) -> Self {
        let (rotations, bubbles) = x.as_slice().split_at(mesh.x.len());
        let scale = peak(rotations);
        let bow = |e: usize| (bubbles[e] - dynamics.elements[e].condensation * (x[e + 1] - x[e])) / scale;
        let share = |elements: std::ops::Range<usize>| {
            elements.map(|e| dynamics.element_energy(x, e)).sum::<f64>() / eigenvalue
        };
        let in_constraints = flexible.iter().zip(dynamics.constraint_energies(x));
        Self {
            frequency: eigenvalue.sqrt(),
            rotation: rotations.iter().map(|value| value / scale + 0.0).collect(),
            bow: (0..bubbles.len()).map(bow).collect(),
            segment_shares: mesh.segments().map(share).collect(),
            constraint_shares: in_constraints
                .filter_map(|(origin, energy)| Some(((*origin)?, energy / eigenvalue)))
                .collect(),
        }
    }

    /// The rotation within an element.
    pub fn at(&self, element: usize, at: Xi) -> f64 {
        let bow = self.bow.get(element).copied().unwrap_or(0.0);
        at.between([self.rotation[element], self.rotation[element + 1]]) + 4.0 * bow * at.xi * at.one_minus_xi
    }
}
