//! The relaxation over the configurations generated so far, in floats: the restricted master.
//!
//! It minimises the machines. Of the rows for small jobs it holds only those that a solution has
//! violated, since they are dense and few of them bind. Its *exchange* columns let a place of one
//! class hold a job of the next, which keeps the prices in the order of the sizes and saves most
//! rounds of pricing (Valério de Carvalho, 2005).

use super::configuration::Configuration;
use super::counters::fit;
use super::prices::{PricedRow, Prices, ScaledRow, Space};
use super::rows::{Demand, Program};
use crate::budget::{Budget, Halt, List, Metered};
use crate::lp::float::{FloatLp, Status};
use crate::lp::{Sense, Variable};
use crate::number::Int;

/// A column helps if it is worth this much more than a machine.
const LEAST_GAIN: f64 = 1e-7;
/// A row is violated if it lacks this share of its demand.
const LEAST_VIOLATION: f64 = 1e-8;
/// A price or an entry below this is rounding error.
const NOISE: f64 = 1e-11;
/// The columns for each row at which the worst are dropped, and how many of them stay.
const CROWDED_COLUMNS_A_ROW: usize = 4;
const KEPT_COLUMNS_A_ROW: usize = 2;
/// A small program keeps so many columns more, which cost little and are slow to find again.
const SPARE_COLUMNS: usize = 100;

/// A configuration in the master, as the last solve left it.
pub struct Column {
    pub configuration: Configuration,
    space: Space,
    /// Its fractional number of machines.
    pub value: f64,
    reduced_cost: f64,
    pub is_basic: bool,
}

impl Metered for Column {
    const BYTES: u64 = 96;
}

pub struct Master<'a> {
    program: &'a Program,
    lp: FloatLp,
    /// The LP's first columns are the exchanges.
    exchanges: usize,
    /// The first of these keep the LP feasible: one for each large class, and one for small jobs.
    pub columns: List<Column>,
    /// Every row of the program but the large classes', for the present demand.
    scaled: List<ScaledRow>,
    /// Those that the LP has, after the large classes' rows.
    active: List<usize>,
    /// The basic slacks and exchanges.
    other_basics: List<Variable>,
    entries: List<(usize, f64)>,
    pub prices: Prices,
}

impl<'a> Master<'a> {
    pub fn new(program: &'a Program, has_exchanges: bool, budget: &Budget) -> Result<Self, Halt> {
        let large = program.classes.large.len();
        // The total size of the small jobs comes first, and their slots and the runs last.
        let mut active = List::new(budget);
        let rows = program.rows.len();
        active.extend((0..rows).filter(|&row| row == 0 || row + 2 >= rows))?;
        let mut other_basics = List::new(budget);
        other_basics.extend((0..large + active.len()).map(Variable::Slack))?;
        Ok(Self {
            program,
            lp: FloatLp::new(budget),
            exchanges: if has_exchanges {
                large.saturating_sub(1)
            } else {
                0
            },
            columns: List::new(budget),
            scaled: List::new(budget),
            active,
            other_basics,
            entries: List::new(budget),
            prices: Prices {
                large: List::filled(large, 0.0, budget)?,
                rows: List::new(budget),
            },
        })
    }

    fn rows(&self) -> usize {
        self.program.classes.large.len() + self.active.len()
    }

    fn starters(&self) -> usize {
        self.program.classes.large.len() + 1
    }

    /// A machine with all the jobs of one class that fit, or after the last class an empty one.
    fn starter(
        &self,
        class: usize,
        demand: &Demand,
        budget: &Budget,
    ) -> Result<Configuration, Halt> {
        let classes = &self.program.classes;
        let mut large = List::new(budget);
        let mut count = 0;
        if let Some(kind) = classes.large.get(class) {
            let available = demand.large[class].min(classes.most_large);
            budget.spend(4 * classes.steps() * (Int::from(available).bits() + 1))?;
            let (nothing, job) = ((&Int::ZERO, 0), (&kind.size, 1));
            count = classes
                .breaks
                .most_copies(nothing, job, available, &classes.capacity);
        }
        if count > 0 {
            large.push((class, count))?;
        }
        let runs = *classes.runs_by_count(count).start();
        Ok(Configuration { large, runs })
    }

