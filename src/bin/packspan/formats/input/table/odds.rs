//! Weighs whether a column of whole numbers that no header explains holds the quantities.

use super::super::task::Task;
use super::heading::{Claim, Role};
use super::sheet::Sheet;
use super::vocabulary::Measure;

/// A column whose whole numbers all reach this holds codes sooner than quantities.
const MIN_CODE: u64 = 1000;

/// Quantities may happen to go 2, 4, 6, but hardly for so many rows.
const MIN_ROWS_OF_A_SERIES: usize = 6;

/// How likely a column of whole numbers is the quantity's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Odds {
    None,
    /// Worth a note.
    Slight,
    /// Worth a doubt.
    Fair,
}

/// Whether `column` numbers the rows beyond doubt.
pub fn is_series(sheet: &Sheet, column: usize) -> bool {
    let wholes = sheet.profiles[column].wholes;
    wholes.count >= MIN_ROWS_OF_A_SERIES && wholes.smallest <= 1 && wholes.number_the_rows()
}

/// The odds of `column`, where the column `size` gives the sizes.
pub fn of_quantity(sheet: &Sheet, column: usize, size: usize, task: Task) -> Odds {
    let profile = &sheet.profiles[column];
    let wholes = profile.wholes;
    let role = sheet.role(column);
    if !profile.is_whole() || wholes.count == 0 || (wholes.smallest == 1 && wholes.largest == 1) {
        return Odds::None;
    }
    match role {
        Role::DoubtfulQuantity => return Odds::Fair,
        Role::Counter | Role::Unknown => {}
        // A total that is smaller than the sizes counts pieces.
        Role::Size(Claim::Total, Measure::Any)
            if wholes.largest < sheet.profiles[size].wholes.smallest =>
        {
            return Odds::Fair
        }
        _ => return Odds::None,
    }
    let is_before_size = column < size;
    let is_long_enough = wholes.count > 2 || wholes.smallest <= 1;
    if is_before_size && is_long_enough && wholes.number_the_rows() {
        let may_be_chance =
            wholes.count < MIN_ROWS_OF_A_SERIES && (2..MIN_CODE).contains(&wholes.smallest);
        return if may_be_chance {
            Odds::Slight
        } else {
            Odds::None
        };
    }
    if is_series(sheet, column) {
        return Odds::None;
    }
    let is_name = |at: usize| matches!(sheet.role(at), Role::Name(_));
    let leads_like_a_code =
        column == 0 && ((wholes.rises() && is_long_enough) || (1..size).any(is_name));
    // Pieces come in numbers. Jobs and files come with many other figures.
    let is_of_pieces = match sheet.measure(size) {
        Measure::Length | Measure::Width | Measure::Height | Measure::Mass => true,
        Measure::Any => task == Task::Pack,
        Measure::Time | Measure::Data => false,
    };
    // In English, a singular such as `Pallet` heads a label. Of other languages, little is known.
    let may_count = sheet.headings[column].sounds_like_count || !is_in_english(sheet, size);
    let is_suspect = role == Role::Counter || (is_of_pieces && may_count && wholes.smallest > 0);
    // With no header, a flag has chosen the size, and has said nothing of the rest.
    let is_headed = sheet.top.header.is_some();
    // `Cut 1` is one of several.
    let is_enumerated = sheet.title(column).ends_with(char::is_numeric);
    if is_headed && is_suspect && !is_enumerated && !leads_like_a_code && wholes.smallest < MIN_CODE
    {
        Odds::Fair
    } else {
        Odds::Slight
    }
}

fn is_in_english(sheet: &Sheet, size: usize) -> bool {
    const SIZES: [&str; 8] = [
        "length", "size", "weight", "width", "height", "mass", "load", "volume",
    ];
    let title = sheet.title(size).to_lowercase();
    let is_ascii = sheet.first.filled().all(|(_, cell)| cell.is_ascii());
    is_ascii && (title == "len" || SIZES.iter().any(|word| title.contains(word)))
}
