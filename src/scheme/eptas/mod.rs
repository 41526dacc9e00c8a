//! The scheme for scheduling.
