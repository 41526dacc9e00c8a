//! A solution in terms of kinds.

use alloc::vec::Vec;

use crate::budget::{sort_unmetered, Budget, Halt, List, Metered};

/// What one bin or machine holds, as (kind, copies).
pub type Content = Vec<(usize, u64)>;

/// `repeat` bins or machines with the same content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bin<'a> {
    /// Ascending kinds, each with at least one copy.
    pub content: &'a [(usize, u64)],
    /// The position of the bins' type in the stock. 0 in a problem without stock.
    pub stock: usize,
    pub repeat: u64,
}

/// A bin as a plan keeps it.
#[derive(Clone, Copy, Debug)]
struct Record {
    /// Where its content ends among the plan's entries.
    end: u32,
    stock: u32,
    repeat: u64,
}

impl Metered for Record {
    const BYTES: u64 = 16;
}

/// Non-empty bins or machines. A complete plan holds exactly each kind's quantity.
#[derive(Debug)]
pub struct Plan {
    /// All the contents in a row. Freeing millions of lists would be a long stretch with no poll.
    entries: List<(usize, u64)>,
    records: List<Record>,
    count: u64,
}

impl Plan {
    pub fn new(budget: &Budget) -> Self {
        Self {
            entries: List::new(budget),
            records: List::new(budget),
            count: 0,
        }
    }

    pub fn try_clone(&self, budget: &Budget) -> Result<Self, Halt> {
        let mut copy = Self::new(budget);
        copy.extend(self, budget)?;
        Ok(copy)
    }

    /// Adds `repeat` bins, in a problem without stock. See [`Self::push_bin`].
    pub fn push(
        &mut self,
        repeat: u64,
        content: &[(usize, u64)],
        budget: &Budget,
    ) -> Result<(), Halt> {
        let bin = Bin {
            content,
            stock: 0,
            repeat,
        };
        self.push_bin(bin, budget)
    }

    /// Adds bins, unless they are empty. The content may list kinds in any order, twice, or with
    /// no copies.
    pub fn push_bin(&mut self, bin: Bin, budget: &Budget) -> Result<(), Halt> {
        if bin.repeat == 0 || bin.content.iter().all(|&(_, copies)| copies == 0) {
            return Ok(());
        }
        // A push that was halted may have left part of its content.
        let start = self.start_of(self.records.len());
        self.entries.truncate(start);
        self.entries.append(bin.content.iter().copied(), budget)?;
        let end = start + tidy_in_place(&mut self.entries[start..]);
        self.records.push(Record {
            end: u32::try_from(end).map_err(|_| Halt::Memory)?,
            stock: bin.stock as u32,
            repeat: bin.repeat,
        })?;
        self.count = self.count.saturating_add(bin.repeat);
        Ok(())
    }

    /// Makes room for so many more entries at once. A long list that grows may be copied, with no
    /// poll.
    pub fn reserve(&mut self, entries: usize) -> Result<(), Halt> {
        self.entries.reserve(entries)
    }

    /// Adds the bins of `other`.
    pub fn extend(&mut self, other: &Self, budget: &Budget) -> Result<(), Halt> {
        self.entries.reserve(other.entries.len())?;
        self.records.reserve(other.records.len())?;
        for bin in other.bins() {
            budget.spend(60 + 5 * bin.content.len() as u64)?;
            self.push_bin(bin, budget)?;
        }
        Ok(())
    }

    fn start_of(&self, index: usize) -> usize {
        match index {
            0 => 0,
            _ => self.records[index - 1].end as usize,
        }
    }

    pub fn bin(&self, index: usize) -> Bin<'_> {
        let record = self.records[index];
        Bin {
            content: &self.entries[self.start_of(index)..record.end as usize],
            stock: record.stock as usize,
            repeat: record.repeat,
        }
    }

    pub fn bins(&self) -> impl ExactSizeIterator<Item = Bin<'_>> {
        self.bins_from(0)
    }

    /// The bins that were added after the first so many.
    pub fn bins_from(&self, first: usize) -> impl ExactSizeIterator<Item = Bin<'_>> {
        (first..self.records.len()).map(|index| self.bin(index))
    }

    /// The bins or machines in use.
    pub fn count(&self) -> u64 {
        self.count
    }
}

/// Sorts by kind, joins the entries of one kind, and drops those with no copies.
pub fn tidy(content: &mut Content) {
    let length = tidy_in_place(content);
    content.truncate(length);
}

/// Like [`tidy`], for a metered list.
pub fn tidy_list(content: &mut List<(usize, u64)>) {
    let length = tidy_in_place(content);
    content.truncate(length);
}

/// Returns the length of the tidy content, which stands at the front.
fn tidy_in_place(content: &mut [(usize, u64)]) -> usize {
    sort_unmetered(content);
    let mut length = 0;
    for index in 0..content.len() {
        let (kind, copies) = content[index];
        if length > 0 && content[length - 1].0 == kind {
            content[length - 1].1 += copies;
        } else if copies > 0 {
            content[length] = (kind, copies);
            length += 1;
        }
    }
    length
}
