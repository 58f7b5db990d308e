//! Equilibrium and compatibility, for any number of supports and links.
//!
//! With T the torque at the start of a span, P the loads on it, F its flexibility and δ its twist at T = 0:
//!
//! ```text
//! at each cut    T(after) − [T − P](before) + applied − Σ coefficient·λ = 0
//! on each span   θ(end) − θ(start) − F·T = δ
//! for each constraint   coefficients·θ − λ/stiffness = offset
//! ```

use std::ops::Range;

use super::Compliance;
use super::elimination::{Equation, Triangular};
use crate::error::Result;
use crate::model::{Case, Piece, Place, System, Torque};
use crate::numeric::{DoubleDouble, largest};

/// One load case at the places asked for, all shafts in one list.
pub(crate) struct Answer {
    pub rotation: Vec<f64>,
    /// The internal torque just after each place, and just before the next.
    pub torque: Vec<[f64; 2]>,
    /// λ of each constraint.
    pub forces: Vec<f64>,
}

/// `places` has, for each shaft, the x at which to answer: in order, and including
/// its stations and cuts.
pub(crate) fn solve<'a>(
    system: &System,
    cases: impl IntoIterator<Item = &'a Case>,
    places: &[&[f64]],
) -> Result<Vec<Answer>> {
    let frame = Frame::new(system, places);
    let mut triangular = None;
    let mut answers = Vec::new();
    for case in cases {
        let mut answer = frame.blank_answer(case);
        let (flexibilities, right, spread) = frame.release(case, &[], &mut answer);
        let triangular = match &triangular {
            Some(known) => known,
            None => triangular.insert(Triangular::new(frame.equations(&flexibilities))?),
        };
        let mut unknowns = triangular.solve(&right);
        // F·T and δ may both dwarf the rotations, as past a load on a needle. Measured from the torques
        // just found, what is left of them no longer cancels.
        let (cuts, spans) = (0..frame.cuts.len(), frame.cuts.len()..frame.cuts.len() + frame.spans.len());
        let size = |values: &[DoubleDouble]| largest(values.iter().map(|value| value.value()));
        if size(&right[spans.clone()]) > 1e12 * size(&unknowns[cuts]) {
            let torques = unknowns[spans.clone()].to_vec();
            unknowns = triangular.solve(&frame.release(case, &torques, &mut answer).1);
            unknowns[spans].iter_mut().zip(torques).for_each(|(change, torque)| *change += torque);
        }
        frame.complete(&mut answer, &unknowns, &spread);
        answers.push(answer);
    }
    Ok(answers)
}

/// Cut i has the unknown θ and the equation of equilibrium i. Spans follow, and then constraints.
struct Frame<'a> {
    system: &'a System,
    places: &'a [&'a [f64]],
    /// The index of each shaft's first place in the one list.
    offsets: Vec<usize>,
    cuts: Vec<Place>,
    /// Each span's first cut, and its pieces by the index of their first place on the shaft.
    spans: Vec<(usize, Range<usize>)>,
}

