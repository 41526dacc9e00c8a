//! What the test programs share.
#![allow(dead_code, reason = "each test program uses its own part")]

pub mod brute;
pub mod planted;
pub mod seeded;
pub mod source;
