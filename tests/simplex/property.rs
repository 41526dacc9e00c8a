//! The simplex and the column loop against vertex enumeration.

use std::ops::ControlFlow;

use packspan::budget::Budget;
use packspan::columns::generate::{generate, Prices};
use packspan::lp::float::{FloatLp, Status};
use packspan::lp::{Sense, Simplex, Variable};
use packspan::number::{Int, Ratio};

use crate::support::source::Source;

#[path = "vertices.rs"]
pub mod vertices;
use vertices::{dot, ratios, sparse, Dense, Row, Verdict};

/// The kinds of number in a random program.
#[derive(Clone, Copy)]
pub enum Numbers {
    /// Small integers with many zeros, which make degenerate vertices.
    Small,
    Fractional,
    /// Magnitudes and differences that floats cannot hold, and multiples of the prime that factors
    /// a basis.
    Wild,
}

fn number(source: &mut Source, numbers: Numbers) -> Ratio {
    let small = Ratio::from(if source.one_in(4) {
        0
    } else {
        source.signed(-2, 4)
    });
    match numbers {
        Numbers::Small => small,
        Numbers::Fractional => small / Ratio::from(source.range(1, 12)),
        Numbers::Wild => {
            let power = Ratio::from(Int::ONE << source.pick(&[30, 64, 70, 1100]));
            match source.range(0, 7) {
                0 => small * power,
                1 => small / power,
                2 => small + Ratio::ONE / power,
                3 => small * Ratio::from(2_147_483_629u64),
                _ => small,
            }
        }
    }
}

fn row(source: &mut Source, width: usize, numbers: Numbers) -> Row {
    let sense = source.pick(&[
        Sense::AtMost,
        Sense::AtLeast,
        Sense::AtMost,
        Sense::AtLeast,
        Sense::Equal,
    ]);
    Row {
        entries: (0..width).map(|_| number(source, numbers)).collect(),
        sense,
        rhs: number(source, numbers),
    }
}

pub fn program(source: &mut Source, most: u64, numbers: Numbers) -> Dense {
    let (width, height) = (source.range(0, most) as usize, source.range(0, most));
    let costs = (0..width).map(|_| number(source, numbers)).collect();
    Dense {
        costs,
        rows: (0..height).map(|_| row(source, width, numbers)).collect(),
    }
}

fn any_numbers(source: &mut Source) -> (Numbers, u64) {
    source.pick(&[
        (Numbers::Small, 4),
        (Numbers::Small, 4),
        (Numbers::Fractional, 4),
        (Numbers::Wild, 3),
    ])
}

pub fn simplex_matches_vertex_enumeration(source: &mut Source) {
    let budget = &Budget::unlimited();
    let (numbers, most) = any_numbers(source);
    let dense = program(source, most, numbers);
    let expected = dense.enumerate();
    assert_eq!(
        dense.proved(&dense.load(budget).solve(budget).unwrap()),
        expected
    );
    assert_eq!(
        dense.proved(&dense.load(budget).solve_unguided(budget).unwrap()),
        expected
    );
}

/// Each entry in up to three parts, of which two may cancel, and all in a random order.
fn in_parts(source: &mut Source, entries: &[Ratio], numbers: Numbers) -> Vec<(usize, Ratio)> {
    let mut parts = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let part = number(source, numbers);
        let values = match source.range(0, 2) {
            0 => vec![entry.clone()],
            1 => vec![entry - &part, part],
            _ => vec![entry.clone(), -&part, part],
        };
        for value in values {
            let place = source.range(0, parts.len() as u64) as usize;
            parts.insert(place, (index, value));
        }
    }
    parts
}

