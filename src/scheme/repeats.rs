//! Builds a plan in which equal bins that follow one another are written once.

use crate::budget::{Budget, Halt, List};
use crate::model::Plan;

pub struct Repeats {
    plan: Plan,
    /// The last content, which is not yet in the plan, and its bins.
    content: List<(usize, u64)>,
    repeat: u64,
}

impl Repeats {
    pub fn new(budget: &Budget) -> Self {
        Self {
            plan: Plan::new(budget),
            content: List::new(budget),
            repeat: 0,
        }
    }

    /// Adds `repeat` bins, unless they are empty.
    pub fn push(
        &mut self,
        repeat: u64,
        content: &[(usize, u64)],
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.spend(40 + 10 * content.len() as u64)?;
        if *content != *self.content {
            self.plan.push(self.repeat, &self.content, budget)?;
            self.content.clear();
            self.content.append(content.iter().copied(), budget)?;
            self.repeat = 0;
        }
        self.repeat += repeat;
        Ok(())
    }

    pub fn finish(mut self, budget: &Budget) -> Result<Plan, Halt> {
        self.plan.push(self.repeat, &self.content, budget)?;
        Ok(self.plan)
    }
}
