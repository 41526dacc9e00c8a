//! Gives each search its turn, for ever longer, until the run can end.

use alloc::boxed::Box;

use super::opening::sharpen_bound;
use super::relaxation::Relaxation;
use super::run::Run;
use crate::budget::Halt;
use crate::columns::{Master, Purpose, Round, Snapshot};
use crate::knapsack::{Rounding, Stock};
use crate::model::Stop;
use crate::number::Int;
use crate::search::grouped::Grouped;
use crate::search::{Branch, Complete, Dive, Local, Question, Search};

const FIRST_TURN: u64 = 100_000;
const LONGEST_TURN: u64 = 50_000_000;
/// With more kinds than this, a grouped instance is tried first.
const MANY_KINDS: usize = 1200;
/// Bin completion is hopeless with more items.
const FEW_ITEMS: u64 = 64;

/// Which value a search asks about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// The one that would end the run.
    Goal,
    /// The goal at first. After a refutation one below the best plan, and after a better plan half way to the goal.
    Bisect,
    /// Between the goal and the best plan: nearer the goal after a success, nearer the plan after a failure.
    Improve,
}

type Start<'s, 'a> = &'s dyn Fn(&Run<'a>, &Question) -> Result<Box<dyn Search + 'a>, Halt>;

/// Takes what a search overran one turn by out of its next ones.
#[derive(Default)]
struct Clock {
    debt: u64,
}

impl Clock {
    /// The step at which a turn of `steps` ends, unless the debt takes all of it.
    fn start(&mut self, run: &Run, steps: u64) -> Option<u64> {
        let paid = self.debt.min(steps);
        self.debt -= paid;
        (paid < steps && run.verdict().is_none()).then(|| run.budget.spent().saturating_add(steps - paid))
    }

    fn stop(&mut self, run: &Run, last_step: u64) {
        self.debt += run.budget.spent().saturating_sub(last_step);
    }
}

/// A place for one kind of search, which starts anew whenever its question is settled.
struct Seat<'a> {
    aim: Aim,
    current: Option<(Int, Box<dyn Search + 'a>)>,
    last_asked: Option<Int>,
    /// For [`Aim::Improve`]: how often the distance from the best plan is halved, and the turns on this question.
    halvings: u64,
    turns: u64,
    clock: Clock,
    is_out_of_memory: bool,
}

impl<'a> Seat<'a> {
    fn new(aim: Aim) -> Self {
        Self {
            aim,
            current: None,
            last_asked: None,
            halvings: 1,
            turns: 0,
            clock: Clock::default(),
            is_out_of_memory: false,
        }
    }

    fn next_value(&self, run: &Run) -> Int {
        let (goal, below) = (run.goal(), &run.value - Int::ONE);
        match (self.aim, &self.last_asked) {
            (Aim::Improve, _) => &below - ((&below - goal) >> self.halvings),
            (Aim::Bisect, Some(last)) if run.target().is_none() && *last < run.bound => below,
            (Aim::Bisect, Some(_)) if run.target().is_none() => (goal + below) >> 1,
            _ => goal,
        }
    }

    fn turn(&mut self, run: &mut Run<'a>, steps: u64, name: &'static str, start: Start<'_, 'a>) -> Result<(), Halt> {
        let Some(last_step) = self.clock.start(run, steps) else { return Ok(()) };
        let outcome = self.work(run, last_step, start);
        self.clock.stop(run, last_step);
        match outcome {
            Err(Halt::Memory) => (self.current, self.is_out_of_memory) = (None, true),
            other => return other,
        }
        Ok(())
    }

    fn work(&mut self, run: &mut Run<'a>, last_step: u64, start: Start<'_, 'a>) -> Result<(), Halt> {
        self.turns += 1;
        if self.aim == Aim::Improve && self.turns > 3 && self.next_value(run) + Int::ONE < run.value {
            (self.current, self.halvings) = (None, self.halvings + 2);
        }
        while !self.is_out_of_memory && run.verdict().is_none() && run.budget.spent() < last_step {
            let is_wanted = |value: &Int| run.is_open(value) && (self.aim != Aim::Goal || *value == run.goal());
            let Some((value, search)) = self.current.as_mut().filter(|current| is_wanted(&current.0)) else {
                self.halvings = (self.halvings - u64::from(self.current.take().is_some())).max(1);
                let value = self.next_value(run);
                self.current = Some((value.clone(), start(run, &run.question(&value))?));
                (self.last_asked, self.turns) = (Some(value), 0);
                continue;
            };
            run.budget.spend(200)?;
            if let Some(finding) = search.advance(last_step, run.budget)? {
                run.record(value, finding)?;
            }
        }
        Ok(())
    }
}

