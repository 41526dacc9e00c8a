//! Diving on stock: cuts the bars that the program likes best, and solves the rest again.
//!
//! It is the method of `search::dive`, on the program with several types. A dive ends when the rest
//! has no solution that beats the best plan. It then frees its last bars and a random few others,
//! and goes down again. One search dives on all the stock. Another dives on the counters that the
//! board has, which keeps the last bars from undoing what the bound has gained.

use alloc::boxed::Box;

use super::board::{Board, Shared};
use super::case::Case;
use super::master::{Goal, Iteration, Master};
use super::program::Used;
use super::rack::Rack;
use super::rounding::{fraction, offer_completed, whole_bars, VAST};
use crate::budget::{Budget, Halt, List};
use crate::model::{Bin, Plan};
use crate::number::Int;
use crate::portfolio::{Cycle, Role, Run, Search};
use crate::search::Random;

/// The bars freed at a dead end. It doubles as in Luby's restarts.
const FREED: u64 = 8;
/// Of a repeated bar, up to so many copies are freed.
const MOST_COPIES_FREED: usize = 3;
/// The first dive rounds up one more bar for every so many rows, if it is used at least so much.
const ROWS_A_BOLD_BAR: usize = 12;
const LEAST_BOLD_FRACTION: f64 = 0.6;
/// Counters that dives have missed give way to others once they have had so many times the steps.
const PATIENCE: u64 = 2;
/// The shares of a cycle for counters that might end the run.
const CANDIDATE_SHARES: u64 = 2;

/// Which bars a dive may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    AllStock,
    Candidates,
}

impl Ground {
    pub const fn name(self) -> &'static str {
        match self {
            Self::AllStock => "stock-dive",
            Self::Candidates => "stock-round",
        }
    }
}

/// The dives on one quota.
struct Descent<'a> {
    /// What the `fixed` bars leave.
    case: Case<'a>,
    master: Master,
    /// The `stock` of these bins is their rung.
    fixed: Plan,
    /// How many of them were known to leave a good program.
    safe: usize,
    dead_ends: u64,
    /// The candidate that it works on, if any.
    counters: Option<List<u64>>,
}

pub struct Dive<'a> {
    rack: &'a Rack<'a>,
    board: Shared,
    ground: Ground,
    descent: Option<Box<Descent<'a>>>,
    random: Random,
}

impl<'a> Dive<'a> {
    pub fn new(ground: Ground, rack: &'a Rack<'a>, board: &Shared, run: &Run) -> Self {
        Self {
            rack,
            board: Shared::clone(board),
            ground,
            descent: None,
            random: run.random(ground.name()),
        }
    }

    /// Begins on the candidate that is most worth it, unless the current one is nearly as good.
    /// Says whether there is one.
    fn choose_candidate(&mut self, run: &Run) -> Result<bool, Halt> {
        let board = self.board.borrow();
        let current = self.descent.as_ref().and_then(|own| own.counters.as_ref());
        let mut best = None;
        let mut least_score = u64::MAX;
        for (candidate, rank) in board.live(run).zip(1u64..) {
            run.budget.spend(20 + candidate.counters.len() as u64)?;
            let is_current = current.is_some_and(|own| **own == *candidate.counters);
            let mut score = candidate.effort.saturating_mul(rank);
            if is_current {
                score /= PATIENCE;
            }
            if candidate.is_tested && score < least_score {
                best = Some((candidate, is_current));
                least_score = score;
            }
        }
        let Some((candidate, is_current)) = best else {
            return Ok(false);
        };
        if !is_current {
            let case = Case::up_to(self.rack, &candidate.counters, run.budget)?;
            self.descent = None;
            let mut descent = Descent::new(case, &board, run)?;
            // A second visit must not repeat the first, which has no noise.
            descent.dead_ends = u64::from(candidate.effort > 0);
            descent.counters = Some(List::copy_of(&candidate.counters, run.budget)?);
            self.descent = Some(Box::new(descent));
        }
        Ok(true)
    }

