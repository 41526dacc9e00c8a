//! A stored answer checks against its file, whatever the reader would guess today.

use std::fs;

use packspan::Number;

use crate::formats::input::{Settings, Task};
use crate::reading::{read, settings};
use crate::run::{run, Folder, ROOT};

/// Version 0.1 wrote these answers. It misread most of the files, and recorded none of its guesses.
#[test]
fn released_answers_check_with_the_released_guesses() {
    let mut checked = 0;
    for entry in fs::read_dir(format!("{ROOT}/tests/reader/released")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if let Some(stem) = name.strip_suffix(".json") {
            let path = format!("tests/reader/released/{stem}");
            let verdict = run(&format!("check {path}.txt {path}.json"), "").printed();
            assert!(verdict.starts_with("accepted"), "{verdict}");
            checked += 1;
        }
    }
    assert_eq!(checked, 8);
}

#[test]
fn a_strict_check_rejects_a_released_misreading() {
    let path = "tests/reader/released/widths";
    let outcome = run(
        &format!("check {path}.txt {path}.json --strict --machines 2"),
        "",
    );
    assert_eq!(outcome.status, Some(1), "{outcome:?}");
}

#[test]
fn an_answer_records_the_guesses_and_a_flag_must_agree_with_them() {
    let table = "Cut list\nPart;Length (mm);Width;Qty\nleg;710,5;40;4\nKerf;3;;\n";
    let folder = Folder::new().with("file", table);
    let answer = folder.run("pack file --capacity 3000 --json", "").printed();
    for member in [
        r#""header": "2""#,
        r#""size_column": "Length (mm)""#,
        r#""name_column": "Part""#,
        r#""quantity_column": "Qty""#,
        r#""separator": "semicolon""#,
        r#""decimal": "comma""#,
        r#""size_unit": "mm""#,
        r#""skip_lines": "4""#,
    ] {
        assert!(answer.contains(member), "no {member} in {answer}");
    }
    let check = |flags: &str| folder.run(&format!("check file - {flags}"), &answer).status;
    for agreeing in [
        "",
        "--size-column 2",
        "--size-column length",
        "--separator ;",
    ] {
        assert_eq!(check(agreeing), Some(0), "{agreeing}");
    }
    assert_eq!(check("--size-column Width"), Some(1));
}

#[test]
fn the_answer_to_a_table_with_no_items_checks_whichever_columns_were_named() {
    for (table, flags) in [
        ("# cut list\n", "--size-column length"),
        ("# cut list\n", "--size-column 9 --by material"),
        ("# cut list\n", "--size-column 2 --by 1"),
        (
            "leg,oak\n",
            "--header none --skip-lines 1 --size-column length",
        ),
        (
            "oak,\n",
            "--header none --size-column 2 --by 1 --empty-size skip",
        ),
    ] {
        let folder = Folder::new().with("file", table);
        let solved = folder.run(&format!("pack file --capacity 10 --json {flags}"), "");
        assert!(!solved.stderr.contains("line 0"), "{}", solved.stderr);
        folder
            .run("check file -", solved.printed())
            .shows(&["accepted"]);
    }
}

#[test]
fn no_answer_records_a_decimal_mark_that_a_size_was_not_read_with() {
    for (file, total) in [
        ("7. 0,61\n", "7.61"),
        ("name;length\nleg;7.\nfoot;0,61\n", "7.61"),
        ("name;length\nleg;７．５\nfoot;0,61\n", "8.11"),
        ("name;length\nleg;７，５\nfoot;0.61\n", "8.11"),
        ("name;length\nleg;1.5 ft 0,25 in\n", "18.25"),
    ] {
        let input = read(file, Task::Schedule, &Settings::default()).unwrap();
        let sizes = input.rows.iter().map(|(size, _)| size);
        assert_eq!(sizes.sum::<Number>().to_string(), total);
    }
}

#[test]
fn a_row_of_units_stays_out_if_the_size_is_not_where_it_was_first_looked_for() {
    let file = "time,size,qty\nmin,,\n5,300,2\n";
    let input = read(file, Task::Pack, &settings("--by time")).unwrap();
    assert_eq!(input.rows, [(300.into(), 2)]);
}