pub fn repeated_entries_are_summed(source: &mut Source) {
    let budget = &Budget::unlimited();
    let (numbers, most) = any_numbers(source);
    let dense = program(source, most, numbers);
    let mut lp = Simplex::new(budget).unwrap();
    // Rows and columns take turns at random, and each brings its entries in those before it.
    while lp.rows() < dense.rows.len() || lp.columns() < dense.costs.len() {
        let has_all_columns = lp.columns() == dense.costs.len();
        if lp.rows() < dense.rows.len() && (has_all_columns || source.one_in(2)) {
            let row = &dense.rows[lp.rows()];
            let parts = in_parts(source, &row.entries[..lp.columns()], numbers);
            lp.add_row(row.sense, row.rhs.clone(), &parts, budget)
                .unwrap();
        } else {
            let index = lp.columns();
            let parts = in_parts(source, &dense.column(index)[..lp.rows()], numbers);
            lp.add_column(dense.costs[index].clone(), &parts, budget)
                .unwrap();
        }
    }
    let expected = dense.enumerate();
    let mut copy = lp.try_clone(budget).unwrap();
    assert_eq!(dense.proved(&lp.solve(budget).unwrap()), expected);
    assert_eq!(
        dense.proved(&copy.solve_unguided(budget).unwrap()),
        expected
    );
}

/// Makes one random change to both forms of a program.
fn change(
    source: &mut Source,
    dense: &mut Dense,
    lp: &mut Simplex,
    numbers: Numbers,
    budget: &Budget,
) {
    let (width, height) = (dense.costs.len(), dense.rows.len());
    let (value, place) = (number(source, numbers), source.range(0, 255) as usize);
    match source.range(0, 5) {
        0 if height > 0 => {
            dense.rows[place % height].rhs = value.clone();
            lp.set_rhs(place % height, value).unwrap();
        }
        1 if width > 0 => {
            dense.costs[place % width] = value.clone();
            lp.set_cost(place % width, value).unwrap();
        }
        2 => {
            let row = row(source, width, numbers);
            lp.add_row(row.sense, row.rhs.clone(), &sparse(&row.entries), budget)
                .unwrap();
            dense.rows.push(row);
        }
        3 => *lp = lp.try_clone(budget).unwrap(),
        4 => {
            let all = (0..height)
                .map(Variable::Slack)
                .chain((0..width).map(Variable::Column));
            let mut variables = Vec::new();
            for variable in all {
                let times = source.pick(&[0, 0, 1, 1, 2]);
                variables.extend(vec![variable; times]);
            }
            lp.set_basis(&variables).unwrap();
        }
        _ => {
            for row in &mut dense.rows {
                row.entries.push(number(source, numbers));
            }
            dense.costs.push(value.clone());
            lp.add_column(value, &sparse(&dense.column(width)), budget)
                .unwrap();
        }
    }
}

pub fn warm_starts_prove_their_verdicts(source: &mut Source) {
    let budget = &Budget::unlimited();
    let (numbers, most) = any_numbers(source);
    let mut dense = program(source, most, numbers);
    let mut lp = dense.load(budget);
    for _ in 0..8 {
        change(source, &mut dense, &mut lp, numbers, budget);
        if source.one_in(4) {
            budget
                .within(source.range(0, 5000), || lp.solve(budget))
                .unwrap();
        }
        let warm = if source.one_in(2) {
            lp.solve(budget)
        } else {
            lp.solve_unguided(budget)
        };
        let cold = dense.load(budget).solve_unguided(budget);
        assert_eq!(dense.proved(&warm.unwrap()), dense.proved(&cold.unwrap()));
    }
}

pub fn generation_from_no_columns_matches_vertex_enumeration(source: &mut Source) {
    let budget = &Budget::unlimited();
    let (numbers, most) = any_numbers(source);
    let full = program(source, most, numbers);
    let rows = full
        .rows
        .iter()
        .map(|row| Row {
            entries: Vec::new(),
            ..row.clone()
        })
        .collect();
    let mut known = Dense {
        costs: Vec::new(),
        rows,
    };
    let mut lp = known.load(budget);
    let mut pricer = |lp: &mut Simplex, prices: &Prices| {
        let helps = |&index: &usize| {
            let cost = prices
                .objective
                .map_or(Ratio::ZERO, |_| full.costs[index].clone());
            dot(&full.column(index), &ratios(prices.duals)) > cost
        };
        if let Some(index) = (0..full.costs.len()).find(helps) {
            known.costs.push(full.costs[index].clone());
            for (row, entry) in known.rows.iter_mut().zip(full.column(index)) {
                row.entries.push(entry);
            }
            lp.add_column(
                full.costs[index].clone(),
                &sparse(&full.column(index)),
                budget,
            )?;
        }
        Ok(ControlFlow::Continue(()))
    };
    let outcome = generate(&mut lp, &mut pricer, budget).unwrap().unwrap();
    assert_eq!(known.proved(&outcome), full.enumerate());
}

