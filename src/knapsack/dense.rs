//! The dense table: the greatest gain from each entry on, by phase and room.
//!
//! A bin's phase is its number of items modulo k. Where there are more rooms than cells, loads are rounded down;
//! weights are rounded up. So a cell is never too low.

use alloc::vec::Vec;

use super::walk::Entry;
use super::{Stock, Weights};
use crate::budget::{Budget, Halt, Lease};

/// Stands for every gain from here up.
const TOP: i32 = 1 << 29;
/// Marks a room that cannot be filled far enough.
const UNFILLED: i32 = i32::MIN;
/// Shorter stretches than this are too short for vectors.
const SHORTEST_STRETCH: usize = 32;

#[derive(Default)]
pub struct Dense {
    cells: Vec<i32>,
    spare: Vec<i32>,
    /// Where each entry's row starts, and the length of one phase in it.
    rows: Vec<(u32, u32)>,
    load_shift: u32,
    weight_shift: u32,
}

/// Bundles of 1, 2, 4, ... copies and a remainder, which can make up every number of copies to `quantity`.
pub fn bundles(quantity: u64) -> impl Iterator<Item = u64> {
    (0..u64::BITS - quantity.leading_zeros()).map(move |power| (1u64 << power).min(quantity - ((1 << power) - 1)))
}

/// The rooms, up to which an entry's row is consulted: the bin already holds a piece at least as large.
pub fn widest_room(stock: &Stock, entry: &Entry) -> u64 {
    stock.capacity - entry.piece.size
}

/// The inner loop, kept apart so that its vector code is easy to find in the assembly.
#[inline(never)]
fn relax(to: &mut [i32], without: &[i32], with: &[i32], gain: i32) {
    for ((to, &without), &with) in to.iter_mut().zip(without).zip(with) {
        *to = without.max(with.wrapping_add(gain));
    }
}

impl Dense {
    /// The cells of a table whose loads lose `load_shift` bits.
    pub fn size(stock: &Stock, entries: &[Entry], load_shift: u32) -> u64 {
        let rooms = entries.iter().map(|entry| widest_room(stock, entry)).zip(entries);
        let widths = rooms.filter(|(room, entry)| entry.piece.size <= *room).map(|(room, _)| (room >> load_shift) + 1);
        widths.fold(2 * ((stock.capacity >> load_shift) + 1), u64::saturating_add).saturating_mul(stock.breaks.every)
    }

