//! Each way in which an answer's groups, value or bound can be wrong has its own rejection.

use packspan::{Answer, Error, Flaw, Group, Number, Options, Problem, Stock};

use crate::support::brute::ratio;

type Groups<'a> = &'a [(u64, &'a [(usize, u64)])];

const BEST: Groups = &[(2, &[(0, 1), (1, 1)]), (1, &[(2, 3)])];

/// Both groups of `BEST` have load 10, the second with one break.
fn stocked(problem: Problem) -> Problem {
    problem
        .quantities([(6, 2), (4, 2), (3, 3), (99, 0)])
        .breaks(2, 1)
}

fn answer(
    groups: Groups,
    value: impl Into<Number>,
    bound: impl Into<Number>,
    certificate: &str,
) -> Answer {
    let groups = groups
        .iter()
        .map(|(repeat, items)| Group::new(*repeat, items.iter().copied()));
    Answer::new(groups.collect(), value, bound, certificate)
}

fn flaw(problem: Problem, answer: Answer) -> Option<Flaw> {
    match stocked(problem).check(&answer) {
        Ok(()) => None,
        Err(Error::Rejected(flaw)) => Some(flaw),
        Err(other) => panic!("{other}"),
    }
}

fn packing_flaw(groups: Groups, value: u64) -> Option<Flaw> {
    flaw(Problem::pack(10), answer(groups, value, 0, ""))
}

#[test]
fn a_plan_passes_in_any_order_and_with_an_item_listed_twice() {
    assert_eq!(packing_flaw(BEST, 3), None);
    assert_eq!(
        packing_flaw(
            &[
                (1, &[(2, 1), (2, 2)]),
                (1, &[(1, 1), (0, 1)]),
                (1, &[(0, 1), (1, 1)])
            ],
            3
        ),
        None
    );
    assert_eq!(flaw(Problem::schedule(3), answer(BEST, 10, 0, "")), None);
}

#[test]
fn a_missing_or_doubled_item_is_named() {
    let miscounted = |item, placed, quantity| {
        Some(Flaw::Miscounted {
            item,
            placed,
            quantity,
        })
    };
    assert_eq!(
        packing_flaw(&[BEST[0], (1, &[(2, 2)])], 3),
        miscounted(2, 2, 3)
    );
    assert_eq!(
        packing_flaw(&[BEST[0], BEST[1], (1, &[(1, 1)])], 4),
        miscounted(1, 3, 2)
    );
    assert_eq!(packing_flaw(&[], 0), miscounted(0, 0, 2));
    assert_eq!(
        flaw(
            Problem::schedule(4),
            answer(&[BEST[0], BEST[1], (1, &[(3, 1)])], 99, 0, "")
        ),
        miscounted(3, 1, 0)
    );
}

#[test]
fn counts_do_not_wrap_around() {
    let saturated = Some(Flaw::Miscounted {
        item: 2,
        placed: u64::MAX,
        quantity: 3,
    });
    assert_eq!(
        packing_flaw(&[BEST[0], BEST[1], (1 << 63, &[(2, 2)])], 3),
        saturated
    );
    assert_eq!(
        packing_flaw(&[BEST[0], (u64::MAX, &[(2, 1)]), (4, &[(2, 1)])], 5),
        saturated
    );
    assert_eq!(
        flaw(
            Problem::schedule(3),
            answer(&[BEST[0], (1, &[(2, u64::MAX), (2, 4)])], 10, 0, "")
        ),
        saturated
    );
}

#[test]
fn a_malformed_group_is_named() {
    let groups: Groups = &[
        (1, &[]),
        (0, &[(0, 1)]),
        (1, &[(0, 0)]),
        (1, &[(0, 1), (1, 0)]),
        (1, &[(usize::MAX, 1)]),
    ];
    for &group in groups {
        assert_eq!(
            packing_flaw(&[BEST[0], group, BEST[1]], 4),
            Some(Flaw::Malformed { group: 1 })
        );
    }
}

#[test]
fn a_bin_is_overfull_by_a_hair_or_by_its_break() {
    let overfull = |group, load: u64| {
        Some(Flaw::Overfull {
            group,
            load: load.into(),
        })
    };
    assert_eq!(
        flaw(
            Problem::pack(Number::from(10) - ratio(1, u64::MAX)),
            answer(BEST, 3, 0, "")
        ),
        overfull(0, 10)
    );
    assert_eq!(
        packing_flaw(&[(1, &[(0, 1)]), (1, &[(1, 1), (2, 2)])], 2),
        overfull(1, 11)
    );
}

#[test]
fn a_false_value_or_an_extra_machine_is_rejected() {
    for value in [2, 4] {
        assert_eq!(
            packing_flaw(BEST, value),
            Some(Flaw::FalseValue { actual: 3.into() })
        );
        assert_eq!(
            flaw(Problem::schedule(3), answer(BEST, 7 + value, 0, "")),
            Some(Flaw::FalseValue { actual: 10.into() })
        );
    }
    assert_eq!(
        flaw(Problem::schedule(2), answer(BEST, 10, 0, "")),
        Some(Flaw::TooManyMachines { used: 3 })
    );
}

#[test]
fn a_group_over_the_cap_is_named() {
    for (problem, value) in [(Problem::pack(10), 3), (Problem::schedule(3), 10)] {
        let capped = |cap| flaw(problem.clone().max_items(cap), answer(BEST, value, 0, ""));
        assert_eq!(capped(3), None);
    }
    let capped = flaw(Problem::pack(10).max_items(2), answer(BEST, 3, 0, ""));
    assert_eq!(capped, Some(Flaw::TooManyItems { group: 1, items: 3 }));
}

#[test]
fn each_group_keeps_to_its_own_stock_and_pays_for_it() {
    let stocks = [
        Stock::new(10).cost(ratio(1, 3)).count(2),
        Stock::new(ratio(99, 10)),
        Stock::new(10).cost(ratio(1, 2)),
    ];
    let drawing = |problem: Problem, stocks: [usize; 2], value: Number| {
        let groups = answer(BEST, 0, 0, "").groups().to_vec();
        let groups = groups.into_iter().zip(stocks);
        let groups = groups.map(|(group, stock)| group.with_stock(stock));
        flaw(problem, Answer::new(groups.collect(), value, 0, ""))
    };
    let cutting = |drawn| drawing(Problem::cut(stocks.clone()), drawn, ratio(7, 6));
    assert_eq!(cutting([0, 2]), None);
    let actual = ratio(4, 3);
    assert_eq!(cutting([2, 0]), Some(Flaw::FalseValue { actual }));
    let overdrawn = Flaw::StockOverdrawn { stock: 0, used: 3 };
    assert_eq!(cutting([0, 0]), Some(overdrawn));
    let load = 10.into();
    assert_eq!(cutting([0, 1]), Some(Flaw::Overfull { group: 1, load }));
    let unknown = Some(Flaw::UnknownStock { group: 1 });
    assert_eq!(cutting([0, 3]), unknown);
    assert_eq!(drawing(Problem::pack(10), [0, 1], 3.into()), unknown);
}

#[test]
fn only_a_positive_bound_needs_a_proof() {
    assert_eq!(
        flaw(Problem::pack(10), answer(BEST, 3, -5, "anything")),
        None
    );
    let unproved = |cause| Some(Flaw::Unproved { offset: 0, cause });
    assert_eq!(
        flaw(Problem::pack(10), answer(BEST, 3, ratio(1, 9), "")),
        unproved("an unknown format")
    );
    assert_eq!(
        flaw(Problem::pack(10), answer(BEST, 3, 4, "")),
        unproved("a bound above the answer's own value")
    );
}

#[test]
fn a_worse_answer_cannot_call_itself_optimal() {
    let worse: Groups = &[(2, &[(0, 1)]), (1, &[(1, 2)]), BEST[1]];
    let slower: Groups = &[(1, &[(0, 2)]), (1, &[(1, 2)]), BEST[1]];
    for (problem, groups, value) in [
        (Problem::pack(10), worse, 4),
        (Problem::schedule(3), slower, 12),
    ] {
        let best = stocked(problem.clone()).solve(&Options::default()).unwrap();
        assert_eq!(
            flaw(
                problem.clone(),
                answer(groups, value, best.lower_bound(), best.certificate())
            ),
            None
        );
        assert!(matches!(
            flaw(problem, answer(groups, value, value, best.certificate())),
            Some(Flaw::Unproved { .. })
        ));
    }
}

#[test]
fn bad_input_is_no_rejection() {
    let error = |problem: Problem| problem.check(&answer(&[], 0, 0, "")).unwrap_err();
    assert_eq!(error(Problem::pack(-1)), Error::NegativeCapacity);
    assert!(matches!(
        error(Problem::pack(1).quantities([(1, u64::MAX)])),
        Error::TooLarge { .. }
    ));
    let too_many_stocks = vec![Stock::new(1); Problem::MAX_STOCK + 1];
    assert!(matches!(
        error(Problem::cut(too_many_stocks)),
        Error::TooLarge { .. }
    ));
    assert_eq!(error(Problem::schedule(0)), Error::NoMachines);
    assert_eq!(error(Problem::pack(1).breaks(0, 1)), Error::ZeroEvery);
    assert_eq!(error(Problem::pack(1).breaks(1, -1)), Error::NegativeBreak);
    assert_eq!(
        error(Problem::schedule(1).items([0, -1])),
        Error::NegativeSize { item: 1 }
    );
    assert_eq!(
        error(Problem::pack(5).items([5, 6])),
        Error::Oversize {
            item: 1,
            size: 6.into(),
            capacity: 5.into()
        }
    );
}

#[test]
fn a_group_is_measured_by_the_load_rule() {
    let (plain, group) = (Problem::pack(10).items([3]), Group::new(1, [(0, 5)]));
    assert_eq!(plain.measure(&group), Some((15.into(), 0)));
    assert_eq!(
        plain.clone().breaks(2, 7).measure(&group),
        Some((29.into(), 2))
    );
    assert_eq!(plain.measure(&Group::new(1, [(1, 1)])), None);
}
