//! Bars of several lengths as bins of one capacity, so that the core's local search applies.
//!
//! Each bar becomes a *blocker*: an item that leaves just that bar's length of a much larger bin.
//! No two share a bin, so with as many bins as blockers each has one. A blocker counts as an item,
//! which brings a break one item early unless there is one after every item. So what fits beside
//! it always fits the bar, but not conversely.

use super::rack::{quotient, Rack};
use super::variant;
use crate::budget::{Budget, Halt, List};
use crate::knapsack::Question;
use crate::model::{Instance, Kind, Limit, Plan};
use crate::number::Int;

/// A bin is 2^3 times the longest bar, so that one without a blocker always looks wasteful.
const SPARE_BITS: u64 = 3;

/// Stands for the blocker of a type that has no bars.
const UNUSED: usize = usize::MAX;

pub struct Blocked<'a> {
    rack: &'a Rack<'a>,
    /// Its first kinds are the blockers, and the others the rack's.
    pub instance: Instance,
    pub question: Question,
    blockers: usize,
    /// By stock: the kind of its blocker, or [`UNUSED`].
    kinds: List<usize>,
}

impl<'a> Blocked<'a> {
    /// For so many bars of each rung, which add up to a word.
    pub fn new(rack: &'a Rack<'a>, counters: &[u64], budget: &Budget) -> Result<Self, Halt> {
        let whole = rack.instance;
        let capacity = (rack.longest() + &whole.breaks.length + Int::ONE) << SPARE_BITS;
        let mut room = capacity.clone();
        if whole.breaks.every == 1 {
            room -= &whole.breaks.length;
        }
        let mut kinds: List<Kind> =
            List::with_capacity(counters.len() + whole.kinds.len(), budget)?;
        let mut blocker_kinds = List::filled(counters.len(), UNUSED, budget)?;
        budget.spend(20 * (counters.len() + whole.kinds.len()) as u64)?;
        for (rung, &quantity) in counters.iter().enumerate().filter(|(_, &bars)| bars > 0) {
            let size = &room - rack.capacity(rung);
            match kinds.last_mut() {
                Some(last) if last.size == size => last.quantity += quantity,
                _ => kinds.push(Kind { size, quantity })?,
            }
            blocker_kinds[rack.bars[rung].stock] = kinds.len() - 1;
        }
        let blockers = kinds.len();
        kinds.append(whole.kinds.iter().cloned(), budget)?;
        let mut instance = variant::with_limit(whole, kinds, Limit::Capacity(capacity.clone()))?;
        instance.max_items = whole.max_items.saturating_add(1);
        Ok(Self {
            rack,
            instance,
            question: Question {
                bins: counters.iter().sum(),
                capacity,
            },
            blockers,
            kinds: blocker_kinds,
        })
    }

    /// The bins of `plan`. The fullest get their bar's blocker while those last, and each blocker
    /// that is left gets a bin.
    pub fn block(&self, plan: &Plan, budget: &Budget) -> Result<Plan, Halt> {
        let whole = self.rack.instance;
        let mut order = List::with_capacity(plan.bins().len(), budget)?;
        for (bin, index) in plan.bins().zip(0..) {
            budget.spend((6 + 2 * bin.content.len() as u64) * whole.steps_a_kind())?;
            let capacity = &whole.limit.supplies()[bin.stock].capacity;
            let unused = capacity - whole.load(bin.content);
            order.push((quotient(&unused, capacity).to_bits(), index))?;
        }
        budget.sort(&mut order)?;

        let blockers = self.instance.kinds[..self.blockers].iter();
        let mut left = List::collect(blockers.map(|kind| kind.quantity), budget)?;
        let mut blocked = Plan::new(budget);
        let mut content = List::new(budget);
        for &(_, index) in &order {
            let bin = plan.bin(index as usize);
            content.clear();
            let entries = bin.content.iter();
            content.extend(entries.map(|&(kind, copies)| (self.blockers + kind, copies)))?;
            let blocker = self.kinds[bin.stock];
            let mut kept = 0;
            if blocker != UNUSED {
                kept = bin.repeat.min(left[blocker]);
                left[blocker] -= kept;
            }
            blocked.push(bin.repeat - kept, &content, budget)?;
            content.push((blocker, 1))?;
            blocked.push(kept, &content, budget)?;
        }
        for (blocker, &bars) in left.iter().enumerate() {
            blocked.push(bars, &[(blocker, 1)], budget)?;
        }
        Ok(blocked)
    }

    /// What stands beside a blocker in `plan`. The items of its other bins are left out.
    pub fn unblock(&self, plan: &Plan, budget: &Budget) -> Result<Plan, Halt> {
        let mut bars = Plan::new(budget);
        let mut content = List::new(budget);
        for bin in plan.bins().filter(|bin| bin.content[0].0 < self.blockers) {
            budget.spend(40 + 5 * bin.content.len() as u64)?;
            content.clear();
            let items = bin.content[1..].iter();
            content.extend(items.map(|&(kind, copies)| (kind - self.blockers, copies)))?;
            bars.push(bin.repeat, &content, budget)?;
        }
        Ok(bars)
    }
}
