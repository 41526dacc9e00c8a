//! Raises the bound to that of the configuration LP.
//!
//! A packing needs one LP, whose value is the bound. A schedule needs one for each makespan tried,
//! and each starts from the columns of the last. The bins that a refuted makespan needs say how
//! far to go, as in Newton's method. Bisection takes over if that does not end soon.

use super::run::Run;
use crate::budget::{Budget, Halt};
use crate::columns::{Iteration, Master, Purpose, Refutation, Snapshot};
use crate::knapsack::{Rounding, Subproblem};
use crate::model::Plan;
use crate::number::Int;
use crate::search::{rounding, Proof};

/// Of the best plan's bins, about so many for each kind are the first columns.
const SUGGESTIONS_A_KIND: usize = 4;
/// The bisection ends once it could move the bound by less than one part in 2^24.
const PRECISION_BITS: u64 = 24;
/// The probes after which only bisection is used.
const GUIDED_PROBES: u32 = 5;
/// An LP that has taken so many steps for each kind is worth rounding to a plan on the way.
const STEPS_A_KIND_BEFORE_ROUNDING: u64 = 20_000;

/// The value that the master is asked about.
struct Probe<'a> {
    value: Int,
    subproblem: Subproblem<'a>,
}

pub struct Relaxation<'a> {
    master: Master,
    probe: Option<Probe<'a>>,
    /// The probes that have ended.
    probes: u32,
    /// The columns of the last of them.
    snapshot: Snapshot,
    /// The least value that the LP is known to allow.
    allowed: Int,
    /// The makespan at which the LP is expected to fit, going by the last probe.
    estimate: Option<Int>,
}

impl<'a> Relaxation<'a> {
    /// Starts from the best plan's bins.
    pub fn new(run: &Run) -> Result<Self, Halt> {
        let mut snapshot = Snapshot::new(run.budget);
        let bins = run.plan().bins();
        let stride = bins.len() / (SUGGESTIONS_A_KIND * run.instance.kinds.len() + 1) + 1;
        for bin in bins.step_by(stride) {
            snapshot.suggest(bin.content)?;
        }
        Ok(Self {
            master: Master::new(run.budget)?,
            probe: None,
            probes: 0,
            snapshot,
            allowed: run.value().clone(),
            estimate: None,
        })
    }

    /// The columns of the last value asked about, for a master without exchanges.
    pub fn into_snapshot(self, budget: &Budget) -> Result<Snapshot, Halt> {
        if self.probes == 0 {
            return Ok(self.snapshot);
        }
        self.master.snapshot_of_true_bins(budget)
    }

    /// The next value to ask about, if any could still move the bound by enough to matter.
    fn next_value(&self, run: &Run) -> Option<Int> {
        if let Some(target) = run.target() {
            return Some(target).filter(|_| self.probes == 0);
        }
        let bound = run.bound();
        let gap = (&self.allowed).min(run.value()) - bound;
        let is_negligible = self.probes > 0 && gap.bits() + PRECISION_BITS < bound.bits();
        if !gap.is_positive() || is_negligible {
            return None;
        }
        // The bound is most often right as it is.
        if self.probes == 0 || !run.is_schedule() {
            return Some(bound.clone());
        }
        let last_open = bound + gap - Int::ONE;
        Some(match &self.estimate {
            Some(estimate) if self.probes < GUIDED_PROBES => {
                estimate.clone().clamp(bound.clone(), last_open)
            }
            _ => (bound + last_open) >> 1,
        })
    }

    /// Works until the budget has spent about `last_step`, and says whether the bound is settled.
    pub fn advance(&mut self, run: &mut Run<'a>, last_step: u64) -> Result<bool, Halt> {
        while run.has_time(last_step) {
            let probe = match self.probe.take() {
                Some(probe) => probe,
                None => match self.next_value(run) {
                    Some(value) => self.begin(run, value)?,
                    None => return Ok(true),
                },
            };
            self.probe = self.iterate(run, probe)?;
            if self.probe.is_none() {
                self.snapshot = self.master.snapshot(run.budget)?;
                self.probes += 1;
            }
        }
        self.round_on_the_way(run)?;
        Ok(false)
    }

    fn begin(&mut self, run: &Run<'a>, value: Int) -> Result<Probe<'a>, Halt> {
        let question = run.question(&value);
        let subproblem = Subproblem::new(run.instance, &question, Rounding::Down, run.budget)?;
        self.master
            .load_root(&subproblem, &self.snapshot, run.budget)?;
        Ok(Probe { value, subproblem })
    }

    /// One iteration of the master. Returns the probe to go on with, unless it has ended.
    fn iterate(&mut self, run: &mut Run<'a>, probe: Probe<'a>) -> Result<Option<Probe<'a>>, Halt> {
        let purpose = if run.is_schedule() {
            Purpose::Bound
        } else {
            Purpose::MostBins
        };
        match self
            .master
            .iterate(&probe.subproblem, purpose, run.budget)?
        {
            Iteration::Open => Ok(Some(probe).filter(|probe| run.is_open(&probe.value))),
            Iteration::Fits => {
                // An estimate that fits is mostly just enough. If the one below fits too, it was
                // far off.
                let is_first_fit = self.allowed >= *run.value();
                self.estimate = Some(&probe.value - Int::ONE).filter(|_| is_first_fit);
                self.allowed = probe.value;
                Ok(None)
            }
            Iteration::Refuted(refutation) if run.is_schedule() => {
                let excess = self.master.value() / probe.subproblem.bins().max(1) as f64 - 1.0;
                let excess = Int::from((excess * (1u64 << PRECISION_BITS) as f64) as u64);
                self.estimate = Some(&probe.value + ((&probe.value * excess) >> PRECISION_BITS));
                run.raise(probe.value + Int::ONE, proof(&refutation, run.budget)?);
                Ok(None)
            }
            Iteration::Refuted(refutation) => {
                let bins = refutation.bins + 1;
                run.raise(bins.into(), proof(&refutation, run.budget)?);
                // The same program answers for more bins.
                Ok(Some(Probe {
                    value: bins.into(),
                    subproblem: probe.subproblem.with_bins(bins),
                }))
            }
        }
    }

    fn round_on_the_way(&self, run: &mut Run) -> Result<(), Halt> {
        let Some(Probe { subproblem, .. }) = &self.probe else {
            return Ok(());
        };
        let budget = run.budget;
        let kinds = subproblem.pieces().len() as u64;
        let is_long = budget.spent() > STEPS_A_KIND_BEFORE_ROUNDING * kinds;
        if is_long && subproblem.is_exact() && !run.is_schedule() {
            let none_fixed = Plan::new(budget);
            let plan = rounding::round_down(&self.master, subproblem, &none_fixed, budget)?;
            run.offer(plan)?;
        }
        Ok(())
    }
}

fn proof(refutation: &Refutation, budget: &Budget) -> Result<Proof, Halt> {
    let mut proof = Proof::new(budget)?;
    proof.weigh(&refutation.weights)?;
    Ok(proof)
}
