//! What a segment's cross-section is, as the model gives it.

use std::f64::consts::PI;
use std::sync::Arc;

use super::Profile;
use crate::numeric::Xi;
use crate::plane::SolvedSection;

#[derive(Clone)]
pub(crate) enum Section {
    /// Round, of one material, with straight sides. A table has millions of these, so it needs no allocation.
    Cone(Cone),
    /// Bonded round layers, inside out. A curved shaft of one material is a single layer.
    Layers(Box<[Layer]>),
    Constants(Box<Constants>),
    Shape(Arc<Shape>),
    /// A spring, by its torque per angle. It has no material, mass or stress.
    Lumped(f64),
}

/// Diameter and bore at the start and the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cone {
    pub diameter: [f64; 2],
    pub bore: [f64; 2],
}

#[derive(Clone)]
pub(crate) struct Layer {
    pub diameter: Profile,
    pub bore: Profile,
    pub material: usize,
}

#[derive(Clone)]
pub(crate) struct Constants {
    pub torsion_constant: Profile,
    pub torsion_modulus: Option<Profile>,
    pub area: Option<Profile>,
    pub polar_moment: Option<Profile>,
}

/// A cross-section of any shape, free to warp.
pub(crate) struct Shape {
    pub name: String,
    pub solved: Arc<SolvedSection>,
}

/// A ring at one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tube {
    pub diameter: f64,
    pub bore: f64,
    /// diameter − bore, found without the cancellation that a thin wall would suffer.
    pub wall_twice: f64,
}

impl Tube {
    pub fn new(diameter: f64, bore: f64) -> Self {
        Self { diameter, bore, wall_twice: diameter - bore }
    }

    /// J = π(d⁴ − b⁴)/32
    #[inline]
    pub fn polar_moment(self) -> f64 {
        self.area() * (self.diameter * self.diameter + self.bore * self.bore) / 8.0
    }

    #[inline]
    pub fn area(self) -> f64 {
        PI / 4.0 * self.wall_twice * (self.diameter + self.bore)
    }
}

impl Cone {
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.diameter[0] == self.diameter[1] && self.bore[0] == self.bore[1]
    }

    #[inline]
    pub fn at(&self, at: Xi) -> Tube {
        let walls = [self.diameter[0] - self.bore[0], self.diameter[1] - self.bore[1]];
        Tube {
            diameter: at.between(self.diameter),
            bore: at.between(self.bore),
            wall_twice: at.between(walls),
        }
    }
}

impl Layer {
    pub fn at(&self, at: Xi) -> Tube {
        match (&self.diameter, &self.bore) {
            (&Profile::Linear(diameter), &Profile::Linear(bore)) => Cone { diameter, bore }.at(at),
            (diameter, bore) => Tube::new(diameter.at(at), bore.at(at).max(0.0)),
        }
    }
}

impl Section {
    /// The profiles that it is made of, other than a cone's.
    pub fn profiles(&self) -> Vec<&Profile> {
        match self {
            Self::Layers(layers) => layers.iter().flat_map(|layer| [&layer.diameter, &layer.bore]).collect(),
            Self::Constants(given) => {
                let optional = [&given.torsion_modulus, &given.area, &given.polar_moment];
                optional.into_iter().flatten().chain([&given.torsion_constant]).collect()
            }
            Self::Cone(_) | Self::Shape(_) | Self::Lumped(_) => Vec::new(),
        }
    }

    #[inline(always)]
    pub fn is_uniform(&self) -> bool {
        match self {
            Self::Cone(cone) => cone.is_uniform(),
            Self::Lumped(_) | Self::Shape(_) => true,
            _ => self.profiles().iter().all(|profile| profile.constant().is_some()),
        }
    }
}
