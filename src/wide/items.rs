//! Every item on its own, numbered in ascending order of size, and a look-up by size.
//!
//! Where the items are too many, one listed item stands for a *batch* of them that are next in
//! size, and has the size of their largest. This is Fernandez de la Vega and Lueker's linear
//! grouping. A listed bin then stands for a batch of bins, and a plan loses about one such batch.

use core::ops::Range;

use super::shape::Shape;
use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::Subproblem;
use crate::model::{Kind, Plan};

/// With more than 2^12 items, the lists that a move touches begin to outgrow the caches.
const CACHED_BITS: u32 = 12;

/// A place among the true items, in descending order of size.
#[derive(Clone, Copy)]
pub struct Cursor {
    kind: usize,
    /// The items of the kind from here on, at least 1.
    left: u64,
}

impl Metered for Cursor {
    const BYTES: u64 = 16;
}

pub struct Items {
    /// The true items that each stands for. The smallest may stand for fewer.
    pub batch: u64,
    /// By item: its size with its padding, and where its batch starts.
    sizes: List<u64>,
    starts: List<Cursor>,
    /// By item: the first that has its size.
    firsts: List<u32>,
    /// By size without its low `shift` bits: the items that are smaller. The last entry is all.
    buckets: List<u32>,
    shift: u32,
}

impl Items {
    /// The subproblem has from 1 to 2^31 batches of items.
    pub fn new(
        subproblem: &Subproblem,
        shape: &Shape,
        batch: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let pieces = subproblem.pieces();
        let count = subproblem.items().div_ceil(batch) as usize;
        let mut starts = List::with_capacity(count, budget)?;
        let mut skipped = 0;
        for (kind, piece) in pieces.iter().enumerate() {
            budget.pace(kind, 5)?;
            while skipped < piece.quantity {
                budget.spend(20)?;
                let left = piece.quantity - skipped;
                starts.push(Cursor { kind, left })?;
                skipped += batch;
            }
            skipped -= piece.quantity;
        }
        starts.reverse();
        let sizes = starts
            .iter()
            .map(|start| pieces[start.kind].size + shape.padding);
        let mut items = Self {
            batch,
            sizes: List::collect(sizes, budget)?,
            starts,
            firsts: List::with_capacity(count, budget)?,
            buckets: List::new(budget),
            shift: 0,
        };
        items.index(count.min(pieces.len()), budget)?;
        Ok(items)
    }

    /// Makes a few buckets for each of so many distinct sizes.
    fn index(&mut self, distinct: usize, budget: &Budget) -> Result<(), Halt> {
        let largest = self.sizes[self.count() - 1];
        self.shift = (largest / (2 * distinct as u64)).max(1).ilog2();
        self.buckets.reserve((largest >> self.shift) as usize + 2)?;
        let mut first = 0;
        for (item, &size) in self.sizes.iter().enumerate() {
            budget.pace(item, 10)?;
            if size > self.sizes[first] {
                first = item;
            }
            self.firsts.push(first as u32)?;
            let bucket = (size >> self.shift) as usize;
            self.buckets.resize(bucket + 1, item as u32)?;
        }
        self.buckets.push(self.count() as u32)
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    #[inline]
    pub fn size(&self, item: u32) -> u64 {
        self.sizes[item as usize]
    }

    /// The items of the largest size that is at most `size`, if there is one.
    #[inline]
    pub fn largest_within(&self, size: u64) -> Option<Range<usize>> {
        let last_bucket = self.buckets.len() - 2;
        let bucket = (size >> self.shift).min(last_bucket as u64) as usize;
        let start = self.buckets[bucket] as usize;
        let mut end = self.buckets[bucket + 1] as usize;
        if end > start && self.sizes[end - 1] > size {
            end = start + self.sizes[start..end].partition_point(|&other| other <= size);
        }
        Some(self.firsts[end.checked_sub(1)?] as usize..end)
    }

    /// The steps that it takes to reach a random item or bin.
    pub fn access_steps(&self) -> u64 {
        let bits = self.count().ilog2();
        5 + 3 * u64::from(bits.saturating_sub(CACHED_BITS))
    }

    /// The true plan that `bins` of listed items stand for.
    pub fn plan<'b>(
        &self,
        bins: impl Iterator<Item = &'b [u32]>,
        kinds: &[Kind],
        budget: &Budget,
    ) -> Result<Plan, Halt> {
        let mut plan = Plan::new(budget);
        plan.reserve(self.count().max(kinds.len()))?;
        let mut cursors = List::new(budget);
        let mut content = List::new(budget);
        for bin in bins {
            budget.spend(2 * self.access_steps() * bin.len() as u64)?;
            cursors.clear();
            cursors.extend(bin.iter().map(|&item| self.starts[item as usize]))?;
            let mut bins_left = self.batch;
            while bins_left > 0 {
                budget.spend(40 + 25 * cursors.len() as u64)?;
                let lefts = cursors.iter().map(|cursor| cursor.left);
                let repeat = lefts.fold(bins_left, u64::min);
                content.clear();
                content.extend(cursors.iter().map(|cursor| (cursor.kind, 1)))?;
                plan.push(repeat, &content, budget)?;
                bins_left -= repeat;
                for cursor in &mut cursors {
                    cursor.skip(repeat, kinds);
                }
                cursors.retain(|cursor| cursor.kind < kinds.len());
            }
        }
        Ok(plan)
    }
}

impl Cursor {
    /// Moves past so many items, which are all of its kind.
    fn skip(&mut self, items: u64, kinds: &[Kind]) {
        self.left -= items;
        if self.left == 0 {
            self.kind += 1;
            self.left = kinds.get(self.kind).map_or(1, |kind| kind.quantity);
        }
    }
}
