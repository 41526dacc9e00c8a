//! A program written against version 0.1.0. It must compile and pass, unchanged, against that
//! version and every later one.
//!
//! It leans on type inference wherever that version allowed it, since a new impl can turn a type
//! that was inferred into an error.

use std::collections::{BTreeSet, HashSet};
use std::error::Error as StandardError;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use packspan::{
    Answer, Detail, Error, Flaw, Group, Number, NumberError, Options, Problem, Progress, Scheme,
    Stop,
};

type Outcome = Result<(), Box<dyn StandardError>>;

fn sample() -> Problem {
    Problem::pack(100)
        .items([48, 30, 19, 36, 36, 27])
        .breaks(2, 5)
}

#[test]
fn the_other_side_of_a_comparison_is_inferred() -> Outcome {
    let load = Number::from(90);
    assert!(load <= 100.into());
    assert!(load > Default::default());
    assert!(load == "90".parse()?);
    assert!(load != 0.5.try_into()?);
    assert_eq!(load.clone().max(91.into()), 91.into());
    assert_eq!(load.checked_div(&9.into()), Some(10.into()));
    assert_eq!(sample().solve(&Default::default())?.value(), &3.into());
    Ok(())
}

#[test]
fn a_borrowed_argument_is_inferred_to_be_a_number() -> Outcome {
    assert_eq!(Number::from(&"7".parse()?), Number::from(7));
    assert_eq!(Problem::pack(&"100".parse()?), Problem::pack(100));
    assert_eq!(sample().breaks(2, &"5".parse()?), sample());
    let options = Options::default()
        .gap(&"1".parse()?)
        .target(&"3".parse()?)
        .scheme(&"2".parse()?);
    assert_eq!(options, Options::default().gap(1).target(3).scheme(2));
    Ok(())
}

#[test]
fn a_borrowed_size_is_inferred_to_be_a_number() -> Outcome {
    let empty = || Problem::pack(10);
    let expected = empty().items([4]);
    let parsed: Vec<_> = ["4"].iter().map(|text| text.parse().unwrap()).collect();
    assert_eq!(empty().items(&parsed), expected);
    let converted = [4.into()];
    assert_eq!(empty().items(converted.iter()), expected);
    assert_eq!(empty().items([&"4".parse()?]), expected);
    assert_eq!(empty().quantities([(&"4".parse()?, 1)]), expected);
    Ok(())
}

#[test]
fn a_float_literal_is_an_f64_at_once() -> Outcome {
    let tenth = Number::try_from(0.1).map_err(|error| error.to_string())?;
    assert_eq!(tenth.to_string(), "0.1");
    assert_eq!(Number::try_from(0.123456789012)?, "0.123456789012".parse()?);
    let message = Number::try_from(1.0 / 0.0).unwrap_err().to_string();
    assert_eq!(message, "the number is not finite");
    assert_eq!(tenth.to_f64(), 0.1);
    Ok(())
}

#[test]
fn every_integer_type_converts() {
    let signed: [Number; 6] = [
        1i8.into(),
        1i16.into(),
        1i32.into(),
        1i64.into(),
        1i128.into(),
        1isize.into(),
    ];
    let unsigned: [Number; 6] = [
        1u8.into(),
        1u16.into(),
        1u32.into(),
        1u64.into(),
        1u128.into(),
        1usize.into(),
    ];
    assert_eq!(signed.iter().sum::<Number>().to_u64(), Some(6));
    assert_eq!(unsigned.into_iter().sum::<Number>().to_u64(), Some(6));
}

#[test]
fn operators_take_numbers_and_references() -> Outcome {
    let (two, three) = (Number::from(2), Number::from(3));
    assert_eq!(&two + &three, two.clone() + three.clone());
    assert_eq!(&two - three.clone(), -Number::from(1));
    assert_eq!(two.clone() * &three, -&Number::from(-6));
    let mut total = Number::ZERO;
    total += &three;
    total *= two;
    total -= &"1/2".parse()?;
    assert_eq!(format!("{total} {total:?} {total:>5}"), "5.5 5.5   5.5");
    Ok(())
}

/// A caller's own type, which converts to a number and cannot be cloned.
struct Millimetres(u32);

impl From<Millimetres> for Number {
    fn from(length: Millimetres) -> Self {
        length.0.into()
    }
}

fn with_items<N: Into<Number>>(sizes: impl IntoIterator<Item = N>) -> Problem {
    Problem::pack(10).items(sizes)
}

fn with_rows<N: Into<Number>>(rows: impl IntoIterator<Item = (N, u64)>) -> Problem {
    Problem::pack(10).quantities(rows)
}

fn with_borrowed<'a, T>(sizes: &'a [T]) -> Problem
where
    &'a T: Into<Number>,
{
    Problem::pack(10).items(sizes)
}

fn with_gap(gap: impl Into<Number>) -> Options {
    Options::default().gap(gap)
}

#[test]
fn lists_of_anything_that_converts_are_taken() -> Outcome {
    let empty = || Problem::pack(10);
    let expected = empty().items([4]);
    let numbers = vec![Number::from(4)];
    assert_eq!(expected.rows(), [(4.into(), 1)]);
    assert_eq!(empty().items(&numbers), expected);
    assert_eq!(empty().items(4..5), expected);
    assert_eq!(empty().items::<u8>(["4".parse()?]), expected);
    assert_eq!(with_items([Millimetres(4)]), expected);
    assert_eq!(with_borrowed(&numbers), expected);
    assert_eq!(with_rows([(Millimetres(4), 1)]), expected);
    assert_eq!(empty().quantities([(4, "1".parse()?)]), expected);
    assert_eq!(empty().quantities([(4, 1u8.into())]), expected);
    assert_eq!(empty().quantities::<u8>([("4".parse()?, 1)]), expected);
    assert_eq!(empty().quantities(numbers.iter().zip(1..)), expected);
    assert_eq!(empty().quantities(expected.rows().to_vec()), expected);
    assert_eq!(empty().items::<u64>([]), empty());
    assert_eq!(empty().quantities::<u64>([]), empty());
    assert_eq!(empty().quantities::<Number>(Vec::new()), empty());
    let many = empty().quantities([(4, 10_000_000_000)]);
    assert_eq!(many.rows()[0].1, 10_000_000_000);
    assert_eq!(with_gap(Millimetres(1)), Options::default().gap(1));
    Ok(())
}

