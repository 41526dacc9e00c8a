//! Local search on one question: a greedy plan, then `balance` and `repack` in turns.
//!
//! The two suit opposite shapes, so the better suited gets most turns. Kinds in great quantity are
//! first dealt evenly to all bins, so that the work does not grow with them.

use super::attempt::{Attempt, Finding};
use super::balance::Balance;
use super::greedy;
use super::layout::Layout;
use super::random::Random;
use super::repack::Repack;
use crate::budget::{Budget, Halt, List};
use crate::knapsack::{Question, Rounding, Subproblem};
use crate::model::{Instance, Limit, Plan};

/// The copies of a kind for each bin that are left to the search, when the others are dealt evenly.
const UNDEALT: u64 = 64;
/// From so many items a bin on, balancing does better than repacking.
const CROWD: u64 = 6;
/// The less suited method gets one turn in so many.
const CYCLE: u64 = 4;

pub struct LocalSearch<'a> {
    /// The question, less `bulk` in every bin.
    subproblem: Subproblem<'a>,
    bulk: List<(usize, u64)>,
    /// Where both methods start. Dropped once both have.
    start: Option<Plan>,
    repack: Option<Repack>,
    balance: Option<Balance>,
    /// A plan is worth reporting once the unplaced size, or the peak, is below this.
    unplaced_to_beat: u64,
    peak_to_beat: u64,
    /// Whether plans over the capacity are of use, and plans with too many bins are not.
    is_schedule: bool,
    may_balance: bool,
    turns: u64,
    random: Random,
}

impl<'a> LocalSearch<'a> {
    /// Starts from `start`, which may break either limit, or else from a greedy plan.
    pub fn new(
        instance: &'a Instance,
        question: &Question,
        start: Option<&Plan>,
        random: Random,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let mut subproblem = Subproblem::new(instance, question, Rounding::Up, budget)?;
        let mut bulk = bulk(&subproblem, budget)?;
        let (size, count) = subproblem.measure(&bulk);
        let largest = subproblem.pieces().first().map_or(0, |piece| piece.size);
        match subproblem.bin().beside(size, count) {
            Some(rest) if rest.capacity() >= largest => subproblem = subproblem.beside(&bulk, rest),
            _ => bulk.clear(),
        }
        let start = start.filter(|_| bulk.is_empty());
        Ok(Self {
            subproblem,
            bulk,
            start: start.map(|start| start.try_clone(budget)).transpose()?,
            repack: None,
            balance: None,
            unplaced_to_beat: u64::MAX,
            peak_to_beat: u64::MAX,
            is_schedule: matches!(instance.limit, Limit::Machines(_)),
            may_balance: true,
            turns: 0,
            random,
        })
    }

    /// Leaves out balancing, which would forget the start.
    pub fn repacking_only(self) -> Self {
        Self {
            may_balance: false,
            ..self
        }
    }

    /// Puts the bulk back, in the first bins.
    fn with_bulk(&self, plan: Plan, budget: &Budget) -> Result<Plan, Halt> {
        if self.bulk.is_empty() {
            return Ok(plan);
        }
        let mut whole = Plan::new(budget);
        let mut content = List::new(budget);
        let mut left = self.subproblem.bins();
        for bin in plan.bins() {
            budget.spend(100 + 20 * self.bulk.len() as u64)?;
            content.clear();
            content.extend_from_slice(bin.content)?;
            content.extend_from_slice(&self.bulk)?;
            let with_bulk = bin.repeat.min(left);
            whole.push(with_bulk, &content, budget)?;
            whole.push(bin.repeat - with_bulk, bin.content, budget)?;
            left -= with_bulk;
        }
        whole.push(left, &self.bulk, budget)?;
        Ok(whole)
    }

