//! Tables as people save them, and the doubts that a flag must settle.

use crate::run::{items, on_one_machine, run, utf16};

const CLEAN: &str = "name,length,quantity\nshaft,1250.5,2\nTür,300,4\n";
const ITEMS: &str = "shaft,1250.5,2 Tür,300,4";

#[test]
fn encodings_and_line_ends_change_nothing() {
    for end in ["\n", "\r\n", "\r"] {
        let text = CLEAN.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let windows_1252 = text.chars().map(|letter| letter as u8).collect();
        let wide = [&marked, &text]
            .map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)])
            .concat();
        for file in wide
            .into_iter()
            .chain([text.into(), marked.into(), windows_1252])
        {
            assert_eq!(items(file, ""), ITEMS);
        }
    }
    assert_eq!(items(b"name,size\n\x80 \xc3\xa9,1\n", ""), "€ é,1,1");
    assert!(
        on_one_machine(b"name,size\n\xb8\xae\xb8\xfa\xb5\xb8,1\n", "")
            .stderr
            .contains("Windows-1252")
    );
}

#[test]
fn ways_of_saving_change_nothing() {
    for file in [
        "name;length;quantity\nshaft;1250,5;2\nTür;300;4",
        "name\tlength\tquantity\nshaft\t1.250,5\t2\nTür\t300\t4",
        "sep=^\nname^length^quantity\nshaft^1 250,5^2\nTür^300^4",
        "name;length;quantity\nshaft;1\u{a0}250,5;2,0\nTür;300;4",
        "name;length;quantity\nshaft;1'250.5;2 pcs\nTür;300;4x",
        "\"name\",\"length\",\"quantity\"\n\"shaft\",\"1,250.5\",\"2\"\n\"Tür\",\"300\",\"4\"",
        " NAME , Length (mm) , QTY \n\n shaft , \"1250.5\" , 2 \n,,\n   \nTür\0,3.00E+02,4.0\n,,\n\u{1a}",
        "Cut list; 2nd floor,,\nTime,,\n,,\nPart Name,Cut length [mm],Qty required,\nshaft,1250.5,2,\nTür,300,4,",
        "# Exported: 2020-03-18\nDetails,Values,\nname,length,quantity\n,mm,pcs\nshaft,1250.5,2\nTür,300,4",
        "#,Demand,Width,Length_mm,Remarks,ID,Label\n1,2,90,1250.5,\"a,\nb\",7,shaft\n2,4,90,300,,8,Tür",
        "| part | size | count |\n|---|--:|---|\n| shaft | 1250.5 | 2 |\n| Tür | 300 | 4 |",
        "```csv\njob,weight,count\nshaft,１２５０．５,2\nTür,300,4\n```\n",
        "name,length,quantity\n,,-\nshaft,1250.5,2\nTür,300,4",
        "job   duration  qty\nshaft 1250.5    2\nTür   300       4",
        "Bezeichnung;Länge;Anzahl\nshaft;1250 1/2;2\nTür;300;4",
        "item,length,unit,qty\nshaft,1250½,mm,2\nTür,300 mm,,4",
    ] {
        let outcome = on_one_machine(file, "");
        assert_eq!((items(file, "").as_str(), outcome.stderr.as_str()), (ITEMS, ""), "{file}");
    }
}

#[test]
fn no_header_is_needed_where_there_is_no_doubt() {
    for file in [
        "shaft,12.5\nweight,3",
        "12,5;shaft\n3;weight",
        "shaft\t12.5\tok\nweight\t3",
        "shaft 12.5\nweight 3",
    ] {
        assert_eq!(items(file, ""), "shaft,12.5,1 weight,3,1", "{file}");
    }
    for file in [
        "length\n12,5\n3",
        "12,5\n3",
        "minutes\n12.5\n3",
        "12.5 mm\n3 mm",
        "12.5,\n3,",
    ] {
        assert_eq!(items(file, ""), ",12.5,1 ,3,1", "{file}");
    }
}

#[test]
fn sizes_may_be_mixed_fractions_or_durations() {
    assert_eq!(
        items("size\n12 3/8\"\n5-1/2 in\n7/8\"\n3 ¼″\n2' 6\"", ""),
        ",12.375,1 ,5.5,1 ,0.875,1 ,3.25,1 ,30,1"
    );
    assert_eq!(
        items("time\n1:30:00\n0:00:01.5\n100:00:00\n0", ""),
        ",5400,1 ,1.5,1 ,360000,1 ,0,1"
    );
    assert_eq!(items("time\n1:30\n0:45", ""), ",90,1 ,45,1");
    assert_eq!(items("time (hh:mm)\n1:30\n0:00:45", ""), ",5400,1 ,45,1");
    assert_eq!(items("time\n1h 30m\n45 min", ""), ",90,1 ,45,1");
    for size in [
        "1:75:00", "1:5", "12 9/8", "3/8/2024", "8-Mar", "1,25,0.5", "12 34", "2x4", "NaN",
        "#DIV/0!", "about 12", "5%",
    ] {
        on_one_machine(format!("name;size\na;1\nb;{size}"), "")
            .fails(2, &["line 3", "is not a number"]);
    }
}

