//! Certificates of format 2, written out: each rule proves what it should, and no more.

use std::cmp::Reverse;

use packspan::{Options, Problem, Stock};

use crate::property::claim::{cause, in_single_bins};

const HEAVIER: &str = "a limit that leaves room for a heavier bin";
const COEFFICIENT: &str = "a sum with a positive coefficient";
const SIDE: &str = "a sum with no positive right side";
const RANGE: &str = "a number out of range";
const NUMBER: &str = "a missing or unreadable number";

type Verdict = Result<(), &'static str>;

/// The verdict on `proof` of `bound`, beside a plan with a bin of stock 0 and `cost` for each item.
fn proves(problem: &Problem, cost: u64, bound: u64, proof: &str) -> Verdict {
    let answer = in_single_bins(problem, cost, bound, &format!("packspan-2 {proof}"));
    problem.check(&answer).map_err(cause)
}

fn is_short(problem: &Problem, proof: &str) -> Verdict {
    let certificate = format!("packspan-2 {proof}");
    let verdict = problem.check_shortage(&certificate, &Options::default(), |_| None);
    verdict.map_err(cause)
}

/// Five items of 4. A bar of 10 holds two and costs 6, and a bar of 5 holds one and costs 4.
fn bars() -> Problem {
    Problem::cut([Stock::new(10).cost(6), Stock::new(5).cost(4)]).quantities([(4, 5)])
}

#[test]
fn most_and_sum_prove_the_fractional_bound() {
    // An item costs at least 3, and every cost is even.
    let proof = "most 2 1 1 ; sum 0 2 3 3 ;";
    assert_eq!(proves(&bars(), 6, 15, proof), Ok(()));
    assert_eq!(proves(&bars(), 6, 16, proof), Ok(()));
    assert_eq!(proves(&bars(), 6, 17, proof), Err(SIDE));
    assert_eq!(proves(&bars(), 6, 16, "most 1 1 1 ;"), Err(HEAVIER));
    assert_eq!(proves(&bars(), 6, 16, "most 2 0 1 ;"), Err(HEAVIER));
    let lopsided = "most 2 1 1 ; sum 0 2 3 4 ;";
    assert_eq!(proves(&bars(), 6, 16, lopsided), Err(COEFFICIENT));
}

#[test]
fn count_splits_between_whole_numbers() {
    // Two and a half long bars would cost 15. Whole bars cost 17.
    let problem = Problem::cut([Stock::new(10).cost(6), Stock::new(5).cost(5)]);
    let problem = problem.quantities([(4, 5)]);
    let proof = |level| format!("most 2 1 1 ; count 0 1 ; {level} sum 0 1 3 5 4 4 ; sum 0 1 4 6 ;");
    assert_eq!(proves(&problem, 6, 17, &proof(2)), Ok(()));
    assert_eq!(proves(&problem, 6, 18, &proof(2)), Err(SIDE));
    assert_eq!(proves(&problem, 6, 17, &proof(1)), Err(SIDE));
    assert_eq!(proves(&problem, 6, 17, &proof(3)), Err(SIDE));
}

#[test]
fn a_band_has_its_slots_and_its_room() {
    // One run holds 2 items and 10 of size. Two runs hold 4 items and 7. More hold 4 of size.
    let problem = Problem::pack(10).quantities([(5, 1), (1, 5)]).breaks(2, 3);
    let most = |limits: &str, terms: &str| {
        let proof = format!("runs 1 2 ; most {limits} {terms} ; sum 0 0 ;");
        proves(&problem, 1, 2, &proof)
    };
    assert_eq!(most("2 4 4", "1 1"), Err(SIDE));
    for limits in ["1 4 4", "2 3 4", "2 4 3"] {
        assert_eq!(most(limits, "1 1"), Err(HEAVIER));
    }
    assert_eq!(most("6 7 4", "5 1"), Err(SIDE));
    for limits in ["5 7 4", "6 6 4", "6 7 3"] {
        assert_eq!(most(limits, "5 1"), Err(HEAVIER));
    }
    // A content weighs its own runs, and not those of its band.
    assert_eq!(most("1 2 2", "run 1"), Err(SIDE));
    assert_eq!(most("1 2 1", "run 1"), Err(HEAVIER));
}

