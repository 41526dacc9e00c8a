//! Column generation for several types of stock, after Gilmore and Gomory, and Belov and
//! Scheithauer (2002).
//!
//! An iteration solves the restricted program, rounds its prices to whole weights, and asks the
//! oracle for bins that weigh more than their bar costs. When there is none, the weights and each
//! rung's heaviest bin are an exact inequality over the counters. A cold start is steadied by
//! Wentges's smoothing, from the prices by volume.

use super::case::Case;
use super::inequality::{Inequality, Numbers, Scale, TailTerm};
use super::pool::Pool;
use super::prices::{Prices, COARSE_WEIGHT, FINE_WEIGHT};
use super::program::{Program, Row};
use super::quota::Counter;
use super::rack::quotient;
use crate::budget::{Budget, Halt, Lease, List};
use crate::knapsack::{Ladder, Rounding, Rung, Weighing, Weights, Words, MAX_WEIGHT};
use crate::number::Int;

/// What it costs to leave out a bar's worth of pieces, at first and at most, and how it rises.
const FIRST_PENALTY: f64 = 16.0;
const GREATEST_PENALTY: f64 = 1e7;
const PENALTY_GROWTH: f64 = 16.0;
/// The centre's share in the prices. Each next one is tried if the last finds no column.
const SMOOTHINGS: [f64; 2] = [0.7, 0.35];
/// A cold start is seeded with bins that are at least so full.
const SEED_FILL: f64 = 0.9;
/// A bin must beat its bar's price by this share of the heaviest bin, or the simplex ignores it.
const LEAST_GAIN: f64 = 1e-8;
/// One call of the oracle gives a column for so many rows, within these bounds.
const ROWS_A_COLUMN: usize = 2;
const FEWEST_COLUMNS: usize = 8;
const MOST_COLUMNS: usize = 200;
/// The pool keeps so many columns for each row, and so many more.
const COLUMNS_A_ROW: usize = 4;
const SPARE_COLUMNS: usize = 60;
/// The free memory that each column beyond the basis needs.
const BYTES_A_COLUMN: u64 = 1000;
/// What a master and the state around it take on the heap, apart from their lists.
const BOX_BYTES: u64 = 4096;
/// Coarse weights do if their rounding takes less than so many grains off a bound.
const TOLERABLE_LOSS: f64 = 0.25;

/// What one iteration came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Iteration {
    /// The program changed, and needs another.
    Open,
    /// Its solution is feasible, and as cheap as was asked for.
    Enough,
    /// No column is left that would help.
    Settled,
    /// The floats gave no solution.
    Failed,
}

/// What a master is solved for.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A feasible solution of at most this price will do.
    pub enough: f64,
    /// Whether the last weights must be fine enough to prove the program's value.
    pub wants_bound: bool,
}

/// No solution is as cheap as this, so the master goes on until it is settled.
pub const NEVER_ENOUGH: f64 = f64::NEG_INFINITY;

pub struct Master {
    pub program: Program,
    ladder: Ladder,
    rungs: List<Rung>,
    /// The last weights, what they were multiplied by, and about the heaviest bin's.
    weights: Weights,
    factor: f64,
    top: i64,
    /// Prices under which no bin is worth more than its bar. Only a cold start has them.
    centre: Option<Prices>,
    penalty: f64,
    /// The pivots made before the last columns came. If no more follow, the floats are stuck.
    pivots_before: Option<u64>,
    _lease: Lease,
}

/// Getting ready.
impl Master {
    /// A master for `case`, which starts from the columns and the basis of `pool`.
    pub fn new(case: &Case, pool: Pool, budget: &Budget) -> Result<Self, Halt> {
        let rack = case.rack;
        let words = Words::new(rack.longest(), Rounding::Down);
        let break_length = case.subproblem.bin().break_length();
        let rungs = rack.rungs().map(|rung| Rung {
            full_room: words.capacity(rack.capacity(rung)) + break_length,
            heavy: None,
            limit: None,
        });
        let is_cold = pool.clock == 0;
        let mut master = Self {
            program: Program::new(pool, budget),
            ladder: Ladder::new(budget),
            rungs: List::collect(rungs, budget)?,
            weights: Weights::zero(0, budget)?,
            factor: 1.0,
            top: 1,
            centre: None,
            penalty: FIRST_PENALTY,
            pivots_before: None,
            _lease: budget.lease(BOX_BYTES)?,
        };
        master.load(case, budget)?;
        if is_cold {
            master.seed(case, budget)?;
        }
        Ok(master)
    }

