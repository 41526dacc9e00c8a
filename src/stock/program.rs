//! The restricted linear program of a case, in floats.
//!
//! A column is a content on one rung, at that rung's price. There is a row for each kind's quantity
//! and for each bound of the quota. Every row that asks for at least something has an artificial
//! variable at a penalty, so the program always has a solution.

use super::case::Case;
use super::pool::{Pool, Standing};
use super::quota::Counter;
use super::rack::Rack;
use crate::budget::{Budget, Halt, List, Metered};
use crate::knapsack::Contents;
use crate::lp::float::{FloatLp, Status};
use crate::lp::{Sense, Variable};

/// Stands for a row that is not there.
const ABSENT: u32 = u32::MAX;
/// A rung has so many keys: a lower and an upper bound, on its own counter and on its tail.
const KEYS_A_RUNG: usize = 4;
/// The penalty for leaving a piece out is its share of the longest bar and this much more.
const LEAST_SHARE: f64 = 0.02;
/// A row is divided down until a bar adds no more than about this to it.
const GREATEST_ENTRY: u64 = 256;
/// A column whose reduced cost is below this counts as used.
const NEARLY_BASIC: f64 = 1e-3;
/// Values up to this are rounding errors, and this share of the greatest demand more.
const NOISE: f64 = 1e-7;
const RELATIVE_NOISE: f64 = 1e-12;

/// What a row says.
#[derive(Clone, Copy)]
pub enum Row {
    Kind(usize),
    Least(Counter),
    Most(Counter),
}

#[derive(Clone, Copy)]
struct Line {
    row: Row,
    /// What the row was multiplied by.
    scale: f64,
}

impl Metered for Line {
    const BYTES: u64 = 32;
}

/// Where a column comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// It is the artificial variable of this row.
    Artificial(usize),
    /// It is this column of the pool.
    Pool(usize),
}

impl Metered for Origin {
    const BYTES: u64 = 16;
}

/// A member of the basis to start from.
struct Basic(Variable);

impl Metered for Basic {
    const BYTES: u64 = 16;
}

/// Bars of one rung with one content, in the program's solution.
#[derive(Clone, Copy)]
pub struct Used<'a> {
    pub bars: f64,
    pub rung: usize,
    pub content: &'a [(usize, u64)],
}

pub struct Program {
    pub pool: Pool,
    lp: FloatLp,
    lines: List<Line>,
    /// By key.
    rows: List<u32>,
    /// The rows that bound a tail, each after its first rung.
    tail_rows: List<(usize, usize)>,
    /// Both by column.
    origins: List<Origin>,
    contents: Contents,
    entries: List<(usize, f64)>,
    noise: f64,
}

/// A number for a row that is the same in every case.
fn key(row: Row, rungs: usize) -> usize {
    match row {
        Row::Least(Counter::Own(rung)) => KEYS_A_RUNG * rung,
        Row::Most(Counter::Own(rung)) => KEYS_A_RUNG * rung + 1,
        Row::Least(Counter::Tail(rung)) => KEYS_A_RUNG * rung + 2,
        Row::Most(Counter::Tail(rung)) => KEYS_A_RUNG * rung + 3,
        Row::Kind(kind) => KEYS_A_RUNG * rungs + kind,
    }
}

/// Building it.
impl Program {
    pub fn new(pool: Pool, budget: &Budget) -> Self {
        Self {
            pool,
            lp: FloatLp::new(budget),
            lines: List::new(budget),
            rows: List::new(budget),
            tail_rows: List::new(budget),
            origins: List::new(budget),
            contents: Contents::new(budget),
            entries: List::new(budget),
            noise: NOISE,
        }
    }

