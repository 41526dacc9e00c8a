//! Mixed-integer feasibility in few integer variables, after Lenstra, in exact arithmetic.
//!
//! A convex region either holds a lattice point near its centre or is flat in some integer direction. Lattice
//! reduction finds that direction, and the search branches on the few lattice hyperplanes across it.

mod flat;
pub mod lll;
mod region;
mod search;

pub use search::*;
