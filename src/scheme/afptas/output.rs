//! The bins of every stage, gathered into a plan.

use super::setting::{Item, Setting};
use crate::budget::{Budget, Halt};
use crate::model::{tidy, Content, Plan};

/// Adds bins of known lengths to the plan, and returns how many of them were not empty.
pub fn add_bins(
    plan: &mut Plan,
    bins: impl Iterator<Item = impl Iterator<Item = Item>>,
    setting: &Setting,
    budget: &Budget,
) -> Result<u64, Halt> {
    let (mut previous, mut repeat, mut used) = (Content::new(), 0, 0);
    let (mut lease, mut longest) = (budget.lease(0)?, 0);
    for items in bins {
        let count = items.size_hint().0 as u64;
        longest = count.max(longest);
        lease.resize(2 * 16 * (longest + 4))?;
        budget.spend(60 + 20 * count)?;
        let mut content: Content = items.map(|item| (setting.kind(item), 1)).collect();
        tidy(&mut content);
        if content != previous {
            plan.push(repeat, &previous, budget)?;
            (previous, repeat) = (content, 0);
        }
        repeat += 1;
        used += u64::from(count > 0);
    }
    plan.push(repeat, &previous, budget)?;
    Ok(used)
}
