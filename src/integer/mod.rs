//! Lattice reduction and mixed-integer search.