    /// Gains of `heavy` and more need not be told apart.
    pub fn fill(
        &mut self,
        (stock, weights, entries): (&Stock, &Weights, &[Entry]),
        (heavy, load_shift): (i64, u32),
        lease: &mut Lease,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let phases = stock.breaks.every as usize;
        self.load_shift = load_shift;
        self.weight_shift = (64 - heavy.leading_zeros()).saturating_sub(28);
        let width = (stock.capacity >> load_shift) as usize + 1;
        let size = Self::size(stock, entries, load_shift) as usize - phases * width;
        if self.cells.len() < size {
            lease.replace(&mut self.cells, size, 0, 4)?;
        }
        lease.fill(&mut self.spare, phases * width, 0, 4)?;
        lease.fill(&mut self.rows, entries.len(), (0, 0), 8)?;
        // Rounding each item's load down can make a bin look emptier than it is.
        let rounding = stock.most_items.saturating_mul((1 << load_shift) - 1);
        let unused = weights.slack.map_or(u64::MAX, |slack| slack.saturating_add(rounding) >> load_shift);
        for phase in self.cells[..phases * width].chunks_exact_mut(width) {
            let (filled, unfilled) = phase.split_at_mut(unused.min(width as u64 - 1) as usize + 1);
            filled.fill(0);
            unfilled.fill(UNFILLED);
        }

        // A table that outgrows the cache fills more slowly.
        let cells_a_step = if size < 1 << 21 { 3 } else { 1 };
        let (mut start, mut stride, mut peak) = (0, width, 0);
        for (position, entry) in entries.iter().enumerate().rev() {
            let room = widest_room(stock, entry);
            let length = (room >> load_shift) as usize + 1;
            let copies = room.checked_div(entry.piece.size).unwrap_or(u64::MAX).min(entry.piece.quantity);
            let copies = copies.min(stock.most_items);
            let (done, row) = self.cells.split_at_mut(start + phases * stride);
            // The load in cells, the gain and the next phase, of so many copies in a phase.
            let step = |phase: usize, copies: u64| {
                let (load, gain) = entry.addition(stock, weights, phase as u64, copies);
                let gain = (((gain - 1) >> self.weight_shift) + 1).min(TOP.into()) as i32;
                let next = (phase as u64 + entry.piece.count * copies) % stock.breaks.every;
                ((load >> load_shift).min(length as u64) as usize, gain, next as usize)
            };
            let mut make_headroom = |cells: &mut [i32], gain: i32| {
                if peak > i32::MAX - gain {
                    cells.iter_mut().for_each(|cell| *cell = TOP.min(*cell));
                    peak = TOP;
                }
                peak += gain;
            };
            // Where the quantity is no limit, one pass does for all copies, in stretches no longer than one.
            let stretch = (entry.piece.size >> load_shift) as usize;
            let most_gain = i64::from(step(0, 1).1) * (length / stretch.max(1)) as i64;
            if copies > 2 && copies < entry.piece.quantity && stretch >= SHORTEST_STRETCH && most_gain <= i64::from(TOP)
            {
                make_headroom(&mut done[start..], most_gain as i32);
                budget.spend((phases * (length / cells_a_step + 30 * (length / stretch))) as u64)?;
                for first in (0..length).step_by(stretch) {
                    for phase in 0..phases {
                        let ((load, gain, next), end) = (step(phase, 1), length.min(first + stretch));
                        let (without, fitting) = (&done[start + phase * stride..][..end], load.clamp(first, end));
                        let with = &mut self.spare[..end - fitting];
                        with.copy_from_slice(&row[next * length + fitting.saturating_sub(load)..][..end - fitting]);
                        let to = &mut row[phase * length..][..end];
                        to[first..fitting].copy_from_slice(&without[first..fitting]);
                        relax(&mut to[fitting..], &without[fitting..], with, gain);
                    }
                }
            } else {
                for (pass, copies) in bundles(copies).enumerate() {
                    let row = &mut row[..phases * length];
                    let (from, from_stride) = if pass == 0 {
                        (&mut done[start..], stride)
                    } else {
                        self.spare[..row.len()].copy_from_slice(row);
                        (&mut self.spare[..row.len()], length)
                    };
                    // No phase starts more runs than the first.
                    make_headroom(from, step(0, copies).1);
                    budget.spend((phases * (length / cells_a_step + 30)) as u64)?;
                    for (phase, to) in row.chunks_exact_mut(length).enumerate() {
                        let ((load, gain, next), without) =
                            (step(phase, copies), &from[phase * from_stride..][..length]);
                        to[..load].copy_from_slice(&without[..load]);
                        relax(&mut to[load..], &without[load..], &from[next * from_stride..], gain);
                    }
                }
            }
            if copies > 0 {
                (start, stride) = (start + phases * stride, length);
            }
            self.rows[position] = (start as u32, stride as u32);
        }
        Ok(())
    }

    /// At least the weight that entries from `position` on can add to a bin that is not empty.
    #[inline]
    pub fn gain(&self, position: usize, phase: usize, room: u64) -> i64 {
        let (start, stride) = self.rows[position];
        match self.cells[start as usize + phase * stride as usize + (room >> self.load_shift) as usize] {
            TOP.. => i64::MAX / 2,
            gain => i64::from(gain.max(-TOP)) << self.weight_shift,
        }
    }
}
