//! The configuration LP with its prices held to a piecewise-linear function of the size.
//!
//! It has a row for each knot, to which an item counts by its nearness, as in the finite element
//! method. Rounding sizes down to classes loses in proportion to a class's width. This loses only
//! in proportion to the square, so a few hundred rows mostly give the bound of the LP over all
//! sizes. It is solved by column generation with Wentges's smoothing, in floats, and proves
//! nothing.

use super::curve::Curve;
use super::grid::Grid;
use super::pricing::Pricer;
use crate::budget::{Budget, Halt, List};
use crate::knapsack::Contents;
use crate::lp::float::{FloatLp, Status};
use crate::lp::{Sense, Variable};
use crate::search::Random;

/// The best curve's share in the prices. Each next one is tried if the last finds no column.
const SMOOTHINGS: [f64; 3] = [0.8, 0.4, 0.0];
/// A bin is worth adding if it weighs this much, which allows for the error of single floats.
const HEAVY: f64 = 1.0 + 5e-7;
/// The LP is solved once its value is within so many bins of its bound.
const TOLERANCE: f64 = 0.02;
/// The demands are scaled to this sum, since the float simplex does not scale.
const TOTAL_DEMAND: f64 = 1e4;
/// With so many columns for each row, those outside the basis are cut down to so many.
const MOST_COLUMNS_A_ROW: usize = 6;
const SPARE_COLUMNS_A_ROW: usize = 2;

/// What one round of column generation came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    Open,
    /// These knots give no better bound.
    Solved,
    /// The floats are lost.
    Failed,
}

pub struct CoarseLp {
    pub grid: Grid,
    /// The best weights so far under which no bin weighs more than 1, and what all items weigh.
    pub curve: Curve,
    pub bound: f64,
    lp: FloatLp,
    /// By knot: the items that count to it.
    demands: List<f64>,
    /// The items that a demand of 1 in `lp` stands for.
    scale: f64,
    /// As (cells, copies). In `lp` they come after a column for each knot: the first is a bin with
    /// one item of the last knot, and each other lets a place take an item of the knot before.
    bins: Contents,
    pricer: Pricer,
    entries: List<(usize, f64)>,
}

/// Building the program.
impl CoarseLp {
    /// The grid has a point.
    pub fn new(grid: Grid, random: Random, budget: &Budget) -> Result<Self, Halt> {
        let mut coarse = Self {
            curve: Curve::by_volume(&grid, budget)?,
            grid,
            bound: 0.0,
            lp: FloatLp::new(budget),
            demands: List::new(budget),
            scale: 1.0,
            bins: Contents::new(budget),
            pricer: Pricer::new(random, budget),
            entries: List::new(budget),
        };
        coarse.load_rows(budget)?;
        coarse.bound = coarse.total(&coarse.curve);
        Ok(coarse)
    }

    /// Starts the program anew on the curve's knots, with no bins.
    fn load_rows(&mut self, budget: &Budget) -> Result<(), Halt> {
        let knots = self.curve.knots.len();
        budget.spend(25 * self.grid.points.len() as u64 + 300 * knots as u64)?;
        self.demands.reset(knots, 0.0)?;
        for point in &self.grid.points {
            let place = self.curve.locate(point.cells);
            self.demands[place.lower] += point.items * (1.0 - place.share);
            if place.share > 0.0 {
                self.demands[place.lower + 1] += point.items * place.share;
            }
        }
        self.scale = self.demands.iter().sum::<f64>() / TOTAL_DEMAND;
        self.lp.clear();
        self.bins.truncate(0);
        for demand in &self.demands {
            self.lp.add_row(Sense::AtLeast, demand / self.scale, &[])?;
        }
        self.lp.add_column(1.0, &[(knots - 1, 1.0)])?;
        for row in 1..knots {
            self.lp.add_column(0.0, &[(row - 1, 1.0), (row, -1.0)])?;
        }
        Ok(())
    }

    /// Adds a bin that fits the grid, as (cells, copies) in ascending order.
    fn add_bin(&mut self, content: &[(usize, u64)], budget: &Budget) -> Result<(), Halt> {
        budget.spend(100 + 80 * content.len() as u64)?;
        budget.count(|tally| tally.columns += 1);
        self.entries.clear();
        for &(cells, copies) in content {
            let place = self.curve.locate(cells);
            self.add_entry(place.lower, copies as f64 * (1.0 - place.share))?;
            if place.share > 0.0 {
                self.add_entry(place.lower + 1, copies as f64 * place.share)?;
            }
        }
        self.bins.push(content)?;
        self.lp.add_column(1.0, &self.entries)?;
        Ok(())
    }

    fn add_entry(&mut self, row: usize, value: f64) -> Result<(), Halt> {
        let mut last_two = self.entries.iter_mut().rev().take(2);
        match last_two.find(|(other, _)| *other == row) {
            Some((_, sum)) => *sum += value,
            None => self.entries.push((row, value))?,
        }
        Ok(())
    }