pub fn floats_match_vertex_enumeration(source: &mut Source) {
    let budget = &Budget::unlimited();
    let numbers = source.pick(&[Numbers::Small, Numbers::Fractional]);
    let dense = program(source, 4, numbers);
    let mut lp = FloatLp::new(budget);
    for cost in &dense.costs {
        lp.add_column(cost.to_f64(), &[]).unwrap();
    }
    for row in &dense.rows {
        let entries: Vec<_> = row
            .entries
            .iter()
            .map(Ratio::to_f64)
            .enumerate()
            .filter(|entry| entry.1 != 0.0)
            .collect();
        lp.add_row(row.sense, row.rhs.to_f64(), &entries).unwrap();
        if source.one_in(2) {
            lp.solve(budget).unwrap();
        }
    }
    let status = lp.solve(budget).unwrap();
    let price = |by_row: Vec<Ratio>| {
        by_row
            .iter()
            .zip(lp.duals())
            .map(|(a, y)| a.to_f64() * y)
            .sum::<f64>()
    };
    let bound = price(dense.rows.iter().map(|row| row.rhs.clone()).collect());
    match dense.enumerate() {
        Verdict::Optimal(least) => {
            assert_eq!(status, Status::Optimal);
            assert!(
                (lp.objective() - least.to_f64()).abs() < 1e-6
                    && (bound - least.to_f64()).abs() < 1e-6
            );
        }
        Verdict::Infeasible => {
            assert_eq!(status, Status::Infeasible);
            assert!(
                bound > 0.0
                    && (0..dense.costs.len()).all(|index| price(dense.column(index)) < 1e-6)
            );
        }
        Verdict::Unbounded => assert_eq!(status, Status::Unbounded),
    }
}

/// Rows, costs and right-hand sides far outside the range of floats still leave the exact simplex
/// little to do.
pub fn scaling_keeps_the_guide_useful(source: &mut Source) {
    let budget = &Budget::unlimited();
    let mut dense = program(source, 6, Numbers::Fractional);
    let mut power = || Ratio::new(Int::ONE << source.range(0, 2000), Int::ONE << 1000);
    let (cost_scale, rhs_scale) = (power(), power());
    for cost in &mut dense.costs {
        *cost = cost.abs() * &cost_scale;
    }
    dense
        .rows
        .retain(|row| row.entries.iter().any(|entry| !entry.is_zero()));
    for row in &mut dense.rows {
        let scale = power();
        for entry in &mut row.entries {
            *entry *= &scale;
        }
        row.rhs *= scale * &rhs_scale;
    }
    let estimate = dense.load(budget).estimate(budget).unwrap();
    let mut lp = dense.load(budget);
    let verdict = dense.proved(&lp.solve(budget).unwrap());
    assert_eq!(lp.exact_pivots(), 0);
    if let (Verdict::Optimal(least), Some(estimate)) = (verdict, estimate) {
        let bound: Ratio = dense
            .rows
            .iter()
            .zip(ratios(&estimate.duals))
            .map(|(row, dual)| &row.rhs * dual)
            .sum();
        let tolerance = cost_scale * rhs_scale / Ratio::from(10_000);
        assert!(
            (estimate.objective.unwrap() - &least).abs() < tolerance
                && (bound - least).abs() < tolerance
        );
    }
}
