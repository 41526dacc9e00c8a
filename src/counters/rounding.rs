//! Local search from a deal, in which some bins are overfull, to a plan.
//!
//! Swaps shift each bin's excess to bins with slack. When they stall, swaps that leave the total
//! excess as it is *stir*: they pass excess and slack on to other bins, which have other items to
//! work with. Each exchange costs a pass over two bins, and a bin takes a few.

use super::exchange::{Bin, Exchanger, Wish};
use crate::budget::{Budget, Halt, List};
use crate::knapsack::Words;
use crate::model::Plan;
use crate::search::two_of;
use crate::search::Random;

/// After so many failures in a row, half of the exchanges only stir.
const FAILURES_BEFORE_STIRRING: u64 = 8;
/// The swaps in each half of an exchange: at least so many, and one more for every doubling of the
/// failures. So an exchange costs no more than all those before it.
const LEAST_WIDTH: usize = 3;
const GREATEST_WIDTH: usize = 14;
/// An exchange need weigh no more than 4 to this power times as many shifts as a size has values.
const SPARE_WIDTH: usize = 2;
/// Real progress removes at least one part in so many of the excess.
const PROGRESS_DIVISOR: u128 = 16;
/// The free memory that each subset needs: it is in three lists that grow.
const BYTES_A_SUBSET: u64 = 256;

/// How a turn of swaps has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Every bin is within its room.
    Fits,
    Stalled,
    Paused,
}

/// Some of the bins, of which one can be drawn at random.
struct Pool {
    members: List<usize>,
    /// By bin. It means nothing for one that is no member.
    places: List<usize>,
}

impl Pool {
    fn new(bins: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            members: List::new(budget),
            places: List::filled(bins, 0, budget)?,
        })
    }

    fn set(&mut self, bin: usize, belongs: bool) -> Result<(), Halt> {
        let place = self.places[bin];
        let is_member = self.members.get(place) == Some(&bin);
        if belongs && !is_member {
            self.places[bin] = self.members.len();
            self.members.push(bin)?;
        } else if is_member && !belongs {
            self.members.swap_remove(place);
            if let Some(&moved) = self.members.get(place) {
                self.places[moved] = place;
            }
        }
        Ok(())
    }

    fn draw(&self, random: &mut Random) -> usize {
        self.members[random.below(self.members.len())]
    }
}

/// All the items in bins with fixed slots, of which some are overfull.
pub struct Layout {
    bins: List<Bin>,
    overfull: Pool,
    roomy: Pool,
    /// The exchanges in a row that have not lowered the total excess.
    failures: u64,
    /// The excess of all bins together.
    excess: u128,
    /// The excess that would be real progress, and the exchanges since it was set.
    milestone: u128,
    tries: u64,
    /// No exchange is wider.
    ample_width: usize,
    exchanger: Exchanger,
    pub words: Words,
}

impl Layout {
    /// No size has more than `size_bits` bits.
    pub fn new(
        bins: List<Bin>,
        words: Words,
        size_bits: u64,
        random: Random,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let mut layout = Self {
            overfull: Pool::new(bins.len(), budget)?,
            roomy: Pool::new(bins.len(), budget)?,
            bins,
            failures: 0,
            excess: 0,
            milestone: u128::MAX,
            tries: 0,
            ample_width: size_bits as usize / 2 + SPARE_WIDTH,
            exchanger: Exchanger::new(random, budget),
            words,
        };
        for bin in 0..layout.bins.len() {
            budget.pace(bin, 10)?;
            layout.classify(bin)?;
            layout.excess += layout.excess(bin) as u128;
        }
        Ok(layout)
    }

    fn classify(&mut self, bin: usize) -> Result<(), Halt> {
        let slack = self.bins[bin].slack;
        self.overfull.set(bin, slack < 0)?;
        self.roomy.set(bin, slack > 0)
    }

    fn excess(&self, bin: usize) -> i64 {
        (-self.bins[bin].slack).max(0)
    }

    /// The most by which a bin is overfull, in words.
    pub fn greatest_excess(&self, budget: &Budget) -> Result<u64, Halt> {
        let overfull = &self.overfull.members;
        budget.spend(5 * overfull.len() as u64)?;
        let greatest = overfull.iter().map(|&bin| self.excess(bin)).max();
        Ok(greatest.unwrap_or(0) as u64)
    }

