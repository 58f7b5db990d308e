//! `torsio spring`

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, Subcommand, ValueEnum};

use super::Met;
use super::arguments::{Presentation, positive, unit_system_of};
use crate::design::springs;
use crate::error::Result;
use crate::units::Kind::{
    self, Angle, Density, Energy, Force, Length, LinearStiffness, Mass, Number, Stiffness, Stress, Torque,
};
use crate::units::Value;

/// Analyse or design a spring from any givens that determine it
#[derive(Args)]
#[command(
    after_help = "Example:\n  torsio spring helical --wire 12mm --coil 150mm --turns 10 --shear-modulus 80GPa --load 450N"
)]
pub(super) struct Spring {
    #[command(subcommand)]
    form: Form,
}

#[derive(Subcommand)]
enum Form {
    /// A close-coiled helical spring, under an axial load or an axial couple
    #[command(after_help = "Example:
  torsio spring helical --load 5kN --deflection 50mm --stress 400MPa --turns 8 --shear-modulus 83GPa")]
    Helical {
        #[command(flatten)]
        givens: Givens<HELICAL>,
        /// Take --stress as the stress after Wahl's correction
        #[arg(long)]
        wahl: bool,
        #[command(flatten)]
        presentation: Presentation,
    },
    /// A flat spiral spring
    #[command(after_help = "Example:
  torsio spring spiral --width 6mm --thickness 0.25mm --length 2.5m --youngs-modulus 200GPa \\
    --stress 800MPa")]
    Spiral {
        #[command(flatten)]
        givens: Givens<SPIRAL>,
        /// How the outer end is held
        #[arg(long, value_enum, default_value = "clamped")]
        outer_end: OuterEnd,
        #[command(flatten)]
        presentation: Presentation,
    },
    /// A leaf spring
    #[command(after_help = "Example:
  torsio spring leaf --length 1m --width 50mm --thickness 6mm --load 4kN --stress 400MPa \\
    --youngs-modulus 200GPa")]
    Leaf {
        #[command(flatten)]
        givens: Givens<LEAF>,
        /// How it is mounted
        #[arg(long, value_enum, default_value = "semi-elliptic")]
        kind: Mounting,
        #[command(flatten)]
        presentation: Presentation,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum OuterEnd {
    Clamped,
    Pinned,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mounting {
    SemiElliptic,
    QuarterElliptic,
}

const HELICAL: usize = 0;
const SPIRAL: usize = 1;
const LEAF: usize = 2;

/// The optional quantities of each form of spring: flag, kind and help.
const FLAGS: [&[(&str, Kind, &str)]; 3] = [
    &[
        ("wire", Length, "The diameter of the wire, d"),
        ("coil", Length, "The mean diameter of the coil, D"),
        ("index", Number, "D/d"),
        ("turns", Number, "The number of active turns, n"),
        ("shear-modulus", Stress, "G, for an axial load"),
        ("youngs-modulus", Stress, "E, for an axial couple"),
        ("density", Density, "For the mass"),
        ("mass", Mass, "Of the active turns"),
        ("load", Force, "The axial load, W"),
        ("deflection", Length, "Under that load"),
        ("stiffness", LinearStiffness, "Load over deflection"),
        ("energy", Energy, "Stored under that load"),
        ("stress", Stress, "The shear stress; under a couple alone, the bending stress"),
        ("torque", Torque, "The axial couple, T"),
        ("wind-up", Angle, "Under that couple"),
        ("bending-stress", Stress, "Under that couple"),
    ],
    &[
        ("width", Length, "Of the strip, b"),
        ("thickness", Length, "Of the strip, t"),
        ("length", Length, "Of the strip, unwound"),
        ("youngs-modulus", Stress, "E"),
        ("density", Density, "For the mass"),
        ("torque", Torque, "On the arbor"),
        ("wind-up", Angle, "Under that torque"),
        ("stiffness", Stiffness, "Torque over wind-up"),
        ("stress", Stress, "The largest bending stress"),
        ("energy", Energy, "Stored"),
    ],
    &[
        ("length", Length, "The span, or the overhang of a quarter-elliptic spring"),
        ("width", Length, "Of a leaf, b"),
        ("thickness", Length, "Of a leaf, t"),
        ("leaves", Number, "How many, n"),
        ("youngs-modulus", Stress, "E"),
        ("load", Force, "At the centre, or at the tip of a quarter-elliptic spring"),
        ("deflection", Length, "Under that load"),
        ("stiffness", LinearStiffness, "Load over deflection"),
        ("stress", Stress, "The bending stress"),
        ("energy", Energy, "Stored"),
    ],
];

/// Those of one form's flags that were given.
struct Givens<const FORM: usize>(Vec<(&'static str, Value)>);

impl<const FORM: usize> FromArgMatches for Givens<FORM> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(FLAGS[FORM].iter().filter_map(|&(flag, ..)| Some((flag, *matches.get_one(flag)?))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|givens| *self = givens)
    }
}

impl<const FORM: usize> Args for Givens<FORM> {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS[FORM].iter().map(|&(flag, kind, help)| {
            Arg::new(flag)
                .long(flag)
                .value_name("VALUE")
                .allow_hyphen_values(true)
                .value_parser(positive(kind))
                .help(help)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl Spring {
    pub fn run(self) -> Result<Met> {
        let si =
            |givens: &[(&'static str, Value)]| givens.iter().map(|(flag, value)| (*flag, value.si)).collect();
        let (sheet, givens, presentation) = match self.form {
            Form::Helical { givens: Givens(givens), wahl, presentation } => {
                (springs::helical(si(&givens), wahl), givens, presentation)
            }
            Form::Spiral { givens: Givens(givens), outer_end, presentation } => {
                (springs::spiral(&si(&givens), outer_end == OuterEnd::Pinned), givens, presentation)
            }
            Form::Leaf { givens: Givens(givens), kind, presentation } => {
                (springs::leaf(&si(&givens), kind == Mounting::QuarterElliptic), givens, presentation)
            }
        };
        presentation.print_sheet(&sheet?, unit_system_of(givens.into_iter().map(|(_, value)| value)))
    }
}
