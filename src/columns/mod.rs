//! The configuration LP, by column generation.

mod cuts;
mod exact;
mod exchange;
pub mod generate;
mod master;
mod pricing;
mod snapshot;

pub use master::Master;
pub use pricing::{Purpose, Round};
pub use snapshot::Snapshot;
