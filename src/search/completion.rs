//! Korf's bin completion (2002): tries each bin that holds the largest item left and wastes no more
//! than the slack.
//!
//! It is a complete depth-first search, and exponential in the items. It needs no LP, and so wins
//! where the items are few and their sizes long. Each bin tried is a `bin` split of the proof, and
//! a level that has no bin left is a leaf under which only its largest item has a weight.

use super::attempt::{Attempt, Finding, Setback};
use super::proof::Proof;
use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::{Contents, Oracle, Question, Rounding, Subproblem, Wanted, Weights};
use crate::model::{Instance, Plan};

/// A longer proof would take longer to check than it is worth.
const MAX_PROOF_BYTES: u64 = 1 << 25;
/// A proof may take one part in so many of the free memory.
const MEMORY_PARTS: u64 = 4;
/// The bins listed for one item at first. Whenever they run out, twice as many are.
const FIRST_LISTED: usize = 16;

/// The length at which a proof that starts now is dropped.
pub fn most_proof_bytes(budget: &Budget) -> u64 {
    MAX_PROOF_BYTES.min(budget.free_bytes() / MEMORY_PARTS)
}

/// The bins listed for one item.
#[derive(Clone, Copy)]
struct Level {
    anchor: usize,
    /// Where they start among all the listed bins, and the next of them to try.
    start: usize,
    next: usize,
    /// How many were asked for.
    wanted: usize,
}

impl Metered for Level {
    const BYTES: u64 = 32;
}

pub struct BinCompletion<'a> {
    /// What the levels' bins leave.
    subproblem: Subproblem<'a>,
    oracle: Oracle,
    weights: Weights,
    listed: Contents,
    /// Each has taken the bin before its next.
    levels: List<Level>,
    /// Whether the last level has just taken a bin.
    is_descending: bool,
    /// `None` once it has grown too long. The search may still find a plan.
    proof: Option<Proof>,
    most_proof_bytes: u64,
}

impl<'a> BinCompletion<'a> {
    pub fn new(instance: &'a Instance, question: &Question, budget: &Budget) -> Result<Self, Halt> {
        let subproblem = Subproblem::new(instance, question, Rounding::Down, budget)?;
        Ok(Self {
            weights: Weights::zero(subproblem.pieces().len(), budget)?,
            subproblem,
            oracle: Oracle::new(budget),
            listed: Contents::new(budget),
            levels: List::new(budget),
            is_descending: true,
            proof: Some(Proof::new(budget)?),
            most_proof_bytes: most_proof_bytes(budget),
        })
    }

    /// Under these weights the heavy bins are those that hold `anchor` and are full enough.
    fn weigh(&mut self, anchor: usize) {
        self.weights.pieces.fill(0);
        self.weights.pieces[anchor] = 1;
        self.weights.slack = Some(self.subproblem.slack().unwrap_or(0));
    }

    /// Lists the bins that `level` wants. A longer list starts with the shorter one.
    fn list(&mut self, level: Level, budget: &Budget) -> Result<(), Halt> {
        self.listed.truncate(level.start);
        if self.subproblem.bins() == 0 || self.subproblem.slack().is_none() {
            return Ok(());
        }
        self.weigh(level.anchor);
        self.oracle.find(
            &self.subproblem,
            &self.weights,
            1,
            Wanted::All(level.wanted),
            &mut self.listed,
            budget,
        )
    }

    /// Whether an earlier case has ruled out the listed bin `index`, at a level with this anchor.
    fn is_ruled_out(&self, anchor: usize, index: usize, budget: &Budget) -> Result<bool, Halt> {
        let content = self.listed.get(index);
        let levels = self.levels.iter().rev();
        for level in levels.take_while(|level| level.anchor == anchor) {
            budget.spend(5 + 3 * (level.next - level.start) as u64)?;
            let mut refuted = level.start..level.next - 1;
            if refuted.any(|tried| self.listed.get(tried) == content) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A level for the largest item left, unless none is.
    fn open_level(&mut self, budget: &Budget) -> Result<Option<Level>, Halt> {
        let pieces = self.subproblem.pieces();
        let Some(anchor) = pieces.iter().position(|piece| piece.quantity > 0) else {
            return Ok(None);
        };
        let level = Level {
            anchor,
            start: self.listed.count(),
            next: self.listed.count(),
            wanted: FIRST_LISTED,
        };
        self.list(level, budget)?;
        Ok(Some(level))
    }

    /// The last level, with its bin put back, unless there is none.
    fn reopen_level(&mut self) -> Option<Level> {
        let level = self.levels.pop()?;
        self.subproblem.undo(self.listed.get(level.next - 1), 1);
        Some(level)
    }

    /// Takes the level's next bin, or else closes its last case. Says whether there was a bin.
    fn take_next(&mut self, mut level: Level, budget: &Budget) -> Result<bool, Halt> {
        loop {
            if level.next == level.start + level.wanted {
                level.wanted *= 2;
                self.list(level, budget)?;
            }
            if level.next == self.listed.count() {
                self.listed.truncate(level.start);
                self.weigh(level.anchor);
                if let Some(proof) = &mut self.proof {
                    proof.weigh(&self.weights)?;
                }
                return Ok(false);
            }
            level.next += 1;
            if !self.is_ruled_out(level.anchor, level.next - 1, budget)? {
                break;
            }
        }
        budget.count(|tally| tally.nodes += 1);
        let content = self.listed.get(level.next - 1);
        if let Some(proof) = &mut self.proof {
            proof.bin(content)?;
        }
        self.subproblem.take(content, 1);
        self.levels.push(level)?;
        Ok(true)
    }

    fn plan(&self, budget: &Budget) -> Result<Finding, Halt> {
        let mut plan = Plan::new(budget);
        for level in &self.levels {
            plan.push(1, self.listed.get(level.next - 1), budget)?;
        }
        Ok(Finding::Packing(plan))
    }

    fn refutation(&mut self) -> Finding {
        match self.proof.take() {
            Some(proof) => Finding::Refuted(proof),
            None => Finding::Abandoned(Setback::LongProof),
        }
    }
}

impl Attempt for BinCompletion<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        while budget.spent() < last_step {
            budget.spend(300 + 8 * self.subproblem.pieces().len() as u64)?;
            self.proof
                .take_if(|proof| proof.bytes() as u64 > self.most_proof_bytes);
            let level = if self.is_descending {
                match self.open_level(budget)? {
                    Some(level) => level,
                    None => return self.plan(budget).map(Some),
                }
            } else {
                match self.reopen_level() {
                    Some(level) => level,
                    None => return Ok(Some(self.refutation())),
                }
            };
            self.is_descending = self.take_next(level, budget)?;
        }
        Ok(None)
    }
}