#[test]
fn an_answer_is_read_rebuilt_and_checked() -> Outcome {
    let problem = sample();
    let options = Options::default()
        .steps(Options::DEFAULT_STEPS)
        .memory_limit(1 << 24);
    let answer = problem.solve_with(&options, |progress| {
        let Progress {
            steps,
            value,
            lower_bound,
            ..
        } = progress;
        (*steps == u64::MAX || value < lower_bound).then_some(Stop::Interrupt)
    })?;
    assert!(answer.is_optimal() && answer.scheme().is_none());
    assert_eq!(answer.stopped(), Some(Stop::Optimal));
    assert!(answer.steps() < Options::DEFAULT_STEPS);

    let mut groups = Vec::new();
    for group in answer.groups() {
        let (load, breaks) = problem.measure(group).ok_or("an unknown item")?;
        assert!(load <= 100.into() && breaks <= 1);
        groups.push(Group::new(group.repeat(), group.items().to_vec()));
    }
    let copy = Answer::new(groups, 3, answer.lower_bound(), answer.certificate());
    problem.check(&copy)?;
    problem.check_with(&copy, &options, |_| None)?;
    assert!(problem.solve(&options.start(copy))?.is_optimal());
    assert_eq!(Problem::MAX_ROWS, 1 << 24);
    Ok(())
}

fn describe(detail: &Detail) -> String {
    match detail {
        Detail::Count(count) => count.to_string(),
        Detail::Number(number) => number.to_string(),
        Detail::Word(word) => word.to_string(),
        Detail::List(details) => details.iter().map(describe).collect(),
        Detail::Record(fields) => fields.iter().map(|field| describe(&field.1)).collect(),
        _ => String::new(),
    }
}

#[test]
fn a_scheme_states_its_guarantee() -> Outcome {
    let half: Number = "1/2".parse()?;
    let problem = Problem::schedule(2).items([3, 3, 2, 2, 2]);
    let answer = problem.solve(&Options::default().scheme(&half))?;
    let Scheme {
        epsilon,
        factor,
        additive,
        details,
        ..
    } = answer.scheme().ok_or("no report")?;
    assert_eq!(*epsilon, half);
    assert!(*answer.value() <= factor * Number::from(6) + additive);
    assert!(!describe(&Detail::Record(details.clone())).is_empty());
    assert_eq!(answer.stopped(), Some(Stop::Scheme));
    Ok(())
}

#[test]
fn every_variant_is_built_from_its_fields() {
    let flaws = [
        Flaw::Malformed { group: 0 },
        Flaw::Miscounted {
            item: 0,
            placed: 1,
            quantity: 2,
        },
        Flaw::Overfull {
            group: 0,
            load: 1.into(),
        },
        Flaw::TooManyMachines { used: 3 },
        Flaw::FalseValue { actual: 4.into() },
        Flaw::Unproved {
            offset: 0,
            cause: "a cause",
        },
    ];
    let mut errors = vec![
        Error::NegativeSize { item: 0 },
        Error::Oversize {
            item: 0,
            size: 2.into(),
            capacity: 1.into(),
        },
        Error::NegativeCapacity,
        Error::NegativeBreak,
        Error::ZeroEvery,
        Error::NoMachines,
        Error::NegativeGap,
        Error::Epsilon { nearest: Some(2) },
        Error::SchemeOptions,
        Error::TooLarge {
            what: "rows",
            limit: 1,
        },
        Error::Stopped {
            stop: Stop::Steps,
            stage: "a stage",
        },
    ];
    errors.extend(flaws.map(Error::Rejected));
    let mut messages: BTreeSet<String> = errors.iter().map(Error::to_string).collect();
    let number_errors = [
        NumberError::Unreadable,
        NumberError::ZeroDenominator,
        NumberError::TooLong,
        NumberError::NotFinite,
    ];
    messages.extend(number_errors.map(|error| error.to_string()));
    assert_eq!(messages.len(), errors.len() + number_errors.len());

    let stops = [
        Stop::Optimal,
        Stop::Gap,
        Stop::Target,
        Stop::Steps,
        Stop::Time,
        Stop::Memory,
        Stop::Interrupt,
        Stop::Scheme,
    ];
    assert_eq!(stops.map(|stop| stop as u8), [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(HashSet::from(stops).len(), stops.len());
}

/// Compiles only while each type keeps its traits.
const _: () = {
    const fn is_data<T: Clone + Debug + Eq + Send + Sync + Unpin + 'static>() {}
    const fn is_error<T: StandardError + Clone + Eq + Send + Sync + 'static>() {}
    const fn is_key<T: Default + Display + Hash + Ord>() {}
    const fn is_copy<T: Copy>() {}
    is_data::<(Answer, Detail, Group, Number, Options)>();
    is_data::<(Problem, Progress, Scheme, Stop)>();
    is_error::<Error>();
    is_error::<Flaw>();
    is_error::<NumberError>();
    is_key::<Number>();
    is_copy::<(Stop, NumberError)>();
};
