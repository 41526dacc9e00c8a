//! Walks through the bins that a node allows, skipping those that a bound shows to be light.

use alloc::vec::Vec;

use super::leaf::Scale;
use super::node::{Node, Piece};
use super::table::Table;
use super::Cost;
use crate::budget::{Budget, Halt};
use crate::model::Content;
use crate::number::Int;

/// Finer tables than this take longer to fill than they save.
const MAX_TABLE_BYTES: u64 = 1 << 27;

/// A kind that a heavy bin may need.
pub struct Entry<'a> {
    kind: usize,
    pub piece: &'a Piece,
    pub weight: &'a Int,
    /// This entry and the later ones add at most so much weight for each unit of load. `None` if there is no limit.
    rate: Option<Int>,
    /// This entry and the later ones add at most so much load.
    reach: Int,
}

/// A bin, and the last choice that made it.
#[derive(Clone, Default)]
struct Partial {
    size: Int,
    count: u64,
    /// With its runs and its cuts.
    weight: Int,
    position: usize,
    copies: u64,
}

pub struct Search<'a> {
    pub node: &'a Node<'a>,
    pub scale: &'a Scale,
    pub heavy: &'a Int,
    /// Largest first.
    pub entries: Vec<Entry<'a>>,
    /// For each kind: the kinds that it must stay apart from, and the cuts that list it.
    links: Vec<(Vec<usize>, Vec<usize>)>,
    pub cost: Cost,
}

impl<'a> Search<'a> {
    /// Whether every bin weighs less than `heavy`. The node and the scale have `entries` entries in their lists.
    pub fn proves_light(
        node: &'a Node,
        scale: &'a Scale,
        heavy: &'a Int,
        entries: u64,
        cost: Cost,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        let _lease = budget.lease((entries + 4) * (200 + 3 * cost.bytes))?;
        let search = Self::new(node, scale, heavy, cost);
        // A table only saves time. Each attempt gets a finer one, and about as long as the next would take to fill.
        let column = search.entries.len() as u64 * Table::phases(node).min(MAX_TABLE_BYTES) + 1;
        let finest = (budget.free_bytes() / 2).min(MAX_TABLE_BYTES) / 4 / (column + Table::phases(node));
        let finest = finest.min(node.capacity.to_u64().unwrap_or(u64::MAX).saturating_add(1));
        let (mut table, mut width) = (None, 0);
        while width < finest {
            width = (16 * width).max(4096).min(finest);
            if let Some(light) = budget.within(column * width / 4, || search.walk(table.as_ref(), budget))? {
                return Ok(light);
            }
            drop(table);
            table = Some(Table::new(&search, width, budget)?);
        }
        search.walk(table.as_ref(), budget)
    }

    fn new(node: &'a Node, scale: &'a Scale, heavy: &'a Int, cost: Cost) -> Self {
        // A weightless piece matters only if it can start a run, fill a bin up, or set it apart from a forbidden one.
        let all_matter = scale.run.is_positive() || scale.slack.is_some() || !node.forbidden.is_empty();
        let mut sorted = Vec::with_capacity(node.pieces.len());
        for (kind, piece) in node.pieces.iter().enumerate() {
            if piece.quantity > 0 && piece.size <= node.capacity && (all_matter || scale.weights[kind].is_positive()) {
                sorted.push((piece.size.clone(), kind as u64));
            }
        }
        sorted.sort_unstable();
        let rate_of = |weight: &Int, load: &Int| (weight.is_zero() || !load.is_zero()).then(|| weight.div_ceil(load));
        let (mut rate, mut reach) = (rate_of(&scale.run, &node.breaks.length), Int::ZERO);
        let mut entries = Vec::with_capacity(sorted.len());
        for kind in sorted.into_iter().map(|(_, kind)| kind as usize) {
            let (piece, weight) = (&node.pieces[kind], &scale.weights[kind]);
            rate = rate.zip(rate_of(weight, &piece.size)).map(|(later, own)| later.max(own));
            reach +=
                (node.breaks.load(piece.size.clone(), piece.count) + &node.breaks.length) * Int::from(piece.quantity);
            entries.push(Entry { kind, piece, weight, rate: rate.clone(), reach: reach.clone() });
        }
        entries.reverse();
        let mut links = alloc::vec![(Vec::new(), Vec::new()); node.pieces.len()];
        for &(one, other) in &node.apart {
            links[one].0.push(other);
            links[other].0.push(one);
        }
        for (cut, (_, kinds)) in scale.cuts.iter().enumerate() {
            kinds.iter().for_each(|&kind| links[kind].1.push(cut));
        }
        Self { node, scale, heavy, entries, links, cost }
    }