    /// The column of a configuration. `None` if it does not fit a machine exactly.
    fn column(
        &self,
        configuration: Configuration,
        budget: &Budget,
    ) -> Result<Option<Column>, Halt> {
        let classes = &self.program.classes;
        budget.spend(classes.steps() * (2 * configuration.large.len() as u64 + 8))?;
        let rooms = classes.rooms(&configuration);
        if rooms.room.is_negative() {
            return Ok(None);
        }
        Ok(Some(Column {
            configuration,
            space: Space::of(&rooms, self.program),
            value: 0.0,
            reduced_cost: 0.0,
            is_basic: false,
        }))
    }

    /// Turns to another demand, and cuts every configuration's places to the jobs that it has.
    pub fn set_demand(&mut self, demand: &Demand, budget: &Budget) -> Result<(), Halt> {
        self.scaled = ScaledRow::all(self.program, demand, budget)?;
        for index in 0..self.columns.len().max(self.starters()) {
            let configuration = if index < self.starters() {
                self.starter(index, demand, budget)?
            } else {
                let old = &self.columns[index].configuration;
                budget.spend(10 + 2 * old.large.len() as u64)?;
                let has_job = |&(class, places): &(usize, u64)| places <= demand.large[class];
                if old.large.iter().all(has_job) {
                    continue;
                }
                fit(&self.program.classes, old, &demand.large, budget)?
            };
            let column = self.column(configuration, budget)?;
            debug_assert!(column.is_some(), "a starter or a cut configuration fits");
            match (column, self.columns.get_mut(index)) {
                (Some(column), Some(old)) => {
                    old.configuration = column.configuration;
                    old.space = column.space;
                }
                (Some(column), None) => self.columns.push(column)?,
                (None, _) => {}
            }
        }
        self.load(demand, budget)
    }

    /// Writes the LP anew, and starts it from the last basis.
    fn load(&mut self, demand: &Demand, budget: &Budget) -> Result<(), Halt> {
        budget.spend(100 * self.rows() as u64)?;
        self.lp.clear();
        for &jobs in &demand.large {
            self.lp.add_row(Sense::AtLeast, jobs as f64, &[])?;
        }
        for &row in &self.active {
            self.lp
                .add_row(Sense::AtLeast, self.scaled[row].demand, &[])?;
        }
        for class in 0..self.exchanges {
            self.lp
                .add_column(0.0, &[(class, -1.0), (class + 1, 1.0)])?;
        }
        for index in 0..self.columns.len() {
            self.load_column(index, budget)?;
        }
        let columns = (self.exchanges..).zip(&self.columns);
        let basic = columns.filter(|(_, column)| column.is_basic);
        let basic = basic.map(|(index, _)| Variable::Column(index));
        self.lp
            .set_basis(basic.chain(self.other_basics.iter().copied()))
    }

    fn load_column(&mut self, index: usize, budget: &Budget) -> Result<(), Halt> {
        let column = &self.columns[index];
        self.entries.clear();
        for &(class, places) in &column.configuration.large {
            self.entries.push((class, places as f64))?;
        }
        for (place, &row) in (self.prices.large.len()..).zip(&self.active) {
            let supply = self.scaled[row].supply(&column.space);
            if supply > NOISE {
                self.entries.push((place, supply))?;
            }
        }
        budget.spend(40 + 10 * self.entries.len() as u64)?;
        self.lp.add_column(1.0, &self.entries)?;
        Ok(())
    }

    /// Whether a configuration that fits is worth more than a machine at the present prices.
    pub fn helps(&self, configuration: &Configuration) -> bool {
        let space = Space::of(&self.program.classes.rooms(configuration), self.program);
        self.prices.of_places(configuration) + self.prices.of_space(&space) > 1.0 + LEAST_GAIN
    }

    /// Adds a configuration if it fits exactly and helps at the present prices. Tells whether it
    /// did.
    pub fn offer(&mut self, configuration: Configuration, budget: &Budget) -> Result<bool, Halt> {
        let Some(column) = self.column(configuration, budget)? else {
            return Ok(false);
        };
        let worth =
            self.prices.of_places(&column.configuration) + self.prices.of_space(&column.space);
        if worth <= 1.0 + LEAST_GAIN {
            return Ok(false);
        }
        // Searches from different starts often meet.
        for other in self.columns.iter().rev() {
            if other.reduced_cost >= -LEAST_GAIN {
                break;
            }
            budget.spend(3)?;
            if other.configuration.runs == column.configuration.runs
                && other.configuration.large[..] == column.configuration.large[..]
            {
                return Ok(false);
            }
        }
        self.columns.push(Column {
            reduced_cost: 1.0 - worth,
            ..column
        })?;
        self.load_column(self.columns.len() - 1, budget)?;
        budget.count(|tally| tally.columns += 1);
        Ok(true)
    }

