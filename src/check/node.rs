//! The question at one node of a proof: do these pieces fit in these bins, under these restrictions?

use alloc::vec::Vec;

use crate::model::{Breaks, Content};
use crate::number::Int;

/// Interchangeable pieces. A piece is an item, or several items glued together.
#[derive(Clone)]
pub struct Piece {
    pub size: Int,
    /// The items in one piece.
    pub count: u64,
    pub quantity: u64,
}

pub struct Node<'a> {
    pub breaks: &'a Breaks,
    pub capacity: Int,
    pub bins: Int,
    /// No bin holds more items.
    pub most_items: u64,
    pub pieces: Vec<Piece>,
    /// No bin holds a piece of the one kind and another piece of the other.
    pub apart: Vec<(usize, usize)>,
    /// No bin holds exactly one of these.
    pub forbidden: Vec<Content>,
}

impl Node<'_> {
    /// Takes `content` out of the quantities, if they hold it.
    pub fn take(&mut self, content: &[(usize, u64)]) -> Option<()> {
        for &(kind, copies) in content {
            self.pieces[kind].quantity = self.pieces[kind].quantity.checked_sub(copies)?;
        }
        Some(())
    }

    pub fn put_back(&mut self, content: &[(usize, u64)]) {
        for &(kind, copies) in content {
            self.pieces[kind].quantity += copies;
        }
    }

    /// Adds a kind with one piece, made of two that were taken. It must stay apart from all that they must.
    pub fn glue(&mut self, first: usize, second: usize) {
        let glued = self.pieces.len();
        let (one, other) = (&self.pieces[first], &self.pieces[second]);
        self.pieces.push(Piece { size: &one.size + &other.size, count: one.count + other.count, quantity: 1 });
        for index in 0..self.apart.len() {
            let (left, right) = self.apart[index];
            for (part, rival) in [(left, right), (right, left)] {
                if part == first || part == second {
                    self.apart.push((glued, rival));
                }
            }
        }
    }

    /// The fewest runs that all the bins hold together.
    pub fn least_runs(&self) -> Int {
        self.breaks.runs(self.pieces.iter().map(|piece| piece.count * piece.quantity).sum()).into()
    }

    /// The most by which a bin's load can fall short of the capacity.
    pub fn slack(&self) -> Int {
        let size: Int = self.pieces.iter().map(|piece| &piece.size * Int::from(piece.quantity)).sum();
        let breaks = (self.least_runs() - &self.bins).max(Int::ZERO);
        &self.bins * &self.capacity - size - &self.breaks.length * breaks
    }
}
