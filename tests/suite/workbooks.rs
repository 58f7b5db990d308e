//! Station tables in xlsx, and what a workbook holds that its author does not see.

use std::io::Write;

use rust_xlsxwriter::{Format, FormatScript, Workbook, Worksheet};
use torsio::Model;

use crate::common::*;
use crate::tables::{HEADER, ROWS, is_the_stepped_shaft};

/// The stepped shaft after a cover sheet and under a title, with its torque in row 4 and column 4, from 0.
fn save(change: &dyn Fn(&mut Worksheet)) -> torsio::Result<Model> {
    let (desk, mut book) = (Desk::new(), Workbook::new());
    book.add_worksheet().write_row(0, 0, ["Name", "Description", "Support"]).unwrap();
    let sheet = book.add_worksheet().write(0, 1, "Shaft 7").unwrap();
    for (row, line) in (2..).zip(format!("{HEADER}\n{ROWS}").lines()) {
        for (column, cell) in (1..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    change(sheet);
    book.save(desk.path().join("a.xlsx")).unwrap();
    Model::read(desk.path().join("a.xlsx"))
}

#[test]
fn a_formula_that_was_never_calculated_is_not_0() {
    let formula = |text: &str| rust_xlsxwriter::Formula::new(text);
    refused(save(&|sheet| drop(sheet.write(4, 4, formula("2*600")))), "never calculated|row 5, column 5");
    let partly = save(&|sheet| {
        drop(sheet.write(4, 4, formula("2*600").set_result("1200")).unwrap().write(3, 4, formula("1-1")))
    });
    mentions(&warnings(partly), "read as 0|row 4, column 5");
}

#[test]
fn raised_digits_are_a_power() {
    let (plain, raised) = (Format::new(), Format::new().set_font_script(FormatScript::Superscript));
    let heading = [(&plain, "torque [10"), (&raised, "3"), (&plain, " N·m]")];
    is_the_stepped_shaft(save(&|sheet| {
        drop(sheet.write_rich_string(2, 4, &heading).unwrap().write(4, 4, 1.2))
    }));
    is_the_stepped_shaft(save(&|sheet| {
        drop(sheet.write_rich_string(4, 4, &[(&plain, "12×10"), (&raised, "2")]))
    }));
}

#[test]
fn what_is_read_but_not_seen_is_told_of() {
    let shown_as = |code: &'static str| {
        save(&|sheet| drop(sheet.write_with_format(4, 4, 1200, &Format::new().set_num_format(code))))
    };
    mentions(&warnings(save(&|sheet| drop(sheet.set_row_hidden(4)))), "row is hidden|row 5");
    mentions(&warnings(save(&|sheet| drop(sheet.set_column_hidden(4)))), "column is hidden|column 5");
    mentions(&warnings(shown_as("0.0 \"kN·m\"")), "shows it in kN·m|N*m");
    let harmless = [
        shown_as("#,##0 \"Nm\""),
        shown_as("0.0, \"kN·m\""),
        save(&|sheet| drop(sheet.set_row_hidden(0).unwrap().set_column_hidden(6))),
        save(&|sheet| drop(sheet.write(6, 1, "# checked"))),
    ];
    assert_eq!(harmless.map(warnings).concat(), "");
}

#[test]
fn workbooks_are_read() {
    let desk = Desk::new();
    is_the_stepped_shaft(save(&|_| {}));
    is_the_stepped_shaft(save(&|sheet| drop(sheet.write(4, 4, "1,2 kN·m"))));
    is_the_stepped_shaft(save(&|sheet| {
        drop(sheet.write(4, 4, rust_xlsxwriter::Formula::new("2*600").set_result("1200")))
    }));
    refused(save(&|sheet| drop(sheet.write(4, 4, true))), "sheet Sheet2, row 5, column 5|TRUE");
    refused(save(&|sheet| drop(sheet.merge_range(3, 3, 4, 3, "80", &Default::default()))), "merged");
    desk.write("a.xlsx", "not a workbook");
    desk.refuses("solve a.xlsx", "not a readable xlsx");
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let desk = Desk::new();
    let mut archive = zip::ZipWriter::new(std::fs::File::create(desk.path().join("a.xlsx")).unwrap());
    archive
        .start_file(
            "xl/sharedStrings.xml",
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    let spaces = vec![b' '; 1 << 20];
    (0..401).for_each(|_| archive.write_all(&spaces).unwrap());
    archive.finish().unwrap();
    desk.refuses("solve a.xlsx", "unpacked workbook");
}