    /// Moves to another case of the same rack.
    pub fn load(&mut self, case: &Case, budget: &Budget) -> Result<(), Halt> {
        self.centre = None;
        self.reload(case, budget)
    }

    fn reload(&mut self, case: &Case, budget: &Budget) -> Result<(), Halt> {
        let kept = self.columns_to_keep(case, budget);
        if self.program.pool.marks.len() > 2 * kept {
            self.program.pool = self.program.pool.freshest(kept, budget)?;
        }
        self.pivots_before = None;
        self.program.load(case, self.penalty, budget)
    }

    fn columns_to_keep(&self, case: &Case, budget: &Budget) -> usize {
        let rows = case.rack.paying_kinds + self.rungs.len();
        let affordable = rows as u64 + budget.free_bytes() / BYTES_A_COLUMN;
        affordable.min((COLUMNS_A_ROW * rows + SPARE_COLUMNS) as u64) as usize
    }

    /// Adds the fullest bins, which tight plans are mostly made of, and sets the centre.
    fn seed(&mut self, case: &Case, budget: &Budget) -> Result<(), Halt> {
        let longest = case.subproblem.bin().full_room().max(1) as f64;
        let shares = self
            .rungs
            .iter()
            .map(|rung| rung.full_room as f64 / longest);
        let shares = List::collect(shares, budget)?;
        let mut prices = Prices::by_volume(case, &shares, budget)?;
        for bar in &mut prices.bars {
            *bar *= SEED_FILL;
        }
        self.price(case, &prices, false, budget)?;
        self.pivots_before = None;
        self.centre = Some(Prices::by_volume(case, &shares, budget)?);
        Ok(())
    }

    /// Makes leaving pieces out dearer, and says whether it could.
    pub fn raise_penalty(&mut self, case: &Case, budget: &Budget) -> Result<bool, Halt> {
        if self.penalty >= GREATEST_PENALTY {
            return Ok(false);
        }
        self.penalty *= PENALTY_GROWTH;
        self.reload(case, budget)?;
        Ok(true)
    }
}

/// Iterating.
impl Master {
    pub fn iterate(&mut self, case: &Case, goal: Goal, budget: &Budget) -> Result<Iteration, Halt> {
        if !self.program.solve(self.rungs.len(), budget)? {
            return Ok(Iteration::Failed);
        }
        let program = &self.program;
        if program.value() <= goal.enough + program.noise() && program.is_feasible() {
            return Ok(Iteration::Enough);
        }
        let is_stuck = self.pivots_before == Some(program.pivots());
        let most_columns = 3 * self.columns_to_keep(case, budget) + program.rows();
        if !is_stuck && program.pool.marks.len() > most_columns {
            self.reload(case, budget)?;
            return Ok(Iteration::Open);
        }
        let prices = Prices::of(program, case, budget)?;
        if !is_stuck && self.price_smoothly(case, &prices, budget)? {
            return Ok(Iteration::Open);
        }
        let loss = case.subproblem.items() as f64 * prices.top(case) / COARSE_WEIGHT;
        let grain = quotient(&Int::ONE, &case.rack.price_unit);
        let needs_fine = loss > TOLERABLE_LOSS * grain && goal.wants_bound;
        let mut has_found = self.price(case, &prices, false, budget)?;
        if needs_fine && (!has_found || is_stuck) {
            has_found = self.price(case, &prices, true, budget)?;
        }
        if has_found && !is_stuck {
            return Ok(Iteration::Open);
        }
        Ok(Iteration::Settled)
    }

    /// Says whether prices between these and the centre found a column.
    fn price_smoothly(
        &mut self,
        case: &Case,
        prices: &Prices,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        for smoothing in SMOOTHINGS {
            let Some(centre) = &self.centre else { break };
            let blend = prices.towards(centre, smoothing, budget)?;
            if self.price(case, &blend, false, budget)? {
                return Ok(true);
            }
            self.centre = Some(blend);
        }
        Ok(false)
    }

