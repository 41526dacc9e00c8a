//! Linear grouping.
