//! Column generation: rounds on floats while they make progress, and exact rounds to finish.

use core::ops::ControlFlow;

use crate::budget::{Budget, Halt};
use crate::lp::{Fractions, Outcome, Simplex};
use crate::number::Ratio;

/// What a pricer is told in one round.
pub struct Prices<'a> {
    /// The price `y` of each row, signed as its sense requires.
    pub duals: &'a Fractions,
    /// The least cost over the columns so far. A column `a` of cost `c` helps if `y·a > c`.
    ///
    /// `None` while they admit no solution. Then `y` is a Farkas ray, and a column helps if `y·a > 0`.
    pub objective: Option<&'a Ratio>,
    /// Whether these come from the exact simplex. If not, they are rounded floats and prove nothing by themselves.
    pub exact: bool,
}

/// Adds to the program some columns that help, if it finds any, or breaks to end the loop early.
pub type Pricer<'a> = dyn FnMut(&mut Simplex, &Prices) -> Result<ControlFlow<()>, Halt> + 'a;

/// Solves and prices in turn, until the pricer adds nothing at exact prices. `None` if it ended the loop early.
pub fn generate(lp: &mut Simplex, pricer: &mut Pricer, budget: &Budget) -> Result<Option<Outcome>, Halt> {
    loop {
        let outcome = lp.solve(budget)?;
        let prices = match &outcome {
            Outcome::Optimal(found) => Prices { duals: &found.duals, objective: Some(&found.objective), exact: true },
            Outcome::Infeasible(ray) => Prices { duals: ray, objective: None, exact: true },
            Outcome::Unbounded(_) => return Ok(Some(outcome)),
        };
        let before = (lp.rows(), lp.columns());
        if pricer(lp, &prices)?.is_break() {
            return Ok(None);
        }
        if (lp.rows(), lp.columns()) == before {
            return Ok(Some(outcome));
        }
    }
}
