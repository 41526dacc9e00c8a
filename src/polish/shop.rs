//! The machines of a schedule, in groups of equal ones, with the lightest at hand.

use crate::budget::{Budget, Halt, Lease, List, Metered};
use crate::model::{Instance, Plan};
use crate::number::Int;

/// Stands for no group in the tournament.
const NOBODY: usize = usize::MAX;
/// The groups may grow to twice their number and so many more, before equal ones are joined.
const SPARE_GROUPS: usize = 8;

/// `repeat` machines with the same jobs.
pub struct Group {
    /// By ascending kind, and so by descending size.
    pub content: List<(usize, u64)>,
    pub repeat: u64,
    pub jobs: u64,
    pub load: Int,
    /// Whether it was found to be beyond help. It then ranks after others of its load.
    pub is_stuck: bool,
    _digits: Lease,
}

impl Metered for Group {
    const BYTES: u64 = 96;
}

impl Group {
    pub fn new(
        instance: &Instance,
        content: List<(usize, u64)>,
        repeat: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        budget.spend(60 + instance.steps_a_kind() * content.len() as u64)?;
        let load = instance.load(&content);
        Ok(Self {
            jobs: content.iter().map(|&(_, copies)| copies).sum(),
            content,
            repeat,
            _digits: budget.lease(load.heap_bytes())?,
            load,
            is_stuck: false,
        })
    }

    /// Equal contents have equal fingerprints, by FNV-1a on words.
    fn fingerprint(&self) -> u64 {
        let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
        for &(kind, copies) in &self.content {
            for word in [kind as u64, copies] {
                hash = (hash ^ word).wrapping_mul(0x0100_0000_01b3);
            }
        }
        hash
    }
}

pub struct Shop {
    groups: List<Group>,
    /// A tournament tree. Node `i` holds the lighter group of nodes `2i` and `2i + 1`, and the
    /// second half of the nodes are the groups in order.
    winners: List<usize>,
    /// For each kind, a group that holds it.
    holders: List<u32>,
    trades: u64,
}

impl Shop {
    /// The idle machines are a group too.
    pub fn new(
        instance: &Instance,
        plan: &Plan,
        machines: u64,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let mut groups = List::with_capacity(plan.bins().len() + 1, budget)?;
        for bin in plan.bins() {
            let content = List::copy_of(bin.content, budget)?;
            groups.push(Group::new(instance, content, bin.repeat, budget)?)?;
        }
        let idle = machines - plan.count();
        if idle > 0 {
            groups.push(Group::new(instance, List::new(budget), idle, budget)?)?;
        }
        let mut shop = Self {
            groups,
            winners: List::new(budget),
            trades: 0,
            holders: List::filled(instance.kinds.len(), 0, budget)?,
        };
        shop.index(budget)?;
        Ok(shop)
    }

    fn index(&mut self, budget: &Budget) -> Result<(), Halt> {
        let leaves = 2 * self.groups.len() + SPARE_GROUPS;
        self.winners.reset(2 * leaves, NOBODY)?;
        for place in 0..self.groups.len() {
            budget.spend(30 + 2 * self.groups[place].content.len() as u64)?;
            self.winners[leaves + place] = place;
            self.note_holder(place);
        }
        for node in (1..leaves).rev() {
            self.replay(node);
        }
        Ok(())
    }

    fn note_holder(&mut self, place: usize) {
        for &(kind, _) in &self.groups[place].content {
            self.holders[kind] = place as u32;
        }
    }

    fn replay(&mut self, node: usize) {
        let left = self.winners[2 * node];
        let right = self.winners[2 * node + 1];
        let rank = |place: usize| (&self.groups[place].load, self.groups[place].is_stuck);
        let right_wins = left == NOBODY || (right != NOBODY && rank(right) < rank(left));
        self.winners[node] = if right_wins { right } else { left };
    }

    fn rank_again(&mut self, place: usize) {
        let mut node = self.winners.len() / 2 + place;
        self.winners[node] = place;
        while node > 1 {
            node /= 2;
            self.replay(node);
        }
    }

    /// The steps of ranking one group again.
    pub fn ranking_steps(&self) -> u64 {
        12 * u64::from(self.winners.len().ilog2())
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// How often machines were replaced.
    pub fn trades(&self) -> u64 {
        self.trades
    }

    pub fn lightest(&self) -> usize {
        self.winners[1]
    }

    pub fn holder(&self, kind: usize) -> usize {
        self.holders[kind] as usize
    }

    pub fn set_stuck(&mut self, place: usize, is_stuck: bool) {
        self.groups[place].is_stuck = is_stuck;
        self.rank_again(place);
    }

    /// Whether two more groups would be too many. [`Self::join_equal_groups`] then makes room.
    pub fn is_full(&self) -> bool {
        self.groups.len() + 2 > self.winners.len() / 2
    }

    /// Replaces machines of two groups by as many others. It does both or neither.
    pub fn replace(&mut self, changes: [(usize, Group); 2], budget: &Budget) -> Result<(), Halt> {
        debug_assert!(!self.is_full());
        budget.spend(2 * self.ranking_steps())?;
        self.groups.reserve(2)?;
        self.trades += 1;
        for (mut place, new) in changes {
            if new.repeat == self.groups[place].repeat {
                self.groups[place] = new;
            } else {
                self.groups[place].repeat -= new.repeat;
                place = self.groups.len();
                self.groups.push(new)?;
            }
            self.note_holder(place);
            self.rank_again(place);
        }
        Ok(())
    }

    /// This keeps the groups few when the machines are many. It renumbers them, and none is stuck
    /// afterwards. After a halt only [`Self::plan`] may be called.
    pub fn join_equal_groups(&mut self, budget: &Budget) -> Result<(), Halt> {
        let mut keys = List::with_capacity(self.groups.len(), budget)?;
        for (place, group) in self.groups.iter_mut().enumerate() {
            budget.spend(20 + 4 * group.content.len() as u64)?;
            group.is_stuck = false;
            keys.push((group.fingerprint(), place as u64))?;
        }
        budget.sort(&mut keys)?;
        for pair in keys.windows(2) {
            let earlier = pair[0].1 as usize;
            let later = pair[1].1 as usize;
            if *self.groups[earlier].content == *self.groups[later].content {
                self.groups[later].repeat += self.groups[earlier].repeat;
                self.groups[earlier].repeat = 0;
            }
        }
        self.groups.retain(|group| group.repeat > 0);
        self.index(budget)
    }

    pub fn plan(self, budget: &Budget) -> Result<Plan, Halt> {
        drop((self.winners, self.holders));
        let mut plan = Plan::new(budget);
        plan.reserve(self.groups.iter().map(|group| group.content.len()).sum())?;
        for group in &self.groups {
            plan.push(group.repeat, &group.content, budget)?;
        }
        Ok(plan)
    }
}
