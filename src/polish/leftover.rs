//! Gathers a packing's slack in one bin, so that the offcut is long.
//!
//! The bin with most slack gives to each of the others as much as they can take, by moves and
//! swaps. Then the next bin does the same, which may gather enough slack to take more from the
//! first. No bin changes its stock, so the cost never rises. The longest offcut is as hard to find
//! as the best packing, and this is a heuristic.

use crate::budget::{Budget, Halt, List, Metered};
use crate::counters::exchange::{Bin, Exchanger, Wish};
use crate::knapsack::{Rounding, Words};
use crate::model::{self, Instance, Limit, Plan};
use crate::number::Int;
use crate::search::two_of;
use crate::search::Random;

/// Only so many bins take part: those with most slack.
const MOST_BINS: usize = 1024;
/// Once the first bin has given what it can, the others get so many steps, and this share of the
/// search's, up to a limit. So an answer never takes much longer for its offcut.
const LEAST_STEPS: u64 = 20_000;
const SEARCH_STEPS_A_STEP: u64 = 8;
const MOST_STEPS: u64 = 30_000_000;
/// The swaps in each half of an exchange.
const WIDTH: usize = 4;
/// Exchanges are random, so the work ends only after so many rounds in a row without one.
const IDLE_ROUNDS: u64 = 2;
/// The free slots of a bin that has neither breaks nor a cap.
const ENDLESS_SLOTS: u64 = 1 << 32;

/// The plan with a longer offcut, if one was found. The search has taken `searched` steps.
pub fn gather(
    instance: &Instance,
    plan: &Plan,
    searched: u64,
    budget: &Budget,
) -> Result<Option<Plan>, Halt> {
    if plan.count() < 2 {
        return Ok(None);
    }
    let mut yard = Yard::new(instance, plan, budget)?;
    let steps = MOST_STEPS.min(LEAST_STEPS + searched / SEARCH_STEPS_A_STEP);
    // After a halt, the best so far stands.
    _ = yard.run(steps);
    let Some(best) = yard.best.take() else {
        return Ok(None);
    };
    drop(yard);
    budget.unstoppable(|budget| best.apply(plan, budget).map(Some))
}

fn capacity_of(instance: &Instance, stock: usize) -> Option<&Int> {
    match &instance.limit {
        Limit::Capacity(capacity) => Some(capacity),
        limit => Some(&limit.supplies().get(stock)?.capacity),
    }
}

/// One bin that takes part.
struct Bar {
    bin: Bin,
    /// The breaks that its slack allows for.
    breaks: u64,
    /// Its place in the plan.
    origin: usize,
    has_changed: bool,
}

impl Metered for Bar {
    const BYTES: u64 = Bin::BYTES + 24;
}

/// Bins that replace some of a plan's.
struct Change {
    bins: Plan,
    /// The place in the plan of each bin that goes.
    origins: List<usize>,
}

impl Change {
    fn apply(&self, plan: &Plan, budget: &Budget) -> Result<Plan, Halt> {
        let mut gone = List::filled(plan.bins().len(), 0u16, budget)?;
        for &origin in &self.origins {
            gone[origin] += 1;
        }
        let mut changed = Plan::new(budget);
        let bins = plan.bins().chain(self.bins.bins());
        changed.reserve(bins.map(|bin| bin.content.len()).sum())?;
        for (mut bin, &gone) in plan.bins().zip(&gone) {
            bin.repeat -= u64::from(gone);
            changed.push_bin(bin, budget)?;
        }
        changed.extend(&self.bins, budget)?;
        Ok(changed)
    }
}

/// The bins that take part, in words. Sizes are rounded up, so what fits here fits in truth.
struct Yard<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    bars: List<Bar>,
    break_length: i64,
    /// The longest offcut so far, and the change that gives it.
    longest: i64,
    best: Option<Change>,
    exchanger: Exchanger,
    budget: &'a Budget<'a>,
}

impl<'a> Yard<'a> {
    fn new(instance: &'a Instance, plan: &'a Plan, budget: &'a Budget) -> Result<Self, Halt> {
        let capacity = |bin: model::Bin| capacity_of(instance, bin.stock).cloned();
        let greatest = plan.bins().filter_map(capacity).max().unwrap_or_default();
        let words = Words::new(&greatest, Rounding::Up);
        let mut by_slack = List::new(budget);
        for (origin, bin) in plan.bins().enumerate() {
            budget.spend((2 + bin.content.len() as u64) * instance.steps_a_kind())?;
            let slack = capacity(bin).unwrap_or_default() - instance.load(bin.content);
            if slack.is_positive() {
                by_slack.push((u64::MAX - words.capacity(&slack), origin as u64))?;
            }
        }
        budget.sort(&mut by_slack)?;
        by_slack.truncate(MOST_BINS);

        // A longer break is in no bin.
        let break_length = words.length(&instance.breaks.length, words.capacity(&greatest) + 1);
        let mut yard = Self {
            instance,
            plan,
            bars: List::new(budget),
            break_length: break_length as i64,
            longest: 0,
            best: None,
            exchanger: Exchanger::new(Random::new(0, "leftover"), budget),
            budget,
        };
        if let Some(&(key, _)) = by_slack.first() {
            yard.longest = (u64::MAX - key) as i64;
        }
        for &(_, origin) in &by_slack {
            let share = (MOST_BINS / by_slack.len()) as u64;
            for _ in 0..share.min(plan.bin(origin as usize).repeat) {
                yard.enlist(origin as usize, words)?;
            }
        }
        Ok(yard)
    }

