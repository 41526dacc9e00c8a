//! The three stages of a run on several types of stock: any plan, the cheapest, the fewest bars.
//!
//! All three are the same search under other costs. Under costs of 0 every plan is optimal, and a
//! bound of 1 says that there is none. With a little added to each cost, fewer bars win a tie.

use alloc::string::String;

use super::assign::assign;
use super::board::Shared;
use super::first_fit;
use super::lineup::{first_answer, first_board, Campaign};
use super::rack::Rack;
use super::shortage;
use super::variant::{self, Setting};
use crate::budget::{Budget, Halt, List};
use crate::model::{Error, Instance, Plan, SearchStats, Stop};
use crate::number::{Int, Number, Ratio};
use crate::portfolio::{Context, Incumbent, Run};

/// What a run was doing if a limit ends it before it has a plan.
pub const FINDING_A_PLAN: &str = "fitting the items in the stock";
/// The search for fewer bars may take so many steps, or one part in so many of those before it.
const TIE_STEPS: u64 = 2_000_000;
const TIE_PARTS: u64 = 4;

/// The steps that a run may still spend on having fewer bars.
pub fn steps_for_ties(budget: &Budget) -> u64 {
    TIE_STEPS.max(budget.spent() / TIE_PARTS)
}

/// The best plan and bound within the context's limits, and no worse than `start`.
pub fn solve(
    context: Context,
    start: Option<Incumbent>,
    is_hopeless: &mut dyn FnMut(&Run) -> bool,
    stats: &mut List<SearchStats>,
) -> Result<(Incumbent, Stop), Error> {
    let Context {
        instance, budget, ..
    } = context;
    let no_answer = |halt| Error::halted(halt, "the first answer");
    let mut rack = budget
        .unstoppable(|budget| Rack::new(instance, budget))
        .map_err(no_answer)?;
    let plan = budget.unstoppable(|budget| first_plan(&rack, start.as_ref(), budget));
    let plan = match plan.map_err(no_answer)? {
        Some(plan) => plan,
        None => any_plan(context, &rack, stats)?,
    };
    let opening = budget.unstoppable(|budget| {
        let board = first_board(&rack, budget)?;
        let value = instance.value(&plan, budget)?;
        Ok((first_answer(plan, value, &rack, &board, budget)?, board))
    });
    let (mut first, board) = opening.map_err(no_answer)?;
    if let Some(start) = start.filter(|start| start.bound > first.bound) {
        first.bound = start.bound;
        first.proof = start.proof;
    }
    rack.set_prices(&first.value);
    let campaign = Campaign {
        context,
        rack: &rack,
        board: &board,
        is_nested: false,
    };
    let (mut best, stop) = campaign.run(first, is_hopeless, stats);
    if stop == Stop::Optimal {
        let steps = steps_for_ties(budget);
        // A limit here takes nothing from the answer.
        let fewer = budget.within(steps, || fewer_bars(context, &best, &board, stats));
        if let Ok(Some(Some(plan))) = fewer {
            best.plan = plan;
        }
    }
    Ok((best, context.watcher.name(stop)))
}

/// The better of first-fit decreasing and the bins of `start`, if there is either.
fn first_plan(
    rack: &Rack,
    start: Option<&Incumbent>,
    budget: &Budget,
) -> Result<Option<Plan>, Halt> {
    let greedy = first_fit::complete(rack, &Plan::new(budget), budget)?;
    let Some(start) = start else {
        return Ok(greedy);
    };
    let Some(given) = assign(rack, &start.plan, budget)? else {
        return Ok(greedy);
    };
    let Some(greedy) = greedy else {
        return Ok(Some(given.plan));
    };
    let cost_of = |plan: &Plan| rack.instance.value(plan, budget);
    if cost_of(&greedy)? < cost_of(&given.plan)? {
        return Ok(Some(greedy));
    }
    Ok(Some(given.plan))
}

