//! Follows a certificate's branches, depth first, and has each leaf verified.

use alloc::vec::Vec;

use super::node::{Node, Piece};
use super::{halted, leaf, Cost};
use crate::budget::{Budget, Lease};
use crate::model::certificate::{Reader, HEADER};
use crate::model::{Content, Error, Instance};
use crate::number::Int;

/// Two cases that leave out no packing.
enum Split {
    /// Some bin holds a piece of each kind, or none does.
    Pair(usize, usize),
    /// Some bin holds exactly this, or none does.
    Bin(Content),
}

/// A split on the way to the current node.
struct Open {
    /// `None` once its second case is reached.
    first_case: Option<Split>,
    /// The lengths of the node's lists before the split.
    apart: usize,
    forbidden: usize,
    _lease: Lease,
}

/// Accepts if `text` proves that the items do not fit in `bins` bins of `capacity`.
pub fn refute(instance: &Instance, bins: Int, capacity: Int, text: &str, budget: &Budget) -> Result<(), Error> {
    let mut reader = Reader::new(text);
    let known = reader.accept(HEADER);
    reader.require(known, "an unknown format")?;
    let bits = instance.bits.max(capacity.bits());
    let cost = Cost::of(bits);
    let _lease = budget.lease((instance.kinds.len() as u64 + 32) * (96 + cost.bytes)).map_err(halted)?;
    let pieces = read_pools(&mut reader, instance)?;
    let most_items = instance.breaks.most_items(pieces.iter().rev().map(|kind| (&kind.size, kind.quantity)), &capacity);
    let breaks = &instance.breaks;
    let mut node = Node { breaks, capacity, bins, most_items, pieces, apart: Vec::new(), forbidden: Vec::new() };
    let mut path: Vec<Open> = Vec::new();
    // Lists keep their room when they shrink, so their longest lengths are what is charged.
    let (mut lists, mut longest) = (budget.lease(0).map_err(halted)?, 0);
    loop {
        budget.spend(cost.steps + 4 * node.apart.len() as u64).map_err(halted)?;
        longest = longest.max(144 * node.apart.len() as u64 + 480 * (path.len() as u64 + 4));
        lists.resize(longest).map_err(halted)?;
        if reader.accept("weigh") {
            leaf::verify(&mut reader, &node, bits, budget)?;
            if !next_case(&mut node, &mut path) {
                return reader.require(reader.is_finished(), "text after the proof");
            }
        } else {
            let mut lease = budget.lease(64 + cost.bytes).map_err(halted)?;
            let (apart, forbidden) = (node.apart.len(), node.forbidden.len());
            let split = read_split(&mut reader, node.pieces.len(), &mut lease)?;
            enter(&mut node, &split).ok_or_else(|| reader.flaw("a branch on more than is left"))?;
            path.push(Open { first_case: Some(split), apart, forbidden, _lease: lease });
        }
    }
}

/// The root's pieces: the kinds, or after `pool`, stretches of kinds that all shrink to the size of the last.
fn read_pools(reader: &mut Reader, instance: &Instance) -> Result<Vec<Piece>, Error> {
    let pooled = reader.accept("pool");
    let (mut pieces, mut rest) = (Vec::new(), &instance.kinds[..]);
    while !rest.is_empty() {
        let length = if pooled { reader.within(1, rest.len() as u64 + 1)? as usize } else { 1 };
        let quantity = rest[..length].iter().map(|kind| kind.quantity).sum();
        pieces.push(Piece { size: rest[length - 1].size.clone(), count: 1, quantity });
        rest = &rest[length..];
    }
    Ok(pieces)
}

fn read_split(reader: &mut Reader, kinds: usize, lease: &mut Lease) -> Result<Split, Error> {
    if reader.accept("pair") {
        return Ok(Split::Pair(reader.index(kinds)?, reader.index(kinds)?));
    }
    let known = reader.accept("bin");
    reader.require(known, "a missing or unknown rule")?;
    let mut content = Content::new();
    while content.is_empty() || !reader.accept(";") {
        lease.grow(48).map_err(halted)?;
        let after = content.last().map_or(0, |entry| entry.0 + 1);
        content.push((reader.within(after as u64, kinds as u64)? as usize, reader.within(1, u64::MAX)?));
    }
    Ok(Split::Bin(content))
}

/// Moves to the first case of `split`, if the node has the pieces and the bin for it.
fn enter(node: &mut Node, split: &Split) -> Option<()> {
    match split {
        &Split::Pair(first, second) => {
            node.take(&[(first, 1), (second, 1)])?;
            node.glue(first, second);
        }
        Split::Bin(content) => {
            node.take(content).filter(|()| node.bins.is_positive())?;
            node.bins -= Int::ONE;
        }
    }
    Some(())
}

/// Moves to the second case of the deepest split that is still in its first. False if there is none.
fn next_case(node: &mut Node, path: &mut Vec<Open>) -> bool {
    while let Some(open) = path.last_mut() {
        node.apart.truncate(open.apart);
        node.forbidden.truncate(open.forbidden);
        match open.first_case.take() {
            Some(Split::Pair(first, second)) => {
                node.pieces.pop();
                node.put_back(&[(first, 1), (second, 1)]);
                node.apart.push((first, second));
                return true;
            }
            Some(Split::Bin(content)) => {
                node.bins += Int::ONE;
                node.put_back(&content);
                node.forbidden.push(content);
                return true;
            }
            None => path.pop(),
        };
    }
    false
}
