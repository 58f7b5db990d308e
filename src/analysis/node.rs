//! A rotation at a node, as every analysis gives it.

use serde::Serialize;

/// A node of the mesh.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct NodeResult<'a> {
    /// Its shaft's name.
    pub shaft: &'a str,
    /// Its position along the shaft.
    pub x: f64,
    /// θ, positive about +x.
    pub rotation: f64,
}
