//! The trusted base: verifies an answer with no floats and no solver.
//!
//! The guide's certificate page states each rule that this layer applies, and proves it sound.

mod bins;
mod groups;
mod leaf;
mod node;
mod table;
mod tree;

use crate::budget::{Budget, Halt};
use crate::model::{Answer, Error, Instance, Limit, Problem};
use crate::number::{Int, Ratio};

/// Accepts `answer` if its groups are a plan of the stated value and its certificate proves the stated bound.
pub fn verify(problem: &Problem, instance: &Instance, answer: &Answer, budget: &Budget) -> Result<(), Error> {
    groups::verify(problem, answer, instance.bits, budget)?;
    // Values are whole multiples of a grain, so the bound holds if the last multiple below it is out of reach.
    let below = |grain: &Ratio| (&answer.lower_bound().0 / grain).ceil() - Int::ONE;
    let (bins, capacity) = match &instance.limit {
        Limit::Capacity(capacity) => (below(&Ratio::ONE), capacity.clone()),
        Limit::Machines(machines) => (Int::from(*machines), below(&instance.unit)),
    };
    if !answer.lower_bound().0.is_positive() {
        return Ok(());
    }
    tree::refute(instance, bins, capacity, answer.certificate(), budget)
}

fn halted(halt: Halt) -> Error {
    Error::halted(halt, "checking the answer")
}

/// What a few operations on numbers of one length cost.
#[derive(Clone, Copy)]
struct Cost {
    steps: u64,
    /// The memory of one such number, beyond its 16 bytes inline.
    bytes: u64,
}

impl Cost {
    fn of(bits: u64) -> Self {
        let limbs = bits / 64;
        if limbs == 0 {
            return Self { steps: 40, bytes: 0 };
        }
        Self { steps: 300 + 4 * limbs * limbs, bytes: 64 + 16 * limbs }
    }
}
