//! A linear program in floats that can be changed and solved again from its last basis.

use super::dual::{restore_feasibility, LENIENCE};
use super::primal::improve;
use super::tableau::{Limits, Role, Status, Tableau, TOLERANCE};
use super::vector::larger;
use crate::budget::{Budget, Halt, List};
use crate::lp::program::{Sense, Variable};

/// How often a solve may find, on fresh values and prices, that it is not done after all.
const MOST_PASSES: usize = 8;
/// A solve has stalled after so many pivots, and so many more for each row and each variable.
const FREE_PIVOTS: u64 = 1000;
const PIVOTS_A_ROW: u64 = 40;
const PIVOTS_A_VARIABLE: u64 = 4;
/// The tolerance on values grows with the right-hand sides once they pass this.
const LARGE_RHS: f64 = 1e4;
/// Fresh reduced costs may be so many tolerances below 0.
const PRICE_LENIENCE: f64 = 10.0;

/// Minimises `c·x` over `x ≥ 0` and the rows. It does not scale its data. After a halt, clear it or
/// discard it.
pub struct FloatLp {
    tableau: Tableau,
    /// The variable of each column.
    columns: List<u32>,
}

/// Changing it.
impl FloatLp {
    pub fn new(budget: &Budget) -> Self {
        Self {
            tableau: Tableau::new(budget),
            columns: List::new(budget),
        }
    }

    /// Removes every row and column, and keeps their room.
    pub fn clear(&mut self) {
        let tableau = &mut self.tableau;
        tableau.data.matrix.clear();
        tableau.data.costs.clear();
        tableau.data.roles.clear();
        tableau.data.slacks.clear();
        tableau.data.rhs.clear();
        tableau.basis.clear();
        tableau.edges.clear();
        tableau.reduced_costs.clear();
        tableau.is_factored = false;
        self.columns.clear();
    }

    fn add_variable(
        &mut self,
        role: Role,
        cost: f64,
        entries: &[(usize, f64)],
    ) -> Result<u32, Halt> {
        let data = &mut self.tableau.data;
        data.matrix.push_column(entries)?;
        data.costs.push(cost)?;
        data.roles.push(role)?;
        Ok(data.costs.len() as u32 - 1)
    }

    /// Adds a row with entries in distinct existing columns, and returns its number. Its slack
    /// joins the basis.
    pub fn add_row(
        &mut self,
        sense: Sense,
        rhs: f64,
        entries: &[(usize, f64)],
    ) -> Result<usize, Halt> {
        let row = self.tableau.rows();
        let by_variable = entries
            .iter()
            .map(|&(column, value)| (self.columns[column] as usize, value));
        self.tableau.data.matrix.push_row(by_variable)?;
        let (role, sign) = match sense {
            Sense::AtMost => (Role::Slack(row as u32), 1.0),
            Sense::AtLeast => (Role::Slack(row as u32), -1.0),
            Sense::Equal => (Role::Fixed(row as u32), 1.0),
        };
        let slack = self.add_variable(role, 0.0, &[(row, sign)])?;
        self.tableau.data.slacks.push(slack)?;
        self.tableau.data.rhs.push(rhs)?;
        self.tableau.basis.push(slack)?;
        self.tableau.is_factored = false;
        Ok(row)
    }

    /// Adds a column with entries in distinct existing rows, and returns its number.
    pub fn add_column(&mut self, cost: f64, entries: &[(usize, f64)]) -> Result<usize, Halt> {
        let column = self.columns.len();
        let variable = self.add_variable(Role::Column(column as u32), cost, entries)?;
        self.columns.push(variable)?;
        Ok(column)
    }

    /// Starts the next solve from any distinct existing variables. They are repaired if they are no
    /// basis.
    pub fn set_basis(&mut self, variables: impl IntoIterator<Item = Variable>) -> Result<(), Halt> {
        let tableau = &mut self.tableau;
        tableau.is_factored = false;
        tableau.basis.clear();
        for variable in variables {
            tableau.basis.push(match variable {
                Variable::Slack(row) => tableau.data.slacks[row],
                Variable::Column(column) => self.columns[column],
            })?;
        }
        Ok(())
    }
}

/// Solving it, and reading the solution.
impl FloatLp {
    /// Solves from the current basis.
    pub fn solve(&mut self, budget: &Budget) -> Result<Status, Halt> {
        let before = self.pivots();
        let status = optimise(&mut self.tableau, budget);
        budget.count(|tally| tally.pivots += self.pivots() - before);
        status
    }

    /// After a solve, each basic variable and its value.
    pub fn basis(&self) -> impl Iterator<Item = (Variable, f64)> + '_ {
        let name = |&variable: &u32| match self.tableau.data.roles[variable as usize] {
            Role::Column(column) => Variable::Column(column as usize),
            Role::Slack(row) | Role::Fixed(row) => Variable::Slack(row as usize),
        };
        let values = self.tableau.values.iter().copied();
        self.tableau.basis.iter().map(name).zip(values)
    }

    /// After a solve, the price of each row.
    pub fn duals(&self) -> &[f64] {
        &self.tableau.duals
    }

    /// After an optimal solve, what a column costs beyond the price of its entries. 0 for one added
    /// since.
    pub fn reduced_cost(&self, column: usize) -> f64 {
        let variable = self.columns[column] as usize;
        let reduced_cost = self.tableau.reduced_costs.get(variable);
        reduced_cost.copied().unwrap_or(0.0)
    }

    /// After a solve, the cost of the basic solution.
    pub fn objective(&self) -> f64 {
        let basic = self.tableau.basis.iter().zip(&self.tableau.values);
        let costs = &self.tableau.data.costs;
        basic
            .map(|(&variable, value)| costs[variable as usize] * value)
            .sum()
    }

    /// The pivots of all solves so far.
    pub fn pivots(&self) -> u64 {
        self.tableau.pivots
    }
}

fn limits(tableau: &Tableau) -> Limits {
    let sizes = tableau.data.rhs.iter().map(|rhs| rhs.abs() / LARGE_RHS);
    let pivots = FREE_PIVOTS
        + PIVOTS_A_ROW * tableau.rows() as u64
        + PIVOTS_A_VARIABLE * tableau.variables() as u64;
    Limits {
        tolerance: TOLERANCE * sizes.fold(1.0, larger),
        last_pivot: tableau.pivots + pivots,
    }
}

fn optimise(tableau: &mut Tableau, budget: &Budget) -> Result<Status, Halt> {
    tableau.prepare()?;
    let limits = limits(tableau);
    tableau.compute_values(budget)?;
    tableau.compute_prices(budget)?;
    for _ in 0..MOST_PASSES {
        if let Some(status) = restore_feasibility(tableau, limits, budget)? {
            return Ok(status);
        }
        let before = tableau.pivots;
        if let Some(status) = improve(tableau, limits, budget)? {
            return Ok(status);
        }
        if tableau.pivots > before {
            tableau.compute_values(budget)?;
            tableau.compute_prices(budget)?;
        }
        let infeasible = tableau.most_infeasible(LENIENCE * limits.tolerance);
        let attractive = tableau.most_attractive(PRICE_LENIENCE * TOLERANCE);
        if infeasible.is_none() && attractive.is_none() {
            let mut numbers = tableau.values.iter().chain(&tableau.duals);
            if numbers.all(|number| number.is_finite()) {
                return Ok(Status::Optimal);
            }
            break;
        }
    }
    Ok(Status::Stalled)
}
