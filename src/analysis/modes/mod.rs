//! Natural frequencies and mode shapes. Sturm's count checks that none is missed.

mod inertia;
mod mode;
mod solution;

pub use crate::fem::Matrices;
pub use mode::{EnergyShare, Mode, ModeNode, ModePoint};
pub use solution::Modes;
