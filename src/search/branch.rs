//! Branch-and-price, on whether two pieces share a bin (Ryan and Foster, 1981).

use alloc::vec::Vec;

use super::dive::{take_whole_bins, NEARLY};
use super::{Finding, Proof, Question, Search};
use crate::budget::{Budget, Halt, Lease};
use crate::columns::{Master, Round, Snapshot};
use crate::knapsack::{Rounding, Stock};
use crate::model::{Instance, Plan};

/// The second case of a split, still to be searched.
struct Pending<'a> {
    stock: Stock<'a>,
    snapshot: Snapshot,
}

pub struct Branch<'a> {
    stock: Stock<'a>,
    master: Master,
    pending: Vec<Pending<'a>>,
    /// The rounds of cuts that the current node may still have.
    cut_rounds: u64,
    proof: Proof,
    lease: Lease,
}

impl<'a> Branch<'a> {
    pub fn new(instance: &'a Instance, question: &Question, root: &Snapshot, budget: &Budget) -> Result<Self, Halt> {
        let stock = Stock::new(instance, (question.bins, &question.capacity), Rounding::Down, budget)?;
        let mut master = Master::new(budget)?;
        master.load(&stock, root, None, budget)?;
        let cut_rounds = 10;
        Ok(Self { stock, master, pending: Vec::new(), cut_rounds, proof: Proof::new(budget)?, lease: budget.lease(0)? })
    }

    /// The master's solution as a plan, if rounding all its bins up needs no more than there are.
    fn plan(&self, budget: &Budget) -> Result<Option<Plan>, Halt> {
        let whole = self.master.support().fold(0u64, |sum, bin| sum.saturating_add((bin.0 + 1.0 - NEARLY) as u64));
        if whole > self.stock.bins.saturating_add(4) {
            return Ok(None);
        }
        let (mut rest, mut plan) = (self.stock.try_clone(budget)?, Plan::new(budget)?);
        take_whole_bins(&self.master, &mut rest, &mut plan)?;
        self.master.support().try_for_each(|(_, content)| rest.take(content, 1, &mut plan))?;
        Ok(Some(plan).filter(|plan| rest.items() == 0 && plan.count() <= self.stock.bins))
    }

    /// The pair to split on: of large pieces, and in a fraction of a bin near the tuned share.
    fn choose(&self, budget: &Budget) -> Result<Option<(usize, usize)>, Halt> {
        let (mut pairs, mut lease) = (Vec::new(), budget.lease(0)?);
        for (value, content) in self.master.support() {
            let content = &content[..content.len().min(16)];
            budget.spend(30 * (content.len() * content.len()) as u64)?;
            for (index, &(first, copies)) in content.iter().enumerate() {
                for &(second, _) in &content[index + usize::from(copies == 1)..] {
                    let share = ((value - (value as u64) as f64) * f64::from(1 << 20)) as u64;
                    lease.push(&mut pairs, (first, (second as u64) << 21 | share), 16)?;
                }
            }
        }
        pairs.sort_unstable();
        let (mut best, mut best_score) = (None, -1.0);
        for same in pairs.chunk_by(|one, other| (one.0, one.1 >> 21) == (other.0, other.1 >> 21)) {
            let (first, second) = (same[0].0, (same[0].1 >> 21) as usize);
            let fraction = |share: u64| (share & ((1 << 20) - 1)) as f64 / f64::from(1 << 20);
            let together = fraction(same.iter().map(|pair| pair.1 & ((1 << 21) - 1)).sum());
            let doubt = if together < 0.5 { together } else { 1.0 - together };
            let size = (self.stock.pieces[first].size + self.stock.pieces[second].size + 1) as f64
                / (self.stock.capacity + 1) as f64;
            let score = match 0 {
                _ if doubt < 1e-3 => {
                    1e-9 * same.iter().map(|pair| fraction(pair.1) * (1.0 - fraction(pair.1))).sum::<f64>()
                }
                0 => doubt * size * size,
                1 => size + 1.0,
                2 => together * size,
                3 => doubt * self.stock.pieces[first].size as f64 * (self.stock.pieces[second].size + 1) as f64,
                _ => 1.0 + self.stock.pieces[first].size.max(self.stock.pieces[second].size) as f64 + together,
            };
            if score > best_score {
                (best, best_score) = (Some((first, second)), score);
            }
        }
        Ok(best)
    }

    fn split(&mut self, (first, second): (usize, usize), budget: &Budget) -> Result<(), Halt> {
        self.proof.add(format_args!(" pair {first} {second}"))?;
        let (mut stock, snapshot) = (self.stock.try_clone(budget)?, self.master.snapshot(budget)?);
        stock.separate(first, second)?;
        self.stock.glue(first, second)?;
        self.master.load(&self.stock, &snapshot, Some((first, second)), budget)?;
        self.lease.push(&mut self.pending, Pending { stock, snapshot }, 400)
    }
}

impl Search for Branch<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        while budget.spent() < last_step {
            match self.master.round(&self.stock, false, budget)? {
                Round::Open => continue,
                Round::Refuted(refutation) => {
                    self.proof.weigh(&refutation.weights)?;
                    let Some(Pending { stock, snapshot }) = self.pending.pop() else {
                        return Ok(Some(Finding::Refuted(core::mem::replace(&mut self.proof, Proof::new(budget)?))));
                    };
                    self.stock = stock;
                    self.master.load(&self.stock, &snapshot, None, budget)?;
                }
                Round::Fits => {
                    if let Some(plan) = self.plan(budget)? {
                        return Ok(Some(Finding::Packing(plan)));
                    }
                    if self.cut_rounds > 0 && self.master.cut_count() < 100 as usize {
                        self.cut_rounds -= 1;
                        if self.master.add_cuts(&self.stock, 20 as usize, budget)? {
                            continue;
                        }
                    }
                    // With no pair in any bin the solution is whole, so only floats at their limits lead to this error.
                    let pair = self.choose(budget)?.ok_or(Halt::Memory)?;
                    self.split(pair, budget)?;
                }
            }
            self.cut_rounds = 1;
        }
        Ok(None)
    }
}
