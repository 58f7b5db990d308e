//! Cross-sections in the y-z plane, with their warping and stress.

use vtkio::model::CellType;

use super::grid::Grid;
use crate::plane::{Node, lattice_triangles};
use crate::section::Shape;

/// Several sections stand side by side along y, with the first in its own place.
pub(crate) fn sections(shapes: &[Shape], torque: f64) -> Grid {
    let (mut grid, mut numbers, mut edge) = (Grid::default(), Vec::new(), None);
    let triangles = lattice_triangles();
    for (number, Shape { solved, .. }) in (0..).zip(shapes) {
        let [low, high] = [f64::min, f64::max]
            .map(|pick| solved.nodes.iter().map(|node| node.position.x).fold(f64::NAN, pick));
        let (first, shift) =
            (grid.points.len(), edge.map_or(0.0, |edge: f64| edge + 0.25 * (high - low) - low));
        edge = Some(high + shift);
        grid.points.extend(solved.nodes.iter().map(|node| [0.0, node.position.x + shift, node.position.y]));
        for (element, triangle) in solved
            .elements
            .iter()
            .flat_map(|element| triangles.iter().map(move |triangle| (element, triangle)))
        {
            grid.add_cell(CellType::Triangle, &triangle.map(|node| first + element[node]));
            numbers.push(number);
        }
    }
    let nodes = || shapes.iter().flat_map(|shape| &shape.solved.nodes);
    grid.add_array("shear_stress", nodes().map(|node| [node.true_stress().norm() * torque.abs()]).collect());
    grid.add_array("warping", nodes().map(|node| [node.warping]).collect());
    grid.add_array(
        "shear_vector",
        nodes().map(Node::true_stress).map(|stress| [0.0, stress.x * torque, stress.y * torque]).collect(),
    );
    grid.add_cell_array("section", numbers);
    grid
}
