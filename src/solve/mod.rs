//! The public entry points, and the order in which the default solver tries its parts.

mod clock;
mod coarse;
mod entry;
mod opening;
mod relaxation;
mod run;
mod seat;
mod turns;