    /// Adds to the effort of the current candidate, and says whether it is still of use.
    fn record_effort(&self, steps: u64, run: &Run) -> bool {
        let Some(counters) = self.descent.as_ref().and_then(|own| own.counters.as_ref()) else {
            return self.ground == Ground::AllStock;
        };
        let mut board = self.board.borrow_mut();
        let Some(candidate) = board.candidate(counters) else {
            return false;
        };
        candidate.effort += steps;
        run.is_open(&candidate.cost)
    }
}

impl<'a> Search<'a> for Dive<'a> {
    fn name(&self) -> &'static str {
        self.ground.name()
    }

    fn role(&self, _: &Run<'a>) -> Role {
        Role::Heuristic
    }

    fn share(&self, run: &Run<'a>, cycle: Cycle) -> u64 {
        let board = self.board.borrow();
        let has_candidate = board.live(run).any(|candidate| candidate.is_tested);
        match self.ground {
            Ground::Candidates if has_candidate => CANDIDATE_SHARES * cycle.steps,
            Ground::Candidates => 0,
            Ground::AllStock if !board.is_ready(self.rack, run) => 0,
            Ground::AllStock => cycle.steps / 4,
        }
    }

    fn advance(&mut self, run: &mut Run<'a>, last_step: u64) -> Result<(), Halt> {
        if self.ground == Ground::AllStock && self.descent.is_none() {
            let case = Case::whole(self.rack, run.budget)?;
            self.descent = Some(Box::new(Descent::new(case, &self.board.borrow(), run)?));
        }
        let mut may_switch = !self.record_effort(0, run);
        while run.has_time(last_step) {
            if may_switch && self.ground == Ground::Candidates && !self.choose_candidate(run)? {
                break;
            }
            let Some(descent) = &mut self.descent else {
                break;
            };
            let first_step = run.budget.spent();
            let has_ended = descent.step(&mut self.random, run)?;
            let is_of_use = self.record_effort(run.budget.spent() - first_step, run);
            may_switch = has_ended || !is_of_use;
        }
        Ok(())
    }

    fn reset(&mut self) {
        self.descent = None;
    }
}

impl<'a> Descent<'a> {
    fn new(case: Case<'a>, board: &Board, run: &Run) -> Result<Self, Halt> {
        Ok(Self {
            master: Master::new(&case, board.first_pool(case.rack, run)?, run.budget)?,
            case,
            fixed: Plan::new(run.budget),
            safe: 0,
            dead_ends: 0,
            counters: None,
        })
    }

    /// One iteration of the program, and what follows from it. Says whether a dive has ended.
    fn step(&mut self, random: &mut Random, run: &mut Run) -> Result<bool, Halt> {
        let budget = run.budget;
        if self.case.subproblem.items() > 0 {
            let goal = Goal {
                enough: match self.counters {
                    Some(_) => f64::INFINITY,
                    None => 0.0,
                },
                wants_bound: false,
            };
            let iteration = self.master.iterate(&self.case, goal, budget)?;
            if iteration == Iteration::Open {
                return Ok(false);
            }
            if iteration != Iteration::Failed
                && self.may_improve(run)?
                && self.descend(random, budget)?
            {
                return Ok(false);
            }
        }
        offer_completed(&self.fixed, self.case.rack, run)?;
        self.retreat(random, budget)?;
        Ok(true)
    }

    /// Whether the program's solution and the fixed bars may lead to a better plan.
    fn may_improve(&self, run: &Run) -> Result<bool, Halt> {
        let program = &self.master.program;
        if self.counters.is_some() || !program.is_feasible() {
            return Ok(program.is_feasible());
        }
        let rack = self.case.rack;
        run.budget
            .spend(self.fixed.bins().len() as u64 * rack.steps_a_product())?;
        let mut left = run.value() - Int::ONE;
        for bin in self.fixed.bins() {
            left -= rack.cost(bin.stock) * Int::from(bin.repeat);
        }
        Ok(!left.is_negative() && program.value() <= rack.price_of(&left) + program.noise())
    }

