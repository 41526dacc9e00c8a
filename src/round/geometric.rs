//! Geometric rounding.
