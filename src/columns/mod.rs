//! The configuration LP, by column generation.

mod cuts;
mod exact;
mod exchange;
pub mod generate;
mod master;
mod pricing;

pub use master::{Master, Snapshot};
pub use pricing::{Purpose, Refutation, Round};
