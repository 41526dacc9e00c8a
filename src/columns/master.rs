//! Column generation on one question: do the pieces fit the bins at hand, fractionally?
//!
//! An iteration solves the restricted program, rounds its prices to weights, and asks the oracle
//! for heavy bins. It ends as soon as the question is settled: when the value is within the bins,
//! or when Farley's bound, the total weight over the heaviest bin, is above them. That is mostly
//! long before the LP's optimum.

use super::outcome::{Iteration, Purpose, Refutation};
use super::program::{Program, Start};
use super::smoothing::{Blend, Smoother, BIN_WEIGHT};
use super::snapshot::Snapshot;
use super::{cuts, exact, exchange};
use crate::budget::{Budget, Halt};
use crate::knapsack::{Contents, Oracle, Subproblem, Wanted};

/// A master within this of the bins at hand is taken to fit them.
const TOLERANCE: f64 = 1e-7;
/// Among more bins than this, floats cannot be trusted to a fraction of one.
const VAST: u64 = 1 << 24;
/// The centre's share in the prices. Each next one is tried if the last finds no column.
const SMOOTHINGS: [f64; 3] = [0.7, 0.35, 0.0];
/// Weights that lose next to nothing to rounding. The table then cannot tell near ties apart.
const FINE: Blend = Blend {
    smoothing: 0.0,
    bin_weight: 1 << 44,
};
/// The most steps for a call of the oracle that the master can do without.
const OPTIONAL_STEPS: u64 = 30_000_000;
/// One call of the oracle gives a column for so many rows, within these bounds.
const ROWS_A_COLUMN: usize = 4;
const FEWEST_COLUMNS: usize = 8;
const MOST_COLUMNS: usize = 200;
/// The free memory that each seeded column needs, for the program to grow beside it.
const BYTES_A_SEED: u64 = 4000;
/// Wasteful bins are left out only if all the slack is less than one part in so many of a bin.
const SLACK_PARTS: u64 = 4;
/// The same only below this capacity. Beyond it a table is rounded, and blind to a small slack.
const SLACK_CAPACITY: u64 = 1 << 16;

pub struct Master {
    program: Program,
    oracle: Oracle,
    smoother: Smoother,
    /// The pivots made before the last columns came. If no more follow, the floats are stuck.
    pivots_before: Option<u64>,
}

/// The slack, where it is small enough that leaving out wasteful bins pays.
fn tight_slack(subproblem: &Subproblem) -> Option<u64> {
    let capacity = subproblem.bin().capacity();
    let slack = subproblem.slack()?;
    Some(slack).filter(|_| slack < capacity / SLACK_PARTS && capacity < SLACK_CAPACITY)
}

