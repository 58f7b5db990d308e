//! Questions that take many solves, or run backwards: sizing, sweeps, convergence, validation, springs.

mod convergence;
mod moduli;
mod monomials;
mod sheet;
mod sizing;
pub(crate) mod springs;
mod sweep;
mod validation;

pub(crate) use convergence::{Convergence, converge};
pub(crate) use moduli::{Tests, moduli};
pub(crate) use sheet::Sheet;
pub(crate) use sizing::size;
pub use sizing::{LimitValue, Sizing};
pub(crate) use sweep::{Axis, Batch, OUTCOME_COLUMNS, Outcome, Sweep};
pub(crate) use validation::{Validation, validate};