/// A plan for a rack that first-fit decreasing overflows, or the proof that there is none.
fn any_plan(context: Context, rack: &Rack, stats: &mut List<SearchStats>) -> Result<Plan, Error> {
    let budget = context.budget;
    let halted = |halt| Error::halted(halt, FINDING_A_PLAN);
    let free =
        budget.unstoppable(|budget| variant::with_costs(context.instance, &|_| Int::ZERO, budget));
    let free = free.map_err(halted)?;
    let opening = budget.unstoppable(|budget| {
        let rack = Rack::new(&free, budget)?;
        let board = first_board(&rack, budget)?;
        // No plan at all stands in for one that costs 1.
        let first = first_answer(Plan::new(budget), Int::ONE, &rack, &board, budget)?;
        Ok((rack, board, first))
    });
    let (free_rack, board, first) = opening.map_err(halted)?;
    let setting = Setting::new(context.options);
    let campaign = Campaign {
        context: setting.context(&free, budget),
        rack: &free_rack,
        board: &board,
        is_nested: false,
    };
    let (best, stop) = campaign.run(first, &mut |_| false, stats);
    drop(board);
    if best.bound.is_positive() {
        let (certificate, _lease) = best.proof.finish();
        return Err(too_little(&free_rack, certificate, budget));
    }
    if best.value.is_positive() {
        let stage = FINDING_A_PLAN;
        return Err(Error::Stopped { stop, stage });
    }
    let assigned = budget.unstoppable(|budget| assign(rack, &best.plan, budget));
    Ok(assigned.map_err(halted)?.map_or(best.plan, |own| own.plan))
}

/// The error for a rack with costs of 0, which `certificate` shows to be too small.
fn too_little(rack: &Rack, certificate: String, budget: &Budget) -> Error {
    let missing = shortage::missing(rack, budget);
    Error::TooLittleStock {
        missing: Number(&rack.instance.unit * Ratio::from(missing)),
        certificate,
    }
}

/// The error for an instance whose stock `certificate` shows to be too little.
pub fn too_little_stock(instance: &Instance, certificate: String, budget: &Budget) -> Error {
    let halted = |halt| Error::halted(halt, FINDING_A_PLAN);
    let free = budget.unstoppable(|budget| variant::with_costs(instance, &|_| Int::ZERO, budget));
    let error = free.and_then(|free| {
        let rack = budget.unstoppable(|budget| Rack::new(&free, budget))?;
        Ok(too_little(&rack, certificate, budget))
    });
    error.unwrap_or_else(halted)
}

/// A plan of the same cost as `best`, which is optimal, in fewer bars.
fn fewer_bars(
    context: Context,
    best: &Incumbent,
    board: &Shared,
    stats: &mut List<SearchStats>,
) -> Result<Option<Plan>, Halt> {
    let budget = context.budget;
    let bars = Int::from(best.plan.count());
    if best.plan.count() <= 1 {
        return Ok(None);
    }
    // One grain is then worth more than all the bars that could be saved.
    let tied = variant::with_costs(
        context.instance,
        &|own| &own.cost * &bars + Int::ONE,
        budget,
    )?;
    let value = &best.value * &bars + &bars;
    let mut rack = Rack::new(&tied, budget)?;
    rack.set_prices(&value);
    board.borrow_mut().candidates.clear();
    let mut first = first_answer(best.plan.try_clone(budget)?, value, &rack, board, budget)?;
    // Nobody reads this run's proofs.
    first.bound = first.bound.max(&best.value * &bars + Int::ONE);
    let setting = Setting::new(context.options);
    let campaign = Campaign {
        context: setting.context(&tied, budget),
        rack: &rack,
        board,
        is_nested: false,
    };
    let (found, _) = campaign.run(first, &mut |_| false, stats);
    Ok(Some(found.plan).filter(|plan| plan.count() < best.plan.count()))
}
