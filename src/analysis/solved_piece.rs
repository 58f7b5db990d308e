//! A run of elements with one section and no point load inside it, and the peaks within it.

use std::cell::OnceCell;
use std::ops::Range;

use super::Solved;
use crate::fem::{Interior, integrate};
use crate::model::{Piece, Place};
use crate::numeric::{Xi, search};
use crate::section::Section;

pub(super) struct SolvedPiece<'a> {
    solved: Solved<'a>,
    pub shaft: usize,
    pub elements: Range<usize>,
    pub piece: Piece<'a>,
    /// Most stretches never need it.
    interior: OnceCell<Box<Interior<'a>>>,
}

impl<'a> Solved<'a> {
    #[inline]
    pub(super) fn solved_piece(self, shaft: usize, elements: Range<usize>) -> SolvedPiece<'a> {
        let piece = self.mesh.piece(self.system, elements.clone(), Some(self.case));
        SolvedPiece { solved: self, shaft, elements, piece, interior: OnceCell::new() }
    }

    pub(super) fn pieces(
        self,
        shaft: usize,
        elements: Range<usize>,
    ) -> impl Iterator<Item = SolvedPiece<'a>> {
        self.mesh.pieces(self.system, shaft, elements).map(move |elements| self.solved_piece(shaft, elements))
    }

    pub(super) fn all_pieces(self) -> impl Iterator<Item = SolvedPiece<'a>> {
        (0..self.system.shafts.len()).flat_map(move |shaft| self.pieces(shaft, self.mesh.elements(shaft)))
    }
}

impl<'a> SolvedPiece<'a> {
    pub fn interior(&self) -> &Interior<'a> {
        self.interior.get_or_init(|| Box::new(self.solved.field.interior(self.piece, self.elements.clone())))
    }

    pub fn place(&self, at: Xi) -> Place {
        Place { shaft: self.shaft, x: self.piece.x(at) }
    }

    #[inline]
    pub fn torque(&self, at: Xi) -> f64 {
        if self.piece.load.is_none() {
            self.solved.field.torque_after(self.elements.start)
        } else {
            self.interior().torque(at)
        }
    }

    /// The rotation at an x, from the two nodes around it.
    pub fn rotation(&self, x: f64) -> f64 {
        let Solved { system, mesh, case, field } = self.solved;
        let nodes = &mesh.x[self.elements.start..self.elements.end];
        let element = self.elements.start + nodes.partition_point(|&node| node <= x).saturating_sub(1);
        let at = Xi::of(x, [mesh.x[element], mesh.x[element + 1]]);
        if self.piece.is_plain() || at == Xi::START || at == Xi::END {
            at.between([field.rotation[element], field.rotation[element + 1]])
        } else if self.elements.len() == 1 {
            self.interior().rotation(at)
        } else {
            field
                .interior(mesh.piece(system, element..element + 1, Some(case)), element..element + 1)
                .rotation(at)
        }
    }

    /// The peak of f(place in the segment, torque there), searched for everywhere.
    pub fn search(&self, f: impl Fn(Xi, f64) -> f64) -> (Xi, f64) {
        let along = |at| f(self.piece.interval.at(at), self.torque(at));
        let steady_bending =
            self.piece.segment.bending_moment().is_none_or(|moment| moment.constant().is_some());
        if self.piece.is_plain() && steady_bending {
            (Xi::START, along(Xi::START))
        } else {
            search::maximum(&self.interior().panels, along)
        }
    }

    /// As `search`, for the torque, the twist rate or the stress at the surface. Under a constant torque
    /// a cone has those peaks at an end: the (d, b) with J or J/d above any bound form a convex set.
    #[inline]
    pub fn peak(&self, f: impl Fn(Xi, f64) -> f64) -> (Xi, f64) {
        let Section::Cone(cone) = self.piece.segment.section() else { return self.search(f) };
        if self.piece.load.is_some() || self.piece.segment.bending_moment().is_some() {
            return self.search(f);
        }
        let torque = self.torque(Xi::START);
        let start = f(self.piece.interval.0, torque);
        let end = if cone.is_uniform() { start } else { f(self.piece.interval.1, torque) };
        if end > start { (Xi::END, end) } else { (Xi::START, start) }
    }

    /// The torque of the greatest magnitude, with its sign.
    #[inline]
    pub fn peak_torque(&self) -> f64 {
        self.torque(if self.piece.load.is_none() {
            Xi::START
        } else {
            self.search(|_, torque| torque.abs()).0
        })
    }

    /// The largest shear stress in one layer, if the section tells it.
    #[inline]
    pub fn peak_stress(&self, layer: usize) -> Option<(Xi, f64)> {
        let segment = self.piece.segment;
        segment.has_torsion_modulus().then(|| {
            self.peak(|at, torque| segment.fibre(layer, at).map_or(0.0, |fibre| fibre.shear * torque.abs()))
        })
    }

    /// The x at which the rotation turns back, which is where the torque is 0.
    pub fn turning_points(&self) -> Vec<f64> {
        if self.piece.load.is_none() {
            return Vec::new();
        }
        search::roots(&self.interior().panels, |at| self.torque(at))
            .into_iter()
            .map(|at| self.piece.x(at))
            .collect()
    }

    /// Each node and turning point with its rotation: wherever an extreme can be.
    #[inline]
    pub fn visit_rotations(&self, mut visit: impl FnMut(f64, f64)) {
        let Solved { mesh, field, .. } = self.solved;
        (self.elements.start..self.elements.end + 1)
            .for_each(|node| visit(mesh.x[node], field.rotation[node]));
        if self.piece.load.is_some() {
            self.turning_points().into_iter().for_each(|x| visit(x, self.rotation(x)));
        }
    }

    /// ∫ f dx, with f given a place in the segment. `None` if f is.
    pub fn integral(&self, f: impl Fn(Xi) -> Option<f64>) -> Option<f64> {
        let at_start = f(self.piece.interval.0)?;
        if self.piece.segment.section().is_uniform() {
            return Some(at_start * self.piece.length());
        }
        Some(integrate(&self.piece, &self.interior().panels, |at| {
            f(self.piece.interval.at(at)).unwrap_or(0.0)
        }))
    }

    /// ∫ T²/(2GJ) dx
    #[inline]
    pub fn strain_energy(&self) -> f64 {
        if self.piece.load.is_none() {
            return 0.5 * self.torque(Xi::START) * self.solved.field.twist(self.elements.clone());
        }
        integrate(&self.piece, &self.interior().panels, |at| {
            0.5 * self.torque(at).powi(2) / self.piece.rigidity(at)
        })
    }
}
