//! A table whose cells have been surveyed, ready for its columns to be chosen.

use super::super::super::amount::{is_digits, Unit};
use super::super::super::wording::{counted, quoted};
use super::super::super::Fault;
use super::super::line_set::LineSet;
use super::super::row::{Row, Rows};
use super::super::settings::{Column, Settings};
use super::super::title::{clock_in, find_column, unit_in};
use super::heading::{measure_of, Claim, Heading, Role};
use super::profile::{Profile, Survey};
use super::vocabulary::Measure;

/// The rows above a table's items.
#[derive(Clone, Debug, Default)]
pub struct Top<'a> {
    pub header: Option<Row<'a>>,
    /// Rows of units, and rules, under the header.
    pub captions: Vec<Row<'a>>,
    /// `None` if the rows do not come from a table's text.
    pub separator: Option<u8>,
}

pub struct Sheet<'a> {
    pub top: Top<'a>,
    /// The header, or else the first row. Messages about columns point here.
    pub first: Row<'a>,
    /// One for each profile.
    pub headings: Vec<Heading>,
    pub profiles: Vec<Profile>,
    pub rows: usize,
    width: usize,
}

impl<'a> Sheet<'a> {
    pub fn survey(top: Top<'a>, body: &impl Rows<'a>, settings: &Settings) -> Result<Self, Fault> {
        let skipped = &settings.skip_lines;
        let header = top.header.as_ref();
        let cells = header.iter().flat_map(|row| &row.cells);
        let mut headings: Vec<Heading> = cells.map(|cell| Heading::read(cell)).collect();
        let are_trusted = !settings.name_columns();
        let survey = Survey::of(body.clone(), header, skipped, &headings, are_trusted)?;
        headings.resize(survey.profiles.len(), Heading::default());
        for (at, heading) in headings.iter_mut().enumerate() {
            for caption in &top.captions {
                heading.unit = unit_in(caption.cell(at)).or(heading.unit);
                heading.clock = heading.clock.or(clock_in(caption.cell(at)));
            }
            heading.role = role_given_cells(heading, &survey.profiles[at]);
        }
        let first = match &top.header {
            Some(header) => header.clone(),
            None => first_row(body.clone(), skipped)?,
        };
        // Only a table's text can have cells astray. A replay may have skipped the first row.
        let is_open = top.separator.is_none() || (top.header.is_none() && !settings.is_fresh());
        Ok(Self {
            width: if is_open {
                survey.profiles.len()
            } else {
                first.cells.len()
            },
            top,
            first,
            headings,
            profiles: survey.profiles,
            rows: survey.rows,
        })
    }

    /// How many columns the table has.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether there is nothing to choose columns from. Skipped rows give a replay a width too.
    pub fn is_empty(&self) -> bool {
        self.width == 0 || (self.top.header.is_none() && self.rows == 0)
    }

    /// Adds empty columns, up to `width`.
    pub fn widen(&mut self, width: usize) {
        if self.width < width {
            self.headings.resize(width, Heading::default());
            self.profiles.resize(width, Profile::default());
            self.width = width;
        }
    }

    pub fn role(&self, column: usize) -> Role {
        self.headings[column].role
    }

    pub fn measure(&self, column: usize) -> Measure {
        match self.role(column) {
            Role::Size(_, measure) => measure,
            _ => Measure::Any,
        }
    }

    /// The unit that a column's header or its cells name.
    pub fn unit(&self, column: usize) -> Option<Unit> {
        self.headings[column].unit.or(self.profiles[column].unit)
    }

    /// The header of `column`, which is empty if there is none.
    pub fn title(&self, column: usize) -> &str {
        self.top.header.as_ref().map_or("", |row| row.cell(column))
    }

    /// A column as a message names it.
    pub fn called(&self, column: usize) -> String {
        match self.title(column) {
            "" => format!("column {}", column + 1),
            title => quoted(title),
        }
    }

    pub fn fault(&self, cause: String) -> Fault {
        match self.first.line {
            0 => Fault::of_file(cause),
            line => Fault::at(line, cause),
        }
    }

    /// Whether `row` only repeats the header, or draws a rule.
    #[inline]
    pub fn is_ornament(&self, row: &Row) -> bool {
        let is_header = self
            .top
            .header
            .as_ref()
            .is_some_and(|header| row.repeats(header));
        is_header || (self.top.separator.is_some() && is_rule_or_count(row))
    }

    #[inline]
    pub fn require_no_stray_cell(&self, row: &Row) -> Result<(), Fault> {
        let width = self.width();
        if row.cells.len() <= width {
            return Ok(());
        }
        let Some((at, cell)) = row.filled().find(|&(at, _)| at >= width) else {
            return Ok(());
        };
        let cause = format!(
            "{} stands in column {}, but the table has {}; put quotes around a cell that holds \
             the separator",
            quoted(cell),
            at + 1,
            counted(width, "column")
        );
        Err(Fault::at(row.line, cause))
    }

    /// Where the column is that `flag` names, unless the flag says that there is none.
    pub fn find(&self, column: &Column, flag: &str) -> Result<Option<usize>, Fault> {
        let (found, what) = match column {
            Column::Absent => return Ok(None),
            &Column::Position(at) => {
                let found = Some(at).filter(|&at| at < self.width());
                (found, format!("column {}", at.saturating_add(1)))
            }
            Column::Headed(name) => {
                let header = self.top.header.as_ref();
                (header.and_then(|row| find_column(row, name)), quoted(name))
            }
        };
        if found.is_none() {
            let cells = self.first.listed();
            return Err(self.fault(format!("{flag} names {what}, which is not among {cells}")));
        }
        Ok(found)
    }
}

/// What a column is, once its cells have been seen.
fn role_given_cells(heading: &Heading, profile: &Profile) -> Role {
    let unit = heading.unit.or(profile.unit);
    match (heading.role, heading.role_of_numbers, unit) {
        (_, Some(role), _) if profile.is_whole() => role,
        (Role::DoubtfulQuantity, ..) if profile.is_units(true) => Role::Unit,
        (Role::Unknown, _, Some(unit)) if profile.is_numeric() => {
            Role::Size(Claim::Measured, measure_of(unit))
        }
        (Role::Size(claim, Measure::Any), _, Some(unit)) => Role::Size(claim, measure_of(unit)),
        (role, ..) => role,
    }
}

/// A rule across the table, or the count of rows that a database prints under it.
#[inline]
fn is_rule_or_count(row: &Row) -> bool {
    let Some((_, first)) = row.filled().next() else {
        return false;
    };
    match first.as_bytes()[0] {
        b'-' | b'=' | b'+' | b'_' | b':' => {
            let is_rule = |cell: &str| cell.bytes().all(|byte| b"-=+_: ".contains(&byte));
            first.len() >= 3 && row.filled().all(|(_, cell)| is_rule(cell))
        }
        b'(' => {
            let count = first.strip_suffix(" rows)").or(first.strip_suffix(" row)"));
            count.is_some_and(|count| is_digits(&count[1..])) && row.filled().count() == 1
        }
        _ => false,
    }
}

fn first_row<'a>(mut rows: impl Rows<'a>, skipped: &LineSet) -> Result<Row<'a>, Fault> {
    while rows.advance()? {
        if !skipped.contains(rows.row().line) {
            return Ok(rows.row().clone());
        }
    }
    Ok(Row::default())
}
