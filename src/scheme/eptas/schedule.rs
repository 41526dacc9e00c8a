//! Puts the true jobs in the places of the rounded ones.
//!
//! The guarantee holds for any order. But a machine that got the largest job of each of its classes
//! would be the whole `1 + ρ` above its rounded load. So a machine takes from the small end of a
//! class while its jobs are above their classes' means, and otherwise from the large end.

use core::ops::Range;

use super::rounding::Rounded;
use crate::budget::{Budget, Halt, List, Metered};
use crate::model::{tidy_list, Plan};
use crate::number::Int;
use crate::scheme::numbers::{quotient, Width};

/// The optimal schedule of jobs that all have size zero.
pub fn balanced(jobs: u64, machines: u64, budget: &Budget) -> Result<Plan, Halt> {
    let mut plan = Plan::new(budget);
    plan.push(jobs % machines, &[(0, jobs / machines + 1)], budget)?;
    plan.push(machines - jobs % machines, &[(0, jobs / machines)], budget)?;
    Ok(plan)
}

/// The jobs of a class that no machine has taken.
struct Pile {
    /// Every kind with such jobs is among these.
    kinds: Range<usize>,
    /// The mean size of the class, as a share of the largest job.
    mean: f64,
}

impl Metered for Pile {
    const BYTES: u64 = 24;
}

struct Dealer<'a> {
    rounded: &'a Rounded<'a>,
    piles: List<Pile>,
    /// The jobs of each kind that no machine has taken.
    left: List<u64>,
    /// The jobs of the machine at hand, by kind.
    content: List<(usize, u64)>,
}

impl Dealer<'_> {
    /// Takes the jobs of one machine, whose `places` are by class.
    fn fill(&mut self, places: &[(usize, u64)], budget: &Budget) -> Result<(), Halt> {
        let instance = self.rounded.instance;
        let steps = 40 + 2 * Width(instance.bits).steps();
        self.content.clear();
        let mut excess = 0.0;
        for &(class, mut wanted) in places {
            let pile = &mut self.piles[class];
            while wanted > 0 {
                budget.spend(steps)?;
                let takes_small = excess > 0.0;
                let kind = if takes_small {
                    pile.kinds.end - 1
                } else {
                    pile.kinds.start
                };
                if self.left[kind] == 0 {
                    if takes_small {
                        pile.kinds.end -= 1;
                    } else {
                        pile.kinds.start += 1;
                    }
                    continue;
                }
                // Half at a time, so that the other end can make up for them.
                let copies = wanted.div_ceil(2).min(self.left[kind]);
                let size = quotient(&instance.kinds[kind].size, &instance.kinds[0].size);
                excess += (size - pile.mean) * copies as f64;
                self.content.push((kind, copies))?;
                self.left[kind] -= copies;
                wanted -= copies;
            }
        }
        tidy_list(&mut self.content);
        Ok(())
    }

    /// Takes the same jobs for up to `most` more machines, and returns for how many.
    fn repeat(&mut self, most: u64) -> u64 {
        let mut more = most;
        for &(kind, copies) in &self.content {
            more = more.min(self.left[kind] / copies);
        }
        for &(kind, copies) in &self.content {
            self.left[kind] -= copies * more;
        }
        more
    }
}

/// The schedule of the true jobs, from one whose kinds are the classes. Some size is positive.
pub fn with_true_jobs(rounded: &Rounded, by_class: &Plan, budget: &Budget) -> Result<Plan, Halt> {
    let kinds = &rounded.instance.kinds;
    let mut piles = List::with_capacity(rounded.classes.len(), budget)?;
    for class in &rounded.classes {
        budget.spend(4 * rounded.width.steps())?;
        piles.push(Pile {
            kinds: class.members.clone(),
            mean: quotient(&class.total, &(&kinds[0].size * Int::from(class.jobs))),
        })?;
    }
    let mut dealer = Dealer {
        rounded,
        piles,
        left: List::collect(kinds.iter().map(|kind| kind.quantity), budget)?,
        content: List::new(budget),
    };

    let mut plan = Plan::new(budget);
    for bin in by_class.bins() {
        let mut machines = bin.repeat;
        while machines > 0 {
            dealer.fill(bin.content, budget)?;
            let repeat = 1 + dealer.repeat(machines - 1);
            plan.push(repeat, &dealer.content, budget)?;
            machines -= repeat;
        }
    }
    Ok(plan)
}
