//! Ordinary arguments compile, and a problem reads back what it was given.

use packspan::{Error, Number, NumberError, Options, Problem, Stock, Stop};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[test]
fn sizes_come_from_slices() {
    let empty = || Problem::pack(10);
    let expected = empty().items([4, 6]);
    let (untyped, typed) = (vec![4, 6], [4u64, 6]);
    assert_eq!(empty().items(&untyped), expected);
    assert_eq!(empty().items(&typed[..]), expected);
    assert_eq!(empty().items(typed.iter()), expected);
    let doubled: Vec<_> = [2, 3].iter().map(|half| half * 2).collect();
    assert_eq!(empty().items(&doubled), expected);
    assert_eq!(empty().quantities(typed.iter().zip([1, 1])), expected);
}

#[test]
fn quantities_come_from_slices() {
    let empty = || Problem::pack(10);
    let expected = empty().quantities([(4, 2), (6, 10_000_000_000)]);
    let untyped = vec![(4, 2), (6, 10_000_000_000)];
    let typed = [(4u8, 2u64), (6, 10_000_000_000)];
    assert_eq!(empty().quantities(&untyped), expected);
    assert_eq!(empty().quantities(typed.iter()), expected);
    assert_eq!(empty().quantities(expected.rows()), expected);
}

#[test]
fn a_gap_may_be_a_float() {
    let expected = Options::default().gap(number("1/100"));
    assert_eq!(Options::default().gap(0.01), expected);
    assert_eq!(Options::default().gap(0.01f32), expected);
    assert_eq!(Options::default().gap(f64::NAN).gap(0.01), expected);
}

#[test]
fn a_solve_reports_a_bad_gap() {
    let problem = Problem::pack(10).items([4]);
    let not_finite = Err(Error::BadNumber(NumberError::NotFinite));
    for gap in [f64::NAN, f64::INFINITY] {
        let options = Options::default().gap(gap);
        assert_eq!(problem.solve(&options), not_finite);
        assert_eq!(problem.solve(&options.scheme(number("1/2"))), not_finite);
    }
    let negative = Options::default().gap(-0.5);
    assert_eq!(problem.solve(&negative), Err(Error::NegativeGap));
}

#[test]
fn a_number_error_passes_up_as_an_error() {
    fn pack(capacity: &str) -> Result<Problem, Error> {
        Ok(Problem::pack(capacity.parse::<Number>()?))
    }
    fn schedule(size: &str) -> Result<Problem, Error> {
        let size: Number = size.parse()?;
        Ok(Problem::schedule(2).items([size]))
    }
    assert_eq!(schedule("7"), Ok(Problem::schedule(2).items([7])));
    assert_eq!(pack("7"), Ok(Problem::pack(7)));
    let error = pack("1/0").unwrap_err();
    assert_eq!(error, Error::BadNumber(NumberError::ZeroDenominator));
    assert_eq!(error.to_string(), "the denominator is zero");
}

#[test]
fn numbers_and_stops_print_as_asked() {
    assert_eq!(format!("{:.2}", number("2/3")), "0.67");
    assert_eq!(format!("{:.2}", number("7")), "7.00");
    assert_eq!(format!("{:.1}", number("99.96")), "100.0");
    assert_eq!(format!("{:>7.2}", number("-2.675")), "  -2.68");
    assert_eq!(format!("{:.0}", number("1e30")), format!("1{:030}", 0));
    assert_eq!(Number::from_f32(0.1), Ok(number("1/10")));
    assert_eq!(Number::from_f32(f32::NAN), Err(NumberError::NotFinite));
    assert_eq!(
        format!("{}|{:<6}|", Stop::Optimal, Stop::Gap),
        "optimal|gap   |"
    );
}

#[test]
fn a_problem_reads_back() {
    let pack = Problem::pack(number("7/2")).breaks(2, 5).max_items(4);
    assert_eq!(pack.capacity(), Some(number("3.5")));
    assert_eq!(pack.machines(), None);
    assert_eq!(pack.break_rule(), Some((2, 5.into())));
    assert_eq!(pack.item_cap(), Some(4));

    let schedule = Problem::schedule(3);
    assert_eq!(schedule.capacity(), None);
    assert_eq!(schedule.machines(), Some(3));
    assert_eq!(schedule.break_rule(), None);
    assert_eq!(schedule.item_cap(), None);
    assert_eq!(schedule.breaks(2, 0).break_rule(), None);

    let cut = Problem::cut([Stock::new(6)]);
    assert_eq!((cut.capacity(), cut.machines()), (None, None));
}