#[test]
fn other_cells_settle_a_thousands_mark() {
    assert_eq!(items("size;qty\n1,250;1\n0,5;1", ""), ",1.25,1 ,0.5,1");
    assert_eq!(items("size;qty\n1,250;1\n0.5;1", ""), ",1250,1 ,0.5,1");
    assert_eq!(
        items("size;qty\n1.250;1\n1.000.000;1", ""),
        ",1250,1 ,1000000,1"
    );
    assert_eq!(items("size;qty\n1,250;2,500", ""), ",1250,2500");
    assert_eq!(items("size,qty\n1.250,\"1,000\"", ""), ",1.25,1000");
}

#[test]
fn each_doubt_names_its_line_and_the_flag_that_settles_it() {
    for (file, line, flags, expected) in [
        (
            "name,size\na,800\nb,\"1,250\"",
            3,
            "--decimal point",
            "a,800,1 b,1250,1",
        ),
        ("name;size\nb;1,250", 2, "--decimal comma", "b,1.25,1"),
        ("name;size\nb;1.250", 2, "--decimal comma", "b,1250,1"),
        (
            "name\tsize\na\t800\nb\t1.250",
            3,
            "--decimal comma",
            "a,800,1 b,1250,1",
        ),
        ("size;qty\n5;1,000", 2, "--decimal point", ",5,1000"),
        ("12,5\n3,4", 1, "--decimal comma", ",12.5,1 ,3.4,1"),
        (
            "12,5\n3,4",
            1,
            "--size-column 1 --quantity-column 2",
            ",12,5 ,3,4",
        ),
        (
            "name,length,Weight (kg)\na,5,6",
            1,
            "--size-column weight",
            "a,6,1",
        ),
        (
            "12,0\n3,4",
            1,
            "--size-column 1 --quantity-column 2",
            ",3,4",
        ),
        ("size,\n3,\n1,250", 3, "--quantity-column none", ",3,1 ,1,1"),
        ("size,count,qty\n5,6,7", 1, "--quantity-column 3", ",5,7"),
        (
            "size,qty in stock\n5,6",
            1,
            "--quantity-column none",
            ",5,1",
        ),
        ("size,amount\n5,6", 1, "--quantity-column 2", ",5,6"),
        (
            "Teil,Maß,Soll\na,5.5,6.5",
            1,
            "--size-column Maß --name-column Teil",
            "a,5.5,1",
        ),
        (
            "a,5,2\nb,6,3",
            1,
            "--size-column 2 --quantity-column 3",
            "a,5,2 b,6,3",
        ),
        ("a,5,\nb,6,3", 2, "--size-column 2", "a,5,1 b,6,1"),
        (
            "name,size\na,5\nb,6\nTotal:,11",
            4,
            "--totals skip",
            "a,5,1 b,6,1",
        ),
        (
            "name,size\na,5\ntotal station,5",
            3,
            "--totals keep",
            "a,5,1 total station,5,1",
        ),
        (
            "name,size\na,5\nb,6\n,11",
            4,
            "--totals skip",
            "a,5,1 b,6,1",
        ),
        ("size,qty\n5,2\n6,1\n16,3", 4, "--totals skip", ",5,2 ,6,1"),
        ("name,size\na,\nb,6", 2, "--empty-size skip", "b,6,1"),
        ("name,size\na\nb,6", 2, "--empty-size zero", "a,0,1 b,6,1"),
        ("size,qty\n5,\n6,2", 2, "--empty-quantity one", ",5,1 ,6,2"),
        ("size,qty\n5,\n6,2", 2, "--empty-quantity skip", ",6,2"),
        ("size\n1.2 m\n300 mm", 3, "--unit mm", ",1200,1 ,300,1"),
        ("size (mm)\n300\n1 in", 3, "--unit cm", ",30,1 ,2.54,1"),
        ("size,unit\n2,h\n30,min", 3, "--unit min", ",120,1 ,30,1"),
        ("time\n1:30:00\n45", 3, "--unit min", ",90,1 ,45,1"),
        ("time\n1:30:00\n1:30", 3, "--clock m:ss", ",5400,1 ,90,1"),
    ] {
        on_one_machine(file, "").fails(
            2,
            &[&format!("line {line}:"), flags.split(' ').next().unwrap()],
        );
        assert_eq!(items(file, flags), expected, "{file}");
    }
}

