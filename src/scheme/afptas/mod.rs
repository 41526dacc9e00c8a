//! The asymptotic scheme for packing.
