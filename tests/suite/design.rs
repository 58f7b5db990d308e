//! Limits, combined stress, `size`, `sweep` and `converge`.

use std::f64::consts::PI;

use torsio::{Limit, Load, Material, Model, ModelBuilder, Segment, Support};

use crate::common::*;

fn limited(allowable: f64) -> ModelBuilder {
    Model::builder()
        .material("steel", Material::new(G).allowable_shear(allowable))
        .support(Support::at("start"))
}

#[test]
fn a_bore_of_half_the_diameter_has_16_15ths_of_the_stress_for_3_4ths_of_the_mass() {
    let json = Desk::new().json("solve meshes/hollow-or-solid.toml", 0);
    let ratio = |key: &str| {
        number(&json, &format!("/cases/0/segments/1/{key}"))
            / number(&json, &format!("/cases/0/segments/0/{key}"))
    };
    close(ratio("max_shear_stress"), 16.0 / 15.0, 1e-15);
    close(ratio("mass"), 0.75, 1e-15);
    let thinner = Desk::new().json("solve meshes/hollow-or-solid.toml --set d=55mm", 1);
    close(number(&thinner, "/cases/0/limits/1/utilisation"), (1600.0 / (G * j(0.055))).to_degrees(), 1e-14);
}

#[test]
fn bending_combines_with_torsion() {
    let material = Material::new(G).allowable_shear(1e8).allowable_tension(1e8);
    let model = Model::builder()
        .material("iron", material)
        .segment(Segment::round(1.0, 0.05).bending_moment("-300 N*m * sin(pi * x / 1 m)"));
    let solution = model
        .support(Support::at("start"))
        .load(Load::torque("end", 400.0))
        .build()
        .unwrap()
        .solve()
        .unwrap();
    let (case, per_torque) = (solution.first_case(), 16.0 / (PI * 0.05f64.powi(3)));
    let segment = case.segments().next().unwrap();
    let (bending, [first, second]) = (segment.bending.unwrap(), segment.principal_stresses.unwrap());
    let stresses = [
        segment.max_shear_stress.unwrap(),
        bending.bending_stress,
        bending.combined_shear_stress,
        first,
        second,
        bending.von_mises_stress,
    ];
    stresses
        .into_iter()
        .zip([400.0, 600.0, 500.0, 800.0, -200.0, 840_000f64.sqrt()])
        .for_each(|(got, torque)| close(got, torque * per_torque, 1e-14));
    close(bending.equivalent_torque, 500.0, 1e-14);
    close(bending.equivalent_moment, 400.0, 1e-14);
    close(segment.principal_angle.unwrap(), 0.5f64.atan(), 1e-14);
    close(segment.twist, 400.0 / (G * j(0.05)), 1e-15);
    all_close(case.limits().map(|limit| limit.actual), &[500.0 * per_torque, 800.0 * per_torque], 1e-14);
}

#[test]
fn twist_is_limited_between_places_or_over_the_whole_shaft() {
    let model = steel()
        .segment(Segment::lumped(3.0, 1.0 / 3.0))
        .support(Support::at(1.0))
        .load(Load::torque(0.0, -1.0))
        .load(Load::torque(3.0, 1.0));
    let solution = model
        .limit(Limit::twist(1.0))
        .limit(Limit::twist(4.0).between(3.0, 2.0))
        .build()
        .unwrap()
        .solve()
        .unwrap();
    all_close(solution.first_case().limits().map(|limit| limit.utilisation.unwrap()), &[3.0, 0.25], 1e-15);
}

#[test]
fn a_stress_that_is_not_known_cannot_pass() {
    let solution = limited(1e9)
        .segment(Segment::by_constant(1.0, 1e-6))
        .load(Load::torque("end", 1.0))
        .build()
        .unwrap()
        .solve()
        .unwrap();
    assert!(!solution.passed());
    assert_eq!(Vec::from_iter(solution.first_case().limits().map(|limit| limit.utilisation)), [None]);
}

#[test]
fn size_names_the_limit_that_governs() {
    let json = Desk::new().json("size meshes/hollow-or-solid.toml --vary d", 0);
    let for_twist = (32.0 * 1600.0 / (PI * G * 1f64.to_radians())).powf(0.25);
    close(number(&json, "/value"), for_twist, 1e-12);
    close(number(&json, "/limits/0/value"), (16.0 * 1600.0 / (PI * 50e6)).cbrt(), 1e-12);
    assert_eq!(
        (&json["governing"], &json["feasible"][0][1]),
        (&"twist_rate".into(), &serde_json::Value::Null)
    );
    let none = Desk::new().json("size meshes/hollow-or-solid.toml --vary d --between 1mm 2in", 1);
    assert!(none["value"].is_null() && none["feasible"] == serde_json::json!([]));
    mentions(
        &Desk::new().run("size meshes/hollow-or-solid.toml --vary d --between 1m 2m").out,
        "Nothing binds",
    );
}

