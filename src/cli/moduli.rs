//! `torsio moduli`

use clap::Args;

use super::arguments::Printing;
use super::terminal::{Met, finish};
use crate::{Result, Specimen};

/// Find E, G, ν and K from a tension test and a torsion test on a round bar
#[derive(Args)]
#[command(after_help = "Example:
  torsio moduli --diameter 25mm --length 200mm --pull 50kN --stretch 0.0975mm \\
    --torque 400Nm --twist 0.025rad")]
pub(super) struct Moduli {
    /// Of the bar
    #[arg(long)]
    diameter: String,
    /// The gauge length, in both tests
    #[arg(long)]
    length: String,
    /// The axial force
    #[arg(long)]
    pull: String,
    /// The extension under that force
    #[arg(long)]
    stretch: String,
    /// The torque
    #[arg(long)]
    torque: String,
    /// The twist under that torque
    #[arg(long)]
    twist: String,
    #[command(flatten)]
    printing: Printing,
}

impl Moduli {
    pub fn run(self) -> Result<Met> {
        let bar = Specimen::default().diameter(self.diameter).length(self.length);
        let tested = bar.pull(self.pull).stretch(self.stretch).torque(self.torque).twist(self.twist);
        finish(&tested.moduli()?, self.printing.format(), &self.printing.presentation(), &[])
    }
}
