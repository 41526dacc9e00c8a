//! Verifies a leaf: the pieces weigh so much that one bin must be heavy, and no bin can be.

use alloc::vec::Vec;

use super::bins::Search;
use super::node::{Node, Piece};
use super::{halted, Cost};
use crate::budget::{Budget, Lease};
use crate::model::certificate::Reader;
use crate::model::Error;
use crate::number::Int;

/// How a leaf weighs a bin.
#[derive(Default)]
pub struct Scale {
    /// What a piece of each kind adds. None is negative.
    pub weights: Vec<Int>,
    /// What each run adds.
    pub run: Int,
    /// Each cut takes its penalty off for every two pieces of the kinds that it lists.
    pub cuts: Vec<(Int, Vec<usize>)>,
    /// If set, a bin with more unused capacity than this is in no packing.
    pub slack: Option<Int>,
    /// If set, bins with at most this many items are bounded apart from the others.
    pub few: Option<u64>,
}

/// Reads what follows the word `weigh`. No size in `node` has more than `bits` bits.
pub fn verify(reader: &mut Reader, node: &Node, bits: u64, budget: &Budget) -> Result<(), Error> {
    let mut lease = budget.lease(16 * node.pieces.len() as u64).map_err(halted)?;
    let scale = read_scale(reader, node, &mut lease, budget)?;
    let cost = Cost::of(scale.weights.iter().chain([&scale.run]).map(Int::bits).fold(bits, u64::max));
    let entries = node.pieces.len() + node.apart.len() + node.forbidden.len();
    let entries = (entries + scale.cuts.iter().map(|cut| cut.1.len() + 1).sum::<usize>()) as u64;
    budget.spend(cost.steps.saturating_mul(2 * entries)).map_err(halted)?;

    let weighed = |(piece, weight): (&Piece, &Int)| weight * Int::from(piece.quantity);
    let mut total = node.pieces.iter().zip(&scale.weights).map(weighed).sum::<Int>() + &scale.run * node.least_runs();
    for (penalty, kinds) in &scale.cuts {
        total -= penalty * (kinds.iter().map(|&kind| Int::from(node.pieces[kind].quantity)).sum::<Int>() >> 1);
    }
    reader.require(total.is_positive(), "weights with no positive total")?;
    if node.bins.is_zero() {
        return Ok(());
    }
    let heavy = total.div_ceil(&node.bins);
    let light = match scale.few {
        Some(few) => {
            lease.grow((entries + 8) * (24 + cost.bytes)).map_err(halted)?;
            is_light_by_count(node, &scale, few, &heavy)
        }
        None => Search::proves_light(node, &scale, &heavy, entries, cost, budget).map_err(halted)?,
    };
    reader.require(light, "weights that leave room for a heavy enough bin")
}

fn read_scale(reader: &mut Reader, node: &Node, lease: &mut Lease, budget: &Budget) -> Result<Scale, Error> {
    let mut scale = Scale { weights: Vec::with_capacity(node.pieces.len()), ..Scale::default() };
    let mut charge = |number: Int, bytes: u64| {
        let cost = Cost::of(number.bits());
        budget.spend(cost.steps).and_then(|()| lease.grow(bytes + cost.bytes)).map_err(halted).map(|()| number)
    };
    while !reader.accept(";") {
        if reader.accept("run") {
            scale.run = charge(reader.natural()?, 0)?;
        } else if reader.accept("full") {
            scale.slack = Some(charge(node.slack(), 0)?);
            budget.spend(40 * node.pieces.len() as u64).map_err(halted)?;
        } else if reader.accept("few") {
            scale.few = Some(reader.within(0, u64::MAX)?);
        } else if reader.accept("cut") {
            let (penalty, mut kinds) = (charge(reader.natural()?, 192)?, Vec::new());
            for _ in 0..reader.within(1, u64::MAX)? {
                kinds.push(charge(Int::ZERO, 24).and_then(|_| reader.index(node.pieces.len()))?);
            }
            scale.cuts.push((penalty, kinds));
        } else {
            let rest = &node.pieces[scale.weights.len()..];
            reader.require(!rest.is_empty(), "more weights than kinds")?;
            let (length, slope, constant) = match reader.accept("line") {
                true => (reader.within(1, rest.len() as u64 + 1)? as usize, reader.integer()?, reader.integer()?),
                false => (1, Int::ZERO, reader.integer()?),
            };
            for piece in &rest[..length] {
                scale.weights.push(charge(&slope * &piece.size + &constant, 0)?.max(Int::ZERO));
            }
        }
    }
    scale.weights.resize(node.pieces.len(), Int::ZERO);
    Ok(scale)
}

/// Bounds bins of up to `few` items by their heaviest items, and fuller ones by the capacity.
fn is_light_by_count(node: &Node, scale: &Scale, few: u64, heavy: &Int) -> bool {
    let counted = || node.pieces.iter().zip(&scale.weights).filter(|(_, weight)| weight.is_positive());
    // The greatest sum of `value` over `count` items with a weight, or over all of them if there are fewer.
    let greatest = |mut count: u64, value: &dyn Fn(&Piece, &Int) -> Int| {
        let mut sorted = Vec::with_capacity(node.pieces.len());
        sorted.extend(counted().map(|(piece, weight)| (-value(piece, weight), piece.quantity)));
        sorted.sort_unstable();
        let mut sum = Int::ZERO;
        for (negated, quantity) in sorted {
            sum -= negated * Int::from(quantity.min(count));
            count -= quantity.min(count);
        }
        sum
    };
    if !scale.run.is_zero() || node.pieces.iter().any(|piece| piece.count > 1) {
        return false;
    }
    let room = &node.capacity - node.breaks.load(Int::ZERO, few + 1);
    let none_fuller = counted().map(|(piece, _)| piece.quantity).sum::<u64>() <= few
        || -greatest(few + 1, &|piece, _| -&piece.size) > room;
    let fuller_are_light = || {
        counted().all(|(piece, weight)| *weight <= piece.size)
            && &room + greatest(few + 1, &|piece, weight| weight - &piece.size) < *heavy
    };
    greatest(few, &|_, weight| weight.clone()) < *heavy && (none_fuller || fuller_are_light())
}