#[test]
fn a_shortage_rests_on_the_counts_alone() {
    let rack = |count| Problem::cut([Stock::new(10).count(2), Stock::new(5).count(count)]);
    let proof = "most 2 1 1 ; sum 1 2 2 1 3 1 ;";
    assert_eq!(is_short(&rack(1).quantities([(4, 6)]), proof), Ok(()));
    assert_eq!(is_short(&rack(2).quantities([(4, 6)]), proof), Err(SIDE));
    let on_budget = "most 2 1 1 ; sum 0 9 3 1 ;";
    assert_eq!(is_short(&bars(), on_budget), Err(COEFFICIENT));
    assert_eq!(is_short(&bars(), proof), Err(COEFFICIENT));
    assert_eq!(
        is_short(&Problem::pack(10).items([4]), proof),
        Err("a shortage in a problem without stock")
    );
}

#[test]
fn one_stock_is_a_problem_of_equal_bins() {
    let bars = |stock: Stock| Problem::cut([stock.cost(7)]).quantities([(4, 5)]);
    for proof in ["weigh 1 ;", "most 2 1 ; sum 0 2 1 1 ;"] {
        assert_eq!(proves(&bars(Stock::new(10)), 7, 21, proof), Ok(()));
        assert!(proves(&bars(Stock::new(10)), 7, 22, proof).is_err());
        assert_eq!(proves(&bars(Stock::new(10).count(5)), 7, 21, proof), Ok(()));
        assert_eq!(is_short(&bars(Stock::new(10).count(2)), proof), Ok(()));
        assert!(is_short(&bars(Stock::new(10).count(3)), proof).is_err());
        assert!(is_short(&bars(Stock::new(10)), proof).is_err());
    }
}

#[test]
fn a_row_ends_with_its_case() {
    let leaf = "sum 0 2 3 3 ;";
    let shared = format!("most 2 1 1 ; pair 0 0 {leaf} {leaf}");
    assert_eq!(proves(&bars(), 6, 16, &shared), Ok(()));
    let in_first_case = format!("pair 0 0 most 2 1 1 2 ; {leaf} {leaf}");
    assert_eq!(proves(&bars(), 6, 16, &in_first_case), Err(RANGE));
}

#[test]
fn the_first_case_of_a_bin_has_no_counters() {
    let problem = Problem::pack(10).quantities([(6, 3)]);
    let by_counters = "most 1 1 ; sum 0 1 1 1 ;";
    let in_second = format!("bin 0 1 ; weigh 1 ; {by_counters}");
    assert_eq!(proves(&problem, 1, 3, &in_second), Ok(()));
    assert_eq!(
        proves(&problem, 1, 3, &format!("bin 0 1 ; {by_counters}")),
        Err("no rule for the first case of a bin")
    );
}

#[test]
fn fix_takes_out_a_bin_that_is_forced() {
    let not_forced = Err("a fix of a bin that is not forced");
    // Two bins would both be full. Only a 3 and a 2 fill the bin of the 15, and the rest needs two.
    let problem = Problem::pack(20).items([15, 11, 9, 3, 2]);
    for rest in ["weigh 0 1 1 ;", "most 2 0 1 1 ; sum 0 2 1 1 ;"] {
        let proof = format!("fix 0 3 4 ; {rest}");
        assert_eq!(proves(&problem, 1, 2, &proof), Ok(()));
        assert!(proves(&problem, 1, 3, &proof).is_err());
    }
    assert_eq!(
        proves(&problem, 1, 3, "fix 0 3 4 ; fix 1 2 ; sum 0 1 ;"),
        Err(SIDE)
    );
    // With a third bin, the 15 may go alone.
    assert_eq!(proves(&problem, 1, 4, "fix 0 3 4 ;"), not_forced);
    assert_eq!(proves(&problem, 1, 3, "fix 0 3 ;"), not_forced);
    assert_eq!(proves(&problem, 1, 3, "fix 1 2 ; fix 1 2 ;"), not_forced);
    let too_many = Err("a fix of more than three pieces");
    assert_eq!(proves(&problem, 1, 3, "fix 0 3 4 4 ;"), too_many);
}

