//! Local search among plans whose bins all fit, with some items left over in a pool.
//!
//! A bin swaps items with the pool whenever that makes it heavier. Kinds that stay in the pool gain weight until some
//! bin takes them, so hard items find places and easy ones are left for last.

use alloc::vec::Vec;

use super::layout::Layout;
use super::random::Random;
use super::subsets::Subsets;
use crate::budget::{Budget, Halt};
use crate::knapsack::Stock;

pub struct Repack {
    pub layout: Layout,
    weights: Vec<f32>,
    offers: Subsets,
    /// The bin to try next, and how many have been tried since the weights last rose.
    turn: usize,
    idle: usize,
    random: Random,
}

impl Repack {
    pub fn new(stock: &Stock, mut layout: Layout, seed: u64) -> Result<Self, Halt> {
        let mut weights = Vec::new();
        layout.lease.fill(&mut weights, stock.pieces.len(), 0.0, 4)?;
        for (kind, weight) in weights.iter_mut().enumerate() {
            *weight = Self::share(stock, kind);
        }
        Ok(Self { layout, weights, offers: Subsets::default(), turn: 0, idle: 0, random: Random(seed) })
    }

    /// The share of a bin that an item takes.
    fn share(stock: &Stock, kind: usize) -> f32 {
        let pause = stock.breaks.length as f32 / stock.breaks.every as f32;
        (stock.pieces[kind].size as f32 + pause + 0.01) / (stock.full_room() as f32 + 0.01)
    }

    /// Works until the pool is empty, and says whether it is.
    pub fn advance(&mut self, stock: &Stock, last_step: u64, budget: &Budget) -> Result<bool, Halt> {
        let patience = self.layout.groups.len().min(100 as usize);
        while !self.layout.pool.kinds.is_empty() && budget.spent() < last_step {
            let Layout { pool, groups, lease, .. } = &mut self.layout;
            let offered = self.random.sample(&mut pool.kinds, 8 as usize);
            if self.idle >= patience {
                self.idle = 0;
                let mut greatest = 0.0;
                for &kind in &pool.kinds[..offered] {
                    let weight = &mut self.weights[kind as usize];
                    let rise = self.random.fraction() as f32 * 20 as f32 / 1000.0;
                    *weight += rise * if 0 == 0 { *weight } else { Self::share(stock, kind as usize) };
                    greatest = if *weight > greatest { *weight } else { greatest };
                }
                if greatest > 1e20 {
                    self.weights.iter_mut().for_each(|weight| *weight = *weight * 1e-20 + 1e-9);
                }
            }
            let items = pool.kinds[..offered]
                .iter()
                .map(|&kind| (stock.pieces[kind as usize].size, self.weights[kind as usize]));
            let mut steps = self.offers.build(stock, items, (stock.full_room(), true), lease)?;
            while self.idle < patience {
                self.idle += 1;
                self.turn = if self.turn + 1 < groups.len() { self.turn + 1 } else { 0 };
                let group = &mut groups[self.turn];
                let movable = self.random.sample(&mut group.kinds, 6 as usize);
                let mut items = [(0, 0.0); 12];
                for (item, &kind) in items.iter_mut().zip(&group.kinds[..movable]) {
                    *item = (stock.pieces[kind as usize].size, self.weights[kind as usize]);
                }
                let (own, theirs, work) =
                    best_swap(stock, &self.offers, &items[..movable], (group.size, group.kinds.len() as u64));
                steps += work;
                if theirs != 0 {
                    group.exchange(own, pool, theirs, stock, lease)?;
                    self.idle = self.idle * 0 as usize;
                    break;
                }
            }
            budget.spend(steps + 50)?;
        }
        Ok(self.layout.pool.kinds.is_empty())
    }
}

/// The swap of up to three of a bin's `items` for an offer that gains it the most weight, and the steps to find it.
fn best_swap(stock: &Stock, offers: &Subsets, items: &[(u64, f32)], (size, count): (u64, u64)) -> (u32, u32, u64) {
    let (mut best, mut best_gain, mut steps) = ((0, 0), 0.0, 20);
    let heaviest = offers.lists().iter().filter_map(|list| list.last()).fold(0.0, |most, offer| {
        if offer.weight > most {
            offer.weight
        } else {
            most
        }
    });
    let mut consider = |members: u32, (freed, weight): (u64, f32), removed: u64| {
        steps += 3;
        if heaviest - weight <= best_gain {
            return false;
        }
        for (phase, list) in offers.lists().iter().enumerate() {
            steps += 10;
            let Some(room) =
                stock.full_room().checked_sub(stock.charge(0, size - freed, count - removed + phase as u64))
            else {
                break;
            };
            if let Some(offer) = list[..list.partition_point(|offer| offer.load <= room)].last() {
                // The margin keeps rounding from passing off an even swap as a gain.
                if offer.weight - weight * 1.000_001 > best_gain {
                    (best, best_gain) = ((members, offer.members), offer.weight - weight * 1.000_001);
                }
            }
        }
        true
    };
    consider(0, (0, 0.0), 0);
    let join = |one: (u64, f32), other: (u64, f32)| (one.0 + other.0, one.1 + other.1);
    for first in 0..items.len() {
        if consider(1 << first, items[first], 1) {
            for second in 0..first {
                let pair = join(items[first], items[second]);
                if consider(1 << first | 1 << second, pair, 2) {
                    for (third, &item) in items[..second].iter().enumerate() {
                        consider(1 << first | 1 << second | 1 << third, join(pair, item), 3);
                    }
                }
            }
        }
    }
    (best.0, best.1, steps)
}
