//! A shaft, its segments, and their properties at any place along them.

use crate::numeric::Xi;
use crate::section::{Material, Profile, Section, Shape, Tube};

#[derive(Default)]
pub(crate) struct Shaft {
    pub name: String,
    /// The x at which each segment starts, and then the end.
    pub stations: Vec<f64>,
    pub segments: Vec<Segment>,
    /// What only some segments have, by the segment's index, in order.
    pub details: Vec<(usize, Details)>,
    /// The places between stations that the model names, in order.
    pub inner_places: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct Segment {
    /// As given. The difference of two stations would lose digits on a short segment far from x = 0.
    pub length: f64,
    pub section: Section,
    /// Layers have their own, and a lumped segment has none.
    pub material: usize,
}

#[derive(Default)]
pub(crate) struct Details {
    pub name: Option<String>,
    pub elements: Option<usize>,
    pub bending_moment: Option<Profile>,
}

impl Shaft {
    pub fn ends(&self) -> [f64; 2] {
        [self.stations[0], self.stations[self.segments.len()]]
    }

    /// Places nearer than this differ only by round-off.
    pub fn round_off(&self) -> f64 {
        1e-14 * self.ends()[0].abs().max(self.ends()[1].abs())
    }

    /// The segment that goes on from `x`, or the last.
    pub fn segment_at(&self, x: f64) -> usize {
        self.stations.partition_point(|&station| station <= x).clamp(1, self.segments.len()) - 1
    }
}

/// A segment together with what it refers to.
#[derive(Clone, Copy)]
pub(crate) struct SegmentRef<'a> {
    pub shaft: &'a Shaft,
    pub index: usize,
    pub materials: &'a [Material],
}

/// The most stressed fibre of one layer.
#[derive(Clone, Copy)]
pub(crate) struct Fibre {
    /// τ/T
    pub shear: f64,
    /// τ/T at the bore; 0 if there is none.
    pub bore_shear: f64,
    /// The part of the torque that the layer carries.
    pub share: f64,
}

