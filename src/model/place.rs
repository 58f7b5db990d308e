//! Where something is.

/// A position on a shaft. Places that differed only by round-off have the same `x`, to the bit.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Place {
    pub shaft: usize,
    pub x: f64,
}

impl Place {
    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.shaft.cmp(&other.shaft).then(self.x.total_cmp(&other.x))
    }
}
