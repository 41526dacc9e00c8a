//! The first plan and the bounds that need no search, for a problem without stock.

use crate::budget::{Budget, Halt};
use crate::knapsack::{Question, Rounding, Subproblem, Words};
use crate::model::{Instance, Limit, Plan};
use crate::number::Int;
use crate::portfolio::{Incumbent, Run};
use crate::search::bounds::{plain_bins, plain_makespan, DualFunctions};
use crate::search::{greedy, long_greedy, Proof};

/// The first makespan that is tried after the bound is one part in 2^8 above it.
const FIRST_MARGIN_BITS: u64 = 8;
/// The bisection for a makespan's bound ends after so many probes, however long the numbers.
const MOST_PROBES: usize = 64;

/// The bound by volume and counts.
pub fn first_bound(instance: &Instance, budget: &Budget) -> Result<(Int, Proof), Halt> {
    let bound = match &instance.limit {
        Limit::Capacity(capacity) => plain_bins(instance, capacity, budget)?,
        Limit::Machines(machines) => plain_makespan(instance, *machines),
        Limit::Stock(_) => return Ok((Int::ZERO, Proof::new(budget)?)),
    };
    let proof = bound.proof(instance, budget)?;
    Ok((bound.value, proof))
}

/// The first bound, and first-fit decreasing. It takes near-linear time.
pub fn first_answer(instance: &Instance, budget: &Budget) -> Result<Incumbent, Halt> {
    let (bound, proof) = first_bound(instance, budget)?;
    let plan = match &instance.limit {
        Limit::Capacity(capacity) => first_fit(instance, capacity, budget)?,
        _ => first_schedule(instance, &bound, budget)?,
    };
    Ok(Incumbent {
        value: instance.value(&plan, budget)?,
        plan,
        bound,
        proof,
    })
}

fn first_fit(instance: &Instance, capacity: &Int, budget: &Budget) -> Result<Plan, Halt> {
    if !Words::new(capacity, Rounding::Up).is_exact() {
        return long_greedy::plan(instance, capacity, budget);
    }
    let question = Question {
        bins: u64::MAX,
        capacity: capacity.clone(),
    };
    let mut subproblem = Subproblem::new(instance, &question, Rounding::Up, budget)?;
    let mut plan = Plan::new(budget);
    greedy::fill(&mut subproblem, 0, &mut plan, budget)?;
    Ok(plan)
}

/// Coffman, Garey and Johnson's MULTIFIT, with a capacity that only rises from `bound`.
///
/// The margin doubles, so the capacity soon holds everything that the cap allows in one bin.
fn first_schedule(instance: &Instance, bound: &Int, budget: &Budget) -> Result<Plan, Halt> {
    let machines = match instance.limit {
        Limit::Machines(machines) => machines,
        _ => u64::MAX,
    };
    let mut capacity = bound.clone();
    let mut margin = (bound >> FIRST_MARGIN_BITS) + Int::ONE;
    loop {
        let plan = first_fit(instance, &capacity, budget)?;
        if plan.count() <= machines {
            return Ok(plan);
        }
        let overflow = &capacity * Int::from(plan.count() - machines);
        margin = margin.max(overflow.div_floor(&plan.count().into()));
        capacity += &margin;
        margin = margin << 1;
    }
}

/// Raises the bound as far as the dual feasible functions do.
pub fn sharpen_bound(run: &mut Run) -> Result<(), Halt> {
    let (instance, budget) = (run.instance, run.budget);
    let functions = DualFunctions::new(instance, budget)?;
    match &instance.limit {
        Limit::Capacity(capacity) => {
            let bins = functions.bins(capacity, budget)?;
            let proof = bins.proof(instance, budget)?;
            run.raise(bins.value, proof);
            Ok(())
        }
        Limit::Machines(machines) => bisect_makespan(run, &functions, &Int::from(*machines)),
        Limit::Stock(_) => Ok(()),
    }
}

fn bisect_makespan(run: &mut Run, functions: &DualFunctions, machines: &Int) -> Result<(), Halt> {
    // The first makespan tried is the bound itself, which mostly stands.
    let mut makespan = run.bound().clone();
    let mut unrefuted = run.value().clone();
    for _ in 0..MOST_PROBES {
        let bins = functions.bins(&makespan, run.budget)?;
        if bins.value > *machines {
            run.raise(makespan + Int::ONE, bins.proof(run.instance, run.budget)?);
        } else {
            unrefuted = makespan;
        }
        if *run.bound() >= unrefuted {
            break;
        }
        makespan = (run.bound() + &unrefuted) >> 1;
    }
    Ok(())
}
