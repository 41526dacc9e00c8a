//! From a program's fractional bars to a plan: round down, and pack the rest by first fit.

use super::case::Case;
use super::first_fit;
use super::program::{Program, Used};
use super::rack::Rack;
use crate::budget::{Budget, Halt};
use crate::model::Plan;
use crate::portfolio::Run;
use crate::search::rounding::whole_part;

/// Beyond so many bars of one content, a float's fraction means nothing.
pub const VAST: f64 = 1e9;
/// Of such bars this share is left to the next program, which sees smaller numbers.
const HELD_BACK: f64 = 1e-8;

/// The bars of `used` that are safe to cut.
pub fn whole_bars(used: Used) -> u64 {
    if used.bars > VAST {
        return (used.bars * (1.0 - HELD_BACK)) as u64;
    }
    whole_part(used.bars)
}

/// What `used` has beyond its whole bars.
pub fn fraction(used: Used) -> f64 {
    used.bars - whole_part(used.bars) as f64
}

/// Completes the bins of `start` to a plan, and offers that.
pub fn offer_completed(start: &Plan, rack: &Rack, run: &mut Run) -> Result<(), Halt> {
    match first_fit::complete(rack, start, run.budget)? {
        Some(plan) => run.offer(plan),
        None => Ok(()),
    }
}

/// The whole bars of the solution of `case`, and those of its others that are half used and intact.
pub fn round(program: &Program, case: &Case, budget: &Budget) -> Result<Plan, Halt> {
    let mut rest = case.subproblem.try_clone(budget)?;
    let mut plan = Plan::new(budget);
    for used in program.support() {
        budget.spend(200 + 20 * used.content.len() as u64)?;
        rest.take_into(&mut plan, used.content, whole_part(used.bars), budget)?;
    }
    for used in program.support() {
        if fraction(used) > 0.5 && rest.has(used.content) {
            rest.take_into(&mut plan, used.content, 1, budget)?;
        }
    }
    Ok(plan)
}
