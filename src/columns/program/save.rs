//! Chooses what of a program goes into its snapshot.

use super::Program;
use crate::budget::{Budget, Halt, List};
use crate::columns::row::Row;
use crate::columns::snapshot::Snapshot;
use crate::lp::Variable;

/// The free memory that each spare column needs: it is held in the program and in snapshots.
const BYTES_A_SPARE_COLUMN: u64 = 2000;

impl Program {
    /// The most columns to keep besides the basic ones.
    fn spare_columns(&self, budget: &Budget) -> usize {
        let wanted = 2 * self.rows.len() as u64 + 30;
        wanted.min(budget.free_bytes() / BYTES_A_SPARE_COLUMN) as usize
    }

    /// Whether a snapshot would halve the columns, which every pivot has to price.
    pub fn is_overgrown(&self, budget: &Budget) -> bool {
        self.columns.count() > 2 * (self.rows.len() + self.spare_columns(budget))
    }

    /// Keeps the basis, the cuts that bind, and the other columns of least reduced cost.
    pub fn snapshot(&self, budget: &Budget) -> Result<Snapshot, Halt> {
        let count = self.columns.count();
        budget.spend((30 * count + 4 * self.columns.entries()) as u64)?;
        let mut snapshot = Snapshot::new(budget);
        let mut is_kept = List::filled(count, false, budget)?;
        let mut is_loose = List::filled(self.rows.len(), false, budget)?;
        // After an exact solve, the support is not the floats' basis.
        for used in &self.support {
            is_kept[used.column] = true;
            snapshot.suggest(self.columns.get(used.column))?;
        }
        for (variable, _) in self.lp.basis() {
            match variable {
                Variable::Slack(row) => is_loose[row] = true,
                Variable::Column(column) if column < self.exchanges => {
                    snapshot.exchanges.push(column)?;
                }
                Variable::Column(column) if !is_kept[column - self.exchanges] => {
                    is_kept[column - self.exchanges] = true;
                    snapshot.suggest(self.columns.get(column - self.exchanges))?;
                }
                Variable::Column(_) => {}
            }
        }
        snapshot.basic = snapshot.columns.count();
        for (row, &is_loose) in self.rows().zip(&is_loose) {
            match row {
                Row::Cut(kinds) if !is_loose => snapshot.cuts.push(kinds)?,
                Row::Kind(_) | Row::Runs if is_loose => snapshot.loose.push(row)?,
                _ => {}
            }
        }

        // By reduced cost in millionths, and then the newest first.
        let mut others = List::with_capacity(count, budget)?;
        for column in (0..count).filter(|&column| !is_kept[column]) {
            if self.columns.get(column).len() > 1 {
                let reduced_cost = self.lp.reduced_cost(self.exchanges + column);
                others.push(((reduced_cost * 1e6) as u64, (count - column) as u64))?;
            }
        }
        budget.sort(&mut others)?;
        for &(_, age) in others.iter().take(self.spare_columns(budget)) {
            snapshot.suggest(self.columns.get(count - age as usize))?;
        }
        Ok(snapshot)
    }
}
