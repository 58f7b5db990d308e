//! Round sections, solid or hollow.

use std::f64::consts::PI;

use super::profile::Profile;
use crate::numeric::Xi;

/// A ring at one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tube {
    pub diameter: f64,
    pub bore: f64,
    /// diameter − bore, found without the cancellation that a thin wall would suffer.
    pub wall_twice: f64,
}

/// Diameter and bore at the start and the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cone {
    pub diameter: [f64; 2],
    pub bore: [f64; 2],
}

/// One of several bonded tubes, each of its own material.
#[derive(Clone)]
pub(crate) struct Layer {
    pub diameter: Profile,
    pub bore: Profile,
    pub material: usize,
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
