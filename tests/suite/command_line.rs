//! The program's commands, flags and outputs.

use crate::common::*;

#[test]
fn a_new_model_solves_and_is_never_overwritten() {
    let desk = Desk::new();
    for name in ["a.toml", "a.json", "a.csv"] {
        assert_eq!(desk.run(&format!("new {name}")).status, 0);
        close(
            number(&desk.json(&format!("solve {name}"), 0), "/cases/0/max_rotation/value"),
            stepped_rotation(),
            1e-14,
        );
        desk.refuses(&format!("new {name}"), "already exists");
    }
}

#[test]
fn set_changes_a_parameter_and_what_follows_from_it() {
    let desk = Desk::new();
    let json = desk.json("solve meshes/starter.toml --set d=2*d --set T=-2.4kNm --brief", 0);
    close(number(&json, "/cases/0/points/0/rotation"), -stepped_rotation() / 8.0, 1e-14);
    assert!(json["cases"][0].get("nodes").is_none() && json["cases"][0].get("segments").is_none());
    desk.refuses("solve meshes/starter.toml --set D=5mm", "no parameter `D`|`d`");
    desk.refuses("solve meshes/starter.toml --set d=5", "no unit");
    desk.refuses("solve meshes/starter.toml --set d=5kg", "not a length");
    desk.refuses("solve meshes/stepped-built-in.csv --set d=5mm", "no parameters");
}

#[test]
fn what_does_not_exist_is_null() {
    let json = Desk::with(&STEPPED.replace("diameter = \"50 mm\"", "torsion_constant = '6e5 mm^4'"))
        .json("solve model.toml", 0);
    let segment = &json["cases"][0]["segments"][0];
    for key in ["name", "mass", "max_shear_stress", "bore_shear_stress", "max_shear_strain"] {
        assert!(segment.get(key).unwrap().is_null(), "{key}");
    }
}

#[test]
fn text_keeps_the_units_of_the_model() {
    let desk = Desk::with(&STEPPED.replace(" mm", " in"));
    mentions(&desk.run("solve model.toml").out, "[lbf·in]|[psi]");
    mentions(&desk.run("solve model.toml --units si").out, "[N·m]|15240");
}

#[test]
fn a_long_shaft_is_summarised() {
    let desk = Desk::new();
    desk.write("long.csv", crate::long_shaft::table(5000));
    let report = desk.run("solve long.csv").out;
    assert!(report.lines().count() < 40);
    mentions(&report, "16 of 5000|Check passed");
}

#[test]
fn the_csv_follows_a_curved_stretch() {
    let desk = Desk::with(&format!(
        "{}[[distributed_torque]]\nvalue = '100 N*m/m'",
        STEPPED.replace("35 mm", "50 mm").replace("1.2 kN*m", "0")
    ));
    assert_eq!(desk.run("solve model.toml --csv out.csv").status, 0);
    let text = desk.read("out.csv");
    assert!(text.lines().count() > 60);
    for line in text.lines().skip(1) {
        let values: Vec<f64> = line.split(',').skip(3).map(|cell| cell.parse().unwrap()).collect();
        assert!((values[1] * G * j(0.05) - 50.0 * values[0] * (1.0 - values[0])).abs() < 1e-13);
        assert!((values[2] - 100.0 * (0.5 - values[0])).abs() < 1e-13);
    }
}

#[test]
fn the_matrix_is_k() {
    let desk = Desk::with(STEPPED);
    desk.run("solve model.toml --matrix k.mtx");
    let text = desk.read("k.mtx");
    let rows: Vec<Vec<f64>> =
        text.lines().skip(2).map(|line| line.split(' ').map(|n| n.parse().unwrap()).collect()).collect();
    let (a, b) = (G * j(0.05) / 0.6, G * j(0.035) / 0.4);
    let expected =
        [[3.0, 3.0, 5.0], [1.0, 1.0, a], [2.0, 1.0, -a], [2.0, 2.0, a + b], [3.0, 2.0, -b], [3.0, 3.0, b]];

    all_close(rows.concat(), expected.as_flattened(), 1e-15);
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let desk = Desk::new();
    desk.write("long.csv", crate::long_shaft::table(30_000));
    for model in ["long.csv", "meshes/hollow-taper.toml --elements 10000"] {
        let [one, five] =
            [1, 5].map(|threads| desk.run(&format!("solve {model} --json --threads {threads}")).out);
        assert!(one.len() > 100_000 && one == five);
    }
}

#[test]
fn every_help_has_an_example() {
    let desk = Desk::new();
    let help = desk.run("--help").out;
    let commands =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<_> = commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(names.contains(&"solve"));
    for name in names {
        mentions(&desk.run(&format!("{name} --help")).out, &format!("Example|  torsio {name}"));
    }
    mentions(&desk.run("completions bash").out, "--vtk-line");
    desk.refuses("solve", "MODEL");
}

#[test]
fn the_published_schema_is_the_one_that_the_code_makes() {
    assert!(
        Desk::new().run("schema").out == include_str!("../../docs/model.schema.json"),
        "run: torsio schema > docs/model.schema.json"
    );
}
