//! The `few` rule: bounds bins of few items by their heaviest items, and fuller ones by the capacity.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::leaf::Scale;
use super::node::Node;
use super::Meter;
use crate::budget::Halt;
use crate::number::Int;

/// Whether the rule shows every bin to weigh less than `heavy`. Only items with a weight are counted.
pub fn is_light(node: &Node, scale: &Scale, few: u64, heavy: &Int, meter: Meter) -> Result<bool, Halt> {
    if !scale.run.is_zero() || node.pieces.iter().any(|piece| piece.count > 1) {
        return Ok(false);
    }
    let _lease = meter.budget.lease(node.pieces.len() as u64 * (24 + meter.bytes))?;
    let counted = || node.pieces.iter().zip(&scale.weights).filter(|(_, weight)| weight.is_positive());
    // The greatest sum of `value(size, weight)` over `count` items, or over all of them if there are fewer.
    let greatest = |mut count: u64, value: fn(&Int, &Int) -> Int| {
        let mut values = Vec::with_capacity(node.pieces.len());
        for (piece, weight) in counted() {
            meter.charge(1)?;
            values.push((value(&piece.size, weight), piece.quantity));
        }
        let (mut heap, mut sum) = (BinaryHeap::from(values), Int::ZERO);
        while let Some((value, quantity)) = heap.pop().filter(|_| count > 0) {
            meter.charge(6)?;
            sum += value * Int::from(quantity.min(count));
            count -= quantity.min(count);
        }
        Ok(sum)
    };
    if greatest(few, |_, weight| weight.clone())? >= *heavy {
        return Ok(false);
    }
    let room = &node.capacity - node.breaks.load(Int::ZERO, few + 1);
    if counted().map(|(piece, _)| piece.quantity).sum::<u64>() <= few || -greatest(few + 1, |size, _| -size)? > room {
        return Ok(true);
    }
    let is_below_size = counted().all(|(piece, weight)| *weight <= piece.size);
    Ok(is_below_size && room + greatest(few + 1, |size, weight| weight - size)? < *heavy)
}
