//! The conversion: from counters to rounded jobs on machines, with the small ones by Best-Fit.
//!
//! A machine gets no more small jobs than its slots, and all but the largest of them fit its room.
//! Any rooms and slots will do in which the small jobs fit fractionally. So both are first cut as
//! far as that allows, which levels the loads and keeps each machine's small jobs near one size.

use crate::budget::{Budget, Halt, Lease, List};
use crate::model::{tidy_list, Plan};
use crate::number::Int;
use crate::round::best_fit::{best_fit, Jobs, Machines};
use crate::round::fractional::Totals;
use crate::scheme::numbers::Width;
use crate::scheme::program::{Counters, Program};
use crate::scheme::repeats::Repeats;

/// A cut is chosen among `2^CUT_BITS` equal steps.
const CUT_BITS: u64 = 16;

/// A plan on `machines` whose kinds are the classes: the large ones, and then the small ones.
pub fn convert(
    program: &Program,
    counters: &Counters,
    machines: u64,
    budget: &Budget,
) -> Result<Plan, Halt> {
    let classes = &program.classes;
    let mut plan = Repeats::new(budget);
    if classes.small.is_empty() {
        for (configuration, count) in &counters.machines {
            plan.push(*count, &configuration.large, budget)?;
        }
        return plan.finish(budget);
    }

    let small = SmallJobs::new(program, counters, machines, budget)?;
    let small = small.with_level_rooms(&classes.capacity, budget)?;
    let small = small.with_tight_slots(&classes.small[0].size, budget)?;
    let last_class = classes.large.len() + classes.small.len() - 1;
    let mut content = List::new(budget);
    let mut assign = |group: usize, share: &[(usize, u64)]| {
        content.clear();
        if let Some((configuration, _)) = counters.machines.get(group) {
            content.extend_from_slice(&configuration.large)?;
        }
        for &(place, copies) in share {
            content.push((last_class - place, copies))?;
        }
        tidy_list(&mut content);
        plan.push(1, &content, budget)
    };
    best_fit(&small.jobs, &small.groups, &mut assign, budget)?;
    plan.finish(budget)
}

/// The small jobs, and rooms and slots in which they fit fractionally.
struct SmallJobs {
    /// By ascending size.
    jobs: List<Jobs>,
    /// One for each configuration of the counters, and then one for the idle machines.
    groups: List<Machines>,
    _digits: Lease,
}

impl SmallJobs {
    fn new(
        program: &Program,
        counters: &Counters,
        machines: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let classes = &program.classes;
        let numbers = classes.small.len() + 3 * (counters.machines.len() + 1);
        let digits = budget.lease(program.digit_bytes(numbers))?;
        let jobs = classes.small.iter().rev().map(|kind| Jobs {
            size: kind.size.clone(),
            count: kind.quantity,
        });
        let mut groups = List::with_capacity(counters.machines.len() + 1, budget)?;
        for (configuration, count) in &counters.machines {
            budget.spend(classes.steps() * (2 * configuration.large.len() as u64 + 8))?;
            let rooms = classes.rooms(configuration);
            groups.push(Machines {
                room: rooms.room,
                slots: rooms.slots,
                count: *count,
            })?;
        }
        groups.push(Machines {
            room: classes.capacity.clone(),
            slots: classes.slots(0, 1),
            count: machines - counters.used,
        })?;
        Ok(Self {
            jobs: List::collect(jobs, budget)?,
            groups,
            _digits: digits,
        })
    }

    /// Takes the same amount from every room, down to zero.
    fn with_level_rooms(self, capacity: &Int, budget: &Budget) -> Result<Self, Halt> {
        let cut = |group: &mut Machines, steps: u64| {
            let amount = (capacity * Int::from(steps)) >> CUT_BITS;
            group.room = (&group.room - amount).max(Int::ZERO);
        };
        self.with_deepest(&cut, budget)
    }

    /// Leaves a machine only as many slots as jobs of one size, the same for all, need to fill it.
    fn with_tight_slots(self, largest: &Int, budget: &Budget) -> Result<Self, Halt> {
        if largest.is_zero() {
            return Ok(self);
        }
        let cut = |group: &mut Machines, steps: u64| {
            let filling = (&group.room << CUT_BITS).div_ceil(&(largest * Int::from(steps)));
            group.slots = group.slots.min(filling.to_u64().unwrap_or(u64::MAX));
        };
        self.with_deepest(&cut, budget)
    }

    /// Bisects for the most steps of `cut` after which the jobs still fit. It is given at least
    /// one.
    fn with_deepest(
        mut self,
        cut: &dyn Fn(&mut Machines, u64),
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let totals = Totals::new(&self.jobs, budget)?;
        let uncut = List::copy_of(&self.groups, budget)?;
        let mut steps = 0;
        for bit in (0..CUT_BITS).rev() {
            let deeper = steps + (1 << bit);
            let mut groups = List::copy_of(&uncut, budget)?;
            for group in &mut groups {
                budget.spend(4 * Width(group.room.bits()).product_steps())?;
                cut(group, deeper);
            }
            if totals.shortage(&self.jobs, &groups, budget)?.is_none() {
                steps = deeper;
                self.groups = groups;
            }
        }
        Ok(self)
    }
}
