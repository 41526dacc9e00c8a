//! The checker accepts what is true and proved, and nothing else.
#![cfg(feature = "internals")]

mod answers;
mod audit;
mod catalogue;
mod charges;
mod cost;
mod counters;
mod normal_form;
mod property;
mod rules;
mod stored;
#[path = "../support/mod.rs"]
mod support;

use std::cell::{Cell, RefCell};

use packspan::budget::Budget;
use packspan::check::subset_sums::SubsetSums;
use property::{bounds, tables};
use support::seeded::for_all;
use support::source::Source;

/// Forges so many certificates. Both verdicts must be common, and each of `rules` often accepted.
fn forge(cases: u32, property: fn(&mut Source) -> Option<String>, rules: &[&str]) {
    let accepted = RefCell::new(Vec::new());
    for_all(cases, 600, |source| {
        let certificate = property(source);
        accepted.borrow_mut().extend(certificate);
    });
    let accepted = accepted.into_inner();
    let share = 100 * accepted.len() / cases as usize;
    assert!((15..85).contains(&share), "{share} % were accepted");
    for rule in rules {
        let uses = accepted.iter().filter(|text| text.contains(rule)).count();
        assert!(uses >= 5, "{rule} was accepted only {uses} times");
    }
}

/// How often `property` returns true in so many `cases`.
fn count(cases: u32, length: usize, property: fn(&mut Source) -> bool) -> u32 {
    let count = Cell::new(0);
    for_all(cases, length, |source| {
        if property(source) {
            count.set(count.get() + 1);
        }
    });
    count.get()
}

#[test]
fn forged_weights_get_the_twins_verdict() {
    let rules = ["pool", "pair", "bin", "cut", "full", "few"];
    forge(4000, property::forged_weights_get_the_twins_verdict, &rules);
}

#[test]
fn forged_counters_get_the_twins_verdict() {
    let rules = ["pool", "runs", "count", "pair", "bin", "weigh", "cut"];
    forge(
        2000,
        property::forged_counters_get_the_twins_verdict,
        &rules,
    );
}

#[test]
fn forged_fixes_get_the_twins_verdict() {
    forge(
        1500,
        property::forged_fixes_get_the_twins_verdict,
        &["fix", "; fix"],
    );
}

#[test]
fn subset_sums_agree_with_a_list_of_flags() {
    for_all(300, 40, |source| {
        let budget = &Budget::unlimited();
        let most = source.range(0, 400) as usize;
        let mut sums = SubsetSums::new(most, budget).unwrap();
        let mut is_sum = vec![false; most + 1];
        is_sum[0] = true;
        for _ in 0..5 {
            let any = source.range(0, 200) as usize;
            let number = source.pick(&[any, any, 64, 0]);
            let copies = source.range(0, 6);
            sums.add(number, copies, budget).unwrap();
            for _ in 0..copies {
                for sum in (number..=most).rev() {
                    is_sum[sum] |= is_sum[sum - number];
                }
            }
            assert_eq!(Some(sums.greatest()), is_sum.iter().rposition(|&is| is));
        }
    });
}

#[test]
fn forged_shortages_get_the_twins_verdict() {
    let rules = ["runs", "count", "pair", "weigh"];
    forge(
        1000,
        property::forged_shortages_get_the_twins_verdict,
        &rules,
    );
}

#[test]
fn any_text_gets_the_twins_verdict() {
    for_all(2000, 200, property::any_text_gets_the_twins_verdict);
}

#[test]
fn edited_answers_never_pass_with_a_false_claim() {
    let property = property::edited_answers_never_pass_with_a_false_claim;
    let accepted = count(1000, 150, property);
    assert!((100..900).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn tables_find_the_heaviest_full_bin() {
    let accepted = count(400, 250, tables::tables_find_the_heaviest_full_bin);
    assert!(accepted >= 10, "{accepted} were accepted");
}

#[test]
fn tables_find_the_heaviest_bin_of_each_type() {
    for_all(300, 250, tables::tables_find_the_heaviest_bin_of_each_type);
}

#[test]
fn the_plain_walk_finds_the_heaviest_bin() {
    for_all(600, 60, bounds::the_plain_walk_finds_the_heaviest_bin);
}

#[test]
fn rate_keeps_its_promise() {
    for_all(600, 60, bounds::rate_keeps_its_promise);
}

#[test]
fn reach_keeps_its_promise() {
    for_all(600, 60, bounds::reach_keeps_its_promise);
}

#[test]
fn places_keep_their_promise() {
    for_all(600, 60, bounds::places_keep_their_promise);
}

#[test]
fn the_dense_table_is_exact_unless_it_rounds() {
    for_all(2000, 60, bounds::the_dense_table_is_exact_unless_it_rounds);
}

#[test]
fn the_sparse_table_is_exact() {
    for_all(1000, 60, bounds::the_sparse_table_is_exact);
}

#[test]
fn a_table_never_rules_out_a_gain_beyond_its_range() {
    for_all(
        300,
        60,
        bounds::a_table_never_rules_out_a_gain_beyond_its_range,
    );
}

#[test]
fn the_shelf_and_the_states_hold_nothing_needless() {
    for_all(
        600,
        60,
        bounds::the_shelf_and_the_states_hold_nothing_needless,
    );
}

#[test]
fn the_bounds_on_a_whole_bin_keep_their_promises() {
    for_all(
        600,
        60,
        bounds::the_bounds_on_a_whole_bin_keep_their_promises,
    );
}
