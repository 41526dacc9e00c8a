//! Linear programming in exact arithmetic: minimise `c·x` over `x ≥ 0` and rows `≤`, `≥` or `=`.
//!
//! A floating-point simplex proposes a basis. The exact simplex starts from it and pivots until the verdict is proved.

pub mod float;
mod fractions;
mod guide;
mod lifting;
mod modular;
mod pivoting;
mod program;
mod simplex;

pub use fractions::{gcd_steps, integer_bytes, longest, product_steps, Fractions};
pub use guide::Estimate;
pub use pivoting::{Outcome, Solution};
pub use program::{Sense, Variable};
pub use simplex::Simplex;
