//! The configuration LP, by column generation.

mod cuts;
mod exact;
pub mod generate;
mod master;
mod pricing;

pub use master::{Master, Snapshot};
pub use pricing::{Refutation, Round};
