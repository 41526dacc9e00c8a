//! Bins with their items listed one by one, for local search.

use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::Subproblem;
use crate::model::{Bin, Plan};

/// Local search lists no more items than this.
const MOST_ITEMS: u64 = 1 << 21;
/// Nor more than so many, and so many more for each kind, so that its work follows the input's
/// length and not its quantities.
const FREE_ITEMS: u64 = 1 << 17;
const ITEMS_A_KIND: u64 = 32;
/// Of a repeated bin, so many copies are listed, and an equal share of so many more.
const FEWEST_COPIES: u64 = 8;
const SHARED_COPIES: u64 = 4096;
/// Bins are sorted by their waste as a share of a bin, with so many fractional bits.
const SHARE_BITS: u32 = 30;

/// Items in no particular order: one bin's, or those in no bin.
pub struct Items {
    /// The kind of each.
    pub kinds: List<u32>,
    /// Their total size. For the items in no bin it may wrap around.
    pub size: u64,
}

impl Metered for Items {
    const BYTES: u64 = 48;
}

impl Items {
    pub fn new(budget: &Budget) -> Self {
        Self {
            kinds: List::new(budget),
            size: 0,
        }
    }

    #[inline]
    pub fn count(&self) -> u64 {
        self.kinds.len() as u64
    }

    /// They fit a bin if this is at most its full room.
    #[inline]
    pub fn charge(&self, subproblem: &Subproblem) -> u64 {
        subproblem.bin().charge(0, self.size, self.count())
    }

    /// What they waste of a bin that they fit.
    #[inline]
    pub fn waste(&self, subproblem: &Subproblem) -> u64 {
        let bin = subproblem.bin();
        bin.waste(bin.full_room() - self.charge(subproblem), self.count())
    }

    pub fn push(&mut self, subproblem: &Subproblem, kind: u32) -> Result<(), Halt> {
        let size = subproblem.pieces()[kind as usize].size;
        self.size = self.size.wrapping_add(size);
        self.kinds.push(kind)
    }

    /// Removes the item at `place`, and puts the last one there.
    pub fn remove(&mut self, subproblem: &Subproblem, place: usize) -> u32 {
        let kind = self.kinds.swap_remove(place);
        let size = subproblem.pieces()[kind as usize].size;
        self.size = self.size.wrapping_sub(size);
        kind
    }

    /// Swaps the items that `own` marks among its first 32 for those that `theirs` marks among the
    /// other's.
    pub fn exchange(
        &mut self,
        own: u32,
        other: &mut Self,
        theirs: u32,
        subproblem: &Subproblem,
    ) -> Result<(), Halt> {
        self.give(own, other, subproblem)?;
        other.give(theirs, self, subproblem)
    }

    fn give(&mut self, mut marks: u32, to: &mut Self, subproblem: &Subproblem) -> Result<(), Halt> {
        // Going down keeps the marked places valid: a removal disturbs only its own and the last.
        while let Some(place) = marks.checked_ilog2() {
            to.push(subproblem, self.remove(subproblem, place as usize))?;
            marks -= 1 << place;
        }
        Ok(())
    }
}

/// As many bins as were asked for: some set aside, and the others open to change.
pub struct Layout {
    pub bins: List<Items>,
    pub unplaced: Items,
    frozen: Plan,
}

impl Layout {
    /// Keeps the fullest bins of `plan`, less what overflows, and leaves the rest unplaced. `None`
    /// if that is too many items.
    ///
    /// Of a bin that is repeated often only a few copies are listed, so the work does not grow with
    /// the quantities.
    pub fn new(
        subproblem: &Subproblem,
        plan: &Plan,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let kinds = subproblem.pieces().len() as u64;
        let most_items = MOST_ITEMS.min(FREE_ITEMS + ITEMS_A_KIND * kinds);
        let Some(order) = fullest_first(subproblem, plan, most_items, budget)? else {
            return Ok(None);
        };
        let mut layout = Self {
            bins: List::new(budget),
            unplaced: Items::new(budget),
            frozen: Plan::new(budget),
        };
        let most_copies = FEWEST_COPIES + SHARED_COPIES / (order.len() as u64 + 1);
        let mut bins_left = subproblem.bins();
        let mut items = 0u64;
        for &(_, index) in &order {
            let bin = plan.bin(index as usize);
            let kept = bin.repeat.min(bins_left);
            bins_left -= kept;
            let mut frozen = 0;
            if subproblem.room(bin.content).is_some() {
                frozen = kept.saturating_sub(most_copies);
            }
            layout.frozen.push(frozen, bin.content, budget)?;
            let (_, count) = subproblem.measure(bin.content);
            items = items.saturating_add(count.saturating_mul(bin.repeat - frozen));
            if items > most_items {
                return Ok(None);
            }
            for copy in frozen..bin.repeat {
                budget.spend(60 + 15 * count)?;
                layout.list(subproblem, bin, copy < kept, budget)?;
            }
        }
        for _ in 0..bins_left.min(layout.unplaced.count()) {
            layout.bins.push(Items::new(budget))?;
        }
        Ok(Some(layout).filter(|layout| !layout.bins.is_empty()))
    }

    /// Lists the items of one copy of `bin`: in a bin of their own as far as they fit, if
    /// `is_kept`.
    fn list(
        &mut self,
        subproblem: &Subproblem,
        bin: Bin,
        is_kept: bool,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let mut items = Items::new(budget);
        for &(kind, copies) in bin.content {
            let size = subproblem.pieces()[kind].size;
            for _ in 0..copies {
                let room = subproblem.bin().room(items.size + size, items.count() + 1);
                if is_kept && room.is_some() {
                    items.push(subproblem, kind as u32)?;
                } else {
                    self.unplaced.push(subproblem, kind as u32)?;
                }
            }
        }
        if is_kept {
            self.bins.push(items)?;
        }
        Ok(())
    }

    /// The bins, without the unplaced items.
    pub fn plan(&self, budget: &Budget) -> Result<Plan, Halt> {
        let mut plan = self.frozen.try_clone(budget)?;
        let mut content = List::new(budget);
        for bin in &self.bins {
            budget.spend(60 + 20 * bin.count())?;
            content.clear();
            content.extend(bin.kinds.iter().map(|&kind| (kind as usize, 1)))?;
            plan.push(1, &content, budget)?;
        }
        Ok(plan)
    }
}

/// The plan's bins as (waste, index), in order. `None` if they have over `most_entries` entries.
fn fullest_first(
    subproblem: &Subproblem,
    plan: &Plan,
    most_entries: u64,
    budget: &Budget,
) -> Result<Option<List<(u64, u64)>>, Halt> {
    let bin_type = subproblem.bin();
    let mut order = List::with_capacity(plan.bins().len(), budget)?;
    let mut entries = 0;
    for (index, bin) in plan.bins().enumerate() {
        entries += bin.content.len() as u64;
        if entries > most_entries {
            return Ok(None);
        }
        budget.spend(70 + 5 * bin.content.len() as u64)?;
        let (size, count) = subproblem.measure(bin.content);
        let waste = bin_type.waste(bin_type.room(size, count).unwrap_or(0), count);
        let share = (u128::from(waste) << SHARE_BITS) / u128::from(bin_type.full_room() + 1);
        order.push((share as u64, index as u64))?;
    }
    budget.sort(&mut order)?;
    Ok(Some(order))
}
