//! The public entry points, and the order in which the default solver tries its parts.

mod entry;
mod opening;
mod relaxation;
mod run;
mod turns;
