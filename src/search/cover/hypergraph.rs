//! The items and the listed bins as a hypergraph, from which bins are taken and put back.
//!
//! Every copy of a kind is a vertex of its own, so a listed bin gives an *edge* for each choice of
//! copies. Taking an edge kills those that share an item with it. As in Knuth's Algorithm X, a
//! trail undoes that at the same cost.

use core::ops::Range;

use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::{Contents, Subproblem};
use crate::model::Plan;

/// An edge that was taken, and the length of the trail before.
#[derive(Clone, Copy)]
struct Taken {
    edge: u32,
    trail: u32,
}

impl Metered for Taken {
    const BYTES: u64 = 8;
}

pub struct Hypergraph {
    listed: Contents,
    /// All the edges' items in a row, and where each edge starts and the last one ends.
    members: List<u32>,
    member_bounds: List<u32>,
    /// By edge: its listed bin. The edges of one bin are neighbours.
    bins: List<u32>,
    /// All the items' edges in a row, and where each item starts and the last one ends.
    edges: List<u32>,
    edge_bounds: List<u32>,

    is_alive: List<bool>,
    /// By item: its living edges.
    degrees: List<u32>,
    is_placed: List<bool>,
    unplaced: usize,
    /// The dead edges, in the order of their deaths.
    trail: List<u32>,
    taken: List<Taken>,
}

/// Building it.
impl Hypergraph {
    /// `None` if it would have more than `most_edges`.
    pub fn new(
        subproblem: &Subproblem,
        listed: Contents,
        most_edges: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let mut expander = Expander {
            first_items: List::new(budget),
            path: List::new(budget),
            members: List::new(budget),
            bounds: List::filled(1, 0, budget)?,
            most_edges,
        };
        let mut items = 0;
        for piece in subproblem.pieces() {
            expander.first_items.push(items as u32)?;
            items += piece.quantity as usize;
        }
        expander.first_items.push(items as u32)?;
        let mut bins = List::new(budget);
        for (bin, content) in listed.iter().enumerate() {
            if !expander.expand(content, 0, 0, budget)? {
                return Ok(None);
            }
            bins.resize(expander.bounds.len() - 1, bin as u32)?;
        }
        let mut graph = Self {
            listed,
            members: expander.members,
            member_bounds: expander.bounds,
            edges: List::new(budget),
            edge_bounds: List::filled(items + 1, 0, budget)?,
            is_alive: List::filled(bins.len(), true, budget)?,
            degrees: List::filled(items, 0, budget)?,
            is_placed: List::filled(items, false, budget)?,
            unplaced: items,
            trail: List::with_capacity(bins.len(), budget)?,
            taken: List::new(budget),
            bins,
        };
        graph.index_edges()?;
        Ok(Some(graph))
    }

    /// Lists each item's edges, by a counting sort.
    fn index_edges(&mut self) -> Result<(), Halt> {
        for &item in &self.members {
            self.degrees[item as usize] += 1;
        }
        let mut total = 0;
        for (bound, degree) in self.edge_bounds.iter_mut().zip(&self.degrees) {
            total += degree;
            *bound = total;
        }
        self.edge_bounds[self.degrees.len()] = total;
        self.edges.reset(self.members.len(), 0)?;
        for edge in (0..self.bins.len()).rev() {
            for slot in self.slots(edge) {
                let bound = &mut self.edge_bounds[self.members[slot] as usize];
                *bound -= 1;
                self.edges[*bound as usize] = edge as u32;
            }
        }
        Ok(())
    }
}

/// Reading it.
impl Hypergraph {
    pub fn items(&self) -> usize {
        self.degrees.len()
    }

    pub fn unplaced(&self) -> usize {
        self.unplaced
    }

    pub fn is_placed(&self, item: usize) -> bool {
        self.is_placed[item]
    }

    /// The living edges that hold `item`.
    pub fn degree(&self, item: usize) -> u32 {
        self.degrees[item]
    }

