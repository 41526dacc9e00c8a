//! Sizes as people type them: with marks, fractions, clock times and units.

mod marks;
mod numeral;
mod reader;
mod style;
mod unit;

pub use marks::Mark;
pub use reader::{is_amount, whole_number, AmountReader, Clock};
pub use unit::Unit;
