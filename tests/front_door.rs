//! The command line uses only what the crate exports: here it is compiled from outside, against that alone.

use torsio::*;

#[path = "../src/cli/mod.rs"]
mod cli;

#[test]
fn the_command_line_runs_on_the_public_library() {
    let folder = tempfile::tempdir().unwrap();
    let [model, csv] = ["shaft.toml", "shaft.csv"].map(|name| folder.path().join(name).display().to_string());
    assert_eq!(cli::run(["torsio", "new", &model]), std::process::ExitCode::SUCCESS);
    assert_eq!(
        cli::run(["torsio", "sweep", &model, "--vary", "d=1in..2in:3", "--csv", &csv]),
        std::process::ExitCode::SUCCESS
    );
    assert_eq!(std::fs::read_to_string(csv).unwrap().lines().count(), 4);
}
