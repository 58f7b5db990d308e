//! `torsio moduli`

use clap::Args;

use super::Met;
use super::arguments::{Presentation, positive, unit_system_of};
use crate::design::{Tests, moduli};
use crate::error::Result;
use crate::units::{Kind, Value};

/// Find E, G, ν and K from a tension test and a torsion test on a round bar
#[derive(Args)]
#[command(after_help = "Example:
  torsio moduli --diameter 25mm --length 200mm --pull 50kN --stretch 0.0975mm \\
    --torque 400Nm --twist 0.025rad")]
pub(super) struct Moduli {
    /// Of the bar
    #[arg(long, value_parser = positive(Kind::Length))]
    diameter: Value,
    /// The gauge length, in both tests
    #[arg(long, value_parser = positive(Kind::Length))]
    length: Value,
    /// The axial force
    #[arg(long, value_parser = positive(Kind::Force))]
    pull: Value,
    /// The extension under that force
    #[arg(long, value_parser = positive(Kind::Length))]
    stretch: Value,
    /// The torque
    #[arg(long, value_parser = positive(Kind::Torque))]
    torque: Value,
    /// The twist under that torque
    #[arg(long, value_parser = positive(Kind::Angle))]
    twist: Value,
    #[command(flatten)]
    presentation: Presentation,
}

impl Moduli {
    pub fn run(self) -> Result<Met> {
        let given = [self.diameter, self.length, self.pull, self.stretch, self.torque, self.twist];
        let [diameter, length, pull, stretch, torque, twist] = given.map(|value| value.si);
        self.presentation.print_sheet(
            &moduli(&Tests { diameter, length, pull, stretch, torque, twist })?,
            unit_system_of(given),
        )
    }
}
