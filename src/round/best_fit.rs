//! Best-Fit rounding.
