//! Bins as they are filled with the true items, and the plan that they become.

use core::ops::Range;

use super::setting::{Item, Setting};
use crate::budget::{Budget, Halt, Lease, List, Metered};
use crate::model::Plan;
use crate::number::Int;
use crate::scheme::repeats::Repeats;

/// The bin of an item that has none.
const NOWHERE: u32 = u32::MAX;

/// What a bin holds, in sum.
#[derive(Clone, Default)]
pub struct Load {
    pub size: Int,
    pub count: u64,
}

impl Metered for Load {
    const BYTES: u64 = 24;
}

/// Some or all of the items in bins, of which some may be empty. No bin is ever overfull.
pub struct Packing<'a> {
    pub setting: &'a Setting<'a>,
    /// The bin of each item.
    homes: List<u32>,
    pub loads: List<Load>,
    digits: Lease,
}

impl<'a> Packing<'a> {
    pub fn new(setting: &'a Setting, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            setting,
            homes: List::collect(setting.items().map(|_| NOWHERE), budget)?,
            loads: List::new(budget),
            digits: budget.empty_lease(),
        })
    }

    pub fn home(&self, item: Item) -> Option<usize> {
        let home = self.homes[item as usize];
        (home != NOWHERE).then_some(home as usize)
    }

    /// Opens a bin, and returns its number.
    pub fn open(&mut self, budget: &Budget) -> Result<usize, Halt> {
        budget.spend(20)?;
        self.digits.grow(self.setting.digit_bytes(1))?;
        self.loads.push(Load::default())?;
        Ok(self.loads.len() - 1)
    }

    /// Whether `count` more items of total `size` fit a bin.
    pub fn admits(&self, bin: usize, size: &Int, count: u64) -> bool {
        let load = &self.loads[bin];
        self.setting.fits(&(&load.size + size), load.count + count)
    }

    pub fn put(&mut self, item: Item, bin: usize, budget: &Budget) -> Result<(), Halt> {
        budget.spend(10 + self.setting.steps())?;
        let size = self.setting.size(item);
        debug_assert!(self.home(item).is_none() && self.admits(bin, size, 1));
        self.homes[item as usize] = bin as u32;
        self.loads[bin].size += size;
        self.loads[bin].count += 1;
        Ok(())
    }

    /// Opens a bin, and gives each of its `places` the largest item that is left and fits there.
    ///
    /// `unplaced` has the items that are left of each class, from the largest class. Places and
    /// items are nested by size, so in whatever order the bins come, this places as many items as
    /// any way.
    pub fn open_with(
        &mut self,
        places: &[(usize, u64)],
        unplaced: &mut [Range<Item>],
        budget: &Budget,
    ) -> Result<usize, Halt> {
        let bin = self.open(budget)?;
        let mut class = 0;
        for &(own_class, mut idle) in places {
            class = class.max(own_class);
            while idle > 0 && class < unplaced.len() {
                budget.spend(2)?;
                match unplaced[class].next() {
                    Some(item) => {
                        self.put(item, bin, budget)?;
                        idle -= 1;
                    }
                    None => class += 1,
                }
            }
        }
        Ok(bin)
    }

    /// How many of some bins are not empty.
    pub fn used(&self, bins: Range<usize>) -> u64 {
        let loads = self.loads[bins].iter();
        loads.filter(|load| load.count > 0).count() as u64
    }

    /// The plan of a packing in which every item has a bin.
    pub fn to_plan(&self, budget: &Budget) -> Result<Plan, Halt> {
        // A counting sort of the items by bin, which keeps each bin's in descending order of size.
        let mut ends: List<u32> = List::with_capacity(self.loads.len(), budget)?;
        let mut start = 0;
        for load in &self.loads {
            budget.spend(4)?;
            ends.push(start)?;
            start += load.count as u32;
        }
        let mut sorted = List::collect(self.setting.items(), budget)?;
        for (item, &home) in self.setting.items().zip(&self.homes) {
            budget.spend(10)?;
            let end = &mut ends[home as usize];
            sorted[*end as usize] = item;
            *end += 1;
        }

        let mut plan = Repeats::new(budget);
        let mut content: List<(usize, u64)> = List::new(budget);
        for (load, &end) in self.loads.iter().zip(&ends) {
            content.clear();
            for &item in &sorted[end as usize - load.count as usize..end as usize] {
                budget.spend(10)?;
                let kind = self.setting.kind(item);
                match content.last_mut() {
                    Some((last, copies)) if *last == kind => *copies += 1,
                    _ => content.push((kind, 1))?,
                }
            }
            plan.push(1, &content, budget)?;
        }
        plan.finish(budget)
    }
}
