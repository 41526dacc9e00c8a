//! Fixes bins one at a time, and writes each as a `fix` rule.

use super::sums::Sums;
use crate::budget::{Budget, Halt};
use crate::knapsack::Subproblem;
use crate::model::{tidy, Plan};
use crate::search::proof::Proof;
use crate::search::random::Random;

pub struct Reducer<'a> {
    /// What the `fixed` bins leave.
    pub rest: Subproblem<'a>,
    pub fixed: Plan,
    /// It holds only until the first guess.
    pub proof: Proof,
    /// The bins that took more than dominance to fix, guesses aside.
    pub forced: u64,
    /// Only full bins are fixed, so it never changes.
    slack: u64,
}

impl<'a> Reducer<'a> {
    /// `whole` has this `slack`, a break after every item, and no cap.
    pub fn new(whole: Subproblem<'a>, slack: u64, budget: &Budget) -> Result<Self, Halt> {
        debug_assert!(whole.bin().every() == 1 && whole.is_exact());
        Ok(Self {
            rest: whole,
            fixed: Plan::new(budget),
            proof: Proof::new(budget)?,
            forced: 0,
            slack,
        })
    }

    /// A copy to guess on, which counts its forced bins from 0.
    pub fn fork(&self, budget: &Budget) -> Result<Self, Halt> {
        let mut fork = Self::new(self.rest.try_clone(budget)?, self.slack, budget)?;
        fork.fixed = self.fixed.try_clone(budget)?;
        Ok(fork)
    }

    fn charge(&self, kind: usize) -> u64 {
        self.rest.pieces()[kind].size + self.rest.bin().break_length()
    }

    fn room_beside(&self, anchor: usize) -> u64 {
        self.rest.bin().full_room() - self.charge(anchor)
    }

    /// How many kinds may be the largest of two or three that fill a bin.
    fn anchors(&self) -> usize {
        let bin = self.rest.bin();
        let pieces = self.rest.pieces();
        pieces.partition_point(|piece| 3 * (piece.size + bin.break_length()) >= bin.full_room())
    }

    /// Whether a bin may be fixed for `anchor`. The last is left to the search, which needs one to
    /// ask about.
    fn is_open(&self, anchor: usize) -> bool {
        self.rest.pieces()[anchor].quantity > 0 && self.rest.bins() > 1
    }

    /// The largest kind that fits beside `anchor`.
    fn largest_beside(&self, anchor: usize) -> usize {
        let capacity = self.room_beside(anchor);
        let break_length = self.rest.bin().break_length();
        let pieces = self.rest.pieces();
        pieces.partition_point(|piece| piece.size + break_length > capacity)
    }

    /// Tries every anchor, and says whether any bin was fixed.
    pub fn pass(&mut self, budget: &Budget) -> Result<bool, Halt> {
        let before = self.fixed.count();
        for anchor in 0..self.anchors() {
            while self.is_open(anchor) && self.fix_bin(anchor, budget)? {}
        }
        Ok(self.fixed.count() > before)
    }

    /// Fixes the only exact bin of three of some anchor, though longer bins might do. Says whether
    /// there was one.
    pub fn guess(&mut self, random: &mut Random, budget: &Budget) -> Result<bool, Halt> {
        let mut chosen = None;
        let mut candidates = 0;
        for anchor in (0..self.anchors()).filter(|&anchor| self.is_open(anchor)) {
            if let Some([larger, smaller]) = self.only_exact_pair(anchor, budget)? {
                candidates += 1;
                // Reservoir sampling: each candidate ends up chosen equally often.
                if random.below(candidates) == 0 {
                    chosen = Some([anchor, larger, smaller]);
                }
            }
        }
        match chosen {
            Some(kinds) => self.take(&kinds, budget),
            None => Ok(false),
        }
    }

    /// Fixes one bin for `anchor`, if either argument applies.
    fn fix_bin(&mut self, anchor: usize, budget: &Budget) -> Result<bool, Halt> {
        let largest = self.largest_beside(anchor);
        let is_kind = largest < self.rest.pieces().len();
        let is_exact = is_kind && self.charge(largest) == self.room_beside(anchor);
        if is_exact && self.take(&[anchor, largest], budget)? {
            return Ok(true);
        }
        let Some(pair) = self.only_exact_pair(anchor, budget)? else {
            return Ok(false);
        };
        if self.can_fill_without(pair, anchor, budget)? {
            return Ok(false);
        }
        let is_fixed = self.take(&[anchor, pair[0], pair[1]], budget)?;
        self.forced += u64::from(is_fixed);
        Ok(is_fixed)
    }

    /// The two kinds that fill a bin with `anchor` exactly, unless no two or several do.
    fn only_exact_pair(&self, anchor: usize, budget: &Budget) -> Result<Option<[usize; 2]>, Halt> {
        let room = self.room_beside(anchor);
        let largest = self.largest_beside(anchor);
        let pieces = self.rest.pieces();
        let mut found = None;
        let mut larger = largest;
        let mut end = pieces.len();
        while larger < end {
            let smaller = end - 1;
            let charge = self.charge(larger) + self.charge(smaller);
            let fewer = pieces[larger].quantity.min(pieces[smaller].quantity);
            if charge == room && fewer > u64::from(larger == smaller) {
                if found.is_some() {
                    found = None;
                    break;
                }
                found = Some([larger, smaller]);
            }
            if charge > room {
                larger += 1;
            } else {
                end -= 1;
            }
        }
        budget.spend(50 + 3 * (larger - largest + pieces.len() - end) as u64)?;
        Ok(found)
    }

    /// Whether the kinds other than `pair` can make a bin with `anchor` full enough.
    fn can_fill_without(
        &self,
        pair: [usize; 2],
        anchor: usize,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        let largest = self.largest_beside(anchor);
        let mut sums = Sums::new(self.room_beside(anchor), budget)?;
        // Small kinds mostly fill the room soon, which ends the test.
        for kind in (largest..self.rest.pieces().len()).rev() {
            let mut copies = self.rest.pieces()[kind].quantity;
            if pair.contains(&kind) {
                copies = 0;
            } else if kind == anchor {
                copies -= 1;
            }
            for _ in 0..copies {
                sums.add(self.charge(kind), budget)?;
            }
            budget.spend(2 + self.slack)?;
            if sums.can_fill(self.slack) {
                return Ok(true);
            }
        }
        Ok(sums.can_fill(self.slack))
    }

    /// Fixes a bin with a piece of each of `kinds`, if they are left.
    fn take(&mut self, kinds: &[usize], budget: &Budget) -> Result<bool, Halt> {
        let mut content = kinds.iter().map(|&kind| (kind, 1)).collect();
        tidy(&mut content);
        if !self.rest.has(&content) {
            return Ok(false);
        }
        budget.count(|tally| tally.nodes += 1);
        self.proof.fix(kinds)?;
        self.rest.take_into(&mut self.fixed, &content, 1, budget)?;
        Ok(true)
    }
}
