//! What a file holds, as the readers of all layouts fill it in.

use std::borrow::Cow;

use packspan::{Number, Problem};

use super::super::amount::{limit, AmountReader, Mark, Plain, Unit};
use super::super::memory::require_headroom;
use super::super::names::Names;
use super::super::wording::brief;
use super::super::Fault;
use super::line_set::{LineSet, MAX_RANGES};
use super::parts::Parts;
use super::row::Row;
use super::settings::{self, Column, Layout, Settings, SETTINGS};
use super::spellings::Spellings;
use super::task::Task;
use super::title::find_column;

pub const MAX_ROWS: usize = Problem::MAX_ROWS;

/// So many of the longest numbers fit in the headroom.
const ROWS_BETWEEN_CHECKS: usize = 64;

/// The library is asked about so many first rows of a much longer file. A copy of them fits in
/// the headroom.
const PROBED_ROWS: [usize; 2] = [64, 1024];

/// The capacity or the machines that a file carries.
#[derive(Debug)]
pub struct Limit {
    pub task: Task,
    pub value: Number,
    pub line: u32,
}

#[derive(Debug)]
pub struct Input {
    pub layout: Layout,
    pub limit: Option<Limit>,
    /// Each item's size and quantity.
    pub rows: Vec<(Number, u64)>,
    /// The line that each item stands on.
    pub lines: Vec<u32>,
    pub names: Names,
    /// Each row's value of `--by`.
    pub parts: Option<Parts>,
    /// Knows the file's unit and style, and reads flags in them.
    pub amounts: AmountReader,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    /// Every choice that the reading made, guessed ones too.
    pub choices: Settings,
    pub(super) sources: Sources,
    /// The lines that a flag or a guess leaves out.
    pub(super) skipped: LineSet,
    spellings: Spellings,
    /// How many sizes have been read that may take memory of their own.
    sizes_read: usize,
}

/// Where a table's items come from.
#[derive(Debug, Default)]
pub(super) struct Sources {
    pub header: Row<'static>,
    /// The size's column, as a message names it.
    pub sizes: Option<String>,
    /// Such as `names from "Part"`.
    pub others: Vec<String>,
}

/// The number of items, counting quantities.
pub fn items(rows: &[(Number, u64)]) -> u128 {
    rows.iter().map(|&(_, quantity)| u128::from(quantity)).sum()
}

pub fn require_within_limit(rows: usize) -> Result<(), Fault> {
    if rows <= MAX_ROWS {
        return Ok(());
    }
    Err(Fault::of_file(format!(
        "more rows than the limit of {MAX_ROWS}; give equal sizes as one row with a quantity"
    )))
}

impl Input {
    pub(super) fn new(layout: Layout, settings: &Settings, notes: Vec<String>) -> Self {
        let mut amounts = AmountReader::new(settings.decimal, settings.unit, settings.clock);
        amounts.header_unit = settings.size_unit;
        let mut choices = settings.clone();
        choices.record("layout", layout.name());
        Self {
            layout,
            limit: None,
            rows: Vec::new(),
            lines: Vec::new(),
            names: Names::default(),
            parts: None,
            amounts,
            notes,
            choices,
            sources: Sources::default(),
            skipped: settings.skip_lines.clone(),
            spellings: Spellings::default(),
            sizes_read: 0,
        }
    }

    /// The limit in the file, if it is one for `task`.
    pub fn limit_for(&self, task: Task) -> Option<&Limit> {
        self.limit.as_ref().filter(|limit| limit.task == task)
    }

