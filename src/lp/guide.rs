//! A scaled copy of a program in floats, whose simplex guides the exact one.
//!
//! The copy follows added columns, so column generation keeps its factors from one solve to the
//! next. Any other change to the program needs a new copy.

use super::float::{FloatLp, Status};
use super::fractions::Fractions;
use super::program::{Program, Sense, Variable};
use super::scaling::Scaling;
use super::steps::product_steps;
use crate::budget::{Budget, Halt, List};
use crate::number::{Int, Ratio};

/// The binary places that are kept of a scaled float. The later ones are mostly rounding error.
const PLACES: i64 = 32;
/// The steps to copy a row, and an entry, besides cutting their numbers to length.
const ROW_STEPS: u64 = 60;
const ENTRY_STEPS: u64 = 30;
/// The steps to read a float back.
const READ_STEPS: u64 = 20;
/// A ray prices a basic column at 0 or at ±1, up to rounding error. This lies between.
const CULPRIT_PRICE: f64 = 0.5;

/// What the floating-point simplex made of a program. It proves nothing.
pub struct Estimate {
    /// The duals, or a Farkas ray, rounded towards zero and signed as the rows' senses require.
    pub duals: Fractions,
    /// The least cost, or `None` if the program seems infeasible.
    pub objective: Option<Ratio>,
}

/// How a solve in floats ended.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub status: Status,
    pub has_pivoted: bool,
}

pub(super) struct Guide {
    lp: FloatLp,
    scaling: Scaling,
    /// The columns that the scaling was chosen for.
    scaled_for: usize,
    /// The columns copied so far.
    copied: usize,
}

impl Guide {
    pub fn new(program: &Program, basis: &[Variable], budget: &Budget) -> Result<Self, Halt> {
        let mut guide = Self {
            scaling: Scaling::new(program, budget)?,
            lp: FloatLp::new(budget),
            scaled_for: program.columns.len(),
            copied: 0,
        };
        for (row, rhs) in program.rhs.iter().enumerate() {
            budget.spend(ROW_STEPS + product_steps(rhs.bits(), 0))?;
            let sense = program.rows[row].sense;
            guide.lp.add_row(sense, guide.scaling.rhs(row, rhs), &[])?;
        }
        guide.copy_new_columns(program, budget)?;
        let basis = distinct(basis, program, budget)?;
        guide.lp.set_basis(basis.iter().copied())?;
        Ok(guide)
    }

    /// Whether the columns have more than doubled, so that they should be scaled anew.
    pub fn is_outgrown(&self, program: &Program) -> bool {
        program.columns.len() / 2 > self.scaled_for
    }

    fn copy_new_columns(&mut self, program: &Program, budget: &Budget) -> Result<(), Halt> {
        let mut entries = List::new(budget);
        for index in self.copied..program.columns.len() {
            let (column, cost) = (&program.columns[index], &program.costs[index]);
            let steps_each = ENTRY_STEPS + product_steps(column.bits, 0);
            let entry_steps = (column.entries.len() as u64 + 2) * steps_each;
            budget.spend(entry_steps + product_steps(cost.bits(), 0))?;
            entries.clear();
            entries.extend(self.scaling.entries(column))?;
            self.lp
                .add_column(self.scaling.cost(column, cost), &entries)?;
        }
        self.copied = program.columns.len();
        Ok(())
    }

    /// Solves with the columns added since the last time.
    pub fn solve(&mut self, program: &Program, budget: &Budget) -> Result<Ending, Halt> {
        self.copy_new_columns(program, budget)?;
        let pivots_before = self.lp.pivots();
        let status = self.lp.solve(budget)?;
        Ok(Ending {
            status,
            has_pivoted: self.lp.pivots() > pivots_before,
        })
    }

    pub fn basis(&self) -> impl Iterator<Item = Variable> + '_ {
        self.lp.basis().map(|(variable, _)| variable)
    }

    /// After an infeasible solve, the basic variable that could not be brought within its bounds.
    pub fn culprit(&self, program: &Program, budget: &Budget) -> Result<Option<Variable>, Halt> {
        // The ray is that variable's row of the inverse, so it prices no other basic column.
        let ray = self.lp.duals();
        for variable in self.basis() {
            let steps_each = READ_STEPS + product_steps(program.bits(variable), 0);
            budget.spend(program.entries(variable).len() as u64 * steps_each)?;
            let price: f64 = match variable {
                Variable::Slack(row) => ray[row],
                Variable::Column(index) => {
                    let entries = self.scaling.entries(&program.columns[index]);
                    entries.map(|(row, entry)| entry * ray[row]).sum()
                }
            };
            if price.abs() > CULPRIT_PRICE {
                return Ok(Some(variable));
            }
        }
        Ok(None)
    }

    /// The last solve's duals and cost, in the program's own units.
    pub fn estimate(
        &self,
        program: &Program,
        is_feasible: bool,
        budget: &Budget,
    ) -> Result<Estimate, Halt> {
        Ok(Estimate {
            duals: self.duals(program, budget)?,
            objective: is_feasible.then(|| self.objective()),
        })
    }

    /// A row's true dual is its scaled one times `2^(cost_shift - row_shift)`.
    fn duals(&self, program: &Program, budget: &Budget) -> Result<Fractions, Halt> {
        let Scaling {
            row_shifts,
            cost_shift,
            ..
        } = &self.scaling;
        // The denominator is chosen so that no numerator has to be shifted down.
        let top_shift = row_shifts.iter().copied().fold(*cost_shift, i64::max);
        let least_shift = row_shifts.iter().copied().fold(top_shift, i64::min);
        let denominator = Int::ONE << (PLACES + top_shift - cost_shift) as u64;
        let bits = u64::from(i128::BITS) + (top_shift - least_shift) as u64;

        let mut duals = Fractions::zeros(row_shifts.len(), bits, denominator, budget)?;
        for (row, &dual) in self.lp.duals().iter().enumerate() {
            let lift = (top_shift - row_shifts[row]) as u64;
            budget.spend(READ_STEPS + lift / 32)?;
            let has_wrong_sign = match program.rows[row].sense {
                Sense::AtLeast => dual < 0.0,
                Sense::AtMost => dual > 0.0,
                Sense::Equal => false,
            };
            if !has_wrong_sign {
                duals.numerators[row] = fixed_point(dual) << lift;
            }
        }
        Ok(duals)
    }

    /// The true cost is the scaled one times `2^(cost_shift + rhs_shift)`.
    fn objective(&self) -> Ratio {
        let cost = fixed_point(self.lp.objective());
        let power = self.scaling.cost_shift + self.scaling.rhs_shift - PLACES;
        if power >= 0 {
            Ratio::from(cost << power.unsigned_abs())
        } else {
            Ratio::new(cost, Int::ONE << power.unsigned_abs())
        }
    }
}

/// `value` in units of `2^-PLACES`, rounded towards zero.
fn fixed_point(value: f64) -> Int {
    Int::from((value * (1u64 << PLACES) as f64) as i128)
}

/// `variables` without their repetitions.
fn distinct(
    variables: &[Variable],
    program: &Program,
    budget: &Budget,
) -> Result<List<Variable>, Halt> {
    let rows = program.rows.len();
    let mut is_listed = List::filled(rows + program.columns.len(), false, budget)?;
    let mut listed = List::with_capacity(variables.len(), budget)?;
    for &variable in variables {
        let place = match variable {
            Variable::Slack(row) => row,
            Variable::Column(index) => rows + index,
        };
        if !is_listed[place] {
            is_listed[place] = true;
            listed.push(variable)?;
        }
    }
    Ok(listed)
}
