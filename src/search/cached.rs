//! Bin completion on a cached list, after Schreiber, Korf and Moffitt's cached iterative weakening
//! (2018).
//!
//! With long sizes and little slack, few bins are full enough to be in a plan. `halves` lists them
//! all once. A depth-first search then takes the item that is in the fewest listed bins, tries each
//! of them, fullest first, and passes down the bins that are still possible. A node costs one pass
//! over its parent's list, and the number of nodes is exponential in the bins.
//!
//! The proof has the shape of `completion`'s: a `bin` split for each bin tried, and a leaf under
//! which only the chosen item has a weight.

use super::attempt::{Attempt, Finding, Setback};
use super::completion::most_proof_bytes;
use super::halves::{members, Filling, Gap, Halves, Next, MOST_ITEMS};
use super::proof::Proof;
use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::{Question, Rounding, Subproblem, Weights, Words};
use crate::model::{tidy_list, Instance, Plan};

/// The halves of a whole problem may have so many subsets, which take a fifth of a second to list.
const MOST_SUBSETS: u64 = 1 << 22;
/// No search on a longer list of bins would end.
const MOST_LISTED: u64 = 1 << 18;

/// An item, and the bins that are possible when its turn comes.
#[derive(Clone, Copy)]
struct Level {
    anchor: usize,
    /// The items that are left.
    left: u64,
    /// Where its bins start in the list, and the next of them to look at. They end at the next
    /// level's start.
    start: usize,
    next: usize,
}

impl Metered for Level {
    const BYTES: u64 = 32;
}

/// How far the search has come.
pub enum Progress {
    Paused,
    /// There are too many subsets, or too many bins, to list.
    Overflowed,
    Packed(Plan),
    Exhausted,
}

#[expect(
    clippy::large_enum_variant,
    reason = "a search has one, and a box would not be metered"
)]
enum Stage {
    Listing(Halves),
    Overflowed,
    Searching,
}

pub struct CachedCompletion<'a> {
    /// What the levels' bins leave.
    subproblem: Subproblem<'a>,
    /// By item, in ascending order.
    kinds: List<usize>,
    /// The items that are of the same kind as the one before.
    twins: u64,
    stage: Stage,
    most_subsets: u64,
    /// Each level's bins in turn, fullest first.
    listed: List<Filling>,
    /// All but the last have taken the bin before their next.
    levels: List<Level>,
    content: List<(usize, u64)>,
    /// `None` if none is wanted, or once it has grown too long.
    proof: Option<Proof>,
    most_proof_bytes: u64,
}

impl<'a> CachedCompletion<'a> {
    /// The most items that it takes.
    pub const MOST_ITEMS: u64 = MOST_ITEMS as u64;

    pub fn new(instance: &'a Instance, question: &Question, budget: &Budget) -> Result<Self, Halt> {
        let subproblem = Subproblem::new(instance, question, Rounding::Up, budget)?;
        let mut search = Self::without_proof(subproblem, MOST_SUBSETS, budget)?;
        // Sizes that were rounded up may hide a plan.
        if Words::new(&question.capacity, Rounding::Up).is_exact() {
            search.proof = Some(Proof::new(budget)?);
        }
        Ok(search)
    }

    /// Looks only for a plan for `subproblem`, which has an item, and no glued kinds.
    pub fn without_proof(
        subproblem: Subproblem<'a>,
        most_subsets: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        debug_assert!((1..=Self::MOST_ITEMS).contains(&subproblem.items()));
        let mut kinds = List::new(budget);
        let mut sizes = List::new(budget);
        let mut twins = 0;
        for (kind, piece) in subproblem.pieces().iter().enumerate() {
            for copy in 0..piece.quantity {
                twins |= u64::from(copy > 0) << kinds.len();
                kinds.push(kind)?;
                sizes.push(piece.size)?;
            }
        }
        let gap = Gap {
            bin: *subproblem.bin(),
            held_size: 0,
            held_count: 0,
            slack: subproblem.slack().unwrap_or(0),
            most_a_half: subproblem.bin().most_items().min(Self::MOST_ITEMS) as u32,
        };
        Ok(Self {
            subproblem,
            kinds,
            twins,
            stage: Stage::Listing(Halves::new(gap, sizes, budget)?),
            most_subsets: most_subsets.min(Halves::affordable(budget)),
            listed: List::new(budget),
            levels: List::new(budget),
            content: List::new(budget),
            proof: None,
            most_proof_bytes: most_proof_bytes(budget),
        })
    }

    /// Works until the search ends, or the budget has spent about `last_step`.
    pub fn search(&mut self, last_step: u64, budget: &Budget) -> Result<Progress, Halt> {
        while budget.spent() < last_step {
            match &mut self.stage {
                Stage::Overflowed => return Ok(Progress::Overflowed),
                Stage::Listing(halves) if halves.subsets() > self.most_subsets => {
                    self.stage = Stage::Overflowed;
                }
                Stage::Listing(halves) if !halves.is_complete() => halves.grow(budget)?,
                Stage::Listing(halves) => {
                    let most = MOST_LISTED.min(self.most_subsets);
                    let listed = list_fullest_first(halves, most, budget)?;
                    self.stage = Stage::Overflowed;
                    if let Some(listed) = listed {
                        self.listed = listed;
                        self.stage = Stage::Searching;
                        self.open_level(u64::MAX >> (MOST_ITEMS - self.kinds.len()), 0, budget)?;
                    }
                }
                Stage::Searching => {
                    if let Some(end) = self.step(budget)? {
                        return Ok(end);
                    }
                }
            }
        }
        Ok(Progress::Paused)
    }

