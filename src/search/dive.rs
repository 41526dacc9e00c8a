//! Diving: fixes the bins that the LP likes best, and solves the rest again (Sadykov, Vanderbeck,
//! Pessoa, Tahiri and Uchoa, 2019).
//!
//! A dive costs one warm LP for each bin that it rounds up. At a dead end it frees the last bins
//! and a random few others and dives anew, which is a large neighbourhood search. Each dead end is
//! also rounded to a plan, from which local search tries to finish.

use super::attempt::{Attempt, Finding};
use super::local::LocalSearch;
use super::random::Random;
use super::rounding::{round_down, take_whole_bins, whole_part};
use crate::budget::{Budget, Halt};
use crate::columns::{Iteration, Master, Purpose, Snapshot};
use crate::knapsack::{Question, Rounding, Subproblem};
use crate::model::{Instance, Plan};

/// A dead end frees one part in so many of the fixed bins, within these bounds. With fewer, a wrong
/// bin that was fixed early stays for too long. Every second time it is twice as many, every fourth
/// time four times, and so on, as in Luby's restarts.
const FREED_PARTS: u64 = 3;
const FEWEST_FREED: u64 = 10;
const MOST_FREED: u64 = 40;
/// Of a repeated bin, up to so many copies are freed.
const MOST_COPIES_FREED: usize = 3;
/// The first dive rounds up one bin more for every so many that are left, since most LPs have
/// slack to spare. Those bins must be used at least half.
const BOLDNESS: u64 = 12;
const LEAST_BOLD_FRACTION: f64 = 0.5;
/// The bins freed by the first so many dives stay among the columns to start from.
const REMEMBERED_DIVES: u64 = 64;
/// Local search gets one step for so many of the dive's, in turns of at least so many.
const STEPS_A_REPAIR_STEP: u64 = 3;
const SHORTEST_REPAIR: u64 = 100_000;

pub struct Dive<'a> {
    instance: &'a Instance,
    question: Question,
    /// What the `fixed` bins leave.
    subproblem: Subproblem<'a>,
    fixed: Plan,
    /// How many of the fixed bins were known to leave a feasible LP.
    safe: usize,
    master: Master,
    root: Snapshot,
    dead_ends: u64,
    /// Local search from the last rounded solution, and the steps that it is owed.
    repair: Option<LocalSearch<'a>>,
    repair_steps: u64,
    random: Random,
}

impl<'a> Dive<'a> {
    pub fn new(
        instance: &'a Instance,
        question: &Question,
        root: &Snapshot,
        random: Random,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let subproblem = Subproblem::new(instance, question, Rounding::Up, budget)?;
        let mut master = Master::new(budget)?;
        master.load(&subproblem, root, None, budget)?;
        Ok(Self {
            instance,
            question: question.clone(),
            subproblem,
            fixed: Plan::new(budget),
            safe: 0,
            master,
            root: Snapshot::new(budget),
            dead_ends: 0,
            repair: None,
            repair_steps: 0,
            random,
        })
    }

    /// One iteration of the LP, and what follows from it.
    fn step(&mut self, budget: &Budget) -> Result<Option<Finding>, Halt> {
        if self.subproblem.items() == 0 || self.subproblem.bins() == 0 {
            return self.end_dive(budget).map(Some);
        }
        let iteration = self
            .master
            .iterate(&self.subproblem, Purpose::Search, budget)?;
        match iteration {
            Iteration::Open => Ok(None),
            Iteration::Refuted(_) => self.end_dive(budget).map(Some),
            Iteration::Fits => {
                let mut finding = None;
                if self.repair.is_none() {
                    finding = Some(self.round(budget)?);
                }
                self.descend(budget)?;
                Ok(finding)
            }
        }
    }

    fn end_dive(&mut self, budget: &Budget) -> Result<Finding, Halt> {
        let finding = self.round(budget)?;
        self.retreat(budget)?;
        Ok(finding)
    }

    /// Rounds the master's solution, and has local search start from there.
    fn round(&mut self, budget: &Budget) -> Result<Finding, Halt> {
        let plan = round_down(&self.master, &self.subproblem, &self.fixed, budget)?;
        // The old search goes first, so that the two never hold memory together.
        self.repair = None;
        let random = self.random.fork();
        let repair = LocalSearch::new(self.instance, &self.question, Some(&plan), random, budget)?;
        self.repair = Some(repair.repacking_only());
        Ok(Finding::Packing(plan))
    }