impl<'a> Frame<'a> {
    fn new(system: &'a System, places: &'a [&'a [f64]]) -> Self {
        let ends =
            system.shafts.iter().enumerate().flat_map(|(shaft, s)| s.ends().map(|x| Place { shaft, x }));
        let mut cuts: Vec<_> = system
            .connections
            .constraints
            .iter()
            .flat_map(|constraint| constraint.ends)
            .chain(ends)
            .collect();
        cuts.sort_by(Place::order);
        cuts.dedup();
        let index = |cut: Place| places[cut.shaft].partition_point(|&x| x < cut.x);
        let firsts = (0..cuts.len() - 1).filter(|&i| cuts[i].shaft == cuts[i + 1].shaft);
        let spans = firsts.map(|i| (i, index(cuts[i])..index(cuts[i + 1]))).collect();
        let offsets =
            places.iter().scan(0, |next, xs| Some(std::mem::replace(next, *next + xs.len()))).collect();
        Self { system, places, offsets, cuts, spans }
    }

    fn equations(&self, flexibilities: &[DoubleDouble]) -> Vec<Equation> {
        let one = DoubleDouble::from(1.0);
        let mut equations = vec![Equation::new(); self.cuts.len()];
        for ((cut, _), &flexibility) in self.spans.iter().zip(flexibilities) {
            let torque = equations.len();
            equations[*cut].push((torque, one));
            equations[cut + 1].push((torque, -one));
            equations.push(vec![(*cut, -one), (cut + 1, one), (torque, -flexibility)]);
        }
        for constraint in &self.system.connections.constraints {
            let force = equations.len();
            let mut compatibility =
                Equation::from_iter(constraint.stiffness.map(|stiffness| (force, -one / stiffness)));
            for (end, coefficient) in constraint
                .ends
                .into_iter()
                .zip(constraint.coefficients)
                .filter(|(_, coefficient)| *coefficient != 0.0)
            {
                let cut = self.cuts.partition_point(|cut| *cut < end);
                equations[cut].push((force, DoubleDouble::from(-coefficient)));
                compatibility.push((cut, coefficient.into()));
            }
            equations.push(compatibility);
        }
        equations
    }

    /// Until the answer is complete, its arrays hold what a long shaft has no room to keep apart:
    /// `rotation` the applied torques, and `torque` each piece's flexibility.
    fn blank_answer(&self, case: &Case) -> Answer {
        let size = self.places.iter().map(|xs| xs.len()).sum();
        let mut applied = vec![0.0; size];
        for (shaft, xs) in self.places.iter().enumerate() {
            Torque::indexed(case.torques_on(shaft), xs)
                .for_each(|(i, value)| applied[self.offsets[shaft] + i] = value);
        }
        Answer { rotation: applied, torque: vec![[0.0; 2]; size], forces: Vec::new() }
    }

    /// Walks each span from a trial torque at its start, or from 0. Returns the spans' flexibilities, the right-hand sides,
    /// and the pieces that carry distributed torque.
    fn release(
        &self,
        case: &Case,
        trial: &[DoubleDouble],
        blank: &mut Answer,
    ) -> (Vec<DoubleDouble>, Vec<DoubleDouble>, Vec<(usize, Compliance)>) {
        let mut right = vec![DoubleDouble::ZERO; self.cuts.len()];
        let (mut flexibilities, mut spread) = (Vec::new(), Vec::new());
        for (span, (cut, pieces)) in self.spans.iter().enumerate() {
            let shaft = self.cuts[*cut].shaft;
            let (xs, offset) = (self.places[shaft], self.offsets[shaft]);
            let stations = &self.system.shafts[shaft].stations;
            let mut segment = self.system.shafts[shaft].segment_at(xs[pieces.start]);
            let (mut torque, mut twist, mut flexibility) =
                (trial.get(span).copied().unwrap_or_default(), DoubleDouble::ZERO, DoubleDouble::ZERO);
            right[*cut] -= torque;
            if pieces.start == 0 {
                right[*cut] -= blank.rotation[offset];
            }
            for i in pieces.clone() {
                segment += usize::from(xs[i] == stations[segment + 1]);
                let load = case.intensity_after(Place { shaft, x: xs[i] });
                let compliance = Compliance::of(&Piece::new(
                    self.system.segment(shaft, segment),
                    [xs[i], xs[i + 1]],
                    load,
                ));
                blank.torque[offset + i][0] = compliance.flexibility;
                if load.is_some() {
                    spread.push((offset + i, compliance));
                }
                flexibility += compliance.flexibility;
                twist += compliance.twist(torque);
                torque -= DoubleDouble::exact_sum(compliance.load, blank.rotation[offset + i + 1]);
            }
            right[cut + 1] += torque;
            right.push(twist);
            flexibilities.push(flexibility);
        }
        right.extend(
            self.system
                .connections
                .constraints
                .iter()
                .map(|constraint| DoubleDouble::from(constraint.offset)),
        );
        (flexibilities, right, spread)
    }

    /// Walks each span again, from its true torque and rotation.
    fn complete(&self, answer: &mut Answer, unknowns: &[DoubleDouble], mut spread: &[(usize, Compliance)]) {
        for (span, (cut, pieces)) in self.spans.iter().enumerate() {
            let offset = self.offsets[self.cuts[*cut].shaft];
            let (mut rotation, mut torque) = (unknowns[*cut], unknowns[self.cuts.len() + span]);
            answer.rotation[offset + pieces.start] = rotation.value();
            for i in offset + pieces.start..offset + pieces.end {
                let loaded =
                    spread.first().is_some_and(|(piece, _)| *piece == i).then(|| spread.split_off_first());
                let unloaded = Compliance { flexibility: answer.torque[i][0], ..Compliance::default() };
                let compliance = loaded.flatten().map_or(unloaded, |(_, compliance)| *compliance);
                rotation += compliance.twist(torque);
                answer.torque[i] = [torque.value(), (torque - compliance.load).value()];
                torque -= DoubleDouble::exact_sum(compliance.load, answer.rotation[i + 1]);
                answer.rotation[i + 1] = rotation.value();
            }
            answer.rotation[offset + pieces.end] = unknowns[cut + 1].value();
        }
        answer.forces =
            unknowns[self.cuts.len() + self.spans.len()..].iter().map(|force| force.value()).collect();
    }
}
