//! Gupta and Ho's minimum bin slack heuristic (1999), by meet in the middle, for long sizes.
//!
//! Bins are closed one at a time, around the largest item left. The last bins are the hard ones,
//! since few items are left to choose from, and their chances grow with those items and with the
//! slack. So `closing` looks for the bin that uses up the least of both. Once few enough items are
//! left, `cached` searches all their packings. If that fails, a few bins are opened again, as in a
//! large neighbourhood search, and the lists may grow longer.
//!
//! It finds plans only. A bin takes about a third of a millisecond at first.

use super::attempt::{Attempt, Finding, Setback};
use super::cached::{CachedCompletion, Progress};
use super::closing::{cheapest_bin, Start};
use super::halves::Halves;
use super::random::Random;
use crate::budget::{Budget, Halt, List};
use crate::knapsack::{Question, Rounding, Subproblem};
use crate::model::{Instance, Plan};

/// The *effort* is the number of subsets that two halves may have. It starts at what 22 items make,
/// and grows slowly, since many cheap tries do better than a few thorough ones.
const FIRST_EFFORT: u64 = 4000;
const EFFORT_A_FAILURE: u64 = 100;
const MOST_EFFORT: u64 = 200_000;
/// The steps of a search of all the packings, for each unit of effort.
const FINISHING_STEPS: u64 = 200;
/// The bins that are opened again at a dead end. Now and then all are, in case the first were bad.
const REOPENED: usize = 4;
const FAILURES_A_RESTART: u64 = 32;

pub struct MinimumSlack<'a> {
    /// What the closed bins leave.
    subproblem: Subproblem<'a>,
    closed: List<List<(usize, u64)>>,
    /// The dead ends so far.
    failures: u64,
    random: Random,
}

impl<'a> MinimumSlack<'a> {
    pub fn new(
        instance: &'a Instance,
        question: &Question,
        random: Random,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        Ok(Self {
            subproblem: Subproblem::new(instance, question, Rounding::Up, budget)?,
            closed: List::new(budget),
            failures: 0,
            random,
        })
    }

    fn effort(&self, budget: &Budget) -> u64 {
        let wanted = FIRST_EFFORT + self.failures * EFFORT_A_FAILURE;
        wanted.min(MOST_EFFORT).min(Halves::affordable(budget))
    }

    /// Searches the packings of all the items that are left, for a while.
    fn finish(&self, budget: &Budget) -> Result<Progress, Halt> {
        let items = self.subproblem.items();
        if items == 0 {
            return Ok(Progress::Packed(Plan::new(budget)));
        }
        if self.subproblem.bins() == 0 || self.subproblem.slack().is_none() {
            return Ok(Progress::Exhausted);
        }
        if items > CachedCompletion::MOST_ITEMS {
            return Ok(Progress::Overflowed);
        }
        let effort = self.effort(budget);
        let rest = self.subproblem.try_clone(budget)?;
        let mut search = CachedCompletion::without_proof(rest, effort, budget)?;
        search.search(budget.spent() + FINISHING_STEPS * effort + 1, budget)
    }

    /// Closes the cheapest bin that it finds for the largest item left. Says whether it found one.
    fn close(&mut self, budget: &Budget) -> Result<bool, Halt> {
        let effort = self.effort(budget);
        for start in [Start::Largest, Start::Balanced] {
            let content = cheapest_bin(&self.subproblem, start, effort, &mut self.random, budget)?;
            if !content.is_empty() {
                self.subproblem.take(&content, 1);
                self.closed.push(content)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn reopen(&mut self) {
        self.failures += 1;
        let mut count = self.closed.len();
        if self.failures % FAILURES_A_RESTART != 0 {
            count = count.min(REOPENED);
        }
        for _ in 0..count {
            let index = self.random.below(self.closed.len());
            self.subproblem.undo(&self.closed.swap_remove(index), 1);
        }
    }
}

impl Attempt for MinimumSlack<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        while budget.spent() < last_step {
            let length = self.subproblem.pieces().len() as u64 + self.subproblem.items();
            budget.spend(1000 + 15 * length)?;
            match self.finish(budget)? {
                Progress::Packed(mut plan) => {
                    for content in &self.closed {
                        plan.push(1, content, budget)?;
                    }
                    return Ok(Some(Finding::Packing(plan)));
                }
                Progress::Exhausted if self.closed.is_empty() => {
                    return Ok(Some(Finding::Abandoned(Setback::LongProof)));
                }
                Progress::Exhausted => self.reopen(),
                Progress::Overflowed | Progress::Paused => {
                    if !self.close(budget)? {
                        self.reopen();
                    }
                }
            }
        }
        Ok(None)
    }
}