    pub fn plan(&self, budget: &Budget) -> Result<Plan, Halt> {
        let mut plan = Plan::new(budget);
        let mut content = List::new(budget);
        for bin in &self.bins {
            content.clear();
            content.append(bin.content(), budget)?;
            budget.spend(40 + 10 * content.len() as u64)?;
            plan.push(1, &content, budget)?;
        }
        Ok(plan)
    }

    /// Swaps until the bins fit, or `patience` exchanges have made no real progress, or the budget
    /// has spent about `last_step`.
    pub fn improve(
        &mut self,
        patience: u64,
        last_step: u64,
        budget: &Budget,
    ) -> Result<Outcome, Halt> {
        while !self.overfull.members.is_empty() {
            if self.excess <= self.milestone {
                self.milestone = self.excess - self.excess.div_ceil(PROGRESS_DIVISOR);
                self.tries = 0;
            }
            if self.tries > patience || self.roomy.members.is_empty() {
                return Ok(Outcome::Stalled);
            }
            if budget.spent() >= last_step {
                return Ok(Outcome::Paused);
            }
            let (giver, taker) = self.draw_pair();
            let before = self.excess(giver) + self.excess(taker);
            self.exchange(giver, taker, budget)?;
            self.classify(giver)?;
            self.classify(taker)?;
            let removed = before - self.excess(giver) - self.excess(taker);
            debug_assert!(removed >= 0);
            self.excess -= removed as u128;
            self.tries += 1;
            if removed > 0 {
                self.failures = 0;
            } else {
                self.failures += 1;
            }
        }
        Ok(Outcome::Fits)
    }

    /// Two bins, the one with less slack first. Size only ever flows that way, or slack would drain
    /// into bins that have no slot for using it.
    fn draw_pair(&mut self) -> (usize, usize) {
        let random = &mut self.exchanger.random;
        let overfull = self.overfull.draw(random);
        let roomy = self.roomy.draw(random);
        if self.failures < FAILURES_BEFORE_STIRRING || random.toss() {
            return (overfull, roomy);
        }
        let one = if random.toss() { overfull } else { roomy };
        let bins = self.bins.len();
        let other = (one + 1 + random.below(bins - 1)) % bins;
        if self.bins[one].slack <= self.bins[other].slack {
            (one, other)
        } else {
            (other, one)
        }
    }

    fn exchange(&mut self, giver: usize, taker: usize, budget: &Budget) -> Result<(), Halt> {
        budget.spend(60)?;
        let width = self.draw_width(budget);
        let (giver, taker) = two_of(&mut self.bins, giver, taker);
        if let Some(wish) = relief(giver, taker) {
            Exchanger::swap_one(giver, taker, wish, budget)?;
            if let Some(wish) = relief(giver, taker) {
                self.exchanger
                    .swap_some(giver, taker, wish, width, budget)?;
            }
            return Ok(());
        }
        // Any shift up to this leaves the total excess as it is.
        let most = (-giver.slack).max(taker.slack);
        let ideal = match self.exchanger.random.below(4) {
            0 => 0,
            1 => most / 2,
            _ => most,
        };
        let wish = Wish {
            ideal,
            ample: ideal,
            least: 0,
            most,
        };
        // A single swap is sought among all the items, and so finds a rare large shift.
        let tries_one = ideal > 0 && self.exchanger.random.toss();
        if tries_one && Exchanger::swap_one(giver, taker, wish, budget)? {
            return Ok(());
        }
        self.exchanger
            .swap_some(giver, taker, wish, width, budget)?;
        Ok(())
    }

    fn draw_width(&mut self, budget: &Budget) -> usize {
        let earned = LEAST_WIDTH + 1 + (self.failures + 1).ilog2() as usize;
        let affordable = (budget.free_bytes() / BYTES_A_SUBSET + 1).ilog2() as usize;
        let widest = earned.min(affordable).min(self.ample_width);
        let choices = widest.clamp(LEAST_WIDTH, GREATEST_WIDTH) + 1 - LEAST_WIDTH;
        LEAST_WIDTH + self.exchanger.random.below(choices)
    }
}

/// The shift that removes most excess, if the giver is overfull and the taker has slack.
fn relief(giver: &Bin, taker: &Bin) -> Option<Wish> {
    let excess = -giver.slack;
    if excess <= 0 || taker.slack <= 0 {
        return None;
    }
    Some(Wish {
        ideal: excess.min(taker.slack),
        ample: excess.max(taker.slack),
        least: 0,
        most: excess + taker.slack,
    })
}
