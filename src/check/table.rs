//! An upper bound on the weight that a bin can still gain, by dynamic programming.
//!
//! Loads are rounded down and weights up, and cuts and restrictions are ignored, so the bound is never too low.

use alloc::vec::Vec;

use super::bins::Search;
use super::node::Node;
use crate::budget::{Halt, Lease};
use crate::number::Int;

/// Stands for every gain from here up, all of which make a bin heavy.
const TOP: i32 = 1 << 29;
/// Marks a room that cannot be filled far enough.
const UNFILLED: i32 = i32::MIN;

pub struct Table {
    /// For each position, and each phase (the items so far, modulo k), the greatest gain by the room left.
    rows: Vec<Vec<i32>>,
    phases: usize,
    load_grain: Int,
    weight_grain: Int,
    _lease: Lease,
}

impl Table {
    /// Where no bin can finish its first run, the count of its items makes no difference.
    pub fn phases(node: &Node) -> u64 {
        if node.most_items < node.breaks.every {
            return 1;
        }
        node.breaks.every
    }

    /// A table that tells at most `width` rooms apart.
    pub fn new(search: &Search, width: u64) -> Result<Self, Halt> {
        let (node, scale, breaks) = (search.node, search.scale, search.node.breaks);
        let (phases, meter) = (Self::phases(node), search.meter);
        let lease = meter.budget.lease((search.entries.len() as u64 + 1) * (4 * phases * width + 24))?;
        let load_grain = node.capacity.div_floor(&Int::from(width)) + Int::ONE;
        let weight_grain = search.heavy.div_ceil(&Int::from(TOP));
        let cells = |load: &Int| load.div_floor(&load_grain).min(width.into()).to_u64().unwrap_or(0) as usize;
        // Rounding each item's load down can make a bin look emptier than it is.
        let spare = |slack: &Int| cells(&(slack + Int::from(node.most_items) * (&load_grain - Int::ONE)));
        let spare = scale.slack.as_ref().map_or(usize::MAX, spare);
        let (phases, mut length) = (phases as usize, width as usize);
        let nothing_added = |cell: usize| if cell % length <= spare { 0 } else { UNFILLED };
        let mut before: Vec<i32> = (0..phases * length).map(nothing_added).collect();
        let mut rows = Vec::with_capacity(search.entries.len());
        for entry in search.entries.iter().rev() {
            // A bin that consults this row already holds a piece at least as large as this one.
            let shorter = cells(&(&node.capacity - &entry.piece.size)) + 1;
            for phase in 0..phases {
                before.copy_within(phase * length..phase * length + shorter, phase * shorter);
            }
            length = shorter;
            before.truncate(phases * length);
            let mut row = before.clone();
            // Bundles of 1, 2, 4, ... copies and a remainder can make up every number of copies.
            let (mut left, mut bundle) = (entry.piece.quantity.min(node.most_items), 1);
            while left > 0 {
                let copies = bundle.min(left);
                (left, bundle) = (left - copies, 2 * bundle);
                for (phase, to) in row.chunks_exact_mut(length).enumerate() {
                    meter.budget.spend(length as u64).and_then(|()| meter.product(2 * meter.bits))?;
                    let count = phase as u64 + entry.piece.count * copies;
                    let can_break = phases as u64 == breaks.every;
                    let runs = Int::from(u64::from(can_break) * (breaks.runs(count) - breaks.runs(phase as u64)));
                    let load = cells(&(&entry.piece.size * Int::from(copies) + &breaks.length * &runs));
                    let gain = (entry.weight * Int::from(copies) + &scale.run * runs).div_ceil(&weight_grain);
                    let gain = gain.to_i64().map_or(TOP, |gain| gain.min(TOP.into()) as i32);
                    let from = &before[(count % phases as u64) as usize * length..];
                    for (to, from) in to[load.min(length)..].iter_mut().zip(from) {
                        *to = (*to).max((from + gain).min(TOP));
                    }
                }
                before.copy_from_slice(&row);
            }
            rows.push(row);
        }
        rows.reverse();
        Ok(Self { rows, phases, load_grain, weight_grain, _lease: lease })
    }

    /// Whether entries from `position` on may add `missing` weight to a bin of `count` items with `room` left.
    pub fn may_add(&self, position: usize, count: u64, room: &Int, missing: &Int) -> bool {
        let row = &self.rows[position];
        let room = room.div_floor(&self.load_grain).to_u64().unwrap_or(0) as usize;
        let gain = row[(count % self.phases as u64) as usize * (row.len() / self.phases) + room];
        gain == TOP || Int::from(gain) * &self.weight_grain >= *missing
    }
}
