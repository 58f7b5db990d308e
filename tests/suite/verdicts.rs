//! A limit passes only on a value known to be good enough, and warnings belong to the model.

use std::f64::consts::PI;

use torsio::{Element, Limit, Load, Material, Model, Options, Section, Segment, Support};

use crate::common::*;

const BEAM: &str = "[parameters]\nT = '1 N*m'
[material.steel]\nshear_modulus = '80 GPa'\ndensity = '7850 kg/m^3'
[section.beam]\nshape = 'i'\nwidth = '46 mm'\nheight = '80 mm'\nflange = '5 mm'\nweb = '4 mm'\n";

#[test]
fn an_unbounded_stress_makes_the_whole_so() {
    let shaft = "[[segment]]\nlength = '1 m'\ndiameter = '50 mm'\n[[segment]]\nlength = '1 m'\nsection = 'beam'\n[[support]]\nat = 0";
    let loads =
        "[[torque]]\nat = '1 m'\nvalue = 'T'\ncase = 'a'\n[[torque]]\nat = 'end'\nvalue = 'T'\ncase = 'b'";
    let desk = |case: &str| {
        Desk::with(&format!(
            "{BEAM}{shaft}\n{loads}\n[[expect]]\nquantity = 'max_shear_stress'\nvalue = '40.7 kPa'\ncase = '{case}'"
        ))
    };
    let json = desk("a").json("solve model.toml", 0);
    close(number(&json, "/cases/0/max_shear_stress/value"), 16.0 / (PI * 0.05f64.powi(3)), 1e-14);
    assert_eq!(json["envelope"].get("max_shear_stress"), Some(&serde_json::Value::Null));
    mentions(
        &desk("a").run("solve model.toml").out,
        "no finite peak, at a sharp re-entrant corner, in case b",
    );
    assert_eq!(["a", "b"].map(|case| desk(case).run("validate model.toml").status), [0, 1]);
}

#[test]
fn limits_are_judged_by_exact_elements() {
    let twist = 32.0 * 500.0 * (0.0064 + 0.0016 + 0.0004) / (3.0 * PI * G * 0.0016f64.powi(3));
    let cone = steel()
        .segment(Segment::round(1.0, [0.08, 0.02]))
        .support(Support::at("start"))
        .load(Load::torque("end", 500.0));
    let model = cone.limit(Limit::twist(0.99 * twist)).limit(Limit::twist(1.01 * twist)).build().unwrap();
    for element in [Element::Linear, Element::Quadratic] {
        let solution = model.solve_with(Options::default().element(element)).unwrap();
        all_close(solution.first_case().limits().map(|limit| limit.actual), &[twist; 2], 1e-13);
        assert_eq!(Vec::from_iter(solution.first_case().limits().map(|limit| limit.met)), [false, true]);
    }
}

#[test]
fn a_lumped_segment_has_no_rate_of_twist() {
    let lumped = steel()
        .segment(Segment::lumped(1.0, 1.0))
        .support(Support::at("start"))
        .load(Load::torque("end", 1.0))
        .limit(Limit::twist_rate(1.0));
    let solution = lumped.clone().build().unwrap().solve().unwrap();
    assert!(!solution.passed());
    mentions(solution.first_case().limits().next().unwrap().reason.unwrap(), "lumped");
    mentions(&warnings(lumped.segment(Segment::round(1.0, 0.05)).build()), "leaves out segment 1");
}

#[test]
fn an_exceeded_limit_shows_it() {
    let limit = format!("{STEPPED}[[limit]]\ntwist = '{} rad'", stepped_rotation() * (1.0 - 2e-9));
    mentions(&Desk::with(&limit).run("solve model.toml").out, "1.000000002  EXCEEDED");
}

#[test]
fn size_names_the_segment_that_nothing_can_mend() {
    let model = Model::builder()
        .parameter("d", "50 mm")
        .material("steel", Material::new(G).allowable_shear(8e3 / (PI * 1e-6)));
    let model = model.segment(Segment::round(1.0, "d")).segment(Segment::round(1.0, 0.01).name("stub"));
    let sizing = model
        .support(Support::at("start"))
        .load(Load::torque("end", 1000.0))
        .build()
        .unwrap()
        .size("d")
        .unwrap();
    mentions(sizing.limits[0].reason.as_ref().unwrap(), "2 times over, in segment stub");
}

#[test]
fn every_command_warns_of_warping_near_a_wall() {
    let beam = |at: &str| {
        Desk::with(&format!(
            "{BEAM}[[segment]]\nlength = '12 m'\nsection = 'beam'\n[[support]]\nat = 0\n[[torque]]\nat = '{at}'\nvalue = 'T'"
        ))
    };
    assert_eq!(beam("end").run("solve model.toml").err, "");
    for command in ["solve", "modes", "converge", "validate", "size --vary T", "sweep --vary T=1Nm..2Nm:2 --"]
    {
        let run = beam("250 mm").run(&format!("{command} model.toml"));
        assert!(
            run.err.matches("warning: warping").count() == 1 && !run.err.contains('%'),
            "{command}: {}",
            run.err
        );
    }
    let section = Section::new("i", [("width", 0.046), ("height", 0.08), ("flange", 0.005), ("web", 0.004)]);
    mentions(
        &warnings(
            steel()
                .section("s", section)
                .segment(Segment::shaped(1.0, "s"))
                .support(Support::at(0.0))
                .build(),
        ),
        "warping",
    );
}

#[test]
fn an_allowable_stress_that_limits_nothing_is_told_of() {
    let model = steel().material("spare", Material::new(G).allowable_shear(1e6));
    mentions(
        &warnings(model.segment(Segment::round(1.0, 0.05).material("steel")).build()),
        "no stress is limited|spare",
    );
}

#[test]
fn an_inertia_taken_from_j_is_told_of() {
    let flat = || Segment::by_constant(1.0, "31232 mm^4").area("1000 mm^2");
    mentions(&warnings(steel().segment(flat()).build()), "polar_moment");
    assert_eq!(warnings(steel().segment(flat().polar_moment("841667 mm^4")).build()), "");
}

#[test]
fn a_sweep_has_one_name_for_each_column_and_the_warnings_of_its_points() {
    let desk = Desk::with(&format!("{}[parameters]\nmass = 1", STEPPED.replace("1.2 kN*m", "mass * 1 kN*m")));
    let run = desk.run("sweep model.toml --vary mass=1..1001:11 --csv out.csv --json");
    let json: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!((json["rows"].as_array().unwrap().len(), desk.read("out.csv").lines().count()), (11, 12));
    assert!(
        desk.read("out.csv").starts_with("parameter.mass,max_rotation,max_shear_stress,strain_energy,mass,")
    );
    // The strain is 0.0393 % for each kN·m, so it passes 5 % at 127.
    assert_eq!(run.err.matches("warning").count(), 1);
    mentions(&run.err, "first at mass = 201: the shear strain");
}
