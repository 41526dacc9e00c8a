//! The restricted master program in floats: its rows, its columns so far, and its last solution.

mod load;
mod save;

use super::row::Row;
use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::{Contents, Subproblem};
use crate::lp::float::{FloatLp, Status};
use crate::lp::Variable;
pub use load::Start;

/// The row of a kind that has no pieces left.
const NO_ROW: u32 = u32::MAX;
/// A row with a greater entry is scaled down, since the float simplex does not scale.
const LARGEST_UNSCALED: u64 = 16;
/// A smaller value is taken for 0.
pub const NEGLIGIBLE: f64 = 1e-9;

/// A row, and what it is multiplied by to keep its entries near 1.
#[derive(Clone, Copy)]
struct ScaledRow {
    row: Row,
    scale: f64,
}

impl Metered for ScaledRow {
    const BYTES: u64 = 40;
}

/// A column of the last solution.
#[derive(Clone, Copy)]
pub struct Used {
    pub value: f64,
    pub column: usize,
}

impl Metered for Used {
    const BYTES: u64 = 16;
}

pub struct Program {
    lp: FloatLp,
    /// The kinds' rows first.
    rows: List<ScaledRow>,
    kind_rows: usize,
    row_of: List<u32>,
    /// The LP's first columns are so many exchanges, which have no content.
    exchanges: usize,
    /// The content of each later column.
    columns: Contents,
    /// The greatest value first.
    support: List<Used>,
    /// Scratch: one column's entries, and by kind its copies, which are 0 between uses.
    entries: List<(usize, f64)>,
    copies: List<u64>,
}

/// Building the program.
impl Program {
    pub fn new(budget: &Budget) -> Self {
        Self {
            lp: FloatLp::new(budget),
            rows: List::new(budget),
            kind_rows: 0,
            row_of: List::new(budget),
            exchanges: 0,
            columns: Contents::new(budget),
            support: List::new(budget),
            entries: List::new(budget),
            copies: List::new(budget),
        }
    }

    fn add_row(
        &mut self,
        subproblem: &Subproblem,
        row: Row,
        largest_entry: u64,
        entries: &[(usize, f64)],
    ) -> Result<(), Halt> {
        let mut scale = 1.0;
        if largest_entry > LARGEST_UNSCALED {
            scale /= largest_entry as f64;
        }
        let demand = row.demand(subproblem) as f64 * scale;
        self.lp.add_row(row.sense(), demand, entries)?;
        self.rows.push(ScaledRow { row, scale })
    }

    /// Adds a bin, unless it is empty.
    pub fn add_column(
        &mut self,
        subproblem: &Subproblem,
        content: &[(usize, u64)],
    ) -> Result<(), Halt> {
        if content.is_empty() {
            return Ok(());
        }
        self.columns.push(content)?;
        self.entries.clear();
        self.entries
            .reserve(content.len() + self.rows.len() - self.kind_rows)?;
        for &(kind, copies) in content {
            let row = self.row_of[kind] as usize;
            self.entries
                .push((row, copies as f64 * self.rows[row].scale))?;
            self.copies[kind] = copies;
        }
        for (index, scaled) in self.rows.iter().enumerate().skip(self.kind_rows) {
            let entry = match scaled.row {
                Row::Cut(kinds) => kinds.iter().map(|&kind| self.copies[kind]).sum::<u64>() / 2,
                _ => subproblem.bin().runs(subproblem.measure(content).1),
            };
            if entry > 0 {
                self.entries.push((index, entry as f64 * scaled.scale))?;
            }
        }
        for &(kind, _) in content {
            self.copies[kind] = 0;
        }
        self.lp.add_column(1.0, &self.entries)?;
        Ok(())
    }

    /// Adds the subset-row cut on three single pieces.
    pub fn add_cut(
        &mut self,
        subproblem: &Subproblem,
        kinds: [usize; 3],
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.spend(3 * self.columns.entries() as u64)?;
        let mut entries = List::new(budget);
        for (column, content) in self.columns.iter().enumerate() {
            let members = content.iter().filter(|(kind, _)| kinds.contains(kind));
            if members.count() >= 2 {
                entries.push((self.exchanges + column, 1.0))?;
            }
        }
        self.add_row(subproblem, Row::Cut(kinds), 1, &entries)
    }
}

/// Solving it, and reading the solution.
impl Program {
    /// Solves in floats, and says whether they reached an optimum.
    pub fn solve(&mut self, budget: &Budget) -> Result<bool, Halt> {
        if self.lp.solve(budget)? != Status::Optimal {
            return Ok(false);
        }
        self.support.clear();
        for (variable, value) in self.lp.basis() {
            match variable {
                Variable::Column(column) if value > NEGLIGIBLE && column >= self.exchanges => {
                    let column = column - self.exchanges;
                    self.support.push(Used { value, column })?;
                }
                _ => {}
            }
        }
        self.sort_support(budget)?;
        Ok(true)
    }

    /// Takes a solution that was found elsewhere.
    pub fn set_support(&mut self, support: List<Used>, budget: &Budget) -> Result<(), Halt> {
        self.support = support;
        self.sort_support(budget)
    }

    fn sort_support(&mut self, budget: &Budget) -> Result<(), Halt> {
        // Positive floats are in the order of their bits, and this sort is shared with contents.
        let keys = self.support.iter();
        let keys = keys.map(|used| (!used.value.to_bits(), used.column as u64));
        let mut keys = List::collect(keys, budget)?;
        budget.sort(&mut keys)?;
        for (used, &(key, column)) in self.support.iter_mut().zip(&keys) {
            used.value = f64::from_bits(!key);
            used.column = column as usize;
        }
        Ok(())
    }

    /// The bins of the last solution, as (how many, content), most first.
    pub fn support(&self) -> impl Iterator<Item = (f64, &[(usize, u64)])> + Clone {
        let support = self.support.iter();
        support.map(|used| (used.value, self.columns.get(used.column)))
    }

    /// The exchanges of the last solution, as (the row that gives places, how many).
    pub fn used_exchanges(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.lp
            .basis()
            .filter_map(|(variable, value)| match variable {
                Variable::Column(row) if row < self.exchanges => Some((row, value)),
                _ => None,
            })
    }

    /// The bins of the last solution.
    pub fn value(&self) -> f64 {
        self.lp.objective()
    }

    /// Each row, and its price in bins in the last solution.
    pub fn prices(&self) -> impl Iterator<Item = (Row, f64)> + '_ {
        let rows = self.rows.iter().zip(self.lp.duals());
        rows.map(|(scaled, dual)| (scaled.row, dual * scaled.scale))
    }

    /// What the last solution pays for a piece of `kind`, in bins.
    pub fn price(&self, kind: usize) -> f64 {
        let row = self.row_of[kind] as usize;
        (self.lp.duals()[row] * self.rows[row].scale).abs()
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row> + '_ {
        self.rows.iter().map(|scaled| scaled.row)
    }

    /// The row of a kind that has pieces left.
    pub fn row_of(&self, kind: usize) -> usize {
        self.row_of[kind] as usize
    }

    pub fn columns(&self) -> &Contents {
        &self.columns
    }

    pub fn has_exchanges(&self) -> bool {
        self.exchanges > 0
    }

    /// The pivots of all solves so far.
    pub fn pivots(&self) -> u64 {
        self.lp.pivots()
    }
}