#[test]
fn broken_tables_are_refused() {
    for (file, flags, line, cause) in [
        ("name,size\na,12,5", "", 2, "stands in column 3"),
        ("name,size\n\"a,5\nb,6", "", 2, "never closes"),
        ("name,size\n\"a,5\n\"b,6", "", 2, "does not close"),
        ("name,size\n\"a\nb\",5\nc,-1", "", 4, "negative"),
        ("name,size\nB,\nc,5", "", 2, "the size is empty"),
        ("drive shaft,\npin,5", "", 1, "the size is empty"),
        ("name,size\nb,-\nc,5", "", 2, "not a number"),
        ("size\n5 kg", "--unit mm", 2, "cannot be converted"),
        ("size,unit\n5,mm\n6,cubits", "", 3, "not a known unit"),
        ("size\n12,5", "--decimal point", 2, "not a number"),
        (
            "name,size\na,5",
            "--quantity-column n",
            1,
            "not among \"name\", \"size\"",
        ),
        ("name,size\na,5", "--quantity-column 3", 1, "column 3"),
    ] {
        on_one_machine(file, flags).fails(2, &[&format!("line {line}:"), cause]);
    }
    run("pack - --capacity 1000", CLEAN)
        .fails(2, &["line 2", "\"shaft\"", "larger than the capacity"]);
    on_one_machine(b"PK\x03\x04\x14\0", "").fails(2, &[".xlsx", "save the sheet as CSV"]);
    on_one_machine(b"\xd0\xcf\x11\xe0\xa1", "").fails(2, &["save the sheet as CSV"]);
    on_one_machine([2; 50], "").fails(2, &["not a text file"]);
}

#[test]
fn what_is_left_out_is_noted() {
    for (file, flags, note) in [
        ("time,Zug\n5,2", "", "--quantity-column 2"),
        ("Teil,Soll\na,5", "", "line 1 is taken for a header"),
        (
            "stock,6000\nname,size\na,5",
            "",
            "line 1 stands above the header",
        ),
        (
            "name,size\na,\nb,6",
            "--empty-size skip",
            "skipped 1 row, from line 2",
        ),
        ("Cut list,\n,\na,5", "", "line 1 is taken for a title"),
        (
            "# Exported: 2020-03-18\na;5",
            "",
            "the items start on line 2",
        ),
        ("size\n1\n2\n3", "", "sum of the others"),
    ] {
        let outcome = on_one_machine(file, flags);
        assert!(
            outcome.status == Some(0) && outcome.stderr.contains(note),
            "{outcome:?}"
        );
    }
}

#[test]
fn flags_are_read_on_the_scale_of_the_file() {
    let parameters = |flags: &str, file: &str| {
        run(&format!("pack - {flags}"), file)
            .printed()
            .lines()
            .nth(1)
            .unwrap()
            .to_owned()
    };
    let cut = parameters("--capacity 6m --every 1 --break 1/8in", "length (mm)\n300");
    assert_eq!(
        cut,
        "1 item, capacity 6000 mm, a break of 3.175 mm between items"
    );
    assert_eq!(
        parameters("--capacity 8h", "time\n1:30:00"),
        "1 item, capacity 8:00:00, no breaks"
    );
    assert_eq!(
        parameters("--capacity 8:00:00", "time (min)\n90"),
        "1 item, capacity 480 min, no breaks"
    );
    assert_eq!(
        parameters("--capacity 96~1/2", "size\n12 3/8"),
        "1 item, capacity 96 1/2, no breaks"
    );
    assert_eq!(
        parameters("--capacity 6,125", "size\n1,5"),
        parameters("--capacity 6.125", "size\n1,5")
    );
    assert!(run("pack - --capacity 6000", "time\n1:30:00")
        .stderr
        .contains("--capacity 6000 is read as 1:40:00"));
    run("pack - --capacity 6m", "size\n300").fails(2, &["--unit"]);
    run("pack - --capacity 8:00:00", "time\n1:30").fails(2, &["--clock"]);
    run("pack - --capacity 6,000", "size\n300").fails(2, &["--decimal"]);
}

#[test]
fn a_few_numbers_in_equal_steps_may_be_quantities_unless_they_count_from_one() {
    let has_note = |numbers: &[u64]| {
        let rows = numbers.iter().map(|number| format!("rail;{number};310\n"));
        let file = format!("Part;Darab;Length\n{}", rows.collect::<String>());
        on_one_machine(file, "")
            .stderr
            .contains("--quantity-column 2")
    };
    assert!(has_note(&[5, 7, 9]));
    assert!(has_note(&[2, 3, 4, 5, 6]));
    assert!(!has_note(&[1, 2, 3]));
    assert!(!has_note(&[1001, 1002, 1003]));
    assert!(!has_note(&[10, 20, 30, 40, 50, 60]));
}
