//! One round of column generation: solve the master, round its prices to weights, and ask the oracle.

use alloc::vec::Vec;

use super::master::{Master, Row};
use crate::budget::{Budget, Halt, Lease};
use crate::knapsack::{Stock, Wanted, Weights};
use crate::lp::float::Status;

/// A master within this of the bins at hand is taken to fit them.
const TOLERANCE: f64 = 1e-7;

/// Weights under which the pieces need more than `bins` bins. The oracle has verified this exactly.
pub struct Refutation {
    pub bins: u64,
    pub weights: Weights,
    pub(super) _lease: Lease,
}

/// What a round came to.
pub enum Round {
    Refuted(Refutation),
    /// No weights refute the bins at hand, as far as can be told. The master's support is a fractional plan.
    Fits,
    /// Columns were added.
    Open,
}

/// The weights of the current round, and the best ones known to leave no bin heavier than one bin's price.
#[derive(Default)]
pub struct Prices {
    weights: Weights,
    /// A price for each kind, then one for a run.
    center: Vec<f64>,
}

impl Prices {
    /// Prices by volume.
    pub fn reset(&mut self, stock: &Stock, lease: &mut Lease) -> Result<(), Halt> {
        lease.fill(&mut self.weights.pieces, stock.pieces.len(), 0, 8)?;
        lease.fill(&mut self.center, stock.pieces.len() + 1, 0.0, 8)?;
        let loads = stock.pieces.iter().map(|piece| piece.size).chain([stock.breaks.length]);
        self.center
            .iter_mut()
            .zip(loads)
            .for_each(|(price, load)| *price = load as f64 / stock.full_room().max(1) as f64);
        Ok(())
    }

    /// The slack, where it is small enough that leaving out wasteful bins pays.
    pub fn slack(stock: &Stock) -> Option<u64> {
        stock.slack().filter(|&slack| slack < stock.capacity / 4 && stock.capacity < 1 << 16)
    }
}

/// The least weight of the heaviest of `bins` bins that weigh `total` together, up to 2^61.
pub fn heaviest_share(total: i128, bins: u64) -> i64 {
    (total.max(0) as u128).div_ceil(bins.max(1).into()).min(1 << 61) as i64
}

impl Master {
    /// Tries to refute `stock.bins` bins, or if `is_greedy` as many more as the master's value allows.
    pub fn round(&mut self, stock: &Stock, is_greedy: bool, budget: &Budget) -> Result<Round, Halt> {
        let status = self.lp.solve(budget)?;
        if status != Status::Optimal {
            return self.settle_exactly(stock, is_greedy, budget);
        }
        self.read_support()?;
        let value = self.lp.objective();
        let is_vast = stock.bins > 1 << 24;
        let is_stuck = self.pivots == Some(self.lp.pivots());
        if value <= stock.bins as f64 + TOLERANCE || is_stuck {
            return self.conclude(stock, is_greedy, is_vast || value > stock.bins as f64 + TOLERANCE, budget);
        }
        if self.columns.count() > self.rows.len() * 2 + 2 * self.spare_columns(budget) {
            let snapshot = self.snapshot(budget)?;
            if self.exchanges == 0 {
                self.rebuild(stock, &snapshot, None, false, budget)?;
                return Ok(Round::Open);
            }
        }
        let bins = if is_greedy { stock.bins.max((value - TOLERANCE) as u64) } else { stock.bins };
        let before = self.columns.count();
        let first = 70 as f64 / 100.0;
        for smoothing in [first, first * first * first, 0.0].into_iter().skip(if first == 0.0 { 2 } else { 0 }) {
            let price = self.set_weights(stock, bins, smoothing)?;
            let weights = &self.prices.weights;
            let share = heaviest_share(weights.total(stock), bins);
            let heavy = share.max(price + (price >> 26));
            let most = (self.rows.len() * 25 as usize / 100).clamp(8, 200);
            self.oracle.find(stock, weights, (heavy, Wanted::Diverse(most)), &mut self.columns, budget)?;
            if self.columns.count() > before {
                (before..self.columns.count()).try_for_each(|column| self.enter(stock, column, budget))?;
                self.pivots = Some(self.lp.pivots());
                return Ok(Round::Open);
            } else if heavy == share {
                let lease = budget.lease(8 * weights.pieces.len() as u64 + 32 * weights.cuts.len() as u64)?;
                return Ok(Round::Refuted(Refutation { bins, weights: weights.clone(), _lease: lease }));
            } else if weights.cuts.is_empty() {
                let all = weights.pieces.iter().chain([&weights.run]);
                self.prices
                    .center
                    .iter_mut()
                    .zip(all)
                    .for_each(|(center, &weight)| *center = weight as f64 / price as f64);
            }
        }
        self.conclude(stock, is_greedy, true, budget)
    }

    /// Ends the rounds in floats. `is_doubtful` says that they cannot tell the master's value from the bins at hand.
    fn conclude(&mut self, stock: &Stock, is_greedy: bool, is_doubtful: bool, budget: &Budget) -> Result<Round, Halt> {
        if self.exchanges > 0 {
            let snapshot = self.snapshot_without_exchanges(stock, budget)?;
            self.rebuild(stock, &snapshot, None, false, budget)?;
            return Ok(Round::Open);
        } else if is_doubtful {
            return self.settle_exactly(stock, is_greedy, budget);
        }
        Ok(Round::Fits)
    }

    fn snapshot_without_exchanges(&self, _stock: &Stock, budget: &Budget) -> Result<super::Snapshot, Halt> {
        self.snapshot(budget)
    }

    /// Rounds a blend of the master's prices and the center to weights, and returns the weight of one bin's price.
    fn set_weights(&mut self, stock: &Stock, bins: u64, smoothing: f64) -> Result<i64, Halt> {
        // The table holds 27 bits exactly. Rounding costs up to a unit an item, so many items need more.
        let price: i64 = if stock.items() < 1 << 14 { 1 << 27 } else { 1 << 52 };
        let Prices { weights, center } = &mut self.prices;
        let weigh = |center: f64, dual: f64| {
            (((smoothing * center + (1.0 - smoothing) * dual) * price as f64) as i64).clamp(0, 64 * price)
        };
        weights.cuts.clear();
        weights.run = weigh(center[stock.pieces.len()], 0.0);
        weights.slack = Prices::slack(stock).filter(|_| bins == stock.bins);
        for (&(row, scale), &dual) in self.rows.iter().zip(self.lp.duals()) {
            match row {
                Row::Kind(kind) => weights.pieces[kind] = weigh(center[kind], dual * scale),
                Row::Runs => weights.run = weigh(center[stock.pieces.len()], dual * scale),
                Row::Cut(kinds) if dual < -1e-10 => {
                    self.lease.push(&mut weights.cuts, (weigh(0.0, -dual) + 1, kinds), 32)?
                }
                Row::Cut(_) => {}
            }
        }
        Ok(price)
    }
}
