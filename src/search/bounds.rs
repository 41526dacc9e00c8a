//! Lower bounds that need no search: volume, counts, and two families of dual feasible functions.

use alloc::vec::Vec;

use super::Proof;
use crate::budget::{Budget, Halt, Lease};
use crate::model::Instance;
use crate::number::Int;

/// Each family of weights is tried at no more sizes than this.
const MOST_TRIALS: usize = 2000;

/// Weights that show so many bins to be needed.
#[derive(Clone, Debug)]
pub enum Witness {
    /// The largest item fits in no bin.
    Largest,
    /// Items weigh their sizes, and with `has_runs` each run weighs a break.
    Volume { has_runs: bool },
    /// Items weigh 1, and no bin holds more than `most`.
    Count { most: u64 },
    /// Martello and Toth's: the `large` kinds weigh a whole bin, and those from `small` on, which could join them, nothing.
    Large { large: usize, small: usize, capacity: Int },
    /// Sizes are capped at that of `kind`, of which `few` fit, and then all lose `discount`.
    Capped { kind: usize, few: u64, discount: Int },
}

impl Witness {
    pub fn proof(&self, instance: &Instance, budget: &Budget) -> Result<Proof, Halt> {
        let (mut proof, kinds) = (Proof::new(budget)?, instance.kinds.len());
        proof.add(format_args!(" weigh"))?;
        let mut line = |length: usize, slope: u8, constant: &Int| match length {
            0 => Ok(()),
            _ => proof.add(format_args!(" line {length} {slope} {constant}")),
        };
        match self {
            Self::Largest => line(kinds.min(1), 0, &Int::ONE)?,
            Self::Volume { .. } => line(kinds, 1, &Int::ZERO)?,
            Self::Count { .. } => line(kinds, 0, &Int::ONE)?,
            Self::Large { large, small, capacity } => {
                line(*large, 0, capacity).and_then(|()| line(small - large, 1, &Int::ZERO))?
            }
            Self::Capped { kind, discount, .. } => {
                line(*kind, 0, &(&instance.kinds[*kind].size - discount))?;
                line(kinds - kind, 1, &-discount)?;
            }
        }
        match self {
            Self::Volume { has_runs: true } => proof.add(format_args!(" run {}", instance.breaks.length))?,
            Self::Volume { has_runs: false } if instance.breaks.length.is_positive() => {
                proof.add(format_args!(" few 0"))?
            }
            Self::Count { most: few } | Self::Capped { few, .. } => proof.add(format_args!(" few {few}"))?,
            _ => {}
        }
        proof.add(format_args!(" ;"))?;
        Ok(proof)
    }
}

/// The sum of all sizes.
fn volume(instance: &Instance) -> Int {
    instance.kinds.iter().map(|kind| &kind.size * Int::from(kind.quantity)).sum()
}

fn greatest(candidates: impl IntoIterator<Item = (Int, Witness)>) -> (Int, Witness) {
    candidates
        .into_iter()
        .fold((Int::ZERO, Witness::Largest), |best, other| if other.0 > best.0 { other } else { best })
}

/// The bins that volume and the count of items call for.
pub fn plain_bins(instance: &Instance, capacity: &Int, budget: &Budget) -> Result<(Int, Witness), Halt> {
    let (size, breaks) = (volume(instance), &instance.breaks);
    let most = instance.most_items(capacity, budget)?;
    let with_runs = breaks.load(size.clone(), instance.items) + &breaks.length;
    Ok(greatest([
        (size.div_ceil(capacity), Witness::Volume { has_runs: false }),
        (
            with_runs.div_ceil(&(capacity + &breaks.length)) * Int::from(instance.items.min(1)),
            Witness::Volume { has_runs: true },
        ),
        (Int::from(instance.items).div_ceil(&most.into()), Witness::Count { most }),
    ]))
}

/// The makespan that volume, the largest item and the fullest machine call for.
pub fn plain_makespan(instance: &Instance, machines: u64) -> (Int, Witness) {
    let (size, breaks) = (volume(instance), &instance.breaks);
    let with_runs = (&size + &breaks.length * Int::from(breaks.runs(instance.items))).div_ceil(&machines.into());
    let fullest = instance.items.div_ceil(machines);
    let (mut left, mut smallest) = (fullest, Int::ZERO);
    for kind in instance.kinds.iter().rev() {
        smallest += &kind.size * Int::from(left.min(kind.quantity));
        left = left.saturating_sub(kind.quantity);
    }
    greatest([
        (instance.kinds.first().map_or(Int::ZERO, |kind| kind.size.clone()), Witness::Largest),
        (size.div_ceil(&machines.into()), Witness::Volume { has_runs: false }),
        (with_runs - &breaks.length, Witness::Volume { has_runs: true }),
        (breaks.load(smallest, fullest), Witness::Count { most: fullest.saturating_sub(1) }),
    ])
}

/// The items and the volume of the first so many kinds.
pub struct Sums<'a> {
    instance: &'a Instance,
    before: Vec<(u64, Int)>,
    _lease: Lease,
}

impl<'a> Sums<'a> {
    pub fn new(instance: &'a Instance, budget: &Budget) -> Result<Self, Halt> {
        let lease = budget.lease((instance.kinds.len() as u64 + 1) * (72 + instance.bits / 8))?;
        let mut before = Vec::with_capacity(instance.kinds.len() + 1);
        let mut sums = (0, Int::ZERO);
        for kind in &instance.kinds {
            budget.spend(instance.steps_a_kind())?;
            let next = (sums.0 + kind.quantity, &sums.1 + &kind.size * Int::from(kind.quantity));
            before.push(core::mem::replace(&mut sums, next));
        }
        before.push(sums);
        Ok(Self { instance, before, _lease: lease })
    }

    /// The most bins of `capacity` that a member of either family calls for. The largest item must fit.
    pub fn bins(&self, capacity: &Int, budget: &Budget) -> Result<(Int, Witness), Halt> {
        let (kinds, breaks, before) = (&self.instance.kinds, &self.instance.breaks, &self.before);
        let larger_than = |size: &Int| kinds.partition_point(|kind| kind.size > *size);
        let mut best = (Int::ZERO, Witness::Largest);
        for kind in (0..larger_than(&Int::ZERO)).step_by(kinds.len() / MOST_TRIALS + 1) {
            budget.spend(300 + (self.instance.bits / 64) * 300)?;
            let size = &kinds[kind].size;
            let large = larger_than(&(capacity - size));
            if large <= kind {
                let middle = (&before[kind + 1].1 - &before[large].1).div_ceil(capacity);
                let witness = Witness::Large { large, small: kind + 1, capacity: capacity.clone() };
                best = greatest([best, (Int::from(before[large].0) + middle, witness)]);
            }
            let most = capacity.div_floor(size).to_u64().unwrap_or(u64::MAX).min(self.instance.items);
            let few = breaks.most_copies((&Int::ZERO, 0), (size, 1), most, capacity);
            let discount = (capacity - breaks.load(size * Int::from(few), few + 1)).max(Int::ZERO);
            if discount < *size {
                let (top, end) = (size - &discount, larger_than(&discount));
                let lower = &before[end].1 - &before[kind].1 - &discount * Int::from(before[end].0 - before[kind].0);
                let bins = (&top * Int::from(before[kind].0) + lower).div_ceil(&(top * Int::from(few)));
                best = greatest([best, (bins, Witness::Capped { kind, few, discount })]);
            }
        }
        Ok(best)
    }
}
