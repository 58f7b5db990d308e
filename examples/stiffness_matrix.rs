//! K as a sprs matrix. K·θ gives back the torque at each node: the load, and the two reactions.

use torsio::Model;
use torsio::ndarray::Array1;

fn main() -> torsio::Result<()> {
    let solution = Model::from_toml(include_str!("../meshes/stepped-built-in.toml"))?.solve()?;
    let stiffness: torsio::sprs::CsMat<f64> = solution.stiffness_matrix();
    let rotations: Array1<f64> = solution.first_case().nodes().map(|node| node.rotation).collect();
    println!("K in N·m/rad:\n{:.0}", stiffness.to_dense());
    println!("K·θ in N·m: {:.3}", &stiffness * &rotations);
    Ok(())
}
