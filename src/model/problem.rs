//! A problem as its caller states it.

use alloc::vec::Vec;

use super::arguments::{NumberUnlessKnown, Quantities, Size};
use super::{usage, Breaks, Limit, Stock};
use crate::number::{Number, Ratio};

/// Items to share out among bins or machines, with a break after every so many.
///
/// A group of `c` items of total size `s` has load `s + U * floor((c - 1) / k)`, where `k` and `U`
/// come from [`breaks`](Self::breaks). Items are numbered from 0 in the order given. Building never
/// fails: [`solve`](Self::solve) and [`check`](Self::check) report bad input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) rows: Vec<(Number, u64)>,
    pub(crate) breaks: Breaks<Ratio>,
    pub(crate) max_items: Option<u64>,
    pub(crate) limit: Limit<Ratio>,
}

impl Problem {
    /// The most items, counted without their quantities, that a problem may list.
    pub const MAX_ROWS: usize = 1 << 24;

    /// The most types of stock that a problem may list.
    pub const MAX_STOCK: usize = 1 << 12;

    /// Asks for the fewest bins whose loads are all at most `capacity`.
    pub fn pack(capacity: impl Into<Number>) -> Self {
        Self::new(Limit::Capacity(capacity.into().0))
    }

    /// Asks for the smallest makespan, which is the largest load, over `machines` machines.
    pub fn schedule(machines: u64) -> Self {
        Self::new(Limit::Machines(machines))
    }

    /// Asks for the least total cost of bins drawn from `stock`, none loaded past its capacity.
    ///
    /// Among plans of equal cost, the solver prefers fewer bins and a long leftover.
    pub fn cut(stock: impl IntoIterator<Item = Stock>) -> Self {
        usage::STOCK.raise();
        let supplies = stock.into_iter().map(|stock| stock.0);
        Self::new(Limit::Stock(supplies.collect()))
    }

    fn new(limit: Limit<Ratio>) -> Self {
        Self {
            rows: Vec::new(),
            breaks: Breaks {
                every: u64::MAX,
                length: Ratio::ZERO,
            },
            max_items: None,
            limit,
        }
    }

    /// Adds one item of each size.
    ///
    /// A size is an integer, a [`Number`], a reference to either, or anything else that converts
    /// into a number. So `sizes` may be a slice.
    #[must_use]
    pub fn items<N: Size + NumberUnlessKnown>(self, sizes: impl IntoIterator<Item = N>) -> Self {
        self.with_rows(sizes.into_iter().map(|size| (size.into_size(), 1)))
    }

    /// Adds an item for each (size, quantity). The default solver's work does not grow with a
    /// quantity.
    ///
    /// `rows` is anything that iterates over such pairs or over references to them, such as a
    /// slice. A size is as for [`items`](Self::items), and a quantity is a `u64`.
    #[must_use]
    pub fn quantities<N: NumberUnlessKnown>(self, rows: impl Quantities<N>) -> Self {
        self.with_rows(rows.into_rows())
    }

    fn with_rows(mut self, rows: impl Iterator<Item = (Number, u64)>) -> Self {
        if self.rows.is_empty() {
            // Collecting reuses the caller's vector where there is one.
            self.rows = rows.collect();
        } else {
            self.rows.extend(rows);
        }
        self
    }

    /// Puts a break of `length` after `every` items, unless the group ends there.
    #[must_use]
    pub fn breaks(mut self, every: u64, length: impl Into<Number>) -> Self {
        self.breaks = Breaks {
            every,
            length: length.into().0,
        };
        self
    }

    /// Allows at most `count` items in one bin or on one machine.
    #[must_use]
    pub fn max_items(mut self, count: u64) -> Self {
        self.max_items = Some(count);
        self
    }

    /// Every capacity, the break, and every size.
    pub(super) fn lengths(&self) -> impl Iterator<Item = &Ratio> {
        let capacity = match &self.limit {
            Limit::Capacity(capacity) => Some(capacity),
            _ => None,
        };
        let stock = self.limit.supplies().iter().map(|supply| &supply.capacity);
        let sizes = self.rows.iter().map(|(size, _)| &size.0);
        let limits = capacity.into_iter().chain(stock);
        limits.chain([&self.breaks.length]).chain(sizes)
    }

    /// The (size, quantity) of each item.
    pub fn rows(&self) -> &[(Number, u64)] {
        &self.rows
    }

    /// The capacity that was given to [`pack`](Self::pack). `None` for the other problems.
    pub fn capacity(&self) -> Option<Number> {
        match &self.limit {
            Limit::Capacity(capacity) => Some(Number(capacity.clone())),
            _ => None,
        }
    }

    /// The machines that were given to [`schedule`](Self::schedule). `None` for the other problems.
    pub fn machines(&self) -> Option<u64> {
        match self.limit {
            Limit::Machines(machines) => Some(machines),
            _ => None,
        }
    }

    /// The (every, length) that were given to [`breaks`](Self::breaks). `None` if there is no
    /// break, or its length is 0, which is the same problem.
    pub fn break_rule(&self) -> Option<(u64, Number)> {
        if self.breaks.length.is_zero() {
            return None;
        }
        Some((self.breaks.every, Number(self.breaks.length.clone())))
    }

    /// The count that was given to [`max_items`](Self::max_items), if any.
    pub fn item_cap(&self) -> Option<u64> {
        self.max_items
    }
}
