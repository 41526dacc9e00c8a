//! The default solver against brute force.

use packspan::{Answer, Number, Options, Stop};

use crate::support::brute::{ratio, Tiny};
use crate::support::source::Source;

/// With no limit the answer is the optimum, and its proof passes the check.
pub fn solves_tiny_problems(source: &mut Source) {
    let tiny = Tiny::arbitrary(source, 9);
    let problem = tiny.problem();
    let answer = problem.solve(&Options::default()).unwrap();
    let optimum = tiny.optimum();
    assert_eq!((answer.value(), answer.lower_bound()), (&optimum, &optimum), "{tiny:?}");
    assert_eq!(answer.stopped(), Some(Stop::Optimal));
    assert_eq!(problem.check(&answer), Ok(()), "{tiny:?}");
}

/// Any mix of options, each run starting from the last, gives a valid answer that stopped for the reason it states.
pub fn keeps_every_promise(source: &mut Source) {
    let tiny = Tiny::arbitrary(source, 9);
    let (problem, optimum) = (tiny.problem(), tiny.optimum());
    let mut last: Option<Answer> = None;
    for _ in 0..3 {
        let gap = ratio(source.pick(&[0, 0, 1, 10, 50]), 100);
        let target = source.one_in(3).then(|| &optimum * ratio(source.range(8, 12), 10));
        let steps = source.pick(&[0, 1000, 30_000, 300_000, Options::DEFAULT_STEPS]);
        let reason = source.pick(&[None, None, Some(Stop::Time), Some(Stop::Interrupt)]);
        let mut options = Options::default().gap(&gap).steps(steps);
        if let Some(target) = &target {
            options = options.target(target);
        }
        if let Some(last) = &last {
            options = options.start(last.clone());
        }
        let watch = |progress: &packspan::Progress| {
            assert!(progress.lower_bound.as_ref() <= Some(&optimum) && Some(&optimum) <= progress.value.as_ref());
            reason
        };
        let answer = problem.solve_with(&options, watch).unwrap();
        let (value, bound) = (answer.value(), answer.lower_bound());
        assert_eq!(problem.check(&answer), Ok(()), "{tiny:?}");
        assert!(*bound <= optimum && optimum <= *value, "{tiny:?}");
        assert!(last.iter().all(|last| value <= last.value() && bound >= last.lower_bound()));
        let is_within_gap = *value <= bound * (Number::from(1) + &gap);
        let is_decided = target.is_some_and(|target| *value <= target || *bound > target);
        match answer.stopped().unwrap() {
            Stop::Optimal => assert_eq!(value, bound),
            Stop::Gap => assert!(is_within_gap && value != bound),
            Stop::Target => assert!(is_decided && value != bound),
            Stop::Steps => {
                assert!(answer.steps() > steps && steps < Options::DEFAULT_STEPS && !is_within_gap && !is_decided)
            }
            other => assert!(Some(other) == reason && !is_within_gap && !is_decided, "{other:?} {tiny:?}"),
        }
        last = Some(answer);
    }
}