    /// The living edges of `item`, in ascending order.
    pub fn edges_of(&self, item: usize) -> impl Iterator<Item = usize> + '_ {
        let places = self.edge_bounds[item] as usize..self.edge_bounds[item + 1] as usize;
        let edges = self.edges[places].iter().map(|&edge| edge as usize);
        edges.filter(|&edge| self.is_alive[edge])
    }

    pub fn edge_count(&self) -> usize {
        self.bins.len()
    }

    pub fn is_alive(&self, edge: usize) -> bool {
        self.is_alive[edge]
    }

    /// The items of all edges in a row. A place in it is a *slot*.
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    #[inline]
    pub fn slots(&self, edge: usize) -> Range<usize> {
        self.member_bounds[edge] as usize..self.member_bounds[edge + 1] as usize
    }

    /// The number of the edge's listed bin.
    pub fn bin(&self, edge: usize) -> usize {
        self.bins[edge] as usize
    }

    pub fn bin_count(&self) -> usize {
        self.listed.count()
    }

    pub fn content(&self, edge: usize) -> &[(usize, u64)] {
        self.listed.get(self.bin(edge))
    }

    /// The edges that are taken, in order.
    pub fn taken(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.taken.iter().map(|taken| taken.edge as usize)
    }

    /// The bins that are taken.
    pub fn plan(&self, budget: &Budget) -> Result<Plan, Halt> {
        let mut plan = Plan::new(budget);
        for edge in self.taken() {
            budget.spend(60)?;
            plan.push(1, self.content(edge), budget)?;
        }
        Ok(plan)
    }
}

/// Changing it.
impl Hypergraph {
    /// Places the items of a living edge.
    pub fn take(&mut self, edge: usize, budget: &Budget) -> Result<(), Halt> {
        debug_assert!(self.is_alive[edge]);
        let trail = self.trail.len();
        self.taken.push(Taken {
            edge: edge as u32,
            trail: trail as u32,
        })?;
        let mut visited = 0;
        for slot in self.slots(edge) {
            let item = self.members[slot] as usize;
            self.is_placed[item] = true;
            self.unplaced -= 1;
            for place in self.edge_bounds[item]..self.edge_bounds[item + 1] {
                self.kill(self.edges[place as usize] as usize)?;
                visited += 1;
            }
        }
        // This pays for putting it back too.
        budget.spend(20 + 4 * visited + 20 * (self.trail.len() - trail) as u64)
    }

    #[inline]
    fn kill(&mut self, edge: usize) -> Result<(), Halt> {
        if !self.is_alive[edge] {
            return Ok(());
        }
        self.is_alive[edge] = false;
        for slot in self.slots(edge) {
            self.degrees[self.members[slot] as usize] -= 1;
        }
        self.trail.push(edge as u32)
    }

    /// Puts back the last edge taken, and returns it.
    pub fn undo(&mut self) -> Option<usize> {
        let taken = self.taken.pop()?;
        for slot in self.slots(taken.edge as usize) {
            self.is_placed[self.members[slot] as usize] = false;
            self.unplaced += 1;
        }
        for &edge in &self.trail[taken.trail as usize..] {
            self.is_alive[edge as usize] = true;
            for slot in self.slots(edge as usize) {
                self.degrees[self.members[slot] as usize] += 1;
            }
        }
        self.trail.truncate(taken.trail as usize);
        Some(taken.edge as usize)
    }
}

/// Turns listed bins into edges.
struct Expander {
    /// Each kind's first item, and the number of all items.
    first_items: List<u32>,
    /// The items chosen for the current edge.
    path: List<u32>,
    members: List<u32>,
    bounds: List<u32>,
    most_edges: usize,
}

impl Expander {
    /// Adds an edge for each way to choose items for `content`, of whose first kind `chosen` are
    /// on the path already. False if there are too many.
    fn expand(
        &mut self,
        content: &[(usize, u64)],
        chosen: u64,
        from: u32,
        budget: &Budget,
    ) -> Result<bool, Halt> {
        budget.spend(15)?;
        let Some(&(kind, copies)) = content.first() else {
            self.members.extend_from_slice(&self.path)?;
            self.bounds.push(self.members.len() as u32)?;
            return Ok(self.bounds.len() <= self.most_edges);
        };
        if chosen == copies {
            return self.expand(&content[1..], 0, 0, budget);
        }
        for item in self.first_items[kind].max(from)..self.first_items[kind + 1] {
            self.path.push(item)?;
            let is_within_limit = self.expand(content, chosen + 1, item + 1, budget)?;
            self.path.pop();
            if !is_within_limit {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
