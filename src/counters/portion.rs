//! A portion of the items that stands for them all, when the bins are too many to list.
//!
//! This is linear grouping. The items, largest first, are cut into classes of `repeat`, and the
//! portion is the largest of each. A plan for the portion is then repeated, and each repetition
//! gets other members of the classes. That wastes at most one bin and one item for each repetition.
//! Only a kind's last class has members of other kinds, so the plan gains at most one group a kind.

use crate::budget::{Budget, Halt, List, Metered};
use crate::model::{Instance, Plan};

/// How the items of one kind fall into classes.
#[derive(Clone, Copy)]
pub struct Classes {
    /// Those that start with this kind.
    pub count: u64,
    /// The items of this kind in the last of them.
    in_last: u64,
}

impl Metered for Classes {
    const BYTES: u64 = 16;
}

/// The classes of each kind.
pub fn classes(instance: &Instance, repeat: u64, budget: &Budget) -> Result<List<Classes>, Halt> {
    let mut larger: u64 = 0;
    let of_each_kind = instance.kinds.iter().map(|kind| {
        let before = larger.div_ceil(repeat);
        larger += kind.quantity;
        Classes {
            count: larger.div_ceil(repeat) - before,
            in_last: (larger - 1) % repeat + 1,
        }
    });
    List::collect(of_each_kind, budget)
}

/// A place in a bin whose class has several kinds.
struct Mixed {
    kind: usize,
    /// The repetitions for which it still holds that kind.
    left: u64,
}

impl Metered for Mixed {
    const BYTES: u64 = 16;
}

/// The plan for all the items, from one for their portion.
pub fn repeated(
    instance: &Instance,
    portion: &Plan,
    repeat: u64,
    budget: &Budget,
) -> Result<Plan, Halt> {
    let kinds = &instance.kinds;
    let mut unplaced = classes(instance, repeat, budget)?;
    let mut plan = Plan::new(budget);
    let mut content = List::new(budget);
    let mut mixed = List::new(budget);
    for bin in portion.bins() {
        debug_assert_eq!(bin.repeat, 1);
        content.clear();
        mixed.clear();
        for &(kind, mut copies) in bin.content {
            unplaced[kind].count -= copies;
            if unplaced[kind].count == 0 {
                let left = unplaced[kind].in_last;
                mixed.push(Mixed { kind, left })?;
                copies -= 1;
            }
            content.push((kind, copies))?;
        }
        let mut repetitions = repeat;
        while repetitions > 0 {
            budget.spend(60 + 15 * (content.len() + mixed.len()) as u64)?;
            let alike = mixed
                .iter()
                .map(|place| place.left)
                .fold(repetitions, u64::min);
            content.truncate(bin.content.len());
            for place in &mut mixed {
                content.push((place.kind, 1))?;
                place.left -= alike;
                if place.left == 0 {
                    place.kind += 1;
                    place.left = kinds.get(place.kind).map_or(0, |kind| kind.quantity);
                }
            }
            // The very last class may be short.
            mixed.retain(|place| place.left > 0);
            plan.push(alike, &content, budget)?;
            repetitions -= alike;
        }
    }
    Ok(plan)
}
