//! The natural coordinate ξ, which runs from 0 at the start of a length to 1 at its end.

/// ξ together with 1 − ξ, each measured from its own end. Near the tip of a cone that almost closes,
/// subtracting ξ from 1 would leave no digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Xi {
    pub xi: f64,
    pub one_minus_xi: f64,
}

impl Xi {
    pub const START: Self = Self { xi: 0.0, one_minus_xi: 1.0 };
    pub const MIDDLE: Self = Self { xi: 0.5, one_minus_xi: 0.5 };
    pub const END: Self = Self { xi: 1.0, one_minus_xi: 0.0 };

    pub fn new(xi: f64) -> Self {
        Self { xi, one_minus_xi: 1.0 - xi }
    }

    /// Where `x` lies between two ends.
    #[inline]
    pub fn of(x: f64, [start, end]: [f64; 2]) -> Self {
        if x == start {
            Self::START
        } else if x == end {
            Self::END
        } else {
            Self { xi: (x - start) / (end - start), one_minus_xi: (end - x) / (end - start) }
        }
    }

    /// Linear interpolation: start·(1 − ξ) + end·ξ.
    #[inline]
    pub fn between(self, [start, end]: [f64; 2]) -> f64 {
        if start == end { start } else { start * self.one_minus_xi + end * self.xi }
    }

    /// How far `later` lies past this one.
    #[inline]
    pub fn distance_to(self, later: Self) -> f64 {
        if self.xi < 0.5 { later.xi - self.xi } else { self.one_minus_xi - later.one_minus_xi }
    }
}

/// A range of ξ, by its start and its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval(pub Xi, pub Xi);

impl Interval {
    pub const WHOLE: Self = Self(Xi::START, Xi::END);

    #[inline]
    pub fn width(self) -> f64 {
        self.0.distance_to(self.1)
    }

    /// The ξ of a point that is given by the interval's own natural coordinate.
    #[inline]
    pub fn at(self, local: Xi) -> Xi {
        Xi {
            xi: self.0.xi * local.one_minus_xi + self.1.xi * local.xi,
            one_minus_xi: self.0.one_minus_xi * local.one_minus_xi + self.1.one_minus_xi * local.xi,
        }
    }

    /// The point `step` of `steps` equal steps along.
    pub fn step(self, step: usize, steps: usize) -> Xi {
        self.at(Xi::of(step as f64, [0.0, steps as f64]))
    }

    pub fn halves(self) -> [Self; 2] {
        let middle = self.at(Xi::MIDDLE);
        [Self(self.0, middle), Self(middle, self.1)]
    }

    /// The intervals between the cuts, which are in order and inside this one.
    pub fn cut(self, cuts: impl IntoIterator<Item = Xi>) -> impl Iterator<Item = Self> {
        cuts.into_iter().chain([self.1]).scan(self.0, |from, to| Some(Self(std::mem::replace(from, to), to)))
    }
}