    /// Cuts the whole bars, and rounds up one more, or in the first dive several. Says whether it
    /// cut any.
    fn descend(&mut self, random: &mut Random, budget: &Budget) -> Result<bool, Halt> {
        budget.count(|tally| tally.nodes += 1);
        let before = self.fixed.count();
        let program = &self.master.program;
        for used in program.support() {
            cut(
                &mut self.case,
                &mut self.fixed,
                used,
                whole_bars(used),
                budget,
            )?;
        }
        self.safe = self.fixed.bins().len();
        let mut bars = 1;
        if program.support().any(|used| used.bars > VAST) {
            bars = 0;
        } else if self.dead_ends == 0 {
            bars += program.rows() / ROWS_A_BOLD_BAR;
        }
        for earlier in 0..bars {
            if !self.round_up_one(earlier > 0, random, budget)? {
                break;
            }
        }
        self.master.load(&self.case, budget)?;
        Ok(self.fixed.count() > before)
    }

    /// Cuts the bar with the greatest fraction, give or take some noise after the first dive. A
    /// bold choice must be intact and much used. Says whether there was one.
    fn round_up_one(
        &mut self,
        is_bold: bool,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        budget.spend(20 * self.master.program.rows() as u64)?;
        let mut best = None;
        let mut best_score = if is_bold { LEAST_BOLD_FRACTION } else { -1.0 };
        for used in self.master.program.support() {
            let mut score = fraction(used);
            if self.dead_ends > 0 {
                score += random.fraction();
            }
            if score > best_score && self.may_round_up(used, is_bold) {
                best = Some(used);
                best_score = score;
            }
        }
        let Some(used) = best else {
            return Ok(false);
        };
        cut(&mut self.case, &mut self.fixed, used, 1, budget)?;
        Ok(true)
    }

    fn may_round_up(&self, used: Used, is_bold: bool) -> bool {
        let subproblem = &self.case.subproblem;
        let is_left = |&(kind, _): &(usize, u64)| subproblem.pieces()[kind].quantity > 0;
        let mut rounded_up = self.fixed.bins_from(self.safe);
        self.case.quota.own[used.rung].most > 0
            && used.content.iter().any(is_left)
            && (!is_bold || subproblem.has(used.content))
            && rounded_up.all(|bin| bin.content != used.content)
    }

    /// Frees the bars that led to the dead end, and a random share of the others.
    fn retreat(&mut self, random: &mut Random, budget: &Budget) -> Result<(), Halt> {
        self.dead_ends += 1;
        let fixed = core::mem::replace(&mut self.fixed, Plan::new(budget));
        let to_free = FREED << self.dead_ends.trailing_zeros().min(32);
        let share = to_free as f64 / fixed.bins().len().max(1) as f64;
        for (index, bin) in fixed.bins().enumerate() {
            budget.spend(100)?;
            let mut freed = 0;
            if index >= self.safe || share >= 2.0 {
                freed = bin.repeat;
            } else if random.fraction() < share {
                freed = bin.repeat.min(1 + random.below(MOST_COPIES_FREED) as u64);
            }
            self.case.undo((bin.stock, bin.content), freed);
            let repeat = bin.repeat - freed;
            self.fixed.push_bin(Bin { repeat, ..bin }, budget)?;
        }
        self.safe = self.fixed.bins().len();
        self.master.load(&self.case, budget)
    }
}

/// Takes up to `repeat` bars of `used` from `case`, and adds them to `fixed` under their rung.
fn cut(
    case: &mut Case,
    fixed: &mut Plan,
    used: Used,
    repeat: u64,
    budget: &Budget,
) -> Result<(), Halt> {
    if repeat == 0 {
        return Ok(());
    }
    let mut taken = Plan::new(budget);
    case.take(&mut taken, (used.rung, used.content), repeat, budget)?;
    for bin in taken.bins() {
        let stock = used.rung;
        fixed.push_bin(Bin { stock, ..bin }, budget)?;
    }
    Ok(())
}
