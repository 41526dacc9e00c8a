//! First-fit decreasing in the instance's own numbers, for a capacity that is too long for a word.
//!
//! Scaled to words, a tiny size is rounded up many times over, and 10^17 such items then fit no
//! capacity at all. So the first plan, which must always be found, is made here without rounding.
//! It takes `O(kinds * log kinds)` operations on long numbers.

use super::shelf::Skips;
use crate::budget::{Budget, Halt, List};
use crate::model::{Instance, Plan};
use crate::number::Int;

/// A plan with bins of `capacity`, which no item may pass.
pub fn plan(instance: &Instance, capacity: &Int, budget: &Budget) -> Result<Plan, Halt> {
    let quantities = instance.kinds.iter().map(|kind| kind.quantity);
    let mut filler = Filler::new(instance, List::collect(quantities, budget)?, budget)?;
    let mut plan = Plan::new(budget);
    plan.reserve(filler.left.iter().map(|&left| left.min(2) as usize).sum())?;
    filler.fill(capacity, u64::MAX, &mut plan, budget)?;
    Ok(plan)
}

/// The items that are still to be placed.
pub struct Filler<'a> {
    instance: &'a Instance,
    /// By kind.
    left: List<u64>,
    skips: Skips,
    content: List<(usize, u64)>,
}

impl<'a> Filler<'a> {
    /// With so many items `left` of each kind.
    pub fn new(instance: &'a Instance, left: List<u64>, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            instance,
            left,
            skips: Skips::new(instance.kinds.len(), budget)?,
            content: List::new(budget),
        })
    }

    /// Whether every item is placed.
    pub fn is_done(&self) -> bool {
        self.left.iter().all(|&left| left == 0)
    }

    /// Adds up to so many `bins` of `capacity` to `plan`, for as long as any item fits one.
    pub fn fill(
        &mut self,
        capacity: &Int,
        mut bins: u64,
        plan: &mut Plan,
        budget: &Budget,
    ) -> Result<(), Halt> {
        while bins > 0 {
            self.fill_bin(capacity, budget)?;
            let repeats = self.content.iter();
            let repeats = repeats.map(|&(kind, copies)| self.left[kind] / copies);
            let Some(repeat) = repeats.min() else { break };
            let repeat = repeat.min(bins);
            for &(kind, copies) in &self.content {
                self.left[kind] -= copies * repeat;
            }
            plan.push(repeat, &self.content, budget)?;
            bins -= repeat;
        }
        Ok(())
    }

    /// Makes `content` the most copies of the largest kind that fits, again and again.
    fn fill_bin(&mut self, capacity: &Int, budget: &Budget) -> Result<(), Halt> {
        let Instance { kinds, breaks, .. } = self.instance;
        self.content.clear();
        let mut size = Int::ZERO;
        let mut count = 0;
        let mut from = 0;
        while count < self.instance.max_items {
            budget.spend(8 * self.instance.steps_a_kind())?;
            let room = capacity - breaks.load(size.clone(), count + 1);
            let fitting = from + kinds[from..].partition_point(|kind| kind.size > room);
            let Some(kind) = self.skips.first_left(fitting, |kind| self.left[kind] > 0) else {
                break;
            };
            let each = &kinds[kind].size;
            let available = self.left[kind].min(self.instance.max_items - count);
            let copies = breaks.most_copies((&size, count), (each, 1), available, capacity);
            self.content.push((kind, copies))?;
            size += each * Int::from(copies);
            count += copies;
            from = kind + 1;
        }
        Ok(())
    }
}
