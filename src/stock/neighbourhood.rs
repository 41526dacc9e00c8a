//! Large neighbourhood search (Shaw, 1998): frees a few bars of the best plan, and solves their
//! items anew, on those bars and a few from the rack.
//!
//! The small problem goes to the other searches, under a short budget. So a move takes a few
//! milliseconds whatever the instance's size, and can change the counters as well as the contents.
//! Half of the bars are drawn for their waste, and half at random.

use super::assign::assign;
use super::rack::{quotient, Rack, UNLIMITED};
use super::variant::{self, Setting};
use crate::budget::{Budget, Halt, List};
use crate::model::{tidy_list, Bin, Instance, Kind, Plan, Supply};
use crate::portfolio::{Context, Cycle, Role, Run, Search};
use crate::search::Random;

pub const NAME: &str = "stock-refit";
/// A move frees bars until they hold a number of kinds that is drawn from this range.
const FEWEST_KINDS: usize = 10;
const MOST_KINDS: usize = 36;
/// Of a repeated bar, up to so many copies are freed.
const MOST_COPIES: usize = 3;
/// A wasteful bar is the worst of up to so many random ones.
const LONGEST_TOURNAMENT: usize = 64;
/// The types from the rack that a move may use beyond those that it frees.
const OTHER_TYPES: usize = 4;
/// The steps of a move, for each kind squared.
const STEPS_A_SQUARED_KIND: u64 = 5000;
/// The search begins at this cycle, by when most small problems are closed.
const FIRST_CYCLE: u64 = 7;
/// Its share is halved for every so many moves in a row that gain nothing, up to so many times.
const MOVES_A_HALVING: u64 = 16;
const MOST_HALVINGS: u64 = 2;

/// Improves a plan of the context's instance for as long as the budget lasts.
pub type Solver = fn(Context, Plan) -> Result<Plan, Halt>;

pub struct Neighbourhood<'a> {
    rack: &'a Rack<'a>,
    solver: Solver,
    failures: u64,
    random: Random,
}

/// The problem of the freed bars.
struct Part {
    instance: Instance,
    plan: Plan,
    /// For each of its kinds, the whole instance's, and its quantity.
    items: List<(usize, u64)>,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(rack: &'a Rack<'a>, solver: Solver, run: &Run) -> Self {
        Self {
            rack,
            solver,
            failures: 0,
            random: run.random(NAME),
        }
    }

    /// A bar's unused length, as a share of the longest.
    fn waste(&self, bin: Bin, budget: &Budget) -> Result<f64, Halt> {
        let instance = self.rack.instance;
        budget.spend((4 + bin.content.len() as u64) * instance.steps_a_kind())?;
        let supply = &instance.limit.supplies()[bin.stock];
        let unused = &supply.capacity - instance.load(bin.content);
        Ok(quotient(&unused, self.rack.longest()))
    }

    /// The copies to free of some bins of `plan`, as (index, copies).
    fn choose(&mut self, plan: &Plan, budget: &Budget) -> Result<List<(usize, u64)>, Halt> {
        let bins = plan.bins().len();
        let wanted = FEWEST_KINDS + self.random.below(MOST_KINDS - FEWEST_KINDS + 1);
        let mut chosen: List<(usize, u64)> = List::new(budget);
        let mut items = List::new(budget);
        for draw in 0..2 * wanted {
            let mut index = self.random.below(bins);
            let mut waste = self.waste(plan.bin(index), budget)?;
            let rivals = match draw % 2 {
                0 => self.random.below(bins.min(LONGEST_TOURNAMENT)),
                _ => 0,
            };
            for _ in 0..rivals {
                let rival = self.random.below(bins);
                let rival_waste = self.waste(plan.bin(rival), budget)?;
                if rival_waste > waste {
                    index = rival;
                    waste = rival_waste;
                }
            }
            if chosen.iter().any(|&(other, _)| other == index) {
                continue;
            }
            let bin = plan.bin(index);
            let copies = bin.repeat.min(1 + self.random.below(MOST_COPIES) as u64);
            chosen.push((index, copies))?;
            items.extend_from_slice(bin.content)?;
            budget.spend(20 * items.len() as u64)?;
            tidy_list(&mut items);
            if items.len() >= wanted && chosen.len() > 1 {
                break;
            }
        }
        tidy_list(&mut chosen);
        Ok(chosen)
    }

