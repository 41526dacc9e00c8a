//! The speed-ups do their job: claims that no plain walk would settle take few steps.

use packspan::{Error, Flaw, Options, Problem, Stock, Stop};

use crate::property::claim::in_single_bins;
use crate::support::planted::Random;

/// Whether the `most` that ends `certificate` holds, or the limit that stopped the check.
fn holds(problem: &Problem, certificate: &str, options: &Options) -> Result<bool, Stop> {
    let answer = in_single_bins(problem, 1, 1, &format!("packspan-2 {certificate}"));
    match problem.check_with(&answer, options, |_| None) {
        Err(Error::Stopped { stop, .. }) => Err(stop),
        Err(Error::Rejected(Flaw::Unproved { cause, .. })) => Ok(cause.contains("missing")),
        other => panic!("{other:?}"),
    }
}

fn within(steps: u64) -> Options {
    Options::default().steps(steps)
}

/// So many different even sizes, each about `step` above the last.
fn even_sizes(kinds: u64, step: u64) -> Vec<u64> {
    let mut random = Random(kinds);
    let size = |kind| 2 * (kind * step + random.range(0, step - 1));
    (1..=kinds).map(size).collect()
}

/// Even sizes and a weightless item of size 1, so that no bin weighs as much as the odd capacity.
/// Only a table can see that. Returns the claim too, with each weight `factor` times the size.
fn parity(kinds: u64, step: u64, factor: u64) -> (Problem, String) {
    let sizes = even_sizes(kinds, step);
    let capacity = 2 * (sizes.iter().sum::<u64>() / 8).min(4 * kinds * step) + 1;
    let problem = Problem::pack(capacity).items(sizes).items([1]);
    let limit = u128::from(factor) * u128::from(capacity - 1);
    (problem, format!("most {limit} line {kinds} {factor} 0 ;"))
}

#[test]
fn a_proof_that_would_take_for_ever_ends_at_the_budget() {
    let (problem, claim) = parity(80, 1 << 50, 1);
    assert_eq!(
        holds(&problem, &claim, &within(5_000_000)),
        Err(Stop::Steps)
    );
    let answer = in_single_bins(&problem, 1, 1, &format!("packspan-2 {claim}"));
    let verdict = problem.check_with(&answer, &Options::default(), |progress| {
        (progress.steps > 1 << 22).then_some(Stop::Time)
    });
    assert!(matches!(verdict, Err(Error::Stopped { stop, .. }) if stop == Stop::Time));
}

#[test]
fn a_table_makes_short_work_of_a_small_capacity() {
    let (problem, claim) = parity(60, 20, 1);
    let options = within(2_000_000);
    assert_eq!(holds(&problem, &claim, &options), Ok(true));
    let cramped = options.memory_limit(100_000);
    assert_eq!(holds(&problem, &claim, &cramped), Err(Stop::Steps));
}

#[test]
fn loads_stay_exact_where_the_memory_holds_only_some_rows() {
    // A whole table would take 3.8 MB.
    let (problem, claim) = parity(200, 3, 1);
    let options = within(5_000_000).memory_limit(600_000);
    assert_eq!(holds(&problem, &claim, &options), Ok(true));
}

#[test]
fn long_weights_do_not_blind_the_check() {
    let (problem, claim) = parity(40, 10, (1 << 40) + 12_345);
    assert_eq!(holds(&problem, &claim, &within(20_000_000)), Ok(true));
}

#[test]
fn long_sizes_with_few_sums_do_not_blind_the_check() {
    // Rounded to any dense table, the sizes hide that no bin is full.
    let factor = (1 << 40) + 12_345;
    let sizes = even_sizes(40, 2).into_iter().map(|size| size * factor);
    let problem = Problem::pack(802 * factor - 1).items(sizes).items([1]);
    let claim = format!("most {} line 40 1 0 ;", 800 * factor);
    assert_eq!(holds(&problem, &claim, &within(10_000_000)), Ok(true));
}

