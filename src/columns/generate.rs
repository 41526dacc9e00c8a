//! The column loop on the exact simplex.
