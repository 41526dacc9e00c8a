//! Exact bin packing and makespan scheduling with breaks.
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

extern crate alloc;

/// Declares the layers: private, unless the `internals` feature opens them.
macro_rules! layers {
    ($($name:ident),*) => {$(
        #[cfg(feature = "internals")]
        #[doc(hidden)]
        pub mod $name;
        #[cfg(not(feature = "internals"))]
        mod $name;
    )*};
}

layers!(number, budget, lp, integer, model, check, knapsack, columns, round, scheme, search, solve);

pub use model::{Answer, Detail, Error, Flaw, Group, Options, Problem, Progress, Scheme, Stop};
pub use number::{Number, NumberError};
