//! The default solver, against brute force and planted optima.

mod errors;
#[cfg(feature = "internals")]
mod parts;
mod planted;
mod property;
#[path = "../support/mod.rs"]
mod support;

use support::seeded::for_all;

#[test]
fn solves_tiny_problems() {
    for_all(3000, 200, property::solves_tiny_problems);
}

#[test]
fn answers_any_shape() {
    for_all(600, 800, property::answers_any_shape);
}

#[test]
fn keeps_every_promise() {
    for_all(1000, 230, property::keeps_every_promise);
}