    fn enlist(&mut self, origin: usize, words: Words) -> Result<(), Halt> {
        let instance = self.instance;
        let source = self.plan.bin(origin);
        let capacity = capacity_of(instance, source.stock).map_or(0, |c| words.capacity(c));
        let mut bin = Bin::new(capacity as i64, source.content.len(), self.budget)?;
        for &(kind, copies) in source.content {
            self.budget.spend(30)?;
            let size = words.length(&instance.kinds[kind].size, u64::MAX);
            bin.add(kind, size as i64, copies)?;
        }
        self.bars.push(Bar {
            bin,
            breaks: 0,
            origin,
            has_changed: false,
        })?;
        self.set_runs(self.bars.len() - 1, 0)
    }

    /// Gives a bar the breaks and the free slots of the runs that it needs, and of `more` runs.
    fn set_runs(&mut self, place: usize, more: u64) -> Result<(), Halt> {
        let rule = &self.instance.breaks;
        let bar = &mut self.bars[place];
        self.budget.spend(30 + bar.bin.content().len() as u64)?;
        let items: u64 = bar.bin.content().map(|(_, copies)| copies).sum();
        let breaks = rule.among(items) + more;
        bar.bin.slack += (bar.breaks as i64 - breaks as i64) * self.break_length;
        bar.breaks = breaks;
        let mut slots = items + ENDLESS_SLOTS;
        if self.break_length > 0 {
            slots = (breaks + 1).saturating_mul(rule.every);
        }
        let free_slots = slots.min(self.instance.max_items) - items;
        bar.bin.set_free_slots(free_slots)
    }

    fn slack(&self, place: usize) -> i64 {
        self.bars[place].bin.slack
    }

    fn run(&mut self, steps: u64) -> Result<(), Halt> {
        let mut ranking = List::with_capacity(self.bars.len(), self.budget)?;
        let mut last_step = u64::MAX;
        let mut idle_rounds = 0;
        while idle_rounds < IDLE_ROUNDS {
            ranking.clear();
            for place in (0..self.bars.len()).filter(|&place| self.slack(place) > 0) {
                ranking.push((u64::MAX - self.slack(place) as u64, place as u64))?;
            }
            self.budget.sort(&mut ranking)?;
            idle_rounds += 1;
            for (rank, &(_, giver)) in ranking.iter().enumerate() {
                let giver = giver as usize;
                let first = ranking[0].1 as usize;
                let mut has_given = false;
                for &(_, taker) in &ranking[rank + 1..] {
                    has_given |= self.fill(giver, taker as usize)?;
                }
                if has_given {
                    idle_rounds = 0;
                    self.fill(first, giver)?;
                    self.keep_if_longer(first)?;
                    self.keep_if_longer(giver)?;
                }
                last_step = last_step.min(self.budget.spent() + steps);
                if self.budget.spent() >= last_step {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Shifts as much as it can to `taker`, unless that has more slack. Says whether it shifted
    /// any.
    fn fill(&mut self, giver: usize, taker: usize) -> Result<bool, Halt> {
        self.budget.spend(5)?;
        if giver == taker || self.slack(taker) > self.slack(giver) {
            return Ok(false);
        }
        let mut has_shifted = false;
        while self.shift(giver, taker, 0)? || self.shift(giver, taker, 1)? {
            has_shifted = true;
        }
        Ok(has_shifted)
    }

    /// One exchange, for which `taker` may start `new_runs`. Says whether it found any.
    fn shift(&mut self, giver: usize, taker: usize, new_runs: u64) -> Result<bool, Halt> {
        let most = self.slack(taker) - new_runs as i64 * self.break_length;
        if most <= 0 || (new_runs > 0 && self.break_length == 0) {
            return Ok(false);
        }
        if new_runs > 0 {
            self.set_runs(taker, new_runs)?;
        }
        let wish = Wish {
            ideal: most,
            ample: most,
            least: 1,
            most,
        };
        let budget = self.budget;
        let (from, to) = two_of(&mut self.bars, giver, taker);
        let has_shifted = Exchanger::swap_one(&mut from.bin, &mut to.bin, wish, budget)?
            || self
                .exchanger
                .swap_some(&mut from.bin, &mut to.bin, wish, WIDTH, budget)?;
        from.has_changed |= has_shifted;
        to.has_changed |= has_shifted;
        if has_shifted {
            self.set_runs(giver, 0)?;
        }
        if has_shifted || new_runs > 0 {
            self.set_runs(taker, 0)?;
        }
        Ok(has_shifted)
    }

    /// Changes are kept only up to the last that lengthened the offcut, since each may add a
    /// pattern.
    fn keep_if_longer(&mut self, place: usize) -> Result<(), Halt> {
        if self.slack(place) <= self.longest {
            return Ok(());
        }
        let budget = self.budget;
        budget.spend(100 + self.bars.len() as u64)?;
        let mut change = Change {
            bins: Plan::new(budget),
            origins: List::new(budget),
        };
        let mut content = List::new(budget);
        for bar in self.bars.iter().filter(|bar| bar.has_changed) {
            content.clear();
            content.append(bar.bin.content(), budget)?;
            budget.spend(40 + 10 * content.len() as u64)?;
            let bin = model::Bin {
                content: &content,
                stock: self.plan.bin(bar.origin).stock,
                repeat: 1,
            };
            change.bins.push_bin(bin, budget)?;
            change.origins.push(bar.origin)?;
        }
        self.longest = self.slack(place);
        self.best = Some(change);
        Ok(())
    }
}