impl<'a> SegmentRef<'a> {
    #[inline]
    pub fn data(self) -> &'a Segment {
        &self.shaft.segments[self.index]
    }

    #[inline]
    pub fn section(self) -> &'a Section {
        &self.data().section
    }

    #[inline]
    pub fn ends(self) -> [f64; 2] {
        [self.shaft.stations[self.index], self.shaft.stations[self.index + 1]]
    }

    #[inline]
    pub fn details(self) -> Option<&'a Details> {
        let found = self.shaft.details.binary_search_by_key(&self.index, |(index, _)| *index);
        found.ok().map(|position| &self.shaft.details[position].1)
    }

    pub fn name(self) -> Option<&'a str> {
        self.details()?.name.as_deref()
    }

    /// Its name, or else its number on its shaft.
    pub fn label(self) -> String {
        self.name().map_or_else(|| (self.index + 1).to_string(), String::from)
    }

    pub fn bending_moment(self) -> Option<&'a Profile> {
        self.details()?.bending_moment.as_ref()
    }

    pub fn shape(self) -> Option<&'a Shape> {
        if let Section::Shape(shape) = self.section() { Some(shape) } else { None }
    }

    /// 0 for a lumped segment.
    #[inline]
    pub fn layer_count(self) -> usize {
        match self.section() {
            Section::Layers(layers) => layers.len(),
            Section::Lumped(_) => 0,
            _ => 1,
        }
    }

    #[inline]
    pub fn material_index(self, layer: usize) -> usize {
        match self.section() {
            Section::Layers(layers) => layers[layer].material,
            _ => self.data().material,
        }
    }

    #[inline]
    pub fn material(self, layer: usize) -> &'a Material {
        &self.materials[self.material_index(layer)]
    }

    /// A layer of a round segment.
    #[inline]
    pub fn tube(self, layer: usize, at: Xi) -> Option<Tube> {
        match self.section() {
            Section::Cone(cone) => Some(cone.at(at)),
            Section::Layers(layers) => Some(layers[layer].at(at)),
            _ => None,
        }
    }

    /// J of one layer.
    #[inline]
    pub fn torsion_constant(self, layer: usize, at: Xi) -> f64 {
        match self.section() {
            Section::Constants(given) => given.torsion_constant.at(at),
            Section::Shape(shape) => shape.solved.torsion_constant,
            _ => self.tube(layer, at).map_or(0.0, Tube::polar_moment),
        }
    }

    /// The ring and G of a plain round bar. Long shafts are made of these, so they have short cuts.
    #[inline(always)]
    pub fn as_cylinder(self) -> Option<(Tube, f64)> {
        let Segment { section: Section::Cone(cone), material, .. } = self.data() else { return None };
        cone.is_uniform()
            .then(|| (Tube::new(cone.diameter[0], cone.bore[0]), self.materials[*material].shear_modulus))
    }

    /// GJ, summed over the layers.
    #[inline(always)]
    pub fn rigidity(self, at: Xi) -> f64 {
        match self.section() {
            Section::Cone(cone) => {
                self.materials[self.data().material].shear_modulus * cone.at(at).polar_moment()
            }
            Section::Lumped(stiffness) => stiffness * self.data().length,
            _ => self.layered_rigidity(at),
        }
    }

    fn layered_rigidity(self, at: Xi) -> f64 {
        (0..self.layer_count())
            .map(|layer| self.material(layer).shear_modulus * self.torsion_constant(layer, at))
            .sum()
    }

    pub fn is_hollow(self, layer: usize) -> bool {
        match self.section() {
            Section::Cone(cone) => cone.bore != [0.0; 2],
            Section::Layers(layers) => layers[layer].bore.constant() != Some(0.0),
            _ => false,
        }
    }

    #[inline]
    pub fn has_torsion_modulus(self) -> bool {
        match self.section() {
            Section::Cone(_) | Section::Layers(_) => true,
            Section::Constants(given) => given.torsion_modulus.is_some(),
            Section::Shape(shape) => shape.solved.torsion_modulus().is_some(),
            Section::Lumped(_) => false,
        }
    }

    /// `None` where the section does not tell the stress.
    #[inline(always)]
    pub fn fibre(self, layer: usize, at: Xi) -> Option<Fibre> {
        let alone =
            |torsion_modulus: f64| Fibre { shear: 1.0 / torsion_modulus, bore_shear: 0.0, share: 1.0 };
        match self.section() {
            Section::Lumped(_) => None,
            Section::Shape(shape) => shape.solved.torsion_modulus().map(alone),
            Section::Constants(given) => Some(alone(given.torsion_modulus.as_ref()?.at(at))),
            _ => {
                // τ = G·r·dθ/dx, and dθ/dx = T/ΣGJ
                let tube = self.tube(layer, at)?;
                let per_radius = self.material(layer).shear_modulus / self.rigidity(at);
                let (shear, bore_shear) = (0.5 * tube.diameter * per_radius, 0.5 * tube.bore * per_radius);
                Some(Fibre { shear, bore_shear, share: tube.polar_moment() * per_radius })
            }
        }
    }

    /// σ/M at the outside of a round layer: E·r/ΣEI, with I = J/2. One material needs no E.
    pub fn bending_stress_per_moment(self, layer: usize, at: Xi) -> Option<f64> {
        let modulus = |layer| self.material(layer).youngs_modulus.unwrap_or(1.0);
        let stiffness: f64 = (0..self.layer_count()).map(|i| modulus(i) * self.torsion_constant(i, at)).sum();
        Some(modulus(layer) * self.tube(layer, at)?.diameter / stiffness)
    }

    /// ρA, summed over the layers.
    pub fn mass_per_length(self, at: Xi) -> Option<f64> {
        self.weighted_by_density(|layer| match self.section() {
            Section::Constants(given) => Some(given.area.as_ref()?.at(at)),
            Section::Shape(shape) => Some(shape.solved.area),
            _ => self.tube(layer, at).map(Tube::area),
        })
    }

    /// ρ times the polar moment, summed over the layers.
    pub fn inertia_per_length(self, at: Xi) -> Option<f64> {
        self.weighted_by_density(|layer| match self.section() {
            Section::Constants(given) => {
                Some(given.polar_moment.as_ref().unwrap_or(&given.torsion_constant).at(at))
            }
            Section::Shape(shape) => Some(shape.solved.polar_moment),
            _ => self.tube(layer, at).map(Tube::polar_moment),
        })
    }

    fn weighted_by_density(self, property: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        (0..self.layer_count()).map(|layer| Some(self.material(layer).density? * property(layer)?)).sum()
    }
}
