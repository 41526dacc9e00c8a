//! The configuration LP, by column generation.

pub mod generate;