    /// Fixes the whole bins, and rounds up one more, or in the first dive several.
    fn descend(&mut self, budget: &Budget) -> Result<(), Halt> {
        budget.count(|tally| tally.nodes += 1);
        let snapshot = self.master.snapshot(budget)?;
        let is_root = self.fixed.count() == 0;
        take_whole_bins(&self.master, &mut self.subproblem, &mut self.fixed, budget)?;
        self.safe = self.fixed.bins().len();
        let bold_bins = match self.dead_ends {
            0 => self.subproblem.bins() / BOLDNESS,
            _ => 0,
        };
        for taken in 0..=bold_bins {
            if !self.round_up_one(taken > 0, budget)? {
                break;
            }
        }
        self.master
            .load(&self.subproblem, &snapshot, None, budget)?;
        if is_root {
            self.root = snapshot;
        }
        Ok(())
    }

    /// Fixes the bin with the greatest fraction, give or take some noise after the first dive. A
    /// bold choice must be intact and used at least half. Says whether there was one.
    fn round_up_one(&mut self, is_bold: bool, budget: &Budget) -> Result<bool, Halt> {
        budget.spend(20 * self.subproblem.pieces().len() as u64)?;
        let mut best = None;
        let mut best_score = if is_bold { LEAST_BOLD_FRACTION } else { -1.0 };
        for (value, content) in self.master.support() {
            let mut score = value - whole_part(value) as f64;
            if self.dead_ends > 0 {
                score += self.random.fraction();
            }
            if score > best_score && self.may_round_up(content, is_bold) {
                best = Some(content);
                best_score = score;
            }
        }
        let Some(content) = best else {
            return Ok(false);
        };
        self.subproblem
            .take_into(&mut self.fixed, content, 1, budget)?;
        Ok(true)
    }

    fn may_round_up(&self, content: &[(usize, u64)], is_bold: bool) -> bool {
        let is_left = if is_bold {
            self.subproblem.has(content)
        } else {
            let pieces = self.subproblem.pieces();
            content.iter().any(|&(kind, _)| pieces[kind].quantity > 0)
        };
        let mut rounded_up = self.fixed.bins_from(self.safe);
        is_left && rounded_up.all(|bin| bin.content != content)
    }

    /// Frees the bins that led to the dead end, and a random share of the others.
    fn retreat(&mut self, budget: &Budget) -> Result<(), Halt> {
        self.dead_ends += 1;
        let fixed = core::mem::replace(&mut self.fixed, Plan::new(budget));
        let at_first = (fixed.bins().len() as u64 / FREED_PARTS).clamp(FEWEST_FREED, MOST_FREED);
        let to_free = at_first << self.dead_ends.trailing_zeros().min(32);
        let share = to_free as f64 / fixed.bins().len().max(1) as f64;
        for (index, bin) in fixed.bins().enumerate() {
            budget.spend(100)?;
            let mut freed = 0;
            if index >= self.safe || self.random.fraction() < share {
                freed = bin
                    .repeat
                    .min(1 + self.random.below(MOST_COPIES_FREED) as u64);
                self.subproblem.undo(bin.content, freed);
                if self.dead_ends < REMEMBERED_DIVES {
                    self.root.suggest(bin.content)?;
                }
            }
            self.fixed.push(bin.repeat - freed, bin.content, budget)?;
        }
        self.safe = self.fixed.bins().len();
        self.master.load(&self.subproblem, &self.root, None, budget)
    }
}

impl Attempt for Dive<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        let mut finding = None;
        while finding.is_none() && budget.spent() < last_step {
            let start = budget.spent();
            match &mut self.repair {
                Some(repair) if self.repair_steps > SHORTEST_REPAIR => {
                    let steps = core::mem::take(&mut self.repair_steps);
                    finding = repair.advance(start.saturating_add(steps), budget)?;
                }
                _ => {
                    finding = self.step(budget)?;
                    self.repair_steps += (budget.spent() - start) / STEPS_A_REPAIR_STEP;
                }
            }
        }
        Ok(finding)
    }
}