#[test]
fn a_cap_that_binds_beside_breaks_is_a_state_of_the_table() {
    // An item weighs 30 beside its size, which is more than its break costs. So the heaviest bin
    // has all 9 items, and one unit unused.
    for (every, breaks) in [(1, 8), (4, 2)] {
        let problem = Problem::pack(1501).items(even_sizes(60, 3)).items([1]);
        let problem = problem.breaks(every, 2);
        let claim = |limit| format!("most {limit} line 60 10 30 ;");
        let limit = 10 * (1500 - 2 * breaks) + 9 * 30;
        let capped = problem.max_items(9);
        assert_eq!(holds(&capped, &claim(limit), &within(9_000_000)), Ok(true));
        assert_eq!(
            holds(&capped, &claim(limit - 1), &within(9_000_000)),
            Ok(false)
        );
    }
}

#[test]
fn a_thousand_stocks_share_one_table() {
    let capacities: Vec<u64> = (1..=1000).map(|stock| 8001 - 2 * stock).collect();
    let stocks = capacities.iter().map(|&each| Stock::new(each).cost(1));
    let problem = Problem::cut(stocks).items(even_sizes(60, 20)).items([1]);
    let limits: String = capacities
        .iter()
        .map(|each| format!("{} ", each - 1))
        .collect();
    let claim = format!("most {limits}line 60 1 0 ;");
    // A table for each would take 400 million steps.
    assert_eq!(holds(&problem, &claim, &within(15_000_000)), Ok(true));
}

#[test]
fn the_bounds_on_a_whole_bin_take_little_for_each_kind_however_many_types() {
    let (kinds, bands) = (20_000, 200);
    let problem = Problem::pack(1_000_000).items(1..=kinds).breaks(3, 7);
    let ends: String = (1..bands).map(|runs| format!("{runs} ")).collect();
    let limits = |limit: &dyn Fn(u64) -> u64| -> String {
        (1..bands).map(|runs| format!("{} ", limit(runs))).collect()
    };
    let by_room = limits(&|runs| 1_000_000 - 7 * (runs - 1));
    let by_slots = limits(&|runs| 3 * runs);
    let options = within(kinds * 400).memory_limit(kinds * 100);
    for claim in [
        format!("runs {ends}; most {by_room}1000000 line {kinds} 1 0 ;"),
        format!("runs {ends}; most {by_slots}{kinds} line {kinds} 0 1 ;"),
    ] {
        assert_eq!(holds(&problem, &claim, &options), Ok(true));
    }
}

#[test]
fn a_cap_bounds_the_walk_where_no_table_helps() {
    // A giant fits only alone. Of the others no ten weigh 11, and countless sets of ten fit.
    let others = even_sizes(80, 1 << 40);
    let problem = Problem::pack(1u64 << 52).items([1u64 << 52]).items(others);
    let claim = "most 10 10 line 80 0 1 ;";
    let options = within(200_000).memory_limit(20_000);
    assert_eq!(holds(&problem.max_items(10), claim, &options), Ok(true));
}

#[test]
fn the_copies_of_a_kind_are_not_tried_one_by_one() {
    // The 27 and the 1 cannot make up for even one 10.
    let problem = Problem::pack(5_000_000_000_009u64);
    let problem = problem.quantities([(27, 1), (10, 999_999_999_999), (1, 1)]);
    let claim = "most 5000000000008 line 3 1 0 ;";
    assert_eq!(holds(&problem, claim, &within(100_000)), Ok(true));
}

#[test]
fn the_rate_of_the_kinds_that_are_left_bounds_the_walk_where_no_table_helps() {
    // Only the giant weighs more than its size, and it fits only alone.
    let (kinds, capacity) = (5000, 1u64 << 58);
    let others = even_sizes(kinds, 1 << 40);
    let problem = Problem::pack(capacity).items([capacity, 1]).items(others);
    let claim = format!("most {0} {0} line {kinds} 1 0 ;", capacity + 2);
    assert_eq!(holds(&problem, &claim, &within(kinds * 1000)), Ok(true));
}

#[test]
fn the_catalogue_settles_a_leaf_on_64_items_that_no_table_does() {
    // 34 items fill a bin each. The 30 even ones would have to fill two bins of odd capacity.
    let mut sizes = even_sizes(30, 1 << 40);
    sizes[0] += 2 - sizes.iter().sum::<u64>() % 4;
    let capacity = sizes.iter().sum::<u64>() / 2;
    let problem = Problem::pack(capacity)
        .items(sizes)
        .quantities([(capacity, 34)]);
    let answer = in_single_bins(&problem, 1, 37, "packspan-1 weigh 0 1 full ;");
    assert_eq!(
        problem.check_with(&answer, &within(20_000_000), |_| None),
        Ok(())
    );
}
