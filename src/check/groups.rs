//! Verifies that an answer's groups are a plan, and that its value is theirs.

use alloc::vec;

use super::{halted, Cost};
use crate::budget::Budget;
use crate::model::{Answer, Error, Flaw, Limit, Problem};
use crate::number::Number;

/// Works on the caller's own numbers, whose length is at most `bits`.
pub fn verify(problem: &Problem, answer: &Answer, bits: u64, budget: &Budget) -> Result<(), Error> {
    let reject = |flaw| Err(Error::Rejected(flaw));
    let _lease = budget.lease(8 * problem.rows.len() as u64).map_err(halted)?;
    let mut placed = vec![0u64; problem.rows.len()];
    let (mut used, mut makespan) = (0u64, Number::ZERO);
    for (index, group) in answer.groups().iter().enumerate() {
        let well_formed = group.repeat() > 0 && group.items().iter().map(|item| item.1).min() > Some(0);
        budget.spend(Cost::of(bits).steps.saturating_mul(group.items().len() as u64)).map_err(halted)?;
        let Some((load, _)) = problem.measure(group).filter(|_| well_formed) else {
            return reject(Flaw::Malformed { group: index });
        };
        if matches!(&problem.limit, Limit::Capacity(capacity) if load.0 > *capacity) {
            return reject(Flaw::Overfull { group: index, load });
        }
        // No quantity comes near `u64::MAX`, so a sum that saturates is rejected below.
        for &(item, copies) in group.items() {
            placed[item] = placed[item].saturating_add(copies.saturating_mul(group.repeat()));
        }
        used = used.saturating_add(group.repeat());
        makespan = makespan.max(load);
    }
    for (item, (&placed, &(_, quantity))) in placed.iter().zip(&problem.rows).enumerate() {
        if placed != quantity {
            return reject(Flaw::Miscounted { item, placed, quantity });
        }
    }
    let actual = match problem.limit {
        Limit::Capacity(_) => Number::from(used),
        Limit::Machines(machines) if used > machines => return reject(Flaw::TooManyMachines { used }),
        Limit::Machines(_) => makespan,
    };
    if actual != *answer.value() {
        return reject(Flaw::FalseValue { actual });
    }
    Ok(())
}