    /// The load that `bin` can still take. An empty bin has room for a break too, so that every run pays for one.
    fn room(&self, bin: &Partial) -> Int {
        &self.node.capacity
            - &bin.size
            - &self.node.breaks.length * Int::from(self.node.breaks.runs(bin.count) as i64 - 1)
    }

    /// Whether adding entries from `position` on may yet make `bin` heavy, and full enough.
    fn is_promising(&self, bin: &Partial, room: &Int, position: usize, table: Option<&Table>) -> bool {
        let Some(entry) = self.entries.get(position) else { return false };
        let missing = self.heavy - &bin.weight;
        table.is_none_or(|table| bin.count == 0 || table.may_add(position, bin.count, room, &missing))
            && entry.rate.as_ref().is_none_or(|rate| rate * room >= missing)
            && self.scale.slack.as_ref().is_none_or(|slack| room - &entry.reach <= *slack)
    }

    /// Visits each bin once: its entries in order, each with its most copies first. False at the first heavy one.
    fn walk(&self, table: Option<&Table>, budget: &Budget) -> Result<bool, Halt> {
        let (node, scale) = (self.node, self.scale);
        let deepest = node.most_items.min(self.entries.len() as u64) + 4;
        let _lease = budget.lease(deepest * (72 + 2 * self.cost.bytes))?;
        let mut path: Vec<Partial> = Vec::with_capacity(deepest as usize);
        let (mut held, mut odd) = (alloc::vec![false; node.pieces.len()], alloc::vec![false; scale.cuts.len()]);
        let empty = Partial::default();
        let (mut position, mut allowed) = (0, u64::MAX);
        loop {
            let bin = path.last().unwrap_or(&empty);
            let room = self.room(bin);
            if !self.is_promising(bin, &room, position, table) {
                let Some(last) = path.pop() else { return Ok(true) };
                let kind = self.entries[last.position].kind;
                held[kind] = false;
                self.links[kind].1.iter().for_each(|&cut| odd[cut] ^= last.copies % 2 == 1);
                (position, allowed) = (last.position, last.copies - 1);
                continue;
            }
            let Entry { kind, piece, weight, .. } = self.entries[position];
            let (rivals, cuts) = &self.links[kind];
            budget.spend(self.cost.steps * (2 + cuts.len() as u64) + rivals.len() as u64)?;
            for &rival in rivals {
                allowed = allowed.min(if held[rival] {
                    0
                } else if rival == kind {
                    1
                } else {
                    allowed
                });
            }
            let available = piece.quantity.min(allowed);
            let copies =
                node.breaks.most_copies((&bin.size, bin.count), (&piece.size, piece.count), available, &node.capacity);
            if copies == 0 {
                (position, allowed) = (position + 1, u64::MAX);
                continue;
            }
            let count = bin.count + piece.count * copies;
            let runs = node.breaks.runs(count) - node.breaks.runs(bin.count);
            let mut weight = &bin.weight + weight * Int::from(copies) + &scale.run * Int::from(runs);
            for &cut in cuts {
                weight -= &scale.cuts[cut].0 * Int::from((u64::from(odd[cut]) + copies) / 2);
                odd[cut] ^= copies % 2 == 1;
            }
            let bin = Partial { size: &bin.size + &piece.size * Int::from(copies), count, weight, position, copies };
            let room = self.room(&bin);
            let is_heavy = bin.weight >= *self.heavy && scale.slack.as_ref().is_none_or(|slack| room <= *slack);
            held[kind] = true;
            path.push(bin);
            if is_heavy && !self.is_forbidden(&path, budget)? {
                return Ok(false);
            }
            position += 1 + self.entries[position + 1..].partition_point(|entry| entry.piece.size > room);
            allowed = u64::MAX;
        }
    }

    fn is_forbidden(&self, path: &[Partial], budget: &Budget) -> Result<bool, Halt> {
        budget.spend((self.node.forbidden.len() as u64 + 10) * path.len() as u64)?;
        let holds = |content: &Content, step: &Partial| {
            content.binary_search(&(self.entries[step.position].kind, step.copies)).is_ok()
        };
        let is_path = |content: &Content| content.len() == path.len() && path.iter().all(|step| holds(content, step));
        Ok(self.node.forbidden.iter().rev().any(is_path))
    }
}
