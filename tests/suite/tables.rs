//! Station tables, straight from a spreadsheet in any locale.

use torsio::Model;

use crate::common::*;

pub const HEADER: &str = "x [mm],diameter [mm],shear_modulus [GPa],torque [N*m],support,name";
pub const ROWS: &str = "0,50,80,,fixed,\n600,35,,1200,,B\n1000,,,,fixed,";

#[track_caller]
pub fn is_the_stepped_shaft(model: torsio::Result<Model>) -> Model {
    let model = model.unwrap();
    close(model.solve().unwrap().first_case().point("B").unwrap().rotation, stepped_rotation(), 1e-14);
    model
}

#[test]
fn ordinary_layouts_read_alike() {
    for text in [
        "Shaft 7, rev. B;;;;;;;\n;;;;;;;\nName;X (m);DIAMETER (mm);Shear Modulus (N/mm²);Torque (kN·m);Support;;\nA;0;50;80.000;;Fixed;;\n;;;;;;;\nB;0,6;35;;1,2;;;\nC;1;;;;FIXED;;",
        "sep=\t\nx\tdiameter\tshear modulus\ttorque\tsupport\tname\tNotes\n-100 mm\tØ50 mm\t80 GPa\t\tfixed\t\t50 mm, ground\n0.5 m\t35mm\t\t1.2 kNm\t\tB\n0.9 m\t\t\t\tfixed",
        "\"x\n[m]\",diameter in mm,shear_modulus / GPa,torque [N*m],support,name,comment\n0,50,80,,fixed,,\"two\nlines\"\n\"0,6\",35,80,\"1.200\",,B\n1,35,80,,fixed",
        "x,diameter,shear_modulus,torque,support,name\nmm,mm,GPa,Nm,,\n# surveyed in May\n 0 , 50 , 80 , - , fixed ,\n600,35,,1200,,B\n1000,,,,fixed,",
    ] {
        assert_eq!(is_the_stepped_shaft(Model::from_table(text)).warnings(), []);
    }
}

#[test]
fn empty_cells_carry_on_by_the_rules() {
    let table = "x [in],diameter [in],end_diameter [in],bore [in],shear_modulus [GPa],torque [N*m],support\n0,2,,1,80,,fixed\n1,,,,,,\n2,1 1/2,,,40,,\n3,1,2,,,,\n";
    let solution = Model::from_table(&format!("{table}4,,,,,1,")).unwrap().solve().unwrap();
    let per_inch = 2.0 / (j(2.0) - j(1.0)) + 2.0 / j(1.5) + 2.0 * 7.0 / 24.0 / j(1.0);
    close(solution.first_case().max_rotation().value, per_inch / G / 0.0254f64.powi(3), 1e-14);
    refused(Model::from_table(&format!("{table}4,,,,,,\n5,,,,,1,")), "row 6, column 2|tapers");
}

#[test]
fn a_column_that_could_matter_is_never_dropped() {
    for (heading, words) in [
        ("torqe [N*m]", "did you mean `torque`"),
        ("Tourque", "`torque`"),
        ("Drehmoment (Nm)", "unknown column"),
        ("applied torque", "`torque`"),
        ("torque [N]", "not a torque"),
        ("x [m]", "duplicate"),
        ("Torque 12 Nm", "unknown column"),
    ] {
        refused(Model::from_table(&format!("{}\n{ROWS}", HEADER.replace("torque [N*m]", heading))), words);
    }
    refused(
        Model::from_table(&format!(
            "{}\n{}",
            HEADER.replace("torque [N*m]", "load"),
            ROWS.replace("1200", "1200 Nm")
        )),
        "unknown column",
    );
    refused(Model::from_table(&format!("{}\n{ROWS}", HEADER.replace("torque [N*m]", ""))), "no heading");
    let extra = is_the_stepped_shaft(Model::from_table(&format!("{HEADER},drawn by\n{ROWS},JK")));
    mentions(extra.warnings()[0].message(), "`drawn by` is ignored");
}

