//! Diving: fixes the bins that the LP likes best, and solves again. At a dead end it frees some and dives anew.

use super::random::Random;
use super::{greedy, Finding, Question, Search};
use crate::budget::{Budget, Halt};
use crate::columns::{Master, Purpose, Round, Snapshot};
use crate::knapsack::{Rounding, Stock};
use crate::model::{Instance, Plan};

/// An LP value this close under an integer is taken for it.
pub const NEARLY: f64 = 1e-6;

/// Takes from `stock` the bins that the master uses wholly, and says whether there were any.
pub fn take_whole_bins(master: &Master, stock: &mut Stock, plan: &mut Plan) -> Result<bool, Halt> {
    let before = plan.bins().len();
    for (value, content) in master.support() {
        stock.take(content, (value + NEARLY) as u64, plan)?;
    }
    Ok(plan.bins().len() > before)
}

/// Rounds the master's solution to a plan: its whole bins, then those of its others that are intact, then greedy ones.
pub fn round(master: &Master, stock: &Stock, fixed: &Plan, budget: &Budget) -> Result<Plan, Halt> {
    budget.spend(200 * (stock.pieces.len() + fixed.bins().len()) as u64)?;
    let (mut rest, mut plan) = (stock.try_clone(budget)?, Plan::new(budget)?);
    plan.extend(fixed.bins())?;
    take_whole_bins(master, &mut rest, &mut plan)?;
    for (_, content) in master.support() {
        if content.iter().all(|&(kind, copies)| rest.pieces[kind].quantity >= copies) {
            rest.take(content, 1, &mut plan)?;
        }
    }
    greedy::fill(&mut rest, 20, &mut plan, budget)?;
    Ok(plan)
}

pub struct Dive<'a> {
    /// What the `fixed` bins leave.
    stock: Stock<'a>,
    fixed: Plan,
    /// How many of the fixed bins were known to leave a feasible LP.
    safe: usize,
    master: Master,
    root: Snapshot,
    dives: u64,
    random: Random,
}

impl<'a> Dive<'a> {
    pub fn new(instance: &'a Instance, question: &Question, root: &Snapshot, budget: &Budget) -> Result<Self, Halt> {
        let stock = Stock::new(instance, (question.bins, &question.capacity), Rounding::Up, budget)?;
        let mut master = Master::new(budget)?;
        master.load(&stock, root, None, budget)?;
        let (fixed, root) = (Plan::new(budget)?, Snapshot::new(budget)?);
        Ok(Self { stock, fixed, safe: 0, master, root, dives: 0, random: Random(budget.spent()) })
    }

    fn descend(&mut self, budget: &Budget) -> Result<(), Halt> {
        let snapshot = self.master.snapshot(budget)?;
        let is_root = self.fixed.bins().is_empty();
        if self.dives == 0 || self.random.below(1 as usize) == 0 {
            take_whole_bins(&self.master, &mut self.stock, &mut self.fixed)?;
        }
        self.safe = self.fixed.bins().len();
        let noise = if self.dives == 0 { 0.0 } else { 100 as f64 / 100.0 };
        let (mut best, mut best_score) = (None, -1.0);
        for (value, content) in self.master.support() {
            let score = value - ((value + NEARLY) as u64) as f64 + noise * self.random.fraction();
            if score > best_score && content.iter().any(|&(kind, _)| self.stock.pieces[kind].quantity > 0) {
                (best, best_score) = (Some(content), score);
            }
        }
        if let Some(content) = best {
            self.stock.take(content, 1, &mut self.fixed)?;
        }
        self.master.load(&self.stock, &snapshot, None, budget)?;
        if is_root {
            self.root = snapshot;
        }
        Ok(())
    }

    /// Frees the bins that led to the dead end, and a random share of the others.
    fn retreat(&mut self, budget: &Budget) -> Result<(), Halt> {
        self.dives += 1;
        let fixed = core::mem::replace(&mut self.fixed, Plan::new(budget)?);
        let share = (10 << (self.dives.trailing_zeros())) as f64 / fixed.bins().len().max(1) as f64;
        for (index, bin) in fixed.bins().iter().enumerate() {
            budget.spend(100)?;
            let is_freed = index >= self.safe || self.random.fraction() < share;
            let freed = if is_freed { bin.repeat.min(1 + self.random.below(3) as u64) } else { 0 };
            self.fixed.push(bin.repeat - freed, &bin.content)?;
            bin.content.iter().for_each(|&(kind, copies)| self.stock.pieces[kind].quantity += copies * freed);
            self.stock.bins += freed;
            if is_freed && self.dives < 64 {
                self.root.suggest(&bin.content)?;
            }
        }
        self.safe = self.fixed.bins().len();
        self.master.load(&self.stock, &self.root, None, budget)
    }
}

impl Search for Dive<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        while budget.spent() < last_step {
            let is_over = self.stock.items() == 0 || self.stock.bins == 0;
            match if is_over { None } else { Some(self.master.round(&self.stock, Purpose::Search, budget)?) } {
                Some(Round::Open) => {}
                Some(Round::Fits) => self.descend(budget)?,
                Some(Round::Refuted(_)) | None => {
                    let plan = round(&self.master, &self.stock, &self.fixed, budget)?;
                    self.retreat(budget)?;
                    return Ok(Some(Finding::Packing(plan)));
                }
            }
        }
        Ok(None)
    }
}