    /// Starts on `case`, from the pool's columns and basis.
    pub fn load(&mut self, case: &Case, penalty: f64, budget: &Budget) -> Result<(), Halt> {
        self.lp.clear();
        self.origins.clear();
        self.contents.truncate(0);
        self.add_rows(case, budget)?;
        let mut basis = List::new(budget);
        for (row, line) in self.lines.iter().enumerate() {
            let standing = self.pool.standings.get(key(line.row, case.rack.bars.len()));
            let share = match line.row {
                Row::Kind(kind) => share_of_longest(case, kind) / line.scale + LEAST_SHARE,
                Row::Least(_) => 1.0,
                Row::Most(_) => 0.0,
            };
            if share > 0.0 {
                let column = self.lp.add_column(penalty * share, &[(row, 1.0)])?;
                self.origins.push(Origin::Artificial(row))?;
                self.contents.push(&[])?;
                if standing == Some(&Standing::Artificial) {
                    basis.push(Basic(Variable::Column(column)))?;
                }
            }
            if standing.is_none_or(|&standing| standing == Standing::Slack) {
                basis.push(Basic(Variable::Slack(row)))?;
            }
        }
        let mut content = List::new(budget);
        let links = case.glued.len() + case.subproblem.apart().len();
        for column in 0..self.pool.marks.len() {
            budget.spend(25 + 5 * links as u64)?;
            if self.pool.translate(column, case, &mut content)? {
                if self.pool.marks[column].is_basic {
                    basis.push(Basic(Variable::Column(self.origins.len())))?;
                }
                self.add_from_pool(case, column, &content, budget)?;
            }
        }
        self.lp.set_basis(basis.iter().map(|basic| basic.0))
    }

    fn add_rows(&mut self, case: &Case, budget: &Budget) -> Result<(), Halt> {
        let pieces = case.subproblem.pieces();
        let rungs = case.rack.bars.len();
        budget.spend(200 + 40 * (pieces.len() + rungs) as u64)?;
        self.lines.clear();
        self.tail_rows.clear();
        self.rows
            .reset(KEYS_A_RUNG * rungs + pieces.len(), ABSENT)?;
        self.noise = NOISE;
        let bin = case.subproblem.bin();
        for (kind, piece) in pieces.iter().enumerate() {
            if piece.quantity > 0 {
                let copies = bin.most_copies(0, bin.full_room(), piece, piece.quantity);
                let scale = 1.0 / (1 + copies / GREATEST_ENTRY) as f64;
                self.add_row(Row::Kind(kind), scale, piece.quantity, rungs)?;
            }
        }
        let items = case.subproblem.items();
        for rung in case.rack.rungs() {
            for counter in [Counter::Own(rung), Counter::Tail(rung)] {
                let bounds = case.quota.bounds(counter);
                if bounds.least > 0 {
                    self.add_row(Row::Least(counter), 1.0, bounds.least, rungs)?;
                }
                // A rung without bars has no columns, and needs no row.
                let is_closed = bounds.most == 0 && counter == Counter::Own(rung);
                let may_bind = bounds.most < items;
                if may_bind && !is_closed {
                    self.add_row(Row::Most(counter), 1.0, bounds.most, rungs)?;
                }
            }
        }
        Ok(())
    }

    fn add_row(&mut self, row: Row, scale: f64, side: u64, rungs: usize) -> Result<(), Halt> {
        let side = side as f64 * scale;
        let sense = match row {
            Row::Most(_) => Sense::AtMost,
            _ => Sense::AtLeast,
        };
        let number = self.lp.add_row(sense, side, &[])?;
        self.noise = self.noise.max(NOISE + RELATIVE_NOISE * side);
        self.rows[key(row, rungs)] = number as u32;
        if let Row::Least(Counter::Tail(from)) | Row::Most(Counter::Tail(from)) = row {
            self.tail_rows.push((from, number))?;
        }
        self.lines.push(Line { row, scale })
    }

    /// Adds a new column, which the pool keeps too.
    pub fn add_column(
        &mut self,
        case: &Case,
        (rung, content): (usize, &[(usize, u64)]),
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.count(|tally| tally.columns += 1);
        let column = if case.glued.is_empty() {
            self.pool.push(rung, content)?
        } else {
            let _lease = budget.lease(case.subproblem.unglue_bytes(content))?;
            self.pool.push(rung, &case.subproblem.unglue(content))?
        };
        self.add_from_pool(case, column, content, budget)
    }

    fn add_from_pool(
        &mut self,
        case: &Case,
        column: usize,
        content: &[(usize, u64)],
        budget: &Budget,
    ) -> Result<(), Halt> {
        budget.spend(50 + 10 * (content.len() + self.tail_rows.len()) as u64)?;
        let rungs = case.rack.bars.len();
        let rung = self.pool.marks[column].rung;
        self.entries.clear();
        for &(kind, copies) in content {
            let row = self.rows[key(Row::Kind(kind), rungs)] as usize;
            self.entries
                .push((row, copies as f64 * self.lines[row].scale))?;
        }
        for own in [
            Row::Least(Counter::Own(rung)),
            Row::Most(Counter::Own(rung)),
        ] {
            let row = self.rows[key(own, rungs)];
            if row != ABSENT {
                self.entries.push((row as usize, 1.0))?;
            }
        }
        for &(_, row) in self.tail_rows.iter().filter(|&&(from, _)| from <= rung) {
            self.entries.push((row, 1.0))?;
        }
        self.lp
            .add_column(case.rack.bars[rung].price, &self.entries)?;
        self.origins.push(Origin::Pool(column))?;
        self.contents.push(content)
    }
}