    /// Adds knots, and says whether there was a place for any.
    pub fn refine(&mut self, budget: &Budget) -> Result<bool, Halt> {
        let finer = self.curve.refined(&self.grid, budget)?;
        if finer.knots.len() == self.curve.knots.len() {
            return Ok(false);
        }
        self.reload(finer, budget)?;
        Ok(true)
    }

    /// Moves to the knots of `curve`, with the basis and the other bins of least reduced cost.
    fn reload(&mut self, curve: Curve, budget: &Budget) -> Result<(), Halt> {
        let old_curve = core::mem::replace(&mut self.curve, curve);
        let old_bins = core::mem::replace(&mut self.bins, Contents::new(budget));
        let old_knots = old_curve.knots.len();
        let knots = self.curve.knots.len();
        let new_row = |row: usize| self.curve.locate(old_curve.knots[row].cells).lower;
        let mut slacks = List::new(budget);
        let mut columns = List::new(budget);
        // The basic bins come first, and then the others by reduced cost in billionths.
        let ranking = (0..old_bins.count()).map(|bin| {
            let reduced_cost = self.lp.reduced_cost(old_knots + bin);
            (((reduced_cost * 1e9) as u64).saturating_add(1), bin as u64)
        });
        let mut ranking = List::collect(ranking, budget)?;
        let mut basic_bins = 0;
        for (variable, _) in self.lp.basis() {
            match variable {
                Variable::Slack(row) => slacks.push(new_row(row))?,
                Variable::Column(row) if row < old_knots => columns.push(new_row(row))?,
                Variable::Column(column) => {
                    ranking[column - old_knots].0 = 0;
                    columns.push(knots + basic_bins)?;
                    basic_bins += 1;
                }
            }
        }
        budget.sort(&mut ranking)?;
        self.load_rows(budget)?;
        for &(_, bin) in ranking
            .iter()
            .take(basic_bins + SPARE_COLUMNS_A_ROW * knots)
        {
            self.add_bin(old_bins.get(bin as usize), budget)?;
        }
        let slacks = slacks.iter().map(|&row| Variable::Slack(row));
        let columns = columns.iter().map(|&column| Variable::Column(column));
        self.lp.set_basis(columns.chain(slacks))
    }
}

/// Solving it.
impl CoarseLp {
    /// Solves over the bins so far, and adds more.
    pub fn round(&mut self, budget: &Budget) -> Result<Round, Halt> {
        if self.lp.solve(budget)? != Status::Optimal {
            return Ok(Round::Failed);
        }
        let mut found = Contents::new(budget);
        let mut prices = self.curve.try_clone(budget)?;
        for (knot, &dual) in prices.knots.iter_mut().zip(self.lp.duals()) {
            knot.weight = dual;
        }
        let mut helpful = List::new(budget);
        for smoothing in SMOOTHINGS {
            if self.value() - self.bound <= TOLERANCE || !helpful.is_empty() {
                break;
            }
            found.truncate(0);
            self.price(&prices, smoothing, &mut found, budget)?;
            budget.spend(30 * found.entries() as u64)?;
            let helps = |&bin: &usize| weigh(&prices, found.get(bin)) > HEAVY;
            helpful.extend((0..found.count()).filter(helps))?;
        }
        if helpful.is_empty() {
            return Ok(Round::Solved);
        }
        if self.bins.count() > MOST_COLUMNS_A_ROW * self.curve.knots.len() {
            self.reload(self.curve.try_clone(budget)?, budget)?;
        }
        for &bin in &helpful {
            self.add_bin(found.get(bin), budget)?;
        }
        Ok(Round::Open)
    }

    /// Finds the heavy bins under a blend of the best curve and `prices`, which may become the
    /// best.
    fn price(
        &mut self,
        prices: &Curve,
        smoothing: f64,
        found: &mut Contents,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let mut blend = prices.try_clone(budget)?;
        for (knot, best) in blend.knots.iter_mut().zip(&self.curve.knots) {
            knot.weight = smoothing * best.weight + (1.0 - smoothing) * knot.weight;
        }
        let heaviest = self
            .pricer
            .price(&self.grid, &blend, HEAVY, found, budget)?;
        // Farley's bound.
        let bound = self.total(&blend) / heaviest;
        if heaviest > 0.0 && bound > self.bound {
            for knot in &mut blend.knots {
                knot.weight /= heaviest;
            }
            self.curve = blend;
            self.bound = bound;
        }
        Ok(())
    }

    /// What all the items weigh.
    fn total(&self, curve: &Curve) -> f64 {
        let knots = curve.knots.iter().zip(&self.demands);
        knots.map(|(knot, demand)| knot.weight * demand).sum()
    }

    /// The bins of the last solution.
    fn value(&self) -> f64 {
        self.lp.objective() * self.scale
    }
}

fn weigh(curve: &Curve, content: &[(usize, u64)]) -> f64 {
    let weights = content
        .iter()
        .map(|&(cells, copies)| curve.weight(cells) * copies as f64);
    weights.sum()
}