    /// Adds bins that are worth more than their bars, and says whether there were any.
    fn price(
        &mut self,
        case: &Case,
        prices: &Prices,
        is_fine: bool,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        self.weigh(case, prices, is_fine)?;
        let margin = (self.top as f64 * LEAST_GAIN) as i64 + 2;
        let mut has_found = false;
        let mut open = 0;
        for (rung, &price) in prices.bars.iter().enumerate() {
            self.rungs[rung].heavy = None;
            if case.quota.own[rung].most == 0 {
                continue;
            }
            let weight = (price * self.factor) as i64;
            // A lower bound on the counters can make an empty bar worth having.
            if weight < -margin {
                self.program.add_column(case, (rung, &[]), budget)?;
                has_found = true;
            }
            self.rungs[rung].heavy = Some(weight.clamp(0, MAX_WEIGHT - margin) + margin);
            open += 1;
        }
        let wanted = (self.program.rows() / ROWS_A_COLUMN).clamp(FEWEST_COLUMNS, MOST_COLUMNS);
        let each = wanted.div_ceil(open.max(1));
        let truly_fits = |rung: usize, content: &[(usize, u64)]| truly_fits(case, rung, content);
        let weighing = Weighing {
            subproblem: &case.subproblem,
            weights: &self.weights,
            top: self.top,
            truly_fits: &truly_fits,
        };
        has_found |= self.ladder.find(weighing, &mut self.rungs, each, budget)? > 0;
        for column in self.ladder.found() {
            self.program.add_column(case, column, budget)?;
        }
        self.pivots_before = Some(self.program.pivots()).filter(|_| has_found);
        Ok(has_found)
    }

    /// Rounds `prices` to weights.
    fn weigh(&mut self, case: &Case, prices: &Prices, is_fine: bool) -> Result<(), Halt> {
        let top = prices.top(case);
        // Rounding down keeps every basic column within its price.
        let mut rounding = 0.0;
        self.factor = COARSE_WEIGHT / top;
        if is_fine {
            rounding = 0.5;
            self.factor = prices.common_factor(top).unwrap_or(FINE_WEIGHT / top);
        }
        self.top = ((top * self.factor) as i64).max(1);
        self.weights.pieces.clear();
        let weights = prices.kinds.iter();
        let weights = weights.map(|price| (price * self.factor + rounding) as i64);
        self.weights.pieces.extend(weights)
    }
}

/// What a settled master proves.
impl Master {
    /// The inequality of the last weights.
    pub fn inequality(&mut self, case: &Case, budget: &Budget) -> Result<Inequality, Halt> {
        let truly_fits = |rung: usize, content: &[(usize, u64)]| truly_fits(case, rung, content);
        let weighing = Weighing {
            subproblem: &case.subproblem,
            weights: &self.weights,
            top: self.top,
            truly_fits: &truly_fits,
        };
        self.ladder.tighten(weighing, &mut self.rungs, budget)?;
        let total = Int::from(self.weights.total(&case.subproblem));
        let mut limits = Numbers::new(budget);
        for rung in &self.rungs {
            limits.push(rung.limit.map_or_else(|| total.clone(), Int::from))?;
        }
        Ok(Inequality {
            scale: Scale::Listed(self.weights.try_clone(budget)?),
            limits,
            total,
        })
    }

    /// The duals of the bounds on tails, on the scale of the last weights.
    pub fn tail_terms(&self, budget: &Budget) -> Result<List<TailTerm>, Halt> {
        let mut terms = List::new(budget);
        for (row, dual) in self.program.duals() {
            let factor = ((dual * self.factor) as i64).clamp(-MAX_WEIGHT, MAX_WEIGHT);
            match row {
                Row::Least(Counter::Tail(from)) if factor > 0 => {
                    terms.push(TailTerm { from, factor })?;
                }
                Row::Most(Counter::Tail(from)) if factor < 0 => {
                    terms.push(TailTerm { from, factor })?;
                }
                _ => {}
            }
        }
        Ok(terms)
    }
}

/// Whether `content`, which fits `rung` in words, fits it in truth.
fn truly_fits(case: &Case, rung: usize, content: &[(usize, u64)]) -> bool {
    if case.subproblem.is_exact() {
        return true;
    }
    let load = case.rack.instance.load(&case.subproblem.unglue(content));
    load <= *case.rack.capacity(rung)
}
