//! Natural frequencies and mode shapes, and what an engineer reads from them.

use std::f64::consts::TAU;
use std::sync::Arc;

use serde::Serialize;

use super::NodeResult;
use crate::error::{Diagnostic, Error, Result};
use crate::fem::{ModeShape, Vibration, vibrate};
use crate::model::{Origin, Place, Restraint, System};
use crate::numeric::{Xi, search};

/// The lowest natural frequencies of a model, right to 1e-7, with their shapes.
pub struct Modes {
    pub(crate) system: Arc<System>,
    pub(crate) vibration: Vibration,
    asked_for: usize,
}

/// One mode of vibration.
#[derive(Clone, Copy)]
pub struct Mode<'a> {
    modes: &'a Modes,
    shape: &'a ModeShape,
}

#[derive(Serialize)]
pub(crate) struct NamedRotation<'a> {
    pub name: &'a str,
    pub shaft: &'a str,
    pub x: f64,
    pub rotation: f64,
}

/// A place that stands still while the shaft on each side of it swings the opposite way.
#[derive(Serialize)]
pub(crate) struct Crossing<'a> {
    shaft: &'a str,
    x: f64,
    #[serde(skip)]
    pub place: Place,
}

#[derive(Serialize)]
pub(crate) struct Share<'a> {
    /// "segment", "support" or "link".
    pub kind: &'static str,
    /// Its own name, or else its number.
    pub name: String,
    pub shaft: &'a str,
    pub share: f64,
}

impl Modes {
    pub(crate) fn new(system: Arc<System>, count: usize) -> Result<Self> {
        let vibration = require_inertia(&system)
            .and_then(|()| vibrate(&system, count))
            .map_err(|error| error.in_file(&system.file))?;
        Ok(Self { system, vibration, asked_for: count })
    }

    /// In ascending order, with any rigid-body modes first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Mode<'_>> + Clone {
        self.vibration.shapes.iter().map(|shape| Mode { modes: self, shape })
    }

    /// What is legal but doubtful in the model.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.system.warnings
    }

    /// Why there are fewer modes than were asked for, or that the last is repeated beyond them.
    pub(crate) fn note(&self) -> Option<String> {
        let (found, asked_for) = (self.iter().len(), self.asked_for);
        if found < asked_for {
            return Some(format!(
                "Only {found} of the {asked_for} modes sought exist: with massless shafts there is one for each disk that can move on its own."
            ));
        }
        let beyond = self.vibration.sturm_count - found;
        (beyond > 0)
            .then(|| format!("The highest frequency is repeated: {beyond} more beyond those asked for."))
    }
}

fn require_inertia(system: &System) -> Result<()> {
    let connections = &system.connections;
    let mut has_inertia = vec![false; connections.trains.len()];
    for (shaft, segment) in system.segments() {
        let Some(inertia) = segment.inertia_per_length(Xi::MIDDLE) else {
            let names = (0..segment.layer_count())
                .map(|layer| segment.material(layer))
                .filter(|material| material.density.is_none());
            let place = names
                .map(
                    |m| if m.name.is_empty() { "the table".into() } else { format!("[material.{}]", m.name) },
                )
                .next();
            return Err(Error::input(
                format!(
                    "the material of segment {} of shaft `{}` has no density",
                    segment.label(),
                    segment.shaft.name
                ),
                format!(
                    "add a density such as \"7850 kg/m^3\" to {}, or 0 to leave out the shaft's own inertia",
                    place.unwrap_or_default()
                ),
            ));
        };
        has_inertia[connections.train_of[shaft]] |= inertia > 0.0;
    }
    system
        .disks
        .iter()
        .for_each(|disk| has_inertia[connections.train_of[disk.place.shaft]] |= disk.inertia > 0.0);
    let none_at_all = !has_inertia.contains(&true);
    let mut lacking = connections
        .trains
        .iter()
        .zip(has_inertia)
        .filter(|(train, has)| !has && (none_at_all || train.restraint == Restraint::Free));
    lacking.next().map_or(Ok(()), |(train, _)| {
        let message = format!(
            "shaft `{}` and all that turns with it have no inertia",
            system.shafts[train.first_shaft].name
        );
        Err(Error::input(message, "add a [[disk]], or give the material a density above 0"))
    })
}

