//! The oracle, the two simplex solvers and the big numbers, each on its own.

use packspan::budget::Budget;
use packspan::knapsack::{Contents, Oracle, Question, Rounding, Subproblem, Wanted, Weights};
use packspan::lp::float::{FloatLp, Status};
use packspan::lp::{Sense, Simplex};
use packspan::model::Instance;
use packspan::number::{Int, Ratio};
use packspan::Problem;

use crate::planted::Random;
use crate::{report, time};

pub fn run() {
    oracle(1);
    oracle(3);
    float_simplex(100);
    float_simplex(400);
    exact_simplex(40);
    numbers();
}

/// One call with a bar that no bin reaches, so that all its time goes into the table.
fn oracle(every: u64) {
    const CAPACITY: u64 = 4000;
    let sizes = || (1..=200).map(|kind| 10 * kind - 3);
    let budget = Budget::unlimited();
    let instance = Instance::new(
        &Problem::pack(CAPACITY).items(sizes()).breaks(every, 5),
        &budget,
    )
    .unwrap();
    let question = Question {
        bins: 1,
        capacity: CAPACITY.into(),
    };
    let subproblem = Subproblem::new(&instance, &question, Rounding::Down, &budget).unwrap();
    let mut weights = Weights::zero(subproblem.pieces().len(), &budget).unwrap();
    for (weight, piece) in weights.pieces.iter_mut().zip(subproblem.pieces()) {
        *weight = piece.size as i64;
    }
    let mut oracle = Oracle::new(&budget);
    let mut found = Contents::new(&budget);
    let wanted = Wanted::Diverse(1);
    let seconds = time(|| oracle.find(&subproblem, &weights, 1 << 20, wanted, &mut found, &budget));
    let cells: u64 = sizes().map(|size| every * (CAPACITY - size + 1)).sum();
    report(
        &format!("oracle, 200 sizes, capacity 4,000, k = {every}"),
        cells as f64 / seconds / 1e9,
        "billion cells/s",
    );
}

/// A covering program: each row's demand, and each column's rows.
fn covering(rows: usize) -> (Vec<u64>, Vec<Vec<usize>>) {
    let mut random = Random(7);
    let demands = (0..rows).map(|_| random.range(1, 9)).collect();
    let mut column = |first: usize| {
        let mut column = vec![first % rows];
        column.extend((0..2).map(|_| random.range(0, rows as u64 - 1) as usize));
        column.sort_unstable();
        column.dedup();
        column
    };
    (demands, (0..5 * rows).map(&mut column).collect())
}

fn float_simplex(rows: usize) {
    let ((demands, columns), budget, mut pivots) = (covering(rows), Budget::unlimited(), 0);
    let seconds = time(|| {
        let mut lp = FloatLp::new(&budget);
        for &demand in &demands {
            lp.add_row(Sense::AtLeast, demand as f64, &[]).unwrap();
        }
        for column in &columns {
            lp.add_column(
                1.0,
                &column.iter().map(|&row| (row, 1.0)).collect::<Vec<_>>(),
            )
            .unwrap();
        }
        assert_eq!(lp.solve(&budget), Ok(Status::Optimal));
        pivots = lp.pivots();
    });
    report(
        &format!("float simplex, {rows} rows, {} columns", 5 * rows),
        pivots as f64 / seconds / 1e3,
        "thousand pivots/s",
    );
}

fn exact_simplex(rows: usize) {
    let ((demands, columns), budget, mut pivots) = (covering(rows), Budget::unlimited(), 0);
    let seconds = time(|| {
        let mut lp = Simplex::new(&budget).unwrap();
        for &demand in &demands {
            lp.add_row(Sense::AtLeast, demand.into(), &[], &budget)
                .unwrap();
        }
        for column in &columns {
            lp.add_column(
                Ratio::ONE,
                &column
                    .iter()
                    .map(|&row| (row, Ratio::ONE))
                    .collect::<Vec<_>>(),
                &budget,
            )
            .unwrap();
        }
        lp.solve_unguided(&budget).unwrap();
        pivots = lp.exact_pivots();
    });
    report(
        &format!("exact simplex, {rows} rows, {} columns", 5 * rows),
        pivots as f64 / seconds / 1e3,
        "thousand pivots/s",
    );
}

fn numbers() {
    let (left, right) = (Int::from(3).pow(2584), Int::from(7).pow(1459));
    let product = &left * &right;
    let operations: [(&str, &dyn Fn() -> Int); 3] = [
        ("multiply", &|| &left * &right),
        ("divide", &|| product.div_floor(&left)),
        ("gcd", &|| left.gcd(&right)),
    ];
    for (name, operation) in operations {
        let seconds = time(|| (0..100).map(|_| operation().bits()).sum::<u64>()) / 100.0;
        report(&format!("{name}, 4,096 bits"), 1e6 * seconds, "µs");
    }
}