    /// Of equal items a bin takes the first that are left, so each content is tried once. These are
    /// the items that `taken` would pass over.
    fn passed_over(&self, taken: u64, left: u64) -> u64 {
        ((taken & self.twins) >> 1) & left & !taken
    }

    /// Adds a level for the bins from `start` on. Its anchor is the item in the fewest of them.
    fn open_level(&mut self, left: u64, start: usize, budget: &Budget) -> Result<(), Halt> {
        let mut uses = [0u32; MOST_ITEMS];
        for filling in &self.listed[start..] {
            for item in members(filling.members) {
                uses[item] += 1;
            }
        }
        budget.spend(100 + 20 * (self.listed.len() - start) as u64)?;
        let firsts = members(left).filter(|&item| self.passed_over(1 << item, left) == 0);
        self.levels.push(Level {
            anchor: firsts.min_by_key(|&item| uses[item]).unwrap_or(0),
            left,
            start,
            next: start,
        })
    }

    fn list_content(&mut self, items: u64) -> Result<(), Halt> {
        self.content.clear();
        for item in members(items) {
            self.content.push((self.kinds[item], 1))?;
        }
        tidy_list(&mut self.content);
        Ok(())
    }

    /// Takes the last level's next bin, or else closes it. Returns the end, if that is it.
    fn step(&mut self, budget: &Budget) -> Result<Option<Progress>, Halt> {
        let Some(&level) = self.levels.last() else {
            return Ok(Some(Progress::Exhausted));
        };
        self.proof
            .take_if(|proof| proof.bytes() as u64 > self.most_proof_bytes);
        let is_case = |filling: &Filling| {
            filling.members >> level.anchor & 1 == 1
                && self.passed_over(filling.members, level.left) == 0
        };
        let Some(offset) = self.listed[level.next..].iter().position(is_case) else {
            self.close_level(level, budget)?;
            return Ok(None);
        };
        budget.count(|tally| tally.nodes += 1);
        budget.spend(300 + 3 * self.subproblem.pieces().len() as u64)?;
        let taken = self.listed[level.next + offset].members;
        let depth = self.levels.len() - 1;
        self.levels[depth].next += offset + 1;
        self.list_content(taken)?;
        self.subproblem.take(&self.content, 1);
        if taken == level.left {
            return Ok(Some(Progress::Packed(self.plan(budget)?)));
        }
        if let Some(proof) = &mut self.proof {
            budget.spend(200 + 60 * self.content.len() as u64)?;
            proof.bin(&self.content)?;
        }
        let end = self.listed.len();
        self.pass_down(level.start, taken, budget)?;
        self.open_level(level.left & !taken, end, budget)?;
        Ok(None)
    }

    /// Appends the bins from `start` on that are still possible beside the one `taken`.
    fn pass_down(&mut self, start: usize, taken: u64, budget: &Budget) -> Result<(), Halt> {
        let slack = self.subproblem.slack();
        let Some(slack) = slack.filter(|_| self.subproblem.bins() > 0) else {
            return Ok(());
        };
        let full_enough = self.listed[start..].partition_point(|filling| filling.room <= slack);
        budget.spend(2 * full_enough as u64)?;
        for index in start..start + full_enough {
            let filling = self.listed[index];
            if filling.members & taken == 0 {
                self.listed.push(filling)?;
            }
        }
        Ok(())
    }

    /// Drops the last level, whose anchor has no bin left, and puts back the bin that led to it.
    fn close_level(&mut self, level: Level, budget: &Budget) -> Result<(), Halt> {
        if let Some(proof) = &mut self.proof {
            let mut weights = Weights::zero(self.kinds[level.anchor] + 1, budget)?;
            weights.pieces[self.kinds[level.anchor]] = 1;
            weights.slack = Some(self.subproblem.slack().unwrap_or(0));
            proof.weigh(&weights)?;
        }
        self.listed.truncate(level.start);
        self.levels.pop();
        if let Some(&parent) = self.levels.last() {
            self.list_content(parent.left & !level.left)?;
            self.subproblem.undo(&self.content, 1);
        }
        Ok(())
    }

    fn plan(&mut self, budget: &Budget) -> Result<Plan, Halt> {
        let mut plan = Plan::new(budget);
        for depth in 0..self.levels.len() {
            self.list_content(self.listed[self.levels[depth].next - 1].members)?;
            plan.push(1, &self.content, budget)?;
        }
        Ok(plan)
    }
}

impl Attempt for CachedCompletion<'_> {
    fn advance(&mut self, last_step: u64, budget: &Budget) -> Result<Option<Finding>, Halt> {
        Ok(match self.search(last_step, budget)? {
            // Abandoning would give up on the lower values too, whose lists are shorter.
            Progress::Paused | Progress::Overflowed => None,
            Progress::Packed(plan) => Some(Finding::Packing(plan)),
            Progress::Exhausted => Some(match self.proof.take() {
                Some(proof) => Finding::Refuted(proof),
                None => Finding::Abandoned(Setback::LongProof),
            }),
        })
    }
}

/// All the bins of `halves`, unless they are more than `most`.
fn list_fullest_first(
    halves: &Halves,
    most: u64,
    budget: &Budget,
) -> Result<Option<List<Filling>>, Halt> {
    let mut keys = List::new(budget);
    let mut keep = |filling: Filling| {
        keys.push((filling.room, filling.members))?;
        if keys.len() as u64 > most {
            return Ok(Next::Stop);
        }
        Ok(Next::Continue)
    };
    halves.join(&mut keep, budget)?;
    if keys.len() as u64 > most {
        return Ok(None);
    }
    budget.sort(&mut keys)?;
    let fillings = keys
        .iter()
        .map(|&(room, members)| Filling { members, room });
    List::collect(fillings, budget).map(Some)
}
