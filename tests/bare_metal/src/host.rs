//! The board's services, on the host.

use crate::Peaks;

pub fn print(text: &str) {
    print!("{text}");
}

/// Only the board reports measurements.
pub fn report(_: &str) {}

pub fn measure(work: impl FnOnce()) -> Peaks {
    work();
    Peaks::default()
}
