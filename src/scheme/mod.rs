//! The approximation schemes of Jaykrishnan and Levin.

pub mod afptas;
pub mod eptas;