    /// The size in `row`, which is `size`, as it was typed.
    pub fn typed_size(&self, row: usize, size: &Number) -> Cow<'_, str> {
        self.spellings.get(row, size)
    }

    /// The columns and the unit that were used, on one line.
    pub fn description(&self) -> Option<String> {
        let is_clock = self.amounts.style.is_clock();
        let unit = self.amounts.unit().filter(|_| !is_clock);
        let mut line = match (&self.sources.sizes, unit) {
            (Some(column), Some(unit)) => format!("sizes from {column} in {}", unit.symbol),
            (Some(column), None) => format!("sizes from {column}"),
            (None, Some(unit)) => format!("sizes in {}", unit.symbol),
            (None, None) => return None,
        };
        for source in &self.sources.others {
            line.extend([", ", source]);
        }
        Some(line)
    }

    /// How `flagged` disagrees with the choices of this reading, if it does.
    pub fn contradiction(&self, flagged: &Settings) -> Option<String> {
        for (key, flag) in SETTINGS {
            let (Some(own), Some(text)) = (self.choices.get(key), flagged.get(key)) else {
                continue;
            };
            let mut changed = self.choices.clone();
            changed.replace(key, text);
            let agrees = match key {
                // The totals that were skipped have joined the lines that the flag named.
                "skip_lines" => self.choices.skip_lines.includes(&flagged.skip_lines),
                _ if key == "by" || key.ends_with("_column") => {
                    self.position(own) == self.position(text)
                }
                _ => changed.reads_like(&self.choices),
            };
            if !agrees {
                let (own, text) = (brief(own), brief(text));
                return Some(format!("the answer was read with {flag} {own}, not {text}"));
            }
        }
        None
    }

    /// The column that the value of a flag names, by its position where that is known.
    fn position(&self, text: &str) -> Option<Column> {
        let column = settings::column(text).ok()?;
        let found = match &column {
            Column::Headed(name) => find_column(&self.sources.header, name),
            _ => None,
        };
        Some(found.map_or(column, Column::Position))
    }

    /// Adds to the choices what was settled along the way.
    pub(super) fn record_remaining_choices(&mut self) {
        let (amounts, choices) = (&self.amounts, &mut self.choices);
        // Of a file with a header that counts its rows, only the format says what a point means.
        let assumed_mark = amounts.assumed_mark().filter(|_| self.limit.is_none());
        if !self.skipped.is_empty() {
            choices.replace("skip_lines", &self.skipped.to_string());
        }
        let mark = amounts.decimal_mark().or(assumed_mark);
        if let Some(mark) = mark.filter(|&mark| amounts.agrees_with(mark)) {
            choices.record("decimal", mark.name());
        }
        if let Some(unit) = amounts.header_unit {
            choices.record("size_unit", unit.symbol);
        }
        if let Some(unit) = amounts.target_unit {
            choices.record("unit", unit.symbol);
        }
        if amounts.letters_are_bytes {
            choices.record("letters", "bytes");
        }
        if let Some(clock) = amounts.clock {
            choices.record_clock(clock);
        }
    }

    /// Records the guess that `line` holds no item.
    pub(super) fn skip(&mut self, line: u32) -> Result<(), Fault> {
        self.skipped.insert(line, line);
        if self.skipped.is_too_long() {
            let cause = format!("more than {MAX_RANGES} runs of rows are no items; remove them");
            return Err(Fault::at(line, cause));
        }
        Ok(())
    }

    pub(super) fn reserve(&mut self, rows: usize) -> Result<(), Fault> {
        require_within_limit(rows)?;
        let reserved = self.rows.try_reserve_exact(rows);
        reserved.map_err(Fault::out_of_memory)?;
        let reserved = self.lines.try_reserve_exact(rows);
        reserved.map_err(Fault::out_of_memory)
    }

    /// Refuses a file whose first rows have used up the memory, or are past a limit already.
    #[cold]
    fn require_room_for_more(&self) -> Result<(), Fault> {
        let Some(&line) = self.lines.last() else {
            return Ok(());
        };
        require_headroom()?;
        let rows = self.rows.len();
        if !PROBED_ROWS.contains(&self.sizes_read)
            || rows > 2 * self.sizes_read
            || self.rows.capacity() < 8 * rows
        {
            return Ok(());
        }
        match limit::refusal(self.rows.iter().map(|(size, _)| size)) {
            Some(error) => Err(Fault::at(line, format!("by this line, {error}"))),
            None => Ok(()),
        }
    }

    /// Reads a size. `unit` is from a column of units.
    #[inline]
    pub(super) fn size(
        &mut self,
        text: &str,
        unit: Option<Unit>,
        line: u32,
    ) -> Result<Number, Fault> {
        if self.sizes_read % ROWS_BETWEEN_CHECKS == 0 {
            self.require_room_for_more()?;
        }
        self.sizes_read += 1;
        let size = self.amounts.size(text, unit);
        size.map_err(|cause| Fault::at(line, format!("the size {cause}")))
    }

    #[inline]
    pub(super) fn quantity(
        &self,
        text: &str,
        usual_mark: Option<Mark>,
        line: u32,
    ) -> Result<u64, Fault> {
        let quantity = self.amounts.quantity(text, usual_mark);
        quantity.map_err(|cause| Fault::at(line, format!("the quantity {cause}")))
    }

    /// Keeps `text`, the size that was read last, for the next row. `unit` is from a column of
    /// units.
    #[inline]
    pub(super) fn keep_spelling(&mut self, text: &str, unit: Option<Unit>) -> Result<(), Fault> {
        let row = self.rows.len();
        if self.amounts.has_converted {
            let is_bare = text.ends_with(char::is_numeric) && !text.contains(':');
            return match unit.or(self.amounts.header_unit).filter(|_| is_bare) {
                Some(unit) => self
                    .spellings
                    .push_text(row, &[text, " ", unit.symbol].concat()),
                None => self.spellings.push_text(row, text),
            };
        }
        let has_decimal_comma = self.amounts.decimal_mark() == Some(Mark::Comma);
        self.spellings.push(row, text, has_decimal_comma)
    }

    /// Adds a row, for which room has been reserved.
    #[inline]
    pub(super) fn push(&mut self, size: Number, quantity: u64, line: u32) {
        self.rows.push((size, quantity));
        self.lines.push(line);
    }

    /// Reads a size and adds it as a row.
    #[inline]
    pub(super) fn push_typed(&mut self, text: &str, quantity: u64, line: u32) -> Result<(), Fault> {
        if let Some(plain) = Plain::read(text) {
            if let Some(size) = self.amounts.known_forms.value(plain) {
                if !plain.prints_as_typed() {
                    self.spellings.push_plain(self.rows.len(), text, plain)?;
                }
                self.push(size, quantity, line);
                return Ok(());
            }
        }
        let size = self.size(text, None, line)?;
        self.keep_spelling(text, None)?;
        self.push(size, quantity, line);
        Ok(())
    }

    /// Takes back the last row, after which none is added.
    pub(super) fn pop(&mut self) {
        self.rows.pop();
        self.lines.pop();
        if let Some(parts) = &mut self.parts {
            parts.pop();
        }
    }
}