#[test]
fn bad_cells_are_named_by_row_and_column() {
    for (from, to, words) in [
        ("600,35", "600,3S", "row 3, column 2|600,3S,,1200"),
        ("600,35", "600,NaN", "row 3, column 2"),
        ("600,35", "600,-35", "not positive"),
        ("600,35", "0,35", "x must increase"),
        ("600,35", ",35", "x is empty"),
        ("600,35", "600,35,5", "beyond the header"),
        ("1200", "\"1,200\"", "1200|or 1.2"),
        ("50,80", "50,", "first row"),
        (",fixed,\n600", ",pinned,\n600", "write `fixed`"),
        (",fixed,\n600", ",fixed,B\n600", "duplicate"),
        (",B", ",\"B", "swallows"),
        ("1200", "(1200)", "brackets"),
        ("1200", "20-25", "not one number"),
        ("1200", "12/05/2026", "not one number"),
        ("600,35", "600,35/20", "not one number"),
        ("600,35", "####,35", "row 3, column 1|not a number"),
    ] {
        refused(Model::from_table(&format!("{HEADER}\n{}", ROWS.replacen(from, to, 1))), words);
    }
    refused(
        Model::from_table(&format!("{}\n{ROWS}", HEADER.replace(" [GPa]", ""))),
        "no unit|shear_modulus [GPa]",
    );
    let semicolons = format!("{HEADER}\n{ROWS}").replace(',', ";");
    refused(Model::from_table(&semicolons.replace("1200", "1.200")), "ambiguous|1200 or 1.2");
    refused(
        Model::from_table(&semicolons.replace("35", "35,0").replace("1200", "1200.5")),
        "one decimal mark",
    );
}

#[test]
fn a_fault_deep_in_a_long_table_has_the_right_row() {
    let table = crate::long_shaft::table(100_000).replacen("\n7.5,", "\n7.5x,", 1);
    refused(Model::from_table(&table), "row 75002, column 1");
}

#[test]
fn a_heading_may_have_a_symbol_a_multiplier_or_a_bare_unit() {
    let lbf = 4.448_221_615_260_5;
    for (heading, size) in [
        ("torque [100 N*m]", 100.0),
        ("torque (×10³ N·mm)", 1.0),
        ("torque [1/8 kN*m]", 125.0),
        ("Torque T [N*m]", 1.0),
        ("Torque (Mt) [kNm]", 1e3),
        ("torque_N_m", 1.0),
        ("torque_lbf_ft", 0.3048 * lbf),
        ("Torque in lb-ft", 0.3048 * lbf),
        ("Torque in lb", 0.0254 * lbf),
        ("Torque in-lb", 0.0254 * lbf),
        ("torque（Ｎ・ｍ）", 1.0),
    ] {
        let header =
            HEADER.replace("torque [N*m]", heading).replace("shear_modulus [GPa]", "shear_modulus_kN_mm2");
        let model =
            Model::from_table(&format!("{header}\n{}", ROWS.replace("1200", &(1200.0 / size).to_string())));
        assert_eq!(is_the_stepped_shaft(model).warnings(), [], "{heading}");
    }
}

#[test]
fn a_row_that_starts_with_a_hash_is_dropped_only_if_it_is_a_remark() {
    let with_last =
        |row: &str| Model::from_table(&format!("{HEADER}\n{}", ROWS.replace("1000,,,,fixed,", row)));
    for row in
        ["#REF!,,,,fixed,", "#NAME?,,,,,", "#N/A,#N/A", "#BEZUG!,,,,,", "###,,,,fixed,", "#1000,35,,,fixed,"]
    {
        refused(with_last(row), "row 4, column 1");
    }
    mentions(&warnings(with_last("###,,,,,")), "too wide");
    assert_eq!(warnings(with_last("### end ###\n#####\n\"# a, b\",,,,,\n1000,,,,fixed,")), "");
    let names_first = "name,x [m],diameter [mm],shear_modulus [GPa]\nA,0,50,80\n# old,1,40,\nC,2,,";
    mentions(&warnings(Model::from_table(names_first)), "read as a station|row 3");
}

#[test]
fn title_blocks_row_numbers_and_missing_values_are_passed_over() {
    let numbered = |numbers: [&str; 3]| {
        let rows: String =
            ROWS.lines().zip(numbers).map(|(row, number)| format!(",{number},{row}\n")).collect();
        Model::from_table(&format!(",,{HEADER}\n{rows}"))
    };
    let from_r = "0,50,80,NA,fixed,NA\n600,35,NA,1200,NA,B\n1000,NA,NA,NA,fixed,NA";
    for model in [
        Model::from_table(&format!("Name,J. Doe,Density,7850\n{HEADER}\n{from_r}")),
        numbered(["0", "1", "2"]),
    ] {
        let model = is_the_stepped_shaft(model);
        assert_eq!((model.warnings(), model.solve().unwrap().first_case().points().count()), (&[][..], 1));
    }
    mentions(&warnings(numbered(["", "500", ""])), "no heading");
    mentions(
        &warnings(Model::from_table(&format!("x,diamter,shear_modulus\n0,1,2\n{HEADER}\n{ROWS}"))),
        "further down",
    );
}