#[test]
fn size_steps_around_invalid_values() {
    let largest_bore = |d: f64, torque: f64| (d.powi(4) - 16.0 * torque * d / (PI * 50e6)).powf(0.25);
    for torque in [5000.0, 1e-3] {
        let model = limited(50e6)
            .parameter("b", "50 mm")
            .segment(Segment::round(1.0, 0.12).bore("b"))
            .load(Load::torque("end", torque));
        close(model.build().unwrap().size("b").unwrap().value.unwrap(), largest_bore(0.12, torque), 1e-12);
    }
    let invalid_as_given = include_str!("../../meshes/hollow-or-solid.toml")
        .replace("d / 2", "b")
        .replace("[parameters]", "[parameters]\nb = '300 mm'");
    close(
        number(&Desk::with(&invalid_as_given).json("size model.toml --vary b", 0), "/limits/0/value"),
        largest_bore(0.06, 1500.0),
        1e-12,
    );
}

#[test]
fn size_finds_every_feasible_range_however_narrow() {
    // Between walls, the short segment's stress is τ = 16·T·d/(π(d⁴ + c)), which rises and falls again with d.
    let (torque, c) = (1000.0, 0.1 * 0.05f64.powi(4));
    let stress = |d: f64| 16.0 * torque * d / (PI * (d.powi(4) + c));
    for share in [0.8, 0.999_999] {
        let allowable = share * stress((c / 3.0).powf(0.25));
        let model = limited(allowable)
            .parameter("d", "40 mm")
            .segment(Segment::round(0.1, "d"))
            .segment(Segment::round(1.0, 0.05));
        let sizing = model
            .support(Support::at("end"))
            .load(Load::torque(0.1, torque))
            .build()
            .unwrap()
            .size("d")
            .unwrap();
        let [[None, Some(thin)], [Some(thick), None]] = sizing.feasible[..] else { panic!("{sizing:?}") };
        [thin, thick].into_iter().for_each(|d| close(stress(d), allowable, 1e-12));
        assert!(thin < thick && sizing.value == Some(thick));
    }
    // Only a torque that all but cancels the other one is feasible.
    let model = limited(16.0 / (PI * 1e-3)).parameter("T", "-77 N*m").segment(Segment::round(1.0, 0.1));
    let sizing = model
        .load(Load::torque("end", "T"))
        .load(Load::torque("end", 5000.0))
        .build()
        .unwrap()
        .size("T")
        .unwrap();
    sizing.feasible[0]
        .into_iter()
        .zip([-5001.0, -4999.0])
        .for_each(|(end, expected)| close(end.unwrap(), expected, 1e-12));
}

#[test]
fn size_meets_the_limits_in_every_case() {
    let model = limited(50e6).parameter("d", "1 m").segment(Segment::round(1.0, "d"));
    let model = model
        .load(Load::torque("end", 100.0).case("a"))
        .load(Load::torque("end", -300.0).case("b"))
        .build()
        .unwrap();
    let diameter = model.size("d").unwrap().value.unwrap();
    close(diameter, (16.0 * 300.0 / (PI * 50e6)).cbrt(), 1e-12);
    assert!(model.with_parameter("d", &format!("{diameter} m")).unwrap().solve().unwrap().passed());
}

#[test]
fn a_sweep_has_a_row_for_each_point_in_order() {
    let desk = Desk::new();
    let run = desk.run("sweep meshes/starter.toml --vary T=0.6kNm..2.4kNm:4 --vary d=0mm..100mm:3");
    let rows: Vec<Vec<_>> = run.out.lines().map(|line| line.split(',').collect()).collect();
    let column = |name| rows[0].iter().position(|heading| *heading == name).unwrap();
    assert_eq!((run.status, rows.len(), &rows[0][..2]), (0, 13, &["T", "d"][..]));
    for (index, row) in rows[1..].iter().enumerate() {
        let (torque, scale) = (0.5 * (index / 3 + 1) as f64, (index % 3) as f64);
        match row[column("status")] {
            "invalid" => assert!(scale == 0.0 && row.join(",").contains("not positive")),
            status => {
                close(
                    row[column("rotation.shoulder")].parse().unwrap(),
                    stepped_rotation() * torque / scale.powi(4),
                    1e-14,
                );
                assert_eq!(status == "exceeded", torque == 2.0 && scale == 1.0);
            }
        }
    }
    assert_eq!(
        desk.json("sweep meshes/starter.toml --vary d=1in..2in:300", 0)["rows"].as_array().unwrap().len(),
        300
    );
    desk.refuses("sweep meshes/starter.toml --vary d=1in..2in", "FROM..TO:COUNT");
    desk.refuses("sweep meshes/starter.toml --vary d=1..2:3", "no unit");
}

#[test]
fn converge_observes_the_orders() {
    let json = Desk::new().json("converge meshes/textbook/cone.toml", 0);
    close(number(&json, "/levels/6/linear/order"), 2.0, 0.01);
    close(number(&json, "/levels/6/quadratic/order"), 4.0, 0.01);
    assert!(number(&json, "/levels/0/exact/error") < 1e-14);
    mentions(&Desk::with(STEPPED).run("converge model.toml").out, "no order to observe");
}
