//! The normal form of a problem, and the question that a bound becomes.

use packspan::budget::Budget;
use packspan::check::question::Question;
use packspan::model::{Breaks, Instance, Limit};
use packspan::number::{Int, Ratio};
use packspan::{Problem, Stock};

use crate::support::brute::ratio;

const LONG: u128 = 1 << 100;

fn normal_form(problem: Problem) -> Instance {
    Instance::new(&problem, &Budget::unlimited()).unwrap()
}

#[test]
fn the_most_items_in_a_bin_are_the_smallest() {
    let breaks = Breaks {
        every: 2,
        length: Int::from(3),
    };
    let sizes = [2, 5, 6].map(Int::from);
    let most = |capacity: i32| breaks.most_items(sizes.iter().zip([3, 2, 1]), &capacity.into());
    // The loads of the first so many of 2, 2, 2, 5, 5, 6.
    for (count, load) in (1..).zip([2, 4, 9, 14, 22, 28]) {
        assert_eq!(most(load - 1), count - 1);
        assert_eq!(most(load), count);
    }
}

#[test]
fn sizes_that_are_all_zero_have_a_unit_of_one() {
    let instance = normal_form(Problem::pack(ratio(7, 2)).items([0, 0]));
    assert_eq!(instance.unit, Ratio::ONE);
    assert_eq!(instance.limit, Limit::Capacity(3.into()));
}

#[test]
fn the_kinds_take_no_more_memory_than_was_charged_for_them() {
    let instance = normal_form(Problem::pack(10).items([1, 2, 3, 4, 5, 5]));
    assert_eq!((instance.kinds.len(), instance.kinds.capacity()), (5, 5));
}

#[test]
fn the_longest_length_or_cost_sets_the_bits() {
    for long in [Stock::new(LONG).cost(1), Stock::new(10).cost(LONG)] {
        let instance = normal_form(Problem::cut([Stock::new(5).cost(1), long]).items([1]));
        assert!(instance.bits > 100);
        assert!(Question::of_bound(&instance, &Ratio::ONE).bits() > 100);
    }
    let schedule = normal_form(Problem::schedule(2).items([1]));
    let long_bound = Ratio::from(&Int::from(LONG + 1));
    assert!(Question::of_bound(&schedule, &long_bound).bits() > 100);
}

#[test]
fn one_stock_offers_the_bins_that_both_its_count_and_the_bound_allow() {
    let bins = |stock: Stock, bound: u64| {
        let instance = normal_form(Problem::cut([stock]).items([1]));
        Question::of_bound(&instance, &bound.into()).budget
    };
    let bars = |cost| Stock::new(10).cost(cost);
    assert_eq!(bins(bars(7).count(5), 21), Some(2.into()));
    assert_eq!(bins(bars(7).count(5), 70), Some(5.into()));
    assert_eq!(bins(bars(0).count(5), 1), Some(5.into()));
    assert_eq!(bins(bars(0), 1), None);
}
