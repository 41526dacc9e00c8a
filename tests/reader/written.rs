//! Writes known items as people and programs would, and holds the reading to them. Shared with the
//! fuzz targets.

use crate::formats::input::{Settings, Task};
use crate::reading::{follow, names, read, settings, Items};
use crate::support::source::Source;

const NAMES: [&str; 6] = ["stile", "top rail", "shelf", "Tür", "back panel", "leg"];

/// Headers of the size, the last of which no vocabulary has.
const SIZE_HEADERS: [&str; 7] = [
    "Length",
    "Cut length",
    "Overall Length",
    "Bar length",
    "Lengte",
    "L",
    "Dolzina",
];

const QUANTITY_HEADERS: [&str; 7] = [
    "Qty",
    "Stückzahl",
    "Boards",
    "No.",
    "Amount",
    "Items",
    "Darab",
];

/// Headers of other numbers, known and unknown.
const OTHER_HEADERS: [&str; 9] = [
    "Width",
    "Thickness",
    "Weight",
    "Price",
    "Total length",
    "Raw length",
    "Priority",
    "Hossz2",
    "Tag",
];

const TOTAL_LABELS: [&str; 6] = ["Total", "Overall", "Sum", "All parts", "Frame subtotal", ""];

struct Item {
    name: &'static str,
    /// In millimetres, and a whole number of centimetres.
    size: u64,
    quantity: u64,
}

fn any_items(source: &mut Source, has_quantities: bool) -> Vec<Item> {
    let count = source.range(2, 7);
    let item = |_| Item {
        name: source.pick(&NAMES),
        size: 10 * source.range(20, 99),
        quantity: if has_quantities {
            source.range(2, 9)
        } else {
            1
        },
    };
    let mut items: Vec<Item> = (0..count).map(item).collect();
    // Six numbers that rise in equal steps are taken to number the rows.
    if items.len() >= 6 && items.is_sorted_by_key(|item| item.quantity) {
        items.reverse();
    }
    items
}

fn rows_of(items: &[Item]) -> Items {
    items
        .iter()
        .map(|item| (item.size.into(), item.quantity))
        .collect()
}

struct Column {
    header: String,
    cells: Vec<String>,
    /// Its cell in a row of totals.
    total: String,
}

impl Column {
    fn new(header: &str, items: &[Item], cell: impl FnMut(&Item) -> String) -> Self {
        Self {
            header: header.to_owned(),
            cells: items.iter().map(cell).collect(),
            total: String::new(),
        }
    }
}

/// The size's column, and perhaps one of units. Sizes are in millimetres or centimetres.
fn size_columns(source: &mut Source, items: &[Item]) -> Vec<Column> {
    let header = source.pick(&SIZE_HEADERS);
    let is_in_cm = |item: &Item| item.size % 20 == 0;
    let number = |item: &Item| {
        if is_in_cm(item) {
            item.size / 10
        } else {
            item.size
        }
    };
    let unit = |item: &Item| if is_in_cm(item) { "cm" } else { "mm" };
    let plain = |header: &str| Column::new(header, items, |item| item.size.to_string());
    let mut columns = match source.range(0, 3) {
        0 => vec![plain(header)],
        1 => vec![plain(&format!("{header} (mm)"))],
        2 => vec![Column::new(header, items, |item| {
            format!("{} {}", number(item), unit(item))
        })],
        _ => vec![
            Column::new(header, items, |item| number(item).to_string()),
            Column::new(
                source.pick(&["Unit", "UoM", "Length unit", ""]),
                items,
                |item| unit(item).into(),
            ),
        ],
    };
    let weight = |item: &Item, is_weighted: bool| if is_weighted { item.quantity } else { 1 };
    let is_weighted = source.one_in(2);
    let total: u64 = items
        .iter()
        .map(|item| item.size * weight(item, is_weighted))
        .sum();
    columns[0].total = total.to_string();
    columns
}

fn any_table(source: &mut Source, items: &[Item], has_quantities: bool) -> String {
    let mut groups = vec![size_columns(source, items)];
    if has_quantities {
        let suffix = source.pick(&["", "", " pcs"]);
        let header = source.pick(&QUANTITY_HEADERS);
        let mut column = Column::new(header, items, |item| format!("{}{suffix}", item.quantity));
        column.total = items
            .iter()
            .map(|item| item.quantity)
            .sum::<u64>()
            .to_string();
        groups.push(vec![column]);
    }
    let first_other = source.range(0, 8) as usize;
    for header in OTHER_HEADERS
        .iter()
        .skip(first_other)
        .take(source.range(0, 3) as usize)
    {
        let column = Column::new(header, items, |_| source.range(21, 150).to_string());
        groups.push(vec![column]);
    }
    let turn = source.range(0, groups.len() as u64 - 1) as usize;
    groups.rotate_left(turn);
    let mut names = Column::new("Part", items, |item| item.name.into());
    names.total = source.pick(&TOTAL_LABELS).into();
    let columns: Vec<Column> = [names]
        .into_iter()
        .chain(groups.into_iter().flatten())
        .collect();

    let separator = source.pick(&[",", ";", "\t"]);
    let line = |cell: &dyn Fn(&Column) -> &str| {
        let cells: Vec<&str> = columns.iter().map(cell).collect();
        cells.join(separator) + "\n"
    };
    let mut text = source.pick(&["", "Cut list\n\n"]).to_owned();
    text += &line(&|column| &column.header);
    for at in 0..items.len() {
        if at == 1 && source.one_in(5) {
            text += &line(&|column| &column.header);
        }
        text += &line(&|column| &column.cells[at]);
    }
    if source.one_in(2) {
        text += &line(&|column| &column.total);
    }
    text
}

