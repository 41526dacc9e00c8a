//! What the properties need of the tests' support, and the choice among them.
#![allow(dead_code, reason = "each target uses its own part")]

#[path = "../../tests/support/brute.rs"]
pub mod brute;
#[path = "../../tests/support/source.rs"]
pub mod source;

use source::Source;

/// The first byte picks one of several properties, and the rest are its choices.
pub fn run(bytes: &[u8], properties: &[fn(&mut Source)]) {
    let mut source = Source(bytes);
    source.pick(properties)(&mut source);
}