/// Running out of memory ends one attempt, not the run.
fn optional<T>(outcome: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match outcome {
        Err(Halt::Memory) => Ok(None),
        other => other.map(Some),
    }
}

/// Improves the plan and the bound until the run can end.
pub fn search(run: &mut Run) -> Result<Stop, Halt> {
    let (instance, budget) = (run.instance, run.budget);
    // The searches themselves, which sit on the heap.
    let _lease = budget.lease(6000)?;
    if run.verdict().is_none() {
        optional(sharpen_bound(run))?;
    }
    let [mut local, mut dive] = [Aim::Goal; 2].map(Seat::new);
    let [mut complete, mut branch] = [Aim::Bisect; 2].map(Seat::new);
    let mut improve = Seat::new(Aim::Improve);
    let (mut relaxation, mut root, mut is_relaxing) = (None, None, true);
    let (mut steps, mut clock) = (FIRST_TURN, Clock::default());
    for turn in 0u64.. {
        let local_steps = steps * 100 / 100 / (1 + turn.min(20) / 6);
        local.turn(run, local_steps.max(100 * instance.kinds.len() as u64), "local", &|_, question| {
            Ok(Box::new(Local::new(instance, question, None, budget)?))
        })?;
        if instance.items <= FEW_ITEMS {
            complete.turn(run, steps / 2, "complete", &|_, question| {
                Ok(Box::new(Complete::new(instance, question, budget)?))
            })?;
        }
        if turn == 2 && instance.kinds.len() > MANY_KINDS && run.verdict().is_none() {
            optional(solve_grouped(run))?;
        }
        if turn > 0 && &run.value - run.goal() > Int::ONE {
            improve.turn(run, local_steps / 2, "improve", &|run, question| {
                Ok(Box::new(Local::new(instance, question, Some(&run.plan), budget)?))
            })?;
        }
        let is_due = is_relaxing && turn >= 1 && instance.kinds.len() < 5000;
        if let Some(last_step) = is_due.then(|| clock.start(run, 2 * steps)).flatten() {
            let mut relax = || {
                let mut current = relaxation.take().map_or_else(|| Relaxation::new(run, instance, None), Ok)?;
                if current.advance(run, last_step)? {
                    root = Some(current.snapshot);
                } else {
                    relaxation = Some(current);
                }
                Ok(())
            };
            optional(relax())?;
            clock.stop(run, last_step);
            is_relaxing = relaxation.is_some();
        }
        if let Some(root) = &root {
            dive.turn(run, steps * 100 / 100, "dive", &|_, question| {
                Ok(Box::new(Dive::new(instance, question, root, budget)?))
            })?;
            branch.turn(run, steps * 100 / 100, "branch", &|_, question| {
                Ok(Box::new(Branch::new(instance, question, root, budget)?))
            })?;
        }
        if let Some(stop) = run.verdict() {
            return Ok(stop);
        }
        if local.is_out_of_memory && !is_relaxing && (root.is_none() || branch.is_out_of_memory) {
            break;
        }
        steps = (steps + steps / 2).min(LONGEST_TURN);
    }
    Err(Halt::Memory)
}

/// Takes a plan from the LP of an instance with few sizes, and a bound from another.
fn solve_grouped(run: &mut Run) -> Result<(), Halt> {
    let (instance, budget) = (run.instance, run.budget);
    let grouped = Grouped::new(instance, 150, budget)?;
    let allowance = 1_000_000_000;
    let averaged = grouped.averaged(budget)?;
    let question = run.question(&run.goal());
    let bins = if run.is_schedule() { question.bins } else { run.bound.to_u64().unwrap_or(0) };
    let mut stock = Stock::new(&averaged, (bins, &question.capacity), Rounding::Up, budget)?;
    stock.bins -= stock.bins / 300 * u64::from(run.is_schedule());
    let mut master = Master::new(budget)?;
    master.load(&stock, &Snapshot::new(budget)?, None, budget)?;
    budget.within(allowance, || {
        while let Round::Open = master.round(&stock, Purpose::Search, budget)? {}
        Ok(())
    })?;
    let plan = grouped.refill(&master, &question, budget)?;
    run.offer(plan)?;
    let shrunk = grouped.shrunk(budget)?;
    let mut relaxation = Relaxation::new(run, &shrunk, Some(&grouped))?;
    budget.within(allowance, || relaxation.advance(run, u64::MAX)).map(|_| ())
}
