//! Puts the true items in the bars of a program on classes of sizes.
//!
//! As in `search::refill`, each place takes a random item of its class, or a smaller one if it
//! must, and a bar's last place takes the best fit of any class. Here the bars differ in length,
//! and the numbers are the instance's own.

use super::program::{Program, Used};
use super::rack::Rack;
use super::rounding::whole_bars;
use crate::budget::{Budget, Halt, List};
use crate::model::{tidy_list, Plan};
use crate::number::Int;
use crate::search::shelf::Skips;
use crate::search::Random;

/// The program's contents take so many turns, so that no class runs out early for one of them.
const TURNS: u64 = 64;
/// A bar with more items is left to first fit, which fills it as well.
const MOST_PLACES: u64 = 64;

/// Bins for the whole bars of `program`, whose classes have so many kinds each.
pub fn refill(
    rack: &Rack,
    program: &Program,
    lengths: &[usize],
    random: &mut Random,
    budget: &Budget,
) -> Result<Plan, Halt> {
    let kinds = &rack.instance.kinds;
    let mut starts = List::filled(1, 0, budget)?;
    for (class, length) in lengths.iter().enumerate() {
        starts.push(starts[class] + length)?;
    }
    let mut dealer = Dealer {
        rack,
        starts,
        left: List::collect(kinds.iter().map(|kind| kind.quantity), budget)?,
        skips: Skips::new(kinds.len(), budget)?,
        content: List::new(budget),
        random,
    };
    let mut plan = Plan::new(budget);
    let mut bars_left = List::new(budget);
    bars_left.extend(program.support().map(whole_bars))?;
    for turns_left in (1..=TURNS).rev() {
        for (used, bars) in program.support().zip(&mut bars_left) {
            let later = *bars - *bars / turns_left;
            while *bars > later {
                let repeat = dealer.deal(used, *bars - later, budget)?;
                plan.push(repeat, &dealer.content, budget)?;
                *bars -= repeat;
            }
        }
    }
    Ok(plan)
}

struct Dealer<'a> {
    rack: &'a Rack<'a>,
    /// The first kind of each class, and the end of the last.
    starts: List<usize>,
    /// By kind.
    left: List<u64>,
    skips: Skips,
    /// The bar being filled.
    content: List<(usize, u64)>,
    random: &'a mut Random,
}

impl Dealer<'_> {
    /// Fills a bar after `used`, and takes its items for up to `most` bars. Returns how many.
    fn deal(&mut self, used: Used, most: u64, budget: &Budget) -> Result<u64, Halt> {
        let instance = self.rack.instance;
        self.content.clear();
        let mut places: u64 = used.content.iter().map(|&(_, copies)| copies).sum();
        if places > MOST_PLACES {
            return Ok(most);
        }
        let mut room = self.rack.capacity(used.rung) - instance.breaks.load(Int::ZERO, places);
        for &(class, copies) in used.content {
            for _ in 0..copies {
                budget.spend(20 * instance.steps_a_kind())?;
                places -= 1;
                let found = match places {
                    0 => self.largest_left(0, &room),
                    _ => self.random_member(class, &room),
                };
                if let Some(kind) = found {
                    room -= &instance.kinds[kind].size;
                    self.left[kind] -= 1;
                    self.content.push((kind, 1))?;
                }
            }
        }
        tidy_list(&mut self.content);
        let entries = self.content.iter();
        let more = entries.map(|&(kind, copies)| self.left[kind] / copies);
        let more = more.fold(most - 1, u64::min);
        for &(kind, copies) in &self.content {
            self.left[kind] -= copies * more;
        }
        Ok(1 + more)
    }

    /// The largest kind from `from` on that is left and fits `room`.
    fn largest_left(&mut self, from: usize, room: &Int) -> Option<usize> {
        let later = &self.rack.instance.kinds[from..];
        let fitting = from + later.partition_point(|kind| kind.size > *room);
        self.skips.first_left(fitting, |kind| self.left[kind] > 0)
    }

    /// A kind of `class` that is left and fits `room`, or else a smaller one.
    fn random_member(&mut self, class: usize, room: &Int) -> Option<usize> {
        let members = self.starts[class]..self.starts[class + 1];
        let from = members.start + self.random.below(members.len());
        let member = self.largest_left(from, room);
        let member = member.filter(|kind| members.contains(kind));
        member.or_else(|| self.largest_left(members.start, room))
    }
}
