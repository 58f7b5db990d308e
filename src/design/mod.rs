//! Questions that take many solves of one model: sizing and sweeps.

mod sizing;
mod sweep;

pub(crate) use sizing::size;
pub use sizing::{LimitValue, Sizing};
pub(crate) use sweep::{Batch, GridAxis, OUTCOME_COLUMNS};
pub use sweep::{Status, Sweep, SweepTable};
