//! Greedy plans, local search, diving and branching. Each part works on one question: so many bins of such a capacity.

mod balance;
pub mod bounds;
mod branch;
mod complete;
mod dive;
pub mod greedy;
pub mod grouped;
mod layout;
mod local;
mod pairs;
mod proof;
mod random;
mod repack;
mod rounding;
mod subsets;

pub use branch::Branch;
pub use complete::Complete;
pub use dive::Dive;
pub use local::Local;
pub use proof::Proof;
pub use rounding::round;

use crate::budget::{Budget, Halt};
use crate::model::Plan;
use crate::number::Int;

/// Do the items fit in `bins` bins of `capacity`?
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub bins: u64,
    pub capacity: Int,
}

/// What a search has to report.
pub enum Finding {
    /// All the items in bins of the capacity, perhaps in more bins than were asked for.
    Packing(Plan),
    /// All the items in no more bins than were asked for, perhaps over the capacity.
    Schedule(Plan),
    /// The answer is no.
    Refuted(Proof),
}

/// A search that can pause and go on.
pub trait Search {
    /// Works until it has a finding, or until the budget has spent about `last_step`.
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt>;
}