impl<'a> Mode<'a> {
    /// In Hz. It is exactly 0 for a rigid-body mode.
    pub fn frequency(self) -> f64 {
        self.shape.frequency / TAU
    }

    pub(crate) fn angular_frequency(self) -> f64 {
        self.shape.frequency
    }

    fn shaft(self, place: Place) -> &'a str {
        &self.modes.system.shafts[place.shaft].name
    }

    /// The rotation at each node of the mesh, scaled so that the largest is 1.
    pub fn shape(self) -> impl Iterator<Item = NodeResult<'a>> {
        self.shape.rotation.iter().enumerate().map(move |(node, &rotation)| {
            let place = self.modes.vibration.mesh.place(node);
            NodeResult { shaft: self.shaft(place), x: place.x, rotation }
        })
    }

    /// The rotation anywhere.
    pub(crate) fn rotation(self, place: Place) -> f64 {
        let mesh = &self.modes.vibration.mesh;
        let element =
            mesh.node_at(place).clamp(mesh.nodes(place.shaft).start + 1, mesh.elements(place.shaft).end) - 1;
        self.shape.at(element, Xi::of(place.x, [mesh.x[element], mesh.x[element + 1]]))
    }

    pub(crate) fn points(self) -> impl Iterator<Item = NamedRotation<'a>> {
        let points = self.modes.system.points.iter();
        points.map(move |p| NamedRotation {
            name: &p.name,
            shaft: self.shaft(p.place),
            x: p.place.x,
            rotation: self.rotation(p.place),
        })
    }

    /// The nodes of the mode, on the shafts.
    pub(crate) fn crossings(self) -> Vec<Crossing<'a>> {
        let (mesh, rotation, mut found) = (&self.modes.vibration.mesh, &self.shape.rotation, Vec::new());
        for shaft in 0..self.modes.system.shafts.len() {
            // A part at rest has signs, but only from round-off.
            let moving: Vec<_> = mesh.nodes(shaft).filter(|&node| rotation[node].abs() > 1e-9).collect();
            for pair in moving.windows(2).filter(|pair| rotation[pair[0]] * rotation[pair[1]] < 0.0) {
                let signed = |x| self.rotation(Place { shaft, x }) * rotation[pair[1]].signum();
                let [inside, outside] = [pair[0], pair[1]].map(|node| (mesh.x[node], signed(mesh.x[node])));
                let place = Place { shaft, x: search::boundary(inside, outside, 1e-14, signed) };
                found.push(Crossing { shaft: self.shaft(place), x: place.x, place });
            }
        }
        found
    }

    /// Of the strain energy: segments, and then flexible supports and links.
    pub(crate) fn energy_shares(self) -> Vec<Share<'a>> {
        let (system, connections) = (&self.modes.system, &self.modes.system.connections);
        let segments = system.segments().zip(&self.shape.segment_shares);
        let segments = segments.map(|((_, segment), &share)| Share {
            kind: "segment",
            name: segment.label(),
            shaft: &segment.shaft.name,
            share,
        });
        let constraints = self.shape.constraint_shares.iter().filter_map(|&(origin, share)| match origin {
            Origin::Support(i) => Some(Share {
                kind: "support",
                name: (i + 1).to_string(),
                shaft: self.shaft(connections.supports[i].place),
                share,
            }),
            Origin::Link(i) => Some(Share {
                kind: "link",
                name: connections.links[i].name.clone(),
                shaft: self.shaft(connections.links[i].ends[0]),
                share,
            }),
            Origin::Datum(_) => None,
        });
        segments.chain(constraints).collect()
    }
}

impl std::fmt::Debug for Modes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl std::fmt::Debug for Mode<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Mode").field("frequency", &self.frequency()).finish_non_exhaustive()
    }
}
