//! A shaft as a hand calculation divides it: between each change of section or load and the next.

use super::CaseResult;
use crate::numeric::{DoubleDouble, Xi};

pub(crate) struct PieceTerms {
    pub from: f64,
    /// ∫dx/(GJ)
    pub flexibility: f64,
    /// The sum of the given loads to its left, and at its start.
    pub applied: f64,
    /// The distributed torque on it, in all.
    pub spread: f64,
    /// Its twist from that alone, with no torque at its start.
    pub own_twist: f64,
}

impl<'a> CaseResult<'a> {
    pub(crate) fn piece_terms(self, shaft: usize) -> impl Iterator<Item = PieceTerms> + 'a {
        let (solved, mut applied) = (self.solved, DoubleDouble::ZERO);
        let mut torques = solved.case.torques_on(shaft).iter().peekable();
        solved.pieces(shaft, solved.mesh.elements(shaft)).map(move |solved_piece| {
            let (piece, [first, last]) =
                (solved_piece.piece, [Xi::START, Xi::END].map(|end| solved_piece.torque(end)));
            applied +=
                torques.next_if(|torque| torque.place.x <= piece.range[0]).map_or(0.0, |torque| torque.value);
            let flexibility =
                solved_piece.integral(|at| Some(1.0 / piece.segment.rigidity(at))).unwrap_or_default();
            let own_twist = piece
                .load
                .map_or(0.0, |_| solved.field.twist(solved_piece.elements.clone()) - first * flexibility);
            // Loads that cancel leave round-off, which has no place in an equation.
            let so_far =
                Some(applied.value()).filter(|sum| sum.abs() > 1e-13 * self.max_torque()).unwrap_or(0.0);
            applied += first - last;
            PieceTerms { from: piece.range[0], flexibility, applied: so_far, spread: first - last, own_twist }
        })
    }
}
