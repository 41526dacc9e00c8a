//! From the master's fractional bins to a plan: round down, and pack the rest.
//!
//! A basic solution has no more fractional bins than rows, so rounding down leaves little.

use super::greedy;
use super::shelf::Shelf;
use crate::budget::{Budget, Halt, List};
use crate::columns::Master;
use crate::knapsack::Subproblem;
use crate::model::{tidy_list, Plan};

/// An LP value this close under an integer is taken for it.
const NEARLY: f64 = 1e-6;
/// Rounding every bin up is tried only if that passes the bins at hand by no more than this: the
/// bins that find their pieces gone are left out.
const MOST_SURPLUS: u64 = 4;

/// The whole bins in an LP value.
pub fn whole_part(value: f64) -> u64 {
    (value + NEARLY) as u64
}

/// Takes from `subproblem` the bins that the master uses wholly.
pub fn take_whole_bins(
    master: &Master,
    subproblem: &mut Subproblem,
    plan: &mut Plan,
    budget: &Budget,
) -> Result<(), Halt> {
    for (value, content) in master.support() {
        subproblem.take_into(plan, content, whole_part(value), budget)?;
    }
    Ok(())
}

/// The master's solution as a plan, if rounding all its bins up needs no more than there are.
pub fn round_up(
    master: &Master,
    subproblem: &Subproblem,
    budget: &Budget,
) -> Result<Option<Plan>, Halt> {
    let rounded_up = master
        .support()
        .map(|(value, _)| (value + 1.0 - NEARLY) as u64);
    if rounded_up.fold(0, u64::saturating_add) > subproblem.bins().saturating_add(MOST_SURPLUS) {
        return Ok(None);
    }
    let mut rest = subproblem.try_clone(budget)?;
    let mut plan = Plan::new(budget);
    take_whole_bins(master, &mut rest, &mut plan, budget)?;
    for (_, content) in master.support() {
        rest.take_into(&mut plan, content, 1, budget)?;
    }
    Ok(Some(plan).filter(|plan| rest.items() == 0 && plan.count() <= subproblem.bins()))
}

/// A plan of the `fixed` bins, the master's whole bins, those of its others that are intact, and
/// greedy ones. `subproblem` has no glued kinds.
pub fn round_down(
    master: &Master,
    subproblem: &Subproblem,
    fixed: &Plan,
    budget: &Budget,
) -> Result<Plan, Halt> {
    budget.spend(100 * (subproblem.pieces().len() + fixed.bins().len()) as u64)?;
    let mut rest = subproblem.try_clone(budget)?;
    let mut plan = fixed.try_clone(budget)?;
    take_whole_bins_with_substitutes(master, &mut rest, &mut plan, budget)?;
    for (_, content) in master.support() {
        if rest.has(content) {
            rest.take_into(&mut plan, content, 1, budget)?;
        }
    }
    greedy::fill(&mut rest, greedy::TRIES, &mut plan, budget)?;
    Ok(plan)
}

/// Like [`take_whole_bins`], but the place of a kind that has run out goes to the next smaller one.
fn take_whole_bins_with_substitutes(
    master: &Master,
    rest: &mut Subproblem,
    plan: &mut Plan,
    budget: &Budget,
) -> Result<(), Halt> {
    let mut shelf = Shelf::new(rest, budget)?;
    let mut substitutes = List::new(budget);
    for (value, content) in master.support() {
        let mut left = whole_part(value);
        while left > 0 {
            budget.spend(100 + 50 * content.len() as u64)?;
            substitutes.clear();
            for &(kind, copies) in content {
                if let Some(substitute) = shelf.largest(rest, kind, u64::MAX) {
                    substitutes.push((substitute, copies))?;
                }
            }
            tidy_list(&mut substitutes);
            let repeat = rest.most_repeats(&substitutes).clamp(1, left);
            rest.take_into(plan, &substitutes, repeat, budget)?;
            left -= repeat;
        }
    }
    Ok(())
}
