//! Hand calculations, from givens in SI: springs and moduli.

mod moduli;
mod monomials;
mod sheet;
pub(crate) mod springs;

pub use moduli::Moduli;
pub(crate) use moduli::{Tests, moduli};
pub(crate) use monomials::Givens;
pub use sheet::Sheet;
