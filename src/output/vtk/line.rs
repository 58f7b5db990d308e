//! The shafts as lines, with a point at every node and enough between them to draw a curved field.

use vtkio::model::CellType;

use super::grid::Grid;
use super::layout::Layout;
use crate::analysis::statics::{CaseResult, Column};
use crate::capacity::LINE_CELLS;
use crate::error::Result;

pub(crate) fn line(case: CaseResult) -> Result<Grid> {
    LINE_CELLS.check(case.element_count())?;
    let (samples, layout) = (case.samples(0), Layout::new(case.system()));
    let (mut grid, mut rows, mut segments) = (Grid::default(), Vec::new(), Vec::new());
    for (index, run) in samples.runs.iter().enumerate() {
        let axis = layout.axes[run.shaft];
        for row in run.rows.clone().skip(samples.continues(index).into()) {
            if row > run.rows.start {
                grid.add_cell(CellType::Line, &[rows.len() - 1, rows.len()]);
                segments.push(layout.first_segments[run.shaft] + run.segment as i32);
            }
            grid.points.push([samples.get(row, Column::X), axis.x, axis.y]);
            rows.push(row);
        }
    }
    for (name, column) in
        [("shear_stress", Column::ShearStress), ("rotation", Column::Rotation), ("torque", Column::Torque)]
    {
        let values = samples.column(column);
        grid.add_array(name, rows.iter().map(|&row| [values[row]]).collect());
    }
    let closed_form = samples.closed_form_rotation(case)?;
    grid.add_array("rotation_closed_form", rows.iter().map(|&row| [closed_form[row]]).collect());
    grid.add_cell_array("segment", segments);
    Ok(grid)
}