/// What a piece of `kind` takes up of the longest bar, with its share of the breaks.
pub fn share_of_longest(case: &Case, kind: usize) -> f64 {
    let bin = case.subproblem.bin();
    let piece = &case.subproblem.pieces()[kind];
    let breaks = (bin.break_length() / bin.every()) as f64 * piece.count as f64;
    (piece.size as f64 + breaks) / bin.full_room().max(1) as f64
}

/// Solving it.
impl Program {
    /// Solves it and notes the basis in the pool. False if the floats failed.
    pub fn solve(&mut self, rungs: usize, budget: &Budget) -> Result<bool, Halt> {
        if self.lp.solve(budget)? != Status::Optimal {
            self.lp
                .set_basis((0..self.lines.len()).map(Variable::Slack))?;
            if self.lp.solve(budget)? != Status::Optimal {
                return Ok(false);
            }
        }
        budget.spend((3 * self.origins.len() + self.pool.marks.len() + self.rows.len()) as u64)?;
        let pool = &mut self.pool;
        pool.clock += 1;
        for mark in &mut pool.marks {
            mark.is_basic = false;
        }
        for (column, &origin) in self.origins.iter().enumerate() {
            match origin {
                Origin::Pool(own) if self.lp.reduced_cost(column) < NEARLY_BASIC => {
                    pool.marks[own].last_used = pool.clock;
                }
                _ => {}
            }
        }
        pool.standings.reset(self.rows.len(), Standing::Slack)?;
        let key_of = |row: usize| key(self.lines[row].row, rungs);
        for row in 0..self.lines.len() {
            pool.standings[key_of(row)] = Standing::Neither;
        }
        for (variable, _) in self.lp.basis() {
            match variable {
                Variable::Slack(row) => pool.standings[key_of(row)] = Standing::Slack,
                Variable::Column(column) => match self.origins[column] {
                    Origin::Artificial(row) => pool.standings[key_of(row)] = Standing::Artificial,
                    Origin::Pool(own) => pool.marks[own].is_basic = true,
                },
            }
        }
        Ok(true)
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    pub fn pivots(&self) -> u64 {
        self.lp.pivots()
    }

    /// The price of the solution, penalties included.
    pub fn value(&self) -> f64 {
        self.lp.objective()
    }

    /// Values that differ by no more than this are taken to be equal.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// Each row, and the price of one more of what it counts.
    pub fn duals(&self) -> impl Iterator<Item = (Row, f64)> + '_ {
        let duals = self.lines.iter().zip(self.lp.duals());
        duals.map(|(line, dual)| (line.row, dual * line.scale))
    }

    /// Whether the solution needs no artificial variable.
    pub fn is_feasible(&self) -> bool {
        self.lp.basis().all(|(variable, value)| match variable {
            Variable::Column(column) if value > self.noise => {
                matches!(self.origins[column], Origin::Pool(_))
            }
            _ => true,
        })
    }

    /// The solution's bars of each rung.
    pub fn bars(&self, rack: &Rack, budget: &Budget) -> Result<List<f64>, Halt> {
        budget.spend(20 * (self.rows() + rack.bars.len()) as u64)?;
        let mut bars = List::filled(rack.bars.len(), 0.0, budget)?;
        for used in self.support() {
            bars[used.rung] += used.bars;
        }
        Ok(bars)
    }

    /// The bars of the solution.
    pub fn support(&self) -> impl Iterator<Item = Used<'_>> {
        self.lp.basis().filter_map(|(variable, bars)| {
            let Variable::Column(column) = variable else {
                return None;
            };
            let Origin::Pool(own) = self.origins[column] else {
                return None;
            };
            let used = Used {
                bars,
                rung: self.pool.marks[own].rung,
                content: self.contents.get(column),
            };
            Some(used).filter(|_| bars > NOISE)
        })
    }
}
