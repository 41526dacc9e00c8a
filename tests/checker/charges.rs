//! What the charges promise. `tests/limits` shows that they cover the true time and memory.

use packspan::budget::{Budget, Halt};
use packspan::model::Instance;
use packspan::number::Ratio;
use packspan::{check, Error, Number, Problem, Stop};

use crate::property::claim::in_single_bins;
use crate::stored::{samples, Sample};

/// The verdict on a sample, and the steps that it took.
fn run(sample: &Sample, steps: u64, bytes: u64) -> (Result<(), Error>, u64) {
    let budget = Budget::new(steps, bytes, &|_| false);
    let verdict = sample.verdict(sample.optimum.as_ref(), &budget);
    assert_eq!(budget.free_bytes(), bytes, "memory was not given back");
    (verdict, budget.spent())
}

fn stop(verdict: Result<(), Error>) -> Option<Stop> {
    match verdict {
        Ok(()) => None,
        Err(Error::Stopped { stop, .. }) => Some(stop),
        Err(other) => panic!("a limit changed the verdict: {other}"),
    }
}

/// The steps of checking `certificate`, whether or not it proves 3 bins.
fn steps(problem: &Problem, certificate: &str) -> u64 {
    let budget = Budget::unlimited();
    let instance = Instance::new(problem, &budget).unwrap();
    let answer = in_single_bins(problem, 1, 3, certificate);
    let verdict = check::verify(problem, &instance, &answer, &budget);
    assert!(!matches!(verdict, Err(Error::Stopped { .. })));
    budget.spent()
}

#[test]
fn the_steps_that_a_check_took_are_enough_and_fewer_only_stop_it() {
    for sample in samples() {
        let (_, needed) = run(&sample, u64::MAX, u64::MAX);
        assert_eq!(run(&sample, needed, u64::MAX), (Ok(()), needed));
        for steps in (0..needed).rev().step_by(needed as usize / 40 + 1) {
            assert_eq!(stop(run(&sample, steps, u64::MAX).0), Some(Stop::Steps));
        }
    }
}

#[test]
fn too_little_memory_only_stops_a_check() {
    for sample in samples() {
        let mut stops = Vec::new();
        for bytes in (0..12_000).step_by(97) {
            stops.push(stop(run(&sample, u64::MAX, bytes).0));
        }
        stops.dedup();
        assert_eq!(stops.first(), Some(&Some(Stop::Memory)));
        assert_eq!(stops.last(), Some(&None));
    }
}

#[test]
fn a_search_hears_of_a_halt_and_of_a_false_bound_apart() {
    let problem = Problem::pack(10).quantities([(4, 5)]);
    let proves = |bound: u64, steps| {
        let budget = Budget::new(steps, u64::MAX, &|_| false);
        let instance = Instance::new(&problem, &budget).unwrap();
        check::proves_bound(
            &instance,
            &Ratio::from(bound),
            "packspan-1 weigh 1 ;",
            &budget,
        )
    };
    assert_eq!(proves(3, 10_000), Ok(true));
    assert_eq!(proves(4, 10_000), Ok(false));
    assert_eq!(proves(3, 10), Err(Halt::Steps));
}

#[test]
fn a_long_number_anywhere_is_paid_for_wherever_it_is_used() {
    let problem = Problem::pack(1000).items(1..=300).breaks(2, 1);
    let long = "9".repeat(4000);
    for template in [
        "packspan-1 weigh line 300 N 0 ;",
        "packspan-1 weigh line 300 0 N few 5 ;",
        "packspan-1 weigh line 300 1 0 run N ;",
        "packspan-1 weigh line 300 1 0 cut N 1 0 ;",
        "packspan-2 most N line 300 1 0 ;",
    ] {
        let reading = steps(&problem, &format!("packspan-1 weigh -{long} ;"));
        let using = steps(&problem, &template.replace('N', &long));
        // Each kind takes at least a step for each word of the number.
        assert!(using > reading + 300 * 200, "{template}: {using}");
    }
}

#[test]
fn reading_a_number_is_paid_for_even_if_it_is_never_used() {
    let problem = Problem::pack(10).quantities([(6, 3)]);
    let reading = |digits| {
        steps(
            &problem,
            &format!("packspan-1 weigh -{} ;", "9".repeat(digits)),
        )
    };
    assert!(reading(19_000) > reading(1) + 19_000);
}

#[test]
fn a_product_of_long_numbers_costs_each_pair_of_words() {
    let problem = Problem::pack(10).quantities([(6, 3)]);
    let (long, words) = ("9".repeat(19_000), 986);
    let proof = |row| format!("packspan-2 count 0 {long} ; 0 sum {row} {long} ;");
    let extra = steps(&problem, &proof(1)) - steps(&problem, &proof(0));
    assert!(extra > words * words, "{extra}");
}

#[test]
fn the_plan_costs_in_proportion_to_its_rows_and_not_its_quantities() {
    let plan = |rows: u64, quantity: u64| {
        let sizes = (1..=rows).map(|size| (Number::from(size), quantity));
        steps(&Problem::pack(5000).quantities(sizes), "")
    };
    assert_eq!(plan(1000, 1), plan(1000, 1 << 40));
    assert!((39..=40).contains(&(10 * plan(4000, 1) / plan(1000, 1))));
}

#[test]
fn with_no_limit_set_a_short_text_cannot_take_a_gigabyte() {
    // Each weight takes 8 KiB.
    let verdict = |kinds: u64| {
        let problem = Problem::pack(kinds).items(1..=kinds);
        let text = format!("packspan-1 weigh line {kinds} 0 {}", "9".repeat(20_000));
        problem.check(&in_single_bins(&problem, 1, 2, &text))
    };
    assert!(matches!(verdict(2000), Err(Error::Rejected(_))));
    assert_eq!(stop(verdict(150_000)), Some(Stop::Memory));
}
