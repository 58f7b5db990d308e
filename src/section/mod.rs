//! What a slice of a shaft is: its material, its cross-section, and how those vary along a segment.

mod cache;
mod kinds;
mod material;
mod profile;

pub(crate) use cache::Cache;
pub(crate) use kinds::{Cone, Constants, Layer, Section, Shape, Tube};
pub(crate) use material::Material;
pub(crate) use profile::{CurvedProfile, Profile};
