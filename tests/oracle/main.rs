//! The knapsack oracle against a twin that lists every bin.
#![cfg(feature = "internals")]

mod property;
#[path = "../support/mod.rs"]
mod support;

#[test]
fn finds_exactly_the_heavy_bins() {
    support::seeded::for_all(6000, 220, property::finds_exactly_the_heavy_bins);
}
