//! Reads rows of cells: CSV and TSV as people and spreadsheets save them, and what other layouts
//! are turned into.
//!
//! One rule holds throughout: every number in the file is accounted for. `frame` finds the header,
//! `profile` surveys every cell, `size` and `account` give each column a use or a reason, `summary`
//! does so for each row, and `extract` reads the items. With recorded choices, nothing is guessed.

pub mod account;
pub mod columns;
pub mod extract;
pub mod frame;
mod headerless;
pub mod heading;
pub mod label;
mod odds;
mod profile;
pub mod sheet;
mod size;
mod summary;
pub mod vocabulary;

use super::super::amount::is_amount;
use super::super::Fault;
use super::items::{require_within_limit, Input, MAX_ROWS};
use super::records::Records;
use super::row::{Row, Rows};
use super::settings::Settings;
use super::task::Task;
use columns::Columns;
use extract::{Author, Extraction};
use frame::Frame;
use sheet::{Sheet, Top};

/// Reads a table's text, in the frame that was found for it.
pub fn read(
    mut frame: Frame,
    settings: &Settings,
    task: Task,
    input: &mut Input,
) -> Result<(), Fault> {
    require_within_limit(frame.body.least_left(MAX_ROWS))?;
    record_frame(&frame, input);
    if frame.header.is_none() {
        if let Some(row) = row_of_sizes(&frame.body, settings) {
            return read_row_of_sizes(&row, input);
        }
    }
    let top = frame.take_top()?;
    let caption_lines: Vec<u32> = top.captions.iter().map(|row| row.line).collect();
    let size = read_rows(top, frame.body, Author::Person, settings, task, input)?;
    // A replay would look for a row of units under the other column.
    if settings.is_fresh() && size != Some(frame.size) {
        for line in caption_lines {
            input.skip(line)?;
        }
    }
    let is_numbered = |title: &&Row| size.is_some_and(|size| is_amount(title.cell(size)));
    if let Some(title) = frame.titles.iter().find(is_numbered) {
        let note = format!(
            "line {} stands above the header, so it is no item",
            title.line
        );
        input.notes.push(note);
    }
    Ok(())
}

/// Reads the rows of `body`, under `top`. Returns the size's column, if there are any rows.
pub fn read_rows<'a>(
    top: Top<'a>,
    body: impl Rows<'a>,
    author: Author,
    settings: &Settings,
    task: Task,
    input: &mut Input,
) -> Result<Option<usize>, Fault> {
    let sheet = Sheet::survey(top, &body, settings)?;
    if sheet.is_empty() {
        return Ok(None);
    }
    let columns = match Columns::flagged(&sheet, settings)? {
        (columns, Some(_)) if !settings.is_fresh() => columns,
        _ => account::guess(&sheet, settings, task, &mut input.notes)?,
    };
    columns.record(&sheet, input);
    Extraction::new(&sheet, &columns, settings, author).read(body, input)?;
    Ok(Some(columns.size))
}

fn record_frame(frame: &Frame, input: &mut Input) {
    input.choices.record_separator(frame.body.separator);
    let Some(header) = &frame.header else {
        input.choices.record("header", "none");
        if let (Some(first), Some(last)) = (frame.titles.first(), frame.titles.last()) {
            input.skipped.insert(first.line, last.line);
            let mut note = format!("line {} is taken for a title", first.line);
            if let Some(start) = frame.body.sample(1).first() {
                note = format!("the items start on line {}; {note}", start.line);
            }
            input.notes.push(note);
        }
        return;
    };
    input.choices.record("header", &header.line.to_string());
    if frame.is_header_assumed {
        let (line, cells) = (header.line, header.listed());
        input
            .notes
            .push(format!("line {line} is taken for a header: {cells}"));
    }
}

/// `48, 30, 19, 36` on a line of its own is too wide to be one item.
pub fn row_of_sizes<'a>(body: &Records<'a>, settings: &Settings) -> Option<Row<'a>> {
    let mut rest = body.clone();
    let mut only = None;
    while rest.advance().ok()? {
        if settings.skip_lines.contains(rest.row().line) {
            continue;
        }
        if only.is_some() {
            return None;
        }
        only = Some(rest.row().clone());
    }
    only.filter(|row| {
        let is_wide = row.filled().count() > 3 && settings.size_column.is_none();
        is_wide && row.filled().all(|(_, cell)| is_amount(cell))
    })
}

pub fn read_row_of_sizes(row: &Row, input: &mut Input) -> Result<(), Fault> {
    for (_, cell) in row.filled() {
        input.amounts.marks.observe_size(cell);
    }
    for (_, cell) in row.filled() {
        input.push_typed(cell, 1, row.line)?;
    }
    Ok(())
}
