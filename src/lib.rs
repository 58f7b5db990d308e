//! Finite-element torsion of shafts and drive trains, checked against closed-form theory.
//!
//! A stepped shaft built in at both ends, with a torque at its shoulder:
//!
//! ```
//! use torsio::{Load, Material, Model, Point, Segment, Support};
//!
//! let model = Model::builder()
//!     .material("steel", Material::new("80 GPa"))
//!     .segment(Segment::round("600 mm", "50 mm"))
//!     .segment(Segment::round("400 mm", "35 mm"))
//!     .point(Point::new("shoulder", "600 mm"))
//!     .support(Support::at("start"))
//!     .support(Support::at("end"))
//!     .load(Load::torque("shoulder", "1.2 kN*m"))
//!     .build()?;
//! let solution = model.solve()?;
//! let rotation = solution.first_case().point("shoulder").unwrap().rotation;
//!
//! // θ₀ = T₀ab/[(J_A·b + J_B·a)G]
//! let j = |d: f64| std::f64::consts::PI * d.powi(4) / 32.0;
//! let theory = 1200.0 * 0.6 * 0.4 / ((j(0.050) * 0.4 + j(0.035) * 0.6) * 80e9);
//! assert!((rotation / theory - 1.0).abs() < 1e-14);
//! println!("{solution}");
//! # Ok::<(), torsio::Error>(())
//! ```
//!
//! [`Model::read`] takes the same model from a file. Every result is in SI: m, rad, N·m, Pa, kg, J, Hz.
//! Shafts run along +x, torque and rotation are positive by the right-hand rule, and the internal
//! torque is T = GJ·dθ/dx.

// Each module imports only from those above it.
mod error;

mod capacity;

mod numeric;

mod units;

mod linalg;

mod plane;

mod section;

mod model;

mod input;

mod strength;

mod setup;

mod fem;

mod closed_form;

mod analysis;

mod design;

mod output;

mod api;

mod cli;

#[cfg(feature = "stages")]
mod stages;

pub use analysis::{
    Bending, CaseResult, Check, Comparison, LayerResult, LimitResult, LinkResult, Mode, Modes, NodeResult,
    NotchResult, Options, Peak, PointResult, Reaction, SegmentResult, Solution,
};
pub use api::{
    Coupling, Disk, GearPair, Groove, Limit, Load, Material, Model, ModelBuilder, Point, Profile, Quantity,
    Section, Segment, Support,
};
pub use cli::run;
pub use design::{LimitValue, Sizing};
pub use error::{Diagnostic, Error, ErrorKind, Result};
pub use fem::Element;
#[cfg(feature = "stages")]
#[doc(hidden)]
pub use stages::each_stage;