impl Master {
    pub fn new(budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            program: Program::new(budget),
            oracle: Oracle::new(budget),
            smoother: Smoother::new(budget)?,
            pivots_before: None,
        })
    }

    /// Starts on `subproblem` from a related master. If its last kind was glued since, `glued`
    /// names the parts.
    pub fn load(
        &mut self,
        subproblem: &Subproblem,
        snapshot: &Snapshot,
        glued: Option<(usize, usize)>,
        budget: &Budget,
    ) -> Result<(), Halt> {
        self.rebuild(subproblem, snapshot, glued, false, budget)?;
        self.smoother.reset(subproblem)
    }

    /// Like [`Self::load`] for a subproblem with no restrictions, whose pieces can stand in for
    /// smaller ones at first. Without a basis to start from, it adds columns of its own.
    pub fn load_root(
        &mut self,
        subproblem: &Subproblem,
        snapshot: &Snapshot,
        budget: &Budget,
    ) -> Result<(), Halt> {
        debug_assert!(subproblem.apart().is_empty());
        self.rebuild(subproblem, snapshot, None, true, budget)?;
        self.smoother.reset(subproblem)?;
        if snapshot.basic == 0 {
            self.seed(subproblem, budget)?;
        }
        Ok(())
    }

    fn rebuild(
        &mut self,
        subproblem: &Subproblem,
        snapshot: &Snapshot,
        glued: Option<(usize, usize)>,
        has_exchanges: bool,
        budget: &Budget,
    ) -> Result<(), Halt> {
        self.pivots_before = None;
        let start = Start {
            snapshot,
            glued,
            has_exchanges,
            most_room: tight_slack(subproblem).unwrap_or(u64::MAX),
        };
        self.program.load(subproblem, start, budget)
    }

    /// Adds the fullest bins that each piece starts, which tight plans are mostly made of.
    fn seed(&mut self, subproblem: &Subproblem, budget: &Budget) -> Result<(), Halt> {
        let weights = self.smoother.by_volume(tight_slack(subproblem));
        let rows = self.program.rows().len() as u64;
        let wanted = Wanted::Diverse(rows.min(budget.free_bytes() / BYTES_A_SEED) as usize);
        let half_full = BIN_WEIGHT / 2;
        let mut found = Contents::new(budget);
        budget.within(OPTIONAL_STEPS, || {
            self.oracle
                .find(subproblem, weights, half_full, wanted, &mut found, budget)
        })?;
        self.add_columns(subproblem, &found, budget)
    }

    fn add_columns(
        &mut self,
        subproblem: &Subproblem,
        found: &Contents,
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.count(|tally| tally.columns += found.count() as u64);
        for content in found.iter() {
            self.program.add_column(subproblem, content)?;
        }
        Ok(())
    }

    /// One iteration towards refuting the bins of `subproblem`.
    pub fn iterate(
        &mut self,
        subproblem: &Subproblem,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Iteration, Halt> {
        if !self.program.solve(budget)? {
            return self.settle_exactly(subproblem, purpose, budget);
        }
        let value = self.program.value();
        let fits = value <= subproblem.bins() as f64 + TOLERANCE;
        let is_stuck = self.pivots_before == Some(self.program.pivots());
        if fits || is_stuck {
            return self.conclude(subproblem, purpose, !fits, budget);
        }
        if self.program.is_overgrown(budget) {
            let snapshot = self.program.snapshot(budget)?;
            let has_exchanges = self.program.has_exchanges();
            self.rebuild(subproblem, &snapshot, None, has_exchanges, budget)?;
            return Ok(Iteration::Open);
        }
        let mut bins = subproblem.bins();
        if purpose == Purpose::MostBins {
            bins = bins.max((value - TOLERANCE) as u64);
        }
        for smoothing in SMOOTHINGS {
            let blend = Blend {
                smoothing,
                bin_weight: BIN_WEIGHT,
            };
            if let Some(iteration) = self.price(subproblem, bins, blend, budget)? {
                return Ok(iteration);
            }
        }
        // The value exceeds the bins by less than rounding the prices lost.
        let finely = || self.price(subproblem, bins, FINE, budget);
        match budget.within(OPTIONAL_STEPS, finely)?.flatten() {
            Some(iteration) => Ok(iteration),
            None => self.conclude(subproblem, purpose, true, budget),
        }
    }

    /// Adds columns, or refutes up to `bins` bins. `None` if these weights do neither.
    fn price(
        &mut self,
        subproblem: &Subproblem,
        bins: u64,
        blend: Blend,
        budget: &Budget,
    ) -> Result<Option<Iteration>, Halt> {
        // The slack belongs to the bins at hand. More bins have more.
        let slack = tight_slack(subproblem).filter(|_| bins == subproblem.bins());
        let weights = self.smoother.blend(&self.program, blend, slack)?;
        // A bin that is worth adding beats its price by more than the floats' error.
        let worth_adding = blend.bin_weight + (blend.bin_weight >> 28) + 2;
        let heavy = weights.heaviest_share(subproblem, bins).max(worth_adding);
        let columns = self.program.rows().len() / ROWS_A_COLUMN;
        let wanted = Wanted::Diverse(columns.clamp(FEWEST_COLUMNS, MOST_COLUMNS));
        let mut found = Contents::new(budget);
        self.oracle
            .find(subproblem, weights, heavy, wanted, &mut found, budget)?;
        if found.count() > 0 {
            self.add_columns(subproblem, &found, budget)?;
            self.pivots_before = Some(self.program.pivots());
            return Ok(Some(Iteration::Open));
        }
        self.smoother.recentre(blend);

        // No bin weighs `heavy`, so these many cannot hold the total.
        let weights = self.smoother.weights();
        let too_few = (weights.total(subproblem) - 1).div_euclid((heavy - 1).into());
        if too_few < subproblem.bins().into() {
            return Ok(None);
        }
        self.pivots_before = None;
        Ok(Some(Iteration::Refuted(Refutation {
            bins: too_few.min(bins.into()) as u64,
            weights: weights.try_clone(budget)?,
        })))
    }

    /// Ends the iterations in floats. `is_doubtful` says that they cannot tell the master's value
    /// from the bins at hand.
    fn conclude(
        &mut self,
        subproblem: &Subproblem,
        purpose: Purpose,
        is_doubtful: bool,
        budget: &Budget,
    ) -> Result<Iteration, Halt> {
        let needs_exact = (is_doubtful && purpose != Purpose::Search) || subproblem.bins() > VAST;
        // Exchanges never change the LP's value, so a bound needs no true bins.
        if self.program.has_exchanges() && (needs_exact || purpose != Purpose::Bound) {
            let snapshot = exchange::snapshot_with_true_bins(&self.program, budget)?;
            self.rebuild(subproblem, &snapshot, None, false, budget)?;
            return Ok(Iteration::Open);
        }
        if needs_exact {
            return self.settle_exactly(subproblem, purpose, budget);
        }
        Ok(Iteration::Fits)
    }

    fn settle_exactly(
        &mut self,
        subproblem: &Subproblem,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Iteration, Halt> {
        let Self {
            program, oracle, ..
        } = self;
        exact::settle(program, oracle, subproblem, purpose, budget)
    }

    /// Adds cuts that the last solution violates, and says whether there were any.
    pub fn add_cuts(&mut self, subproblem: &Subproblem, budget: &Budget) -> Result<bool, Halt> {
        self.pivots_before = None;
        cuts::separate(&mut self.program, subproblem, budget)
    }

    /// The bins of the last solution, as (how many, content), most first.
    ///
    /// In a root master, until it fits for more than a bound, a place may be meant for a smaller
    /// kind than it names.
    pub fn support(&self) -> impl Iterator<Item = (f64, &[(usize, u64)])> + Clone {
        self.program.support()
    }

    /// What the last solution pays for a piece of `kind`, in bins.
    pub fn price_of(&self, kind: usize) -> f64 {
        self.program.price(kind)
    }

    /// The bins of the last solution in floats.
    pub fn value(&self) -> f64 {
        self.program.value()
    }

    /// Like [`Self::snapshot`], for a master that will have no exchanges.
    pub fn snapshot_of_true_bins(&self, budget: &Budget) -> Result<Snapshot, Halt> {
        exchange::snapshot_with_true_bins(&self.program, budget)
    }

    /// The part of this master that a related one should start from.
    pub fn snapshot(&self, budget: &Budget) -> Result<Snapshot, Halt> {
        self.program.snapshot(budget)
    }
}