    /// The stock for the `freed` bins, as (position, count): their own types, and a few others.
    fn stock_for(
        &mut self,
        freed: &Plan,
        kept: &Plan,
        budget: &Budget,
    ) -> Result<List<(usize, u64)>, Halt> {
        let mut left = List::filled(self.rack.bars.len(), 0, budget)?;
        for bar in &self.rack.bars {
            left[bar.stock] = bar.count;
        }
        for bin in kept.bins() {
            if left[bin.stock] != UNLIMITED {
                left[bin.stock] -= bin.repeat;
            }
        }
        budget.spend(10 * (left.len() + kept.bins().len()) as u64)?;
        let mut others = List::new(budget);
        others.extend((0..left.len()).filter(|&stock| left[stock] > 0))?;
        let drawn = self.random.sample(&mut others, OTHER_TYPES);
        let mut stock = List::new(budget);
        let own = freed.bins().map(|bin| bin.stock);
        stock.extend(
            own.chain(others[..drawn].iter().copied())
                .map(|own| (own, 1)),
        )?;
        tidy_list(&mut stock);
        for (position, count) in &mut stock {
            *count = left[*position];
        }
        Ok(stock)
    }

    fn part(&mut self, freed: &Plan, kept: &Plan, budget: &Budget) -> Result<Part, Halt> {
        let whole = self.rack.instance;
        let mut items = List::new(budget);
        for bin in freed.bins() {
            let content = bin.content.iter();
            items.extend(content.map(|&(kind, copies)| (kind, copies * bin.repeat)))?;
        }
        tidy_list(&mut items);
        let stock = self.stock_for(freed, kept, budget)?;

        let mut plan = Plan::new(budget);
        let mut content = List::new(budget);
        for bin in freed.bins() {
            content.clear();
            let entries = bin.content.iter();
            content.extend(entries.map(|&(kind, copies)| (place_in(&items, kind), copies)))?;
            let own = Bin {
                content: &content,
                stock: place_in(&stock, bin.stock),
                repeat: bin.repeat,
            };
            plan.push_bin(own, budget)?;
        }
        let kinds = items.iter().map(|&(kind, quantity)| Kind {
            size: whole.kinds[kind].size.clone(),
            quantity,
        });
        let supplies = stock.iter().map(|&(position, count)| Supply {
            count: Some(count),
            ..whole.limit.supplies()[position].clone()
        });
        let kinds = List::collect(kinds, budget)?;
        let instance = variant::with_stock(whole, kinds, List::collect(supplies, budget)?)?;
        Ok(Part {
            instance,
            plan,
            items,
        })
    }

    /// Makes one move, and says whether it gained.
    fn refit(&mut self, run: &mut Run) -> Result<bool, Halt> {
        let budget = run.budget;
        let chosen = self.choose(run.plan(), budget)?;
        let mut freed = Plan::new(budget);
        let mut kept = Plan::new(budget);
        let mut next = chosen.iter().peekable();
        for (index, bin) in run.plan().bins().enumerate() {
            budget.spend(40 + 5 * bin.content.len() as u64)?;
            let choice = next.next_if(|choice| choice.0 == index);
            let repeat = choice.map_or(0, |&(_, copies)| copies);
            freed.push_bin(Bin { repeat, ..bin }, budget)?;
            let repeat = bin.repeat - repeat;
            kept.push_bin(Bin { repeat, ..bin }, budget)?;
        }
        let part = self.part(&freed, &kept, budget)?;
        let old_cost = part.instance.value(&part.plan, budget)?;
        let setting = Setting::new(run.options);
        let context = setting.context(&part.instance, budget);
        let steps = STEPS_A_SQUARED_KIND * (part.items.len().min(2 * MOST_KINDS) as u64).pow(2);
        let solved = budget.within(steps, || (self.solver)(context, part.plan))?;
        let Some(solved) = solved else {
            return Ok(false);
        };
        if part.instance.value(&solved, budget)? >= old_cost {
            return Ok(false);
        }

        let mut content = List::new(budget);
        for bin in solved.bins() {
            content.clear();
            let entries = bin.content.iter();
            content.extend(entries.map(|&(kind, copies)| (part.items[kind].0, copies)))?;
            kept.push(bin.repeat, &content, budget)?;
        }
        if let Some(assigned) = assign(self.rack, &kept, budget)? {
            run.offer(assigned.plan)?;
        }
        Ok(true)
    }
}

/// Where `key` is in a tidy list.
fn place_in(list: &[(usize, u64)], key: usize) -> usize {
    list.partition_point(|&(other, _)| other < key)
}

impl<'a> Search<'a> for Neighbourhood<'a> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn role(&self, _: &Run<'a>) -> Role {
        Role::Heuristic
    }

    fn share(&self, run: &Run<'a>, cycle: Cycle) -> u64 {
        let is_early = cycle.number < FIRST_CYCLE && self.rack.paying_kinds < 4 * MOST_KINDS;
        if is_early || run.plan().count() == 0 {
            return 0;
        }
        cycle.steps >> MOST_HALVINGS.min(self.failures / MOVES_A_HALVING)
    }

    fn advance(&mut self, run: &mut Run<'a>, last_step: u64) -> Result<(), Halt> {
        while run.has_time(last_step) {
            self.failures += 1;
            if self.refit(run)? {
                self.failures = 0;
            }
        }
        Ok(())
    }

    fn reset(&mut self) {}
}