    /// The least number of machines, or `None` if the floats fail.
    pub fn solve(&mut self, demand: &Demand, budget: &Budget) -> Result<Option<f64>, Halt> {
        if self.columns.len()
            > self.starters() + CROWDED_COLUMNS_A_ROW * self.rows() + SPARE_COLUMNS
        {
            self.drop_worst_columns(budget)?;
            self.load(demand, budget)?;
        }
        if self.lp.solve(budget)? != Status::Optimal {
            return Ok(None);
        }
        budget.spend(10 * (self.columns.len() + self.rows()) as u64)?;
        self.read_basis()?;
        self.read_prices()?;
        Ok(Some(self.lp.objective()))
    }

    fn read_basis(&mut self) -> Result<(), Halt> {
        for (index, column) in (self.exchanges..).zip(&mut self.columns) {
            column.value = 0.0;
            column.is_basic = false;
            column.reduced_cost = self.lp.reduced_cost(index);
        }
        self.other_basics.clear();
        for (variable, value) in self.lp.basis() {
            match variable {
                Variable::Column(index) if index >= self.exchanges => {
                    let column = &mut self.columns[index - self.exchanges];
                    column.value = value;
                    column.is_basic = true;
                }
                _ => self.other_basics.push(variable)?,
            }
        }
        Ok(())
    }

    fn read_prices(&mut self) -> Result<(), Halt> {
        let (large, others) = self.lp.duals().split_at(self.prices.large.len());
        for (price, &dual) in self.prices.large.iter_mut().zip(large) {
            *price = if dual > NOISE { dual } else { 0.0 };
        }
        self.prices.rows.clear();
        for (&index, &price) in self.active.iter().zip(others) {
            if price > NOISE {
                let row = self.scaled[index];
                self.prices.rows.push(PricedRow { index, row, price })?;
            }
        }
        Ok(())
    }

    fn drop_worst_columns(&mut self, budget: &Budget) -> Result<(), Halt> {
        budget.spend(40 * self.columns.len() as u64)?;
        let starters = self.starters();
        let costs = self.columns[starters..].iter();
        let mut costs = List::collect(costs.map(|column| column.reduced_cost), budget)?;
        let kept = KEPT_COLUMNS_A_ROW * self.rows() + SPARE_COLUMNS;
        let (_, &mut worst_kept, _) = costs.select_nth_unstable_by(kept, f64::total_cmp);
        let mut place = 0;
        self.columns.retain(|column| {
            place += 1;
            place <= starters || column.is_basic || column.reduced_cost < worst_kept
        });
        Ok(())
    }

    /// Adds the row that the last solution violates most, and tells whether there was one.
    pub fn add_violated_row(&mut self, demand: &Demand, budget: &Budget) -> Result<bool, Halt> {
        if self.active.len() == self.scaled.len() {
            return Ok(false);
        }
        let mut supplies = List::filled(self.scaled.len(), 0.0, budget)?;
        for column in self.columns.iter().filter(|column| column.value > 0.0) {
            budget.spend(2 * supplies.len() as u64)?;
            for (supply, row) in supplies.iter_mut().zip(&self.scaled) {
                *supply += column.value * row.supply(&column.space);
            }
        }
        let mut worst = None;
        let mut least_share = 1.0 - LEAST_VIOLATION;
        for (index, (&supply, row)) in supplies.iter().zip(&self.scaled).enumerate() {
            if supply < least_share * row.demand && !self.active.contains(&index) {
                worst = Some(index);
                least_share = supply / row.demand;
            }
        }
        let Some(index) = worst else {
            return Ok(false);
        };
        self.other_basics.push(Variable::Slack(self.rows()))?;
        self.active.push(index)?;
        self.load(demand, budget)?;
        Ok(true)
    }
}
