//! However a quantity or a table is written, it is read as it was meant, or there is a warning or an error.

use proptest::prelude::*;
use proptest::sample::select;
use torsio::{Load, Model, Segment, Support};

use crate::common::*;

const LBF: f64 = 4.448_221_615_260_5;

/// A unit of torque, with its size; NaN if it is not one.
const UNITS: [(&str, f64); 14] = [
    ("Nm", 1.0),
    ("N·m", 1.0),
    ("N・m", 1.0),
    ("Ｎｍ", 1.0),
    ("кН·м", 1e3),
    ("kN m", 1e3),
    ("mNm", 1e-3),
    ("dNm", 0.1),
    ("lb-ft", 0.3048 * LBF),
    ("in-lb", 0.0254 * LBF),
    ("kgf cm", 0.098_066_5),
    ("Nm/deg", f64::NAN),
    ("lb-in/rad", f64::NAN),
    ("kg m", f64::NAN),
];

/// A number as someone may type it, with what they mean by it; NaN if that is not one number.
fn typed_number() -> impl Strategy<Value = (String, f64)> {
    (0..14usize, 2..999u32, 1..999u32).prop_map(|(style, a, b)| {
        let decimal = |digits: String| format!("{a}.{digits}").parse::<f64>().unwrap();
        let (thousands, eighths) = (f64::from(1000 * a + b), 2 * (b % 4) + 1);
        match style {
            0 => (format!("{a}.{b}"), decimal(b.to_string())),
            1 => (format!("{a},{:02}", b % 100), decimal(format!("{:02}", b % 100))),
            2 => (format!("{a}·{b}"), decimal(b.to_string())),
            3 => (format!("0·{b}"), format!("0.{b}").parse().unwrap()),
            4 => (format!("{a},{b:03}"), thousands),
            5 => (format!("{a} {b:03}"), thousands),
            6 => (format!("{a}'{b:03}"), thousands),
            7 => (format!("{a}.{b:03},5"), thousands + 0.5),
            8 => (format!("{a} {eighths}/8"), f64::from(a) + f64::from(eighths) / 8.0),
            9 => (format!("{a}×10³"), f64::from(1000 * a)),
            10 => (format!("−{a}e-2"), -0.01 * f64::from(a)),
            11 => (format!("{}/{}", a + 8, a + b + 8), f64::NAN),
            12 => (format!("{a}-{}", a + b), f64::NAN),
            _ => (format!("{a}±{b}"), f64::NAN),
        }
    })
}

/// Returns whether it was read in silence.
#[track_caller]
fn is_right_or_told_of(model: torsio::Result<Model>, torque: f64, text: &str) -> bool {
    let Some(model) = model.ok().filter(|model| model.warnings().is_empty()) else { return false };
    let solution = model.solve().unwrap();
    let reactions = Vec::from_iter(solution.first_case().reactions().map(|reaction| -reaction.torque));
    assert!(
        matches!(reactions[..], [found] if (found / torque - 1.0).abs() < 1e-12),
        "{reactions:?} from {text}"
    );
    true
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_quantity_is_never_misread_in_silence((number, value) in typed_number(), (unit, size) in select(&UNITS[..]), gap in select(&["", " ", "\u{a0}"][..])) {
        let text = format!("{number}{gap}{unit}");
        let model = steel().segment(Segment::round(1.0, 1.0)).support(Support::at("start"));
        let is_silent = is_right_or_told_of(model.load(Load::torque("end", &*text)).build(), value * size, &text);
        // Refusing everything would not do.
        prop_assert!(is_silent || size.is_nan() || number.parse::<f64>().is_err(), "{text}");
    }

    #[test]
    fn a_table_is_never_misread_in_silence(
        (number, value) in typed_number(),
        (unit, size) in select(&UNITS[..]),
        (multiplier, times) in select(&[("", 1.0), ("", 1.0), ("100 ", 1e2), ("10^3 ", 1e3), ("×10³ ", 1e3), ("1/16 ", 0.0625)][..]),
        [before, after] in select(&[["torque [", "]"], ["Torque T (", ")"], ["Torque in ", ""], ["torque / ", ""]][..]),
        delimiter in select(&[",", ";", "\t"][..]),
        title in select(&["", "Name|Pump|Support|none\n", "# Density|7850\n||\n"][..]),
        last_x in select(&["2", "2", "2", "2", "#REF!", "###", "#N/A", "NA", "=2"][..]),
    ) {
        let cell = if delimiter == "," && number.contains(',') { format!("\"{number}\"") } else { number };
        let header = format!("x [m]|diameter [m]|shear_modulus [GPa]|{before}{multiplier}{unit}{after}|support");
        let text = format!("{title}{header}\n0|1|80||\n1|1|80|{cell}|\n{last_x}||||fixed").replace('|', delimiter);
        let torque = if last_x == "2" { value * times * size } else { f64::NAN };
        is_right_or_told_of(Model::from_table(&text), torque, &text);
    }
}

#[test]
fn what_may_mean_something_else_is_told_of() {
    let changed = |from: &str, to: &str| Model::from_toml(&STEPPED.replace(from, to));
    let decimal_comma = STEPPED.replace("\"400 mm\"", "\"0,4 m\"");
    mentions(
        &warnings(Model::from_toml(&decimal_comma.replace("1.2 kN", "1.200 N"))),
        "1.200 N|decimal commas",
    );
    assert_eq!(warnings(Model::from_toml(&decimal_comma)) + &warnings(changed("1.2 kN", "1.200 kN")), "");
    for density in ["7.850 kg/m^3", "7850 g/cm^3"] {
        mentions(
            &warnings(changed("shear_modulus", &format!("density = '{density}'\nshear_modulus"))),
            "a density of",
        );
    }
    let starter = Model::from_toml(include_str!("../../meshes/starter.toml")).unwrap();
    mentions(
        &warnings(starter.with_parameter("T", "250/300 Nm")),
        "parameter T = \"250/300 Nm\"|dual rating",
    );
}

#[test]
fn a_hint_offers_only_what_would_be_accepted() {
    let with_key = |line: &str| Model::from_toml(&STEPPED.replace("\"35 mm\"", &format!("'35 mm'\n{line}")));
    refused(with_key("inner_diameter = '9 mm'"), "did you mean `bore`?");
    refused(with_key("inner_radius = '9 mm'"), "did you mean `bore`?|twice");
    refused(with_key("shear_modulus = '9 GPa'"), "belongs in [material.NAME]");
    refused(with_key("diameter2 = '9 mm'"), "use one of `bore`");
    refused(with_key("[section.s]\nshape = 'triangle'"), "did you mean `polygon`?");
    refused(
        Model::from_table("x [m],diameter [m],inner diameter [m],shear_modulus [GPa]"),
        "did you mean `bore`?",
    );
}
