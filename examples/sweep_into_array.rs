//! A grid of diameters and torques, as an ndarray: the least diameter that each torque needs.

use torsio::{Axis, Draft};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let shaft = Draft::from_toml(include_str!("../meshes/starter.toml"))?;
    let table = shaft
        .sweep(&[Axis::even("T", "1 kN*m", "3 kN*m", 5), Axis::even("d", "30 mm", "70 mm", 41)])?
        .solve()?;

    // The last axis varies fastest, so each row of this grid is one torque.
    let utilisation = table.column("utilisation").ok_or("no utilisation")?;
    let grid = utilisation.to_shape((5, 41))?;
    for (row, used) in grid.outer_iter().enumerate() {
        if let Some(column) = used.iter().position(|used| *used <= 1.0) {
            let point = table.values().row(41 * row + column);
            println!("{:.0} N·m needs {:.0} mm", point[0], 1e3 * point[1]);
        }
    }
    Ok(())
}
