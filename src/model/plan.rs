//! A solution in terms of kinds, and its translation to the caller's items.

use alloc::vec::Vec;

use super::{Group, Instance, Kind, Limit, Problem};
use crate::budget::{Budget, Halt, Lease};
use crate::number::Int;

/// What one bin or machine holds, as (kind, copies).
pub type Content = Vec<(usize, u64)>;

/// `repeat` bins or machines with the same content.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bin {
    /// Ascending kinds, each with at least one copy.
    pub content: Content,
    pub repeat: u64,
}

/// Non-empty bins or machines. A complete plan holds exactly each kind's quantity.
#[derive(Debug)]
pub struct Plan {
    bins: Vec<Bin>,
    lease: Lease,
}

impl Plan {
    pub fn new(budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { bins: Vec::new(), lease: budget.lease(128)? })
    }

    /// Adds `repeat` bins. `content` may list kinds in any order, twice, or with no copies. Empty bins are left out.
    pub fn push(&mut self, repeat: u64, content: &[(usize, u64)]) -> Result<(), Halt> {
        if repeat == 0 || content.iter().all(|entry| entry.1 == 0) {
            return Ok(());
        }
        // A bin's 32 bytes count three times, for the moment when the list doubles.
        self.lease.grow(96 + 16 * content.len() as u64)?;
        let mut content = content.to_vec();
        tidy(&mut content);
        self.bins.push(Bin { content, repeat });
        Ok(())
    }

    /// Adds the bins of `other`.
    pub fn extend(&mut self, other: &Self, budget: &Budget) -> Result<(), Halt> {
        other.bins.iter().try_for_each(|bin| {
            budget.spend(60 + 5 * bin.content.len() as u64)?;
            self.push(bin.repeat, &bin.content)
        })
    }

    pub fn bins(&self) -> &[Bin] {
        &self.bins
    }

    /// The bins or machines in use.
    pub fn count(&self) -> u64 {
        self.bins.iter().fold(0, |count, bin| count.saturating_add(bin.repeat))
    }
}

/// Sorts by kind, joins the entries of one kind, and drops those with no copies.
pub fn tidy(content: &mut Content) {
    content.retain(|entry| entry.1 > 0);
    content.sort_unstable();
    content.dedup_by(|later, first| {
        let same = later.0 == first.0;
        first.1 += if same { later.1 } else { 0 };
        same
    });
}

impl Instance {
    /// The same question about other kinds, in descending order of size. It has no rows to deal out.
    pub fn with_kinds(&self, kinds: Vec<Kind>, lease: Lease) -> Self {
        Self {
            items: kinds.iter().map(|kind| kind.quantity).sum(),
            kinds,
            breaks: self.breaks.clone(),
            limit: self.limit.clone(),
            unit: self.unit.clone(),
            bits: self.bits,
            order: Vec::new(),
            _lease: lease,
        }
    }

    /// The steps of a product and a sum with one kind's size.
    pub fn steps_a_kind(&self) -> u64 {
        if self.bits < 64 {
            15
        } else {
            100 + self.bits / 16
        }
    }

    /// The load of a bin, in units.
    pub fn load(&self, content: &[(usize, u64)]) -> Int {
        let size = content.iter().map(|&(kind, copies)| &self.kinds[kind].size * Int::from(copies)).sum();
        self.breaks.load(size, content.iter().map(|entry| entry.1).sum())
    }

    /// What is minimised: the number of bins, or the makespan in units.
    pub fn value(&self, plan: &Plan) -> Int {
        match self.limit {
            Limit::Capacity(_) => plan.count().into(),
            Limit::Machines(_) => plan.bins.iter().map(|bin| self.load(&bin.content)).max().unwrap_or_default(),
        }
    }

    /// The plan of groups that have passed the check.
    pub fn plan(&self, problem: &Problem, groups: &[Group], budget: &Budget) -> Result<Plan, Halt> {
        let _lease = budget.lease(4 * problem.rows.len() as u64)?;
        let mut kind_of = alloc::vec![0u32; problem.rows.len()];
        for (kind, rows) in self.rows_by_kind(problem).enumerate() {
            rows.iter().for_each(|&row| kind_of[row as usize] = kind as u32);
        }
        let mut plan = Plan::new(budget)?;
        for group in groups {
            let _lease = budget.lease(16 * group.items().len() as u64)?;
            let content: Content = group.items().iter().map(|&(row, copies)| (kind_of[row] as usize, copies)).collect();
            plan.push(group.repeat(), &content)?;
        }
        Ok(plan)
    }

    /// The quantity of a row in `order`. As in [`Self::new`], it is looked up only if need be.
    fn quantity(&self, problem: &Problem, row: u32) -> u64 {
        if self.items == self.order.len() as u64 {
            return 1;
        }
        problem.rows[row as usize].1
    }

    fn rows_by_kind<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = &'a [u32]> {
        let mut rest = &self.order[..];
        self.kinds.iter().map(move |kind| {
            let (mut length, mut quantity) = (0, 0);
            while quantity < kind.quantity {
                quantity += self.quantity(problem, rest[length]);
                length += 1;
            }
            let rows;
            (rows, rest) = rest.split_at(length);
            rows
        })
    }

    /// Deals the caller's items out to a complete plan, each kind's in the order given. `lease` pays for the result.
    pub fn groups(&self, problem: &Problem, mut plan: Plan, lease: &mut Lease) -> Result<Vec<Group>, Halt> {
        plan.bins.sort_unstable();
        plan.bins.dedup_by(|later, first| {
            let same = later.content == first.content;
            first.repeat += if same { later.repeat } else { 0 };
            same
        });
        lease.grow(24 * self.kinds.len() as u64 + 128)?;
        // For each kind: the rows not used up, and the copies already taken from the first of them.
        let mut stock: Vec<(&[u32], u64)> = Vec::with_capacity(self.kinds.len());
        stock.extend(self.rows_by_kind(problem).map(|rows| (rows, 0)));
        let left = |&(rows, taken): &(&[u32], u64)| rows.first().map_or(0, |&row| self.quantity(problem, row) - taken);
        let mut groups = Vec::new();
        for Bin { content, mut repeat } in plan.bins {
            while repeat > 0 {
                let alike = content.iter().map(|&(kind, copies)| left(&stock[kind]) / copies).min().unwrap_or(1);
                let alike = alike.clamp(1, repeat);
                let most_rows = |&(kind, copies): &(usize, u64)| {
                    let mut dealt = 0;
                    let (rows, taken) = stock[kind];
                    let unmet = |&&row: &&u32| {
                        let before = dealt;
                        dealt += self.quantity(problem, row);
                        before < taken + copies
                    };
                    rows.iter().take_while(unmet).count()
                };
                let length: usize = content.iter().map(most_rows).sum();
                lease.grow(96 + 16 * length as u64)?;
                let mut items = Vec::with_capacity(length);
                for &(kind, mut copies) in &content {
                    while let (&[row, ref later @ ..], true) = (stock[kind].0, copies > 0) {
                        let taken = copies.min(left(&stock[kind]));
                        items.push((row as usize, taken));
                        copies -= taken;
                        stock[kind].1 += taken * alike;
                        if left(&stock[kind]) == 0 {
                            stock[kind] = (later, 0);
                        }
                    }
                }
                groups.push(Group::new(alike, items));
                repeat -= alike;
            }
        }
        Ok(groups)
    }
}
