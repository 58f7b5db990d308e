//! The fields along the shafts, at enough places to draw them.

use std::ops::Range;

use ndarray::{Array2, ArrayView1};

use super::solved_piece::SolvedPiece;
use super::{CaseResult, Solved};
use crate::closed_form;
use crate::error::Result;
use crate::numeric::{Interval, Xi, locate};

/// Steps in a curved stretch, while there are few of them.
const STEPS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    X,
    Rotation,
    Torque,
    /// The largest over the section; NaN where there is none.
    ShearStress,
}

pub(crate) struct Samples {
    /// A row for each place. Where two runs meet, each has a row of its own, so a jump is kept.
    table: Array2<f64>,
    pub runs: Vec<Run>,
}

/// Rows along which every field is continuous.
pub(crate) struct Run {
    pub shaft: usize,
    pub segment: usize,
    pub rows: Range<usize>,
}

impl CaseResult<'_> {
    /// Every node and peak, and more places where a field curves. A straight stretch gets its share
    /// of `straight_steps` for each shaft.
    pub(crate) fn samples(self, straight_steps: usize) -> Samples {
        let solved = self.solved;
        let pieces = solved
            .system
            .shafts
            .iter()
            .map(|shaft| shaft.segments.len() + shaft.inner_places.len())
            .sum::<usize>();
        let curved_steps = (100 * STEPS / pieces).clamp(1, STEPS);
        let (mut values, mut runs, mut xs) = (Vec::new(), Vec::new(), Vec::new());
        for solved_piece in solved.all_pieces() {
            let (segment, [start, end]) =
                (solved_piece.piece.segment, solved_piece.piece.segment.shaft.ends());
            let share = (straight_steps as f64 * solved_piece.piece.length() / (end - start)).ceil() as usize;
            places(
                solved,
                &solved_piece,
                share.max(if solved_piece.piece.is_plain() { 1 } else { curved_steps }),
                &mut xs,
            );
            let first = values.len();
            values.extend(xs.iter().map(|&x| {
                let at = Xi::of(x, solved_piece.piece.range);
                let (torque, in_segment) = (solved_piece.torque(at), solved_piece.piece.interval.at(at));
                let fibres = (0..segment.layer_count()).filter_map(|layer| segment.fibre(layer, in_segment));
                [
                    x,
                    solved_piece.rotation(x),
                    torque,
                    fibres.map(|fibre| fibre.shear * torque.abs()).fold(f64::NAN, f64::max),
                ]
            }));
            runs.push(Run { shaft: solved_piece.shaft, segment: segment.index, rows: first..values.len() });
        }
        Samples { table: Array2::from(values), runs }
    }
}

/// Fills `xs` with the places at which to sample a stretch, in order.
fn places(solved: Solved, solved_piece: &SolvedPiece, steps: usize, xs: &mut Vec<f64>) {
    let (piece, nodes) =
        (&solved_piece.piece, &solved.mesh.x[solved_piece.elements.start..=solved_piece.elements.end]);
    xs.clear();
    xs.extend(nodes);
    let mut more = Vec::new();
    if solved_piece.elements.len() < steps {
        let panels = if piece.is_plain() { &[Interval::WHOLE][..] } else { &solved_piece.interior().panels };
        for panel in panels {
            let steps = ((steps as f64 * panel.width()).ceil() as usize).max(steps.min(4));
            more.extend((0..steps).map(|step| piece.x(panel.step(step, steps))));
        }
    }
    let near_node = |x: &f64| {
        let next = nodes.partition_point(|node| node < x).clamp(1, nodes.len() - 1);
        (x - nodes[next - 1]).min(nodes[next] - x) <= 100.0 * piece.segment.shaft.round_off()
    };
    if !piece.is_plain() {
        more.extend(solved_piece.turning_points());
        more.extend(
            (0..piece.segment.layer_count())
                .filter_map(|layer| Some(piece.x(solved_piece.peak_stress(layer)?.0))),
        );
        more.extend(piece.load.map(|_| piece.x(solved_piece.search(|_, torque| torque.abs()).0)));
    }
    xs.extend(more.into_iter().filter(|x| !near_node(x)));
    xs.sort_by(f64::total_cmp);
    xs.dedup_by(|later, earlier| {
        *later - *earlier <= piece.segment.shaft.round_off()
            && nodes.binary_search_by(|x| x.total_cmp(later)).is_err()
    });
}

impl Samples {
    pub fn column(&self, column: Column) -> ArrayView1<'_, f64> {
        self.table.column(column as usize)
    }

    #[inline]
    pub fn get(&self, row: usize, column: Column) -> f64 {
        self.table[[row, column as usize]]
    }

    /// Whether a run starts with the very values that the one before ended with.
    pub fn continues(&self, run: usize) -> bool {
        let (first, same) = (self.runs[run].rows.start, |(a, b): (&f64, &f64)| a.to_bits() == b.to_bits());
        run > 0
            && self.runs[run - 1].shaft == self.runs[run].shaft
            && self.table.row(first).iter().zip(self.table.row(first - 1)).all(same)
    }

    /// The rotation at each row by the force method.
    pub fn closed_form_rotation(&self, case: CaseResult) -> Result<Vec<f64>> {
        let Solved { system, case, .. } = case.solved;
        let mut places = vec![Vec::new(); system.shafts.len()];
        for run in &self.runs {
            let skip = usize::from(!places[run.shaft].is_empty());
            places[run.shaft].extend(run.rows.clone().skip(skip).map(|row| self.get(row, Column::X)));
        }
        let answers =
            closed_form::solve(system, [case], &places.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        let offsets: Vec<_> =
            places.iter().scan(0, |next, xs| Some(std::mem::replace(next, *next + xs.len()))).collect();
        let rows = self
            .runs
            .iter()
            .flat_map(|run| run.rows.clone().map(|row| (run.shaft, self.get(row, Column::X))));
        let rotation = |index: &mut usize, (shaft, x): (usize, f64)| {
            if places[shaft].get(*index) != Some(&x) {
                *index = locate(&places[shaft], x, *index);
            }
            Some(answers[0].rotation[offsets[shaft] + *index])
        };
        Ok(rows.scan(0, rotation).collect())
    }
}
