//! Each complete search alone against brute force. In a whole solve the quickest one hides the others.

use packspan::budget::Budget;
use packspan::columns::Snapshot;
use packspan::model::{Instance, Limit};
use packspan::number::{Int, Ratio};
use packspan::search::{Branch, Complete, Finding, Question, Search};
use packspan::{Answer, Number, Options, Problem};

use crate::support::brute::Tiny;
use crate::support::seeded::for_all;

type Start = for<'a> fn(&'a Instance, &Question, &Budget) -> Box<dyn Search + 'a>;

const BRANCH: Start = |instance, question, budget| {
    Box::new(Branch::new(instance, question, &Snapshot::new(budget).unwrap(), budget).unwrap())
};
const COMPLETE: Start = |instance, question, budget| Box::new(Complete::new(instance, question, budget).unwrap());

/// Has the search meet `optimum` and refute the value below it, checks the two as one answer, and returns the proof.
fn decide_both_sides(problem: &Problem, optimum: &Number, start: Start) -> String {
    let budget = Budget::unlimited();
    let instance = Instance::new(problem, &budget).unwrap();
    let [numerator, denominator] = [instance.unit.numerator(), instance.unit.denominator()]
        .map(|part| part.to_string().parse::<Number>().unwrap());
    let whole = |number: Number| Int::parse(&number.to_string()).unwrap();
    let question = |less: u64| match &instance.limit {
        Limit::Capacity(capacity) => Question { bins: optimum.to_u64().unwrap() - less, capacity: capacity.clone() },
        Limit::Machines(bins) => {
            let units = whole((optimum * &denominator).checked_div(&numerator).unwrap());
            Question { bins: *bins, capacity: units - Int::from(less) }
        }
    };
    let decide = |question: &Question| start(&instance, question, &budget).advance(u64::MAX, &budget).unwrap();
    let Some(Finding::Packing(plan)) = decide(&question(0)) else { panic!("no plan for {problem:?}") };
    let groups = instance.groups(problem, plan, &mut budget.lease(0).unwrap()).unwrap();
    let below = question(1);
    if below.bins == 0 || Ratio::from(&below.capacity) < Ratio::from(&instance.kinds[0].size) {
        assert_eq!(problem.check(&Answer::new(groups, optimum, 0, "")), Ok(()));
        return String::new();
    }
    let Some(Finding::Refuted(proof)) = decide(&below) else { panic!("no refutation for {problem:?}") };
    let certificate = proof.finish().0;
    assert_eq!(
        problem.check(&Answer::new(groups, optimum, optimum, &certificate)),
        Ok(()),
        "{problem:?} {certificate}"
    );
    certificate
}

fn agrees_with_brute_force(start: Start) {
    for_all(1500, 200, |source| {
        let tiny = Tiny::arbitrary(source, 9);
        let optimum = tiny.optimum();
        if optimum > Number::ZERO {
            decide_both_sides(&tiny.problem(), &optimum, start);
        }
    });
}

#[test]
fn branch_and_price_agrees_with_brute_force() {
    agrees_with_brute_force(BRANCH);
}

#[test]
fn bin_completion_agrees_with_brute_force() {
    agrees_with_brute_force(COMPLETE);
}

/// Beyond brute force the two searches and the checker hold each other to account, on trees with real branches.
#[test]
fn the_searches_agree_where_the_lp_bound_falls_short() {
    let rules = std::cell::RefCell::new(std::collections::BTreeSet::new());
    for_all(60, 120, |source| {
        let (machines, top) = (source.range(3, 5), source.pick(&[300, 5000, 1 << 40]));
        let (kinds, most) = source.pick(&[(13, 1), (9, 2)]);
        let rows: Vec<_> = (0..kinds).map(|_| (source.range(top / 8, top), most)).collect();
        let problem =
            Problem::schedule(machines).quantities(rows).breaks(source.range(1, 4), source.pick(&[0, top / 9]));
        let answer = problem.solve(&Options::default()).unwrap();
        assert!(answer.is_optimal());
        for start in [BRANCH, COMPLETE] {
            let certificate = decide_both_sides(&problem, answer.value(), start);
            rules
                .borrow_mut()
                .extend(certificate.split(' ').filter(|word| word.parse::<i64>().is_err()).map(String::from));
        }
    });
    for rule in ["pair", "bin", "cut", "run", "full"] {
        assert!(rules.borrow().contains(rule), "no proof used `{rule}`");
    }
}