    fn start_greedily(&mut self, budget: &Budget) -> Result<Finding, Halt> {
        let mut plan = Plan::new(budget);
        let mut rest = self.subproblem.try_clone(budget)?;
        greedy::fill(&mut rest, greedy::TRIES, &mut plan, budget)?;
        drop(rest);
        self.start = Some(plan.try_clone(budget)?);
        Ok(Finding::Packing(self.with_bulk(plan, budget)?))
    }

    fn start_layout(&self, budget: &Budget) -> Result<Option<Layout>, Halt> {
        match &self.start {
            Some(start) => Layout::new(&self.subproblem, start, budget),
            None => Ok(None),
        }
    }

    fn is_turn_to_balance(&self) -> bool {
        let is_crowded = self.subproblem.items() / self.subproblem.bins().max(1) >= CROWD;
        // Only balancing improves a schedule that misses the capacity.
        let goes_first = is_crowded || self.is_schedule;
        match self.turns {
            _ if !self.may_balance => false,
            0 => goes_first,
            1 => !goes_first,
            turns if is_crowded => turns % CYCLE != 1,
            turns => self.is_schedule && turns % CYCLE == CYCLE - 1,
        }
    }

    fn repack(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        let Some(repack) = &mut self.repack else {
            return Ok(None);
        };
        let is_done = repack.advance(&self.subproblem, last_step, budget)?;
        let unplaced = &repack.layout.unplaced;
        if !is_done && (self.is_schedule || unplaced.size >= self.unplaced_to_beat) {
            return Ok(None);
        }
        // The next plan is worth making once it may well save a bin.
        let half_a_bin = self.subproblem.bin().capacity() / 2;
        self.unplaced_to_beat = unplaced.size.saturating_sub(half_a_bin);
        let mut plan = repack.layout.plan(budget)?;
        let kinds = unplaced.kinds.iter().map(|&kind| kind as usize);
        let mut rest = self.subproblem.try_clone(budget)?.with_only(kinds);
        greedy::fill(&mut rest, 1, &mut plan, budget)?;
        Ok(Some(Finding::Packing(self.with_bulk(plan, budget)?)))
    }

    fn balance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        if let Some(layout) = self.start_layout(budget)? {
            self.balance = Balance::new(&self.subproblem, layout, self.random.fork(), budget)?;
        }
        self.start = None;
        let Some(balance) = &mut self.balance else {
            return Ok(None);
        };
        let is_done = balance.advance(&self.subproblem, last_step, budget)?;
        let is_better_schedule = self.is_schedule && balance.peak() < self.peak_to_beat;
        if !is_done && !is_better_schedule {
            return Ok(None);
        }
        self.peak_to_beat = balance.peak();
        let plan = balance.layout.plan(budget)?;
        let plan = self.with_bulk(plan, budget)?;
        if is_done {
            return Ok(Some(Finding::Packing(plan)));
        }
        Ok(Some(Finding::Schedule(plan)))
    }
}

impl Attempt for LocalSearch<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        if self.turns == 0 {
            if self.start.is_none() {
                return self.start_greedily(budget).map(Some);
            }
            if let Some(layout) = self.start_layout(budget)? {
                let random = self.random.fork();
                self.repack = Some(Repack::new(&self.subproblem, layout, random, budget)?);
            }
        }
        let is_turn_to_balance = self.is_turn_to_balance();
        self.turns += 1;
        if is_turn_to_balance {
            self.balance(last_step, budget)
        } else {
            self.repack(last_step, budget)
        }
    }
}

/// The whole runs of each very common kind that every bin can be given.
fn bulk(subproblem: &Subproblem, budget: &Budget) -> Result<List<(usize, u64)>, Halt> {
    let every = subproblem.bin().every();
    let mut bulk = List::new(budget);
    for (kind, piece) in subproblem.pieces().iter().enumerate() {
        budget.pace(kind, 5)?;
        let each = piece.quantity / subproblem.bins().max(1);
        let copies = each.saturating_sub(UNDEALT) / every * every;
        if copies > UNDEALT {
            bulk.push((kind, copies))?;
        }
    }
    Ok(bulk)
}
