//! Puts each bin of a plan on the cheapest stock that it can have.
//!
//! The fullest bin chooses first, and takes the cheapest bar that holds it. That is optimal, by an
//! exchange argument: any bar that holds it holds every later bin too. It costs a sort of the bins.

use super::rack::{Rack, UNLIMITED};
use crate::budget::{Budget, Halt, List};
use crate::model::{Bin, Plan};
use crate::portfolio::{Context, Incumbent};

const WORD_BITS: usize = u64::BITS as usize;

/// Bins on their stock, and the bars that are left of each rung.
pub struct Assigned {
    pub plan: Plan,
    pub left: List<u64>,
}

/// The bins of `plan`, whatever stock they name. `None` if the stock cannot hold them.
pub fn assign(rack: &Rack, plan: &Plan, budget: &Budget) -> Result<Option<Assigned>, Halt> {
    let rungs = rack.bars.len();
    budget.spend(100 + 10 * rungs as u64)?;
    let mut ranks = List::filled(rungs, 0, budget)?;
    for (rank, &rung) in rack.by_cost.iter().enumerate() {
        ranks[rung] = rank;
    }
    // A bit for each rung that is long enough and not used up, in order of cost.
    let mut on_offer = List::filled(rungs.div_ceil(WORD_BITS), 0u64, budget)?;
    let mut shortest_offered = rungs;
    let mut assigned = Plan::new(budget);
    assigned.reserve(plan.bins().map(|bin| bin.content.len()).sum())?;
    let mut left = rack.counts(budget)?;
    for &(needed, index) in by_rung(rack, plan, budget)?.iter().rev() {
        while shortest_offered > needed as usize {
            shortest_offered -= 1;
            let rank = ranks[shortest_offered];
            on_offer[rank / WORD_BITS] |= 1 << (rank % WORD_BITS);
        }
        let bin = plan.bin(index as usize);
        let mut waiting = bin.repeat;
        while waiting > 0 {
            budget.spend(60 + (on_offer.len() + 5 * bin.content.len()) as u64)?;
            let Some(word) = on_offer.iter().position(|&word| word != 0) else {
                return Ok(None);
            };
            let bit = on_offer[word].trailing_zeros() as usize;
            let rung = rack.by_cost[word * WORD_BITS + bit];
            let repeat = waiting.min(left[rung]);
            let stock = rack.bars[rung].stock;
            assigned.push_bin(
                Bin {
                    stock,
                    repeat,
                    ..bin
                },
                budget,
            )?;
            waiting -= repeat;
            if left[rung] != UNLIMITED {
                left[rung] -= repeat;
            }
            if left[rung] == 0 {
                on_offer[word] &= !(1 << bit);
            }
        }
    }
    Ok(Some(Assigned {
        plan: assigned,
        left,
    }))
}

/// Moves the bins of `best` to cheaper stock where they can go, after they were changed. No limit
/// stops this, and without the memory it does nothing.
pub fn reassign(context: Context, best: &mut Incumbent) {
    let instance = context.instance;
    if best.value == best.bound {
        return;
    }
    let cheaper = context.budget.unstoppable(|budget| {
        let rack = Rack::new(instance, budget).ok()?;
        let plan = assign(&rack, &best.plan, budget).ok()??.plan;
        let value = instance.value(&plan, budget).ok()?;
        Some((plan, value)).filter(|(_, value)| *value < best.value)
    });
    if let Some((plan, value)) = cheaper {
        best.plan = plan;
        best.value = value;
    }
}

/// The bins as (the first rung that holds it, its index), sorted.
fn by_rung(rack: &Rack, plan: &Plan, budget: &Budget) -> Result<List<(u64, u64)>, Halt> {
    let mut order = List::with_capacity(plan.bins().len(), budget)?;
    for (bin, index) in plan.bins().zip(0..) {
        budget.spend((4 + bin.content.len() as u64) * rack.instance.steps_a_kind())?;
        let rung = rack.shortest_for(&rack.instance.load(bin.content));
        order.push((rung as u64, index))?;
    }
    budget.sort(&mut order)?;
    Ok(order)
}
