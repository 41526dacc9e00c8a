//! The pricing oracle: heavy bins, under breaks, bounded quantities, cuts and branching restrictions.
//!
//! A depth-first walk lists bins, and a table of the best possible gain tells it where not to look.

mod dense;
mod oracle;
mod pool;
mod sparse;
mod stock;
mod walk;

pub use oracle::{Oracle, Wanted, Weights};
pub use pool::Pool;
pub use stock::{Piece, Rounding, Stock};
