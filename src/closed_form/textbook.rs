//! The formulas that books print, and the models that they apply to.

use std::f64::consts::PI;

use crate::model::{Case, System, Torque};
use crate::numeric::{DoubleDouble, Xi};
use crate::section::Section;

pub(crate) struct Formula {
    pub name: &'static str,
    /// The first is the one that the case is known by.
    pub terms: Vec<Term>,
}

pub(crate) struct Term {
    pub equation: &'static str,
    pub subject: Subject,
    pub value: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Subject {
    /// At an x.
    Rotation(f64),
    /// θ(end) − θ(start)
    Twist,
    /// Of a support.
    Reaction(usize),
}

/// The formula for a single shaft under point torques, if a book has one.
pub(crate) fn recognise(system: &System, case: &Case) -> Option<Formula> {
    let connections = &system.connections;
    let simple = system.shafts.len() == 1 && connections.links.is_empty() && case.distributed.is_empty();
    let supports = &connections.supports;
    if !simple
        || case.torques.is_empty()
        || supports.iter().any(|s| s.stiffness.is_some() || s.rotation != 0.0)
    {
        return None;
    }
    let ends = system.shafts[0].ends();
    match (&supports[..], &case.torques[..]) {
        ([first, second], [load]) if ends[0] < load.place.x && load.place.x < ends[1] => {
            let order = [[0, 1], [1, 0]]
                .into_iter()
                .find(|order| order.map(|i| [first, second][i].place.x) == ends)?;
            built_in(system, *load, order)
        }
        ([] | [_], _) => determinate(system, case),
        _ => None,
    }
}

/// (GJ, G) between two places, if they are the same all along.
fn uniform(system: &System, [from, to]: [f64; 2]) -> Option<(f64, Option<f64>)> {
    let shaft = &system.shafts[0];
    let segments = (shaft.segment_at(from)..shaft.segments.len()).map(|index| system.segment(0, index));
    let mut constants = segments.take_while(|segment| segment.ends()[0] < to).map(|segment| {
        let modulus = (segment.layer_count() == 1).then(|| segment.material(0).shear_modulus);
        segment.section().is_uniform().then(|| (segment.rigidity(Xi::START), modulus))
    });
    let first = constants.next()?;
    first.filter(|_| constants.all(|other| other == first))
}

/// `supports` are those at the start and at the end.
fn built_in(system: &System, load: Torque, supports: [usize; 2]) -> Option<Formula> {
    let ([start, end], x, torque) = (system.shafts[0].ends(), load.place.x, load.value);
    let (a, b) = (x - start, end - x);
    let ((rigidity_a, modulus_a), (rigidity_b, modulus_b)) =
        (uniform(system, [start, x])?, uniform(system, [x, end])?);
    let equations = if modulus_a.is_some() && modulus_a == modulus_b {
        ["θ₀ = T₀ab/[(J_A·b + J_B·a)G]", "T_A = −T₀J_A·b/(J_A·b + J_B·a)", "T_B = −T₀J_B·a/(J_A·b + J_B·a)"]
    } else {
        ["θ₀ = T₀ab/(G_A·J_A·b + G_B·J_B·a)", "T_A = −G_A·J_A·θ₀/a", "T_B = −G_B·J_B·θ₀/b"]
    };
    let sum = rigidity_a * b + rigidity_b * a;
    let terms = vec![
        Term { equation: equations[0], subject: Subject::Rotation(x), value: torque * a * b / sum },
        Term {
            equation: equations[1],
            subject: Subject::Reaction(supports[0]),
            value: -torque * rigidity_a * b / sum,
        },
        Term {
            equation: equations[2],
            subject: Subject::Reaction(supports[1]),
            value: -torque * rigidity_b * a / sum,
        },
    ];
    Some(Formula { name: "shaft built in at both ends", terms })
}

fn determinate(system: &System, case: &Case) -> Option<Formula> {
    let shaft = &system.shafts[0];
    let mut torques = case.torques.clone();
    if let [support] = system.connections.supports[..] {
        let reaction = -torques.iter().map(|torque| torque.value).sum::<DoubleDouble>().value();
        torques.insert(
            torques.partition_point(|t| t.place < support.place),
            Torque { place: support.place, value: reaction },
        );
    }
    let formula = |name, equation, value| {
        Some(Formula { name, terms: vec![Term { equation, subject: Subject::Twist, value }] })
    };
    let length = shaft.ends()[1] - shaft.ends()[0];
    if let [first, last] = torques[..]
        && [first.place.x, last.place.x] == shaft.ends()
    {
        if let Some((rigidity, _)) = uniform(system, shaft.ends()) {
            return formula("uniform shaft", "θ = TL/(GJ)", last.value * length / rigidity);
        }
        if let [segment] = &shaft.segments[..]
            && let Section::Cone(cone) = &segment.section
            && cone.bore == [0.0; 2]
        {
            let ([d1, d2], modulus) = (cone.diameter, system.segment(0, 0).material(0).shear_modulus);
            let twist = 32.0 * last.value * length * (d1 * d1 + d1 * d2 + d2 * d2)
                / (3.0 * PI * modulus * (d1 * d2).powi(3));
            return formula("solid cone", "θ = 32TL(d₁² + d₁d₂ + d₂²)/(3πG·d₁³d₂³)", twist);
        }
    }
    let (mut twist, mut internal, mut ahead) = (DoubleDouble::ZERO, DoubleDouble::ZERO, &torques[..]);
    for (_, segment) in system.segments() {
        let [mut from, end] = segment.ends();
        let per_x = segment
            .section()
            .is_uniform()
            .then(|| segment.data().length / (end - from) / segment.rigidity(Xi::START))?;
        while let [torque, later @ ..] = ahead
            && torque.place.x < end
        {
            twist += internal * ((torque.place.x - from) * per_x);
            (from, internal, ahead) = (torque.place.x, internal - torque.value, later);
        }
        twist += internal * ((end - from) * per_x);
    }
    formula("stepped shaft", "θ = ΣTᵢLᵢ/(GᵢJᵢ)", twist.value())
}