/// A table with other numbers, units and summary rows is read rightly, or a note names a flag that
/// reads it rightly, or a refusal does. It is never misread in silence.
pub fn table_is_accounted_for(source: &mut Source) {
    let has_quantities = !source.one_in(3);
    let items = any_items(source, has_quantities);
    let text = any_table(source, &items, has_quantities);
    let meant = rows_of(&items);
    let flags = settings("--unit mm");
    match read(&text, Task::Pack, &flags) {
        Ok(input) if input.rows == meant => {}
        Ok(input) => {
            let is_telling = |note: &String| !note.starts_with("skipped") && !note.contains("--by");
            assert!(
                input.notes.iter().any(is_telling),
                "{:?} from {text}",
                input.rows
            );
        }
        Err(fault) => {
            let readings = follow(&text, Task::Pack, &flags, &fault);
            assert!(!readings.is_empty(), "{fault:?} in {text}");
        }
    }
}

pub fn typed_list_reads_back(source: &mut Source) {
    const FORMS: [&str; 12] = [
        "N S xQ",
        "N S x Q",
        "Q x S N",
        "Qx N S",
        "Q@S N",
        "N: Q × S",
        "N - S (Q pcs)",
        "- QxS N",
        "S N xQ",
        "N, S, qty Q",
        "Q pcs N S",
        "N Q off S",
    ];
    let items = any_items(source, true);
    let form = source.pick(&FORMS);
    let unit = source.pick(&["", "mm", " mm"]);
    let mut text = String::new();
    for item in &items {
        let line = form.replace('S', &format!("{}{unit}", item.size));
        text += &line
            .replace('Q', &item.quantity.to_string())
            .replace('N', item.name);
        text += source.pick(&["\n", "\r\n"]);
    }
    assert_reads_back(&text, &items, &|item| item.name.into());
}

fn assert_reads_back(text: &str, items: &[Item], name: &dyn Fn(&Item) -> String) {
    let input = read(text, Task::Pack, &Settings::default());
    let input = input.unwrap_or_else(|fault| panic!("{fault:?} in {text}"));
    assert_eq!(input.rows, rows_of(items), "{text}");
    assert_eq!(
        names(&input),
        items.iter().map(name).collect::<Vec<_>>(),
        "{text}"
    );
}

pub fn json_reads_back(source: &mut Source) {
    let shape = source.range(0, 4);
    let items = any_items(source, shape >= 2);
    let quoted = |item: &Item| format!(r#""{}, \"\u00e9\ud83d\udd27\" [1]""#, item.name);
    let list = |cell: &dyn Fn(&Item) -> String, glue: &str| {
        items.iter().map(cell).collect::<Vec<_>>().join(glue)
    };
    let object = |item: &Item| {
        let Item { size, quantity, .. } = item;
        format!(
            r#"{{"qty": {quantity}, "id": 7, "name": {}, "length": {size}}}"#,
            quoted(item)
        )
    };
    let glue = source.pick(&[",", ", ", ",\n  "]);
    let mut text = match shape {
        0 => format!(
            "{{{}}}",
            list(&|item| format!("{}: {}", quoted(item), item.size), glue)
        ),
        1 => format!(
            "[{}]",
            list(&|item| format!("[{}, {}]", quoted(item), item.size), glue)
        ),
        2 => format!("[{}]", list(&object, glue)),
        3 => format!(
            r#"{{"names": [{}], "sizes": [{}], "counts": [{}]}}"#,
            list(&quoted, glue),
            list(&|item| item.size.to_string(), glue),
            list(&|item| item.quantity.to_string(), glue)
        ),
        _ => list(&object, "\n"),
    };
    if shape < 4 && source.one_in(2) {
        text = format!(r#"{{"version": 3, "items": {text}}}"#);
    }
    assert_reads_back(&text, &items, &|item| format!("{}, \"é🔧\" [1]", item.name));
    if shape < 4 {
        let cut = &text.as_bytes()[..source.range(1, text.len() as u64 - 1) as usize];
        let cut = String::from_utf8_lossy(cut);
        assert!(
            read(&cut, Task::Pack, &settings("--format json")).is_err(),
            "{cut}"
        );
    }
}

pub fn junit_reads_back(source: &mut Source) {
    const ENDINGS: [&str; 4] = [
        "/>",
        "></testcase >",
        "><failure message='a > b'>&lt;testcase time=\"9\"/&gt;</failure></testcase>",
        "><system-out><![CDATA[<testcase time=\"9\"/>]]></system-out><!-- </x> --></testcase>",
    ];
    let items = any_items(source, false);
    let mut text = source
        .pick(&[
            "",
            "<?xml version=\"1.0\"?>\n",
            "<!DOCTYPE a [<!ENTITY b \">\">]>",
        ])
        .to_owned();
    let start = text.len();
    text += "<testsuites time=\"99\"><testsuite name=\"all\" tests=\"3\">";
    for Item { name, size, .. } in &items {
        text +=
            &format!("\n<testcase time = '{size}' classname=\"c\"\n name=\"{name} &lt;&#233;\"");
        text += source.pick(&ENDINGS);
    }
    text += "</testsuite></testsuites>";
    assert_reads_back(&text, &items, &|item| format!("c.{} <é", item.name));
    let cut = &text.as_bytes()[..source.range(start as u64 + 1, text.len() as u64 - 1) as usize];
    let cut = String::from_utf8_lossy(cut);
    let outcome = read(&cut, Task::Pack, &settings("--format junit"));
    assert!(outcome.map(|input| input.rows.len()).is_err(), "{cut}");
}