/// Whether `fix` takes the `parts` out of two bins of 40, which must hold them and the `others`.
fn is_fixed(parts: [u64; 3], others: &[u64]) -> bool {
    let mut sizes = [&parts[..], others].concat();
    let problem = Problem::pack(40).items(&sizes);
    sizes.sort_by_key(|&size| Reverse(size));
    sizes.dedup();
    let [a, b, c] = parts.map(|part| sizes.iter().position(|&size| size == part).unwrap());
    match proves(&problem, 1, 3, &format!("fix {a} {b} {c} ;")) {
        Err("a missing or unknown rule") => true,
        Err("a fix of a bin that is not forced") => false,
        other => panic!("{other:?}"),
    }
}

#[test]
fn fix_needs_every_other_filling_to_waste_more_than_the_slack() {
    // Beside the 33 there is room for 7, and the one rival of the 4 and the 3 has this size.
    for (rival, waste) in [(1, 6), (2, 5), (5, 2), (6, 1), (7, 0), (8, 7)] {
        for slack in 0..=8 {
            let others = [rival, 12, 28 - rival - slack];
            assert_eq!(is_fixed([33, 4, 3], &others), slack < waste, "{others:?}");
        }
    }
    assert!(!is_fixed([33, 4, 3], &[5, 2, 12, 21]), "two rivals fill it");
    assert!(!is_fixed([33, 4, 2], &[20, 21]), "the bin is not full");
}

#[test]
fn fix_needs_a_short_room_only_for_three_pieces() {
    let verdict = |room: u64, proof| {
        let problem = Problem::pack(3 * room).items([2 * room, room, room - 1, 1]);
        proves(&problem, 1, 2, proof)
    };
    let three = "fix 0 2 3 ; weigh 0 1 ;";
    assert_eq!(verdict((1 << 24) - 1, three), Ok(()));
    assert!(verdict(1 << 24, three).is_err());
    assert_eq!(verdict(1 << 24, "fix 0 1 ; weigh 0 0 1 ;"), Ok(()));
}

#[test]
fn fix_leaves_a_bin_for_pieces_that_take_no_room() {
    let problem = Problem::pack(10).items([6, 4, 0]);
    let verdict = proves(&problem, 1, 2, "fix 0 1 ; weigh 0 0 1 ;");
    assert_eq!(verdict, Err("a fix where none is allowed"));
}

#[test]
fn the_cap_is_part_of_the_question() {
    let problem = Problem::pack(10).quantities([(1, 7)]);
    for proof in ["weigh 1 ;", "weigh 1 few 3 ;", "most 3 1 ; sum 0 3 1 1 ;"] {
        assert_eq!(proves(&problem.clone().max_items(3), 1, 3, proof), Ok(()));
        assert!(proves(&problem.clone().max_items(4), 1, 3, proof).is_err());
    }
}

#[test]
fn each_slip_of_the_grammar_is_named() {
    let not_for_stock = "a rule that needs a number of equal bins";
    let only_for_weigh = "a term that is only for weigh";
    for (proof, cause) in [
        ("", "a missing or unknown rule"),
        ("weigh 1 ;", not_for_stock),
        ("bin 0 1 ;", not_for_stock),
        ("runs ;", NUMBER),
        ("runs 0 ;", RANGE),
        ("runs 2 2 ;", RANGE),
        ("runs 1 ; most 2 1 1 ;", NUMBER),
        ("most 2 -1 1 ;", "a negative number"),
        ("most 2 1 1 full ;", only_for_weigh),
        ("most 2 1 1 few 2 ;", only_for_weigh),
        ("count ; 1", NUMBER),
        ("count 2 1 ; 1", RANGE),
        ("count 1 1 1 1 ; 1", RANGE),
        ("sum ;", NUMBER),
        ("sum 3 1 ;", RANGE),
        ("sum 0 -1 ;", "a negative number"),
    ] {
        assert_eq!(proves(&bars(), 6, 16, proof), Err(cause), "{proof}");
    }
}

#[test]
fn format_1_has_none_of_these_rules() {
    let problem = Problem::pack(10).items([6]);
    let check = |certificate: &str| {
        let answer = in_single_bins(&problem, 1, 1, certificate);
        problem.check(&answer).map_err(cause)
    };
    for proof in ["most 1 1 ; sum 0 1 1 1 ;", "runs 1 ; weigh 1 ;"] {
        assert_eq!(check(&format!("packspan-2 {proof}")), Ok(()));
        assert_eq!(
            check(&format!("packspan-1 {proof}")),
            Err("a missing or unknown rule")
        );
    }
}
