//! Files as they are really saved, and outputs that never cost the user a file.

use torsio::Model;

use crate::common::*;

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn any_encoding_and_line_end_gives_the_same_answer() {
    let desk = Desk::new();
    for (name, text) in [
        ("a.toml", STEPPED),
        ("a.JSON", include_str!("../../meshes/stepped-built-in.json")),
        ("a.csv", include_str!("../../meshes/stepped-built-in.csv")),
        ("unnamed", STEPPED),
    ] {
        let text = text.replace("N*m", "N·m");
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
        ];
        for bytes in variants {
            desk.write(name, bytes);
            let solution = Model::read(desk.path().join(name)).unwrap().solve().unwrap();
            close(solution.first_case().point("shoulder").unwrap().rotation, stepped_rotation(), 1e-15);
        }
    }
}

#[test]
fn an_output_may_not_be_the_input_or_another_output() {
    let desk = Desk::with(STEPPED);
    desk.refuses("solve model.toml --csv ./model.toml", "also an input");
    desk.refuses("solve model.toml --csv out --matrix ./out", "also another output");
    std::fs::hard_link(desk.path().join("model.toml"), desk.path().join("twin")).unwrap();
    desk.refuses("solve model.toml --csv twin", "also an input");
    assert_eq!(
        (desk.read("model.toml").as_str(), std::fs::read_dir(desk.path()).unwrap().count()),
        (STEPPED, 2)
    );
}

#[test]
fn a_failed_run_leaves_earlier_files_whole() {
    let desk = Desk::with(STEPPED);
    desk.write("out.csv", "earlier");
    desk.refuses("solve model.toml --csv out.csv --matrix missing/k.mtx", "cannot write missing/k.mtx");
    assert_eq!(desk.read("out.csv"), "earlier");
}

#[cfg(unix)]
#[test]
fn a_short_write_is_noticed_and_a_closed_pipe_is_quiet() {
    let desk = Desk::with(STEPPED);
    desk.write("out.vtu", "earlier");
    let shell = |script: &str| {
        std::process::Command::new("sh")
            .args(["-c", script, env!("CARGO_BIN_EXE_torsio")])
            .current_dir(desk.path())
            .output()
            .unwrap()
    };
    assert_eq!(
        shell("trap '' XFSZ; ulimit -f 8; \"$0\" solve model.toml --vtk out.vtu").status.code(),
        Some(2)
    );
    assert_eq!(
        (desk.read("out.vtu").as_str(), std::fs::read_dir(desk.path()).unwrap().count()),
        ("earlier", 2)
    );
    let piped = shell("(\"$0\" solve model.toml --elements 50000 --json; echo $? >&2) | head -c 1");
    assert_eq!(piped.stderr, b"0\n");
}

#[test]
fn japanese_text_is_read_and_its_encoding_named() {
    let desk = Desk::new();
    // The second byte of 表 is a backslash.
    desk.write("a.toml", encoding_rs::SHIFT_JIS.encode(&STEPPED.replace("Stepped shaft", "軸の計算表")).0);
    let run = desk.run("solve a.toml");
    mentions(&(run.out + &run.err), "軸の計算表|encoding|Shift-JIS");
    desk.write("a.toml", encoding_rs::WINDOWS_1251.encode(&STEPPED.replace("50 mm", "50 мм")).0);
    desk.refuses("solve a.toml", "encoding is not UTF-8");
}

#[test]
fn a_dash_is_the_standard_output_and_a_folder_is_no_file() {
    let desk = Desk::with(STEPPED);
    desk.run("solve model.toml --csv out.csv");
    assert_eq!(desk.run("solve model.toml --csv -").out, desk.read("out.csv"));
    desk.refuses("solve model.toml --csv - --json", "standard output");
    desk.refuses("solve model.toml --csv - --matrix missing/k.mtx", "cannot write");
    desk.refuses("solve model.toml --csv new/", "folder");
    desk.refuses(&format!("solve model.toml --matrix out.csv --html {}", "n".repeat(300)), "cannot write");
    assert!(
        desk.read("out.csv").starts_with("case,") && std::fs::read_dir(desk.path()).unwrap().count() == 2
    );
}

#[cfg(unix)]
#[test]
fn a_log_is_added_to_and_a_file_keeps_its_owner_and_its_other_names() {
    use std::os::unix::fs::MetadataExt;
    let desk = Desk::with(STEPPED);
    for name in ["log", "other", "theirs", "linked"] {
        desk.write(name, "earlier\n");
    }
    std::fs::hard_link(desk.path().join("linked"), desk.path().join("twin")).unwrap();
    // Only root can give a file away. For anyone else it stays their own.
    let _ = std::os::unix::fs::chown(desk.path().join("theirs"), Some(1234), Some(1234));
    let owner =
        || std::fs::metadata(desk.path().join("theirs")).map(|file| (file.uid(), file.gid())).unwrap();
    let (before, script) = (
        owner(),
        "\"$0\" solve model.toml --csv /dev/stdout --matrix /dev/fd/3 --svg theirs --html linked >> log 3>> other",
    );
    let mut shell = std::process::Command::new("sh");
    assert!(
        shell
            .args(["-c", script, env!("CARGO_BIN_EXE_torsio")])
            .current_dir(desk.path())
            .status()
            .unwrap()
            .success()
    );
    mentions(&desk.read("log"), "earlier\ncase,shaft|Check passed");
    mentions(&desk.read("other"), "earlier\n%%MatrixMarket");
    assert!(
        owner() == before
            && desk.read("theirs").starts_with("<svg")
            && desk.read("twin").starts_with("<!doctype")
    );
}

#[test]
fn the_library_writes_the_solid_of_the_case_that_is_named() {
    let desk = Desk::with(&format!(
        "{STEPPED}[[torque]]\nat = 0\nvalue = 0\ncase = 'a'\n[[torque]]\nat = '1 mm'\nvalue = '9 Nm'\ncase = 'b'"
    ));
    let (solution, path) = (
        Model::read(desk.path().join("model.toml")).unwrap().solve().unwrap(),
        desk.path().join("library.vtu"),
    );
    mentions(&solution.write_vtk(&path, None).unwrap_err().to_string(), "load case");
    mentions(&solution.write_vtk(&path, Some("B")).unwrap_err().to_string(), "did you mean `b`");
    solution.write_vtk(&path, Some("b")).unwrap();
    // scripts/check_vtk.py holds the program's files against theory.
    for (case, is_same) in [("a", false), ("b", true)] {
        desk.run(&format!("solve model.toml --case {case} --vtk program.vtu"));
        assert_eq!(desk.read("library.vtu") == desk.read("program.vtu"), is_same);
    }
}

#[test]
fn names_stay_text() {
    let named = STEPPED
        .replace("diameter = \"50 mm\"", "diameter = '50 mm'\nname = \"=cmd,\\u001b[2J\\n\\\"x\"")
        .replace("Stepped", "\\u001b[31m");
    let desk = Desk::with(&named);
    let run = desk.run("solve model.toml --csv out.csv");
    assert!(run.status == 0 && !run.out.contains('\u{1b}'));
    mentions(&desk.read("out.csv"), "default,main,\"'=cmd,\u{fffd}[2J \"\"x\",0.0,0.0,");
}
