//! What changes once a list is too long to pass over between two polls.

use packspan::budget::{Budget, Halt};
use packspan::knapsack::{Question, Rounding, Subproblem};
use packspan::model::{Instance, Plan};
use packspan::number::Int;
use packspan::search::bounds::DualFunctions;
use packspan::search::shelf::Shelf;
use packspan::{Answer, Group, Problem};

const KINDS: u64 = 300_001;

fn instance(problem: &Problem) -> Instance {
    Instance::new(problem, &Budget::unlimited()).unwrap()
}

/// A budget whose callback asks to stop once any work has been paid for.
fn impatient() -> Budget<'static> {
    Budget::new(u64::MAX, u64::MAX, &|spent| spent > 0)
}

#[test]
fn each_pass_over_the_kinds_can_be_stopped() {
    let instance = instance(&Problem::schedule(2).items(1..=KINDS));
    let question = Question {
        bins: 2,
        capacity: Int::from(KINDS * KINDS),
    };
    let whole = Subproblem::new(&instance, &question, Rounding::Up, &Budget::unlimited()).unwrap();
    assert_eq!(whole.bin().most_items(), KINDS);
    assert_eq!(
        instance.most_items(&question.capacity, &impatient()),
        Err(Halt::Asked)
    );
    assert_eq!(whole.try_clone(&impatient()).err(), Some(Halt::Asked));
    assert_eq!(Shelf::new(&whole, &impatient()).err(), Some(Halt::Asked));
}

#[test]
fn a_long_sort_is_right_is_charged_and_can_be_stopped() {
    let scattered = |index: u64| index.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let patterns: [&dyn Fn(u64) -> (u64, u64); 4] = [
        &|index| (scattered(index), index),
        &|index| (7, scattered(index) % 3),
        &|index| (1 << (index % 64), KINDS - index),
        &|_| (u64::MAX, u64::MAX),
    ];
    for pattern in patterns {
        let mut keys: Vec<_> = (0..KINDS).map(pattern).collect();
        assert_eq!(impatient().sort(&mut keys.clone()), Err(Halt::Asked));
        let mut expected = keys.clone();
        expected.sort();
        let budget = Budget::unlimited();
        budget.sort(&mut keys).unwrap();
        assert!(keys == expected);
        assert!((KINDS / 2..500 * KINDS).contains(&budget.spent()));
    }
}

#[test]
fn a_bin_that_was_stopped_half_way_leaves_no_trace() {
    let (budget, long) = (
        Budget::unlimited(),
        (0..KINDS as usize)
            .map(|kind| (kind, 1))
            .collect::<Vec<_>>(),
    );
    let mut plan = Plan::new(&budget);
    plan.push(2, &[(4, 1), (1, 0), (3, 2), (4, 5)], &budget)
        .unwrap();
    assert_eq!(plan.push(1, &long, &impatient()), Err(Halt::Asked));
    plan.push(3, &long, &budget).unwrap();
    let bins: Vec<_> = plan.bins().map(|bin| (bin.repeat, bin.content)).collect();
    assert!(bins == [(2, &[(3, 2), (4, 6)][..]), (3, &long)] && plan.count() == 5);
}

#[test]
fn a_bound_from_some_of_the_running_sums_is_all_that_its_weights_prove() {
    let capacity = 10 * KINDS;
    // Two of the smaller sizes share a bin, and each larger one takes its own.
    let sizes = (0..KINDS).map(|kind| {
        if kind % 2 == 0 {
            4 * KINDS + kind
        } else {
            7 * KINDS + kind + 1
        }
    });
    let problem = Problem::pack(capacity).items(sizes.clone());
    let (instance, budget) = (instance(&problem), Budget::unlimited());
    let functions = DualFunctions::new(&instance, &budget).unwrap();
    let bound = functions.bins(&capacity.into(), &budget).unwrap();
    let bins = bound.value.to_u64().unwrap();
    let (certificate, _) = bound.proof(&instance, &budget).unwrap().finish();
    assert!(bins > sizes.sum::<u64>().div_ceil(capacity));
    let singles: Vec<_> = (0..KINDS as usize)
        .map(|item| Group::new(1, [(item, 1)]))
        .collect();
    let proves = |bound: u64| {
        problem
            .check(&Answer::new(singles.clone(), KINDS, bound, &certificate))
            .is_ok()
    };
    assert!(proves(bins) && !proves(bins + 1));
}
