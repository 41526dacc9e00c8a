//! Translates between a plan, which speaks of kinds, and groups, which speak of the caller's rows.
//!
//! A kind is all the rows of one size. To turn a plan into groups, each kind's rows are stacked in
//! a pile, and the bins take their copies from the top. Identical bins stay one group for as long
//! as the top rows last, and part where a row runs out. So the groups number at most the plan's
//! distinct bins plus twice the rows, and the work does not grow with a quantity.
//!
//! For example, take rows of 5 and 3 items of one size, and four bins that hold two items each.
//! They become two bins of the first row, one bin with an item of each, and one of the second row.

use alloc::vec::Vec;

use super::{Bin, Group, Instance, Plan, Problem};
use crate::budget::{sort_unmetered, Budget, Halt, Lease, List, Metered};

impl Metered for Group {
    const BYTES: u64 = 40;
}

impl Instance {
    /// The plan of groups that have passed the check.
    pub fn plan(&self, problem: &Problem, groups: &[Group], budget: &Budget) -> Result<Plan, Halt> {
        let mut kind_of_row = List::filled(problem.rows.len(), 0u32, budget)?;
        for (kind, rows) in Rows::new(self, problem).by_kind().enumerate() {
            for &row in rows {
                kind_of_row[row as usize] = kind as u32;
            }
        }
        let mut plan = Plan::new(budget);
        let mut content = List::new(budget);
        for group in groups {
            content.clear();
            content.reserve(group.items().len())?;
            for &(row, copies) in group.items() {
                content.push((kind_of_row[row] as usize, copies))?;
            }
            let bin = Bin {
                content: &content,
                stock: group.stock(),
                repeat: group.repeat(),
            };
            plan.push_bin(bin, budget)?;
        }
        Ok(plan)
    }

    /// Deals the caller's items out to a complete plan, each kind's in the order given.
    ///
    /// `lease` pays for the result, which outlives the budget.
    pub fn groups(
        &self,
        problem: &Problem,
        plan: &Plan,
        lease: &mut Lease,
    ) -> Result<Vec<Group>, Halt> {
        let bin_bytes = plan.bins().len() as u64 * SortedBin::BYTES;
        let pile_bytes = self.kinds.len() as u64 * Pile::BYTES;
        let _scratch = lease.another(bin_bytes + pile_bytes)?;
        let bins = distinct_bins(plan);
        let mut dealer = Dealer::new(Rows::new(self, problem));

        let mut groups = Vec::new();
        lease.reserve(&mut groups, bins.len(), Group::BYTES)?;
        for SortedBin { mut bin, .. } in bins {
            while bin.repeat > 0 {
                let group = dealer.deal(bin, lease)?;
                bin.repeat -= group.repeat();
                lease.push(&mut groups, group, Group::BYTES)?;
            }
        }
        Ok(groups)
    }
}

/// A bin behind its first kind, which mostly settles the order with no look at the content.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortedBin<'a> {
    first_kind: usize,
    bin: Bin<'a>,
}

impl Metered for SortedBin<'_> {
    const BYTES: u64 = 40;
}

/// The plan's bins, those with the largest items first, and equal ones joined.
fn distinct_bins(plan: &Plan) -> Vec<SortedBin<'_>> {
    let mut bins = Vec::with_capacity(plan.bins().len());
    for bin in plan.bins() {
        let (first_kind, _) = bin.content[0];
        bins.push(SortedBin { first_kind, bin });
    }
    sort_unmetered(&mut bins);
    bins.dedup_by(|later, kept| {
        let is_same = later.bin.content == kept.bin.content && later.bin.stock == kept.bin.stock;
        if is_same {
            kept.bin.repeat += later.bin.repeat;
        }
        is_same
    });
    bins
}

/// The caller's rows that hold items.
#[derive(Clone, Copy)]
struct Rows<'a> {
    instance: &'a Instance,
    problem: &'a Problem,
    /// Every quantity is 1, as in most long lists. That spares a cache miss to look each up.
    are_single: bool,
}

impl<'a> Rows<'a> {
    fn new(instance: &'a Instance, problem: &'a Problem) -> Self {
        Self {
            instance,
            problem,
            are_single: instance.items == instance.order.len() as u64,
        }
    }

    fn quantity(self, row: u32) -> u64 {
        if self.are_single {
            return 1;
        }
        let (_, quantity) = self.problem.rows[row as usize];
        quantity
    }

    /// How many of the first `rows` it takes to hold `items` items.
    fn needed_for(self, items: u64, rows: &[u32]) -> usize {
        let mut needed = 0;
        let mut held = 0;
        while held < items && needed < rows.len() {
            held += self.quantity(rows[needed]);
            needed += 1;
        }
        debug_assert!(held >= items, "a plan holds no more than the quantities");
        needed
    }

    /// The rows of each kind in turn.
    fn by_kind(self) -> impl Iterator<Item = &'a [u32]> {
        let mut rest = &self.instance.order[..];
        self.instance.kinds.iter().map(move |kind| {
            let (own, later) = rest.split_at(self.needed_for(kind.quantity, rest));
            rest = later;
            own
        })
    }
}

/// The items of one kind that are still to be dealt.
struct Pile<'a> {
    /// The rows that are not used up. The first is the top.
    rows: &'a [u32],
    /// The copies of the top row that are gone.
    dealt: u64,
}

impl Metered for Pile<'_> {
    const BYTES: u64 = 24;
}

/// A pile for each kind.
struct Dealer<'a> {
    rows: Rows<'a>,
    piles: Vec<Pile<'a>>,
}

impl<'a> Dealer<'a> {
    fn new(rows: Rows<'a>) -> Self {
        let mut piles = Vec::with_capacity(rows.instance.kinds.len());
        piles.extend(rows.by_kind().map(|rows| Pile { rows, dealt: 0 }));
        Self { rows, piles }
    }

    /// The copies that are left in the top row of a kind's pile.
    fn on_top(&self, kind: usize) -> u64 {
        let pile = &self.piles[kind];
        match pile.rows.first() {
            Some(&row) => self.rows.quantity(row) - pile.dealt,
            None => 0,
        }
    }

    /// Fills as many repeats of `bin` as can hold the same rows, and at least one.
    fn deal(&mut self, bin: Bin, lease: &mut Lease) -> Result<Group, Halt> {
        let mut alike = bin.repeat;
        let mut entries = 0;
        for &(kind, copies) in bin.content {
            alike = alike.min(self.on_top(kind) / copies);
            let pile = &self.piles[kind];
            entries += self.rows.needed_for(pile.dealt + copies, pile.rows);
        }
        // A bin that reaches below a top row is like no other.
        let repeat = alike.max(1);

        lease.grow(entries as u64 * <(usize, u64)>::BYTES)?;
        let mut items = Vec::with_capacity(entries);
        for &(kind, copies) in bin.content {
            self.take(kind, copies, repeat, &mut items);
        }
        Ok(Group::new(repeat, items).with_stock(bin.stock))
    }

    /// Takes `copies` of a kind for each of `repeat` bins, and lists one bin's share in `items`.
    fn take(&mut self, kind: usize, mut copies: u64, repeat: u64, items: &mut Vec<(usize, u64)>) {
        while copies > 0 {
            let on_top = self.on_top(kind);
            let pile = &mut self.piles[kind];
            let Some((&row, below)) = pile.rows.split_first() else {
                return;
            };
            let share = copies.min(on_top);
            items.push((row as usize, share));
            copies -= share;
            let taken = share * repeat;
            if taken < on_top {
                pile.dealt += taken;
            } else {
                pile.rows = below;
                pile.dealt = 0;
            }
        }
    }
}
