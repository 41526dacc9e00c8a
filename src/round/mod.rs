//! Roundings of sizes and of fractional assignments.

pub mod best_fit;
pub mod geometric;
pub mod grouping;
