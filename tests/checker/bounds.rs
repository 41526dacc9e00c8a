//! Each bound that speeds up the search for a heavy bin, against the plain walk.
//!
//! At every bin that the plain walk meets, a bound must leave room for the true greatest gain. It
//! must also be as tight as its invariant says, or it would save no time.

use std::cell::RefCell;

use packspan::budget::{Budget, Halt, List};
use packspan::check::heavy::band::{Band, Partial};
use packspan::check::heavy::shelf::{Entry, Shelf};
use packspan::check::heavy::states::States;
use packspan::check::heavy::walk::{finds_heavy_bin, Bound};
use packspan::check::heavy::{dense, heaviest, most_items, places, rate, reach, sparse, volume};
use packspan::check::meter::Meter;
use packspan::check::node::{Node, Piece};
use packspan::check::number_list::NumberList;
use packspan::check::question::Question;
use packspan::check::scale::Scale;
use packspan::model::Instance;
use packspan::number::{Int, Ratio};
use packspan::Problem;

use crate::support::source::Source;

/// More than any content here weighs.
const OUT_OF_REACH: i64 = 1 << 55;

fn small(number: &Int) -> i64 {
    number.to_i64().unwrap()
}

/// No bound at all. It notes each question that the walk asks.
#[derive(Default)]
struct Plain {
    asked: RefCell<Vec<(Partial, usize)>>,
}

impl Bound for Plain {
    fn rules_out(&self, bin: &Partial, left: usize) -> Result<bool, Halt> {
        self.asked.borrow_mut().push((bin.clone(), left));
        Ok(false)
    }
}

/// Runs `test` on a random shelf. Its weights are short, or if `may_be_long` perhaps past 2^40.
fn with_shelf(source: &mut Source, may_be_long: bool, test: impl FnOnce(&Shelf)) {
    let long = if may_be_long { (1 << 40) + 1 } else { 1 };
    let factor = source.pick(&[1, long]);
    with_scaled_shelf(source, factor, test);
}

/// Runs `test` on a random shelf whose weights are small multiples of `factor`.
fn with_scaled_shelf(source: &mut Source, factor: u128, test: impl FnOnce(&Shelf)) {
    let capacity = source.range(12, 40);
    // A size of 1 keeps the unit at 1.
    let mut problem = Problem::pack(capacity).quantities([(1, source.range(1, 3))]);
    for _ in 0..source.range(1, 4) {
        problem = problem.quantities([(source.range(0, 12), source.pick(&[1, 1, 2, 5]))]);
    }
    let problem = problem.breaks(source.range(1, 3), source.pick(&[0, 1, 3, 7]));
    let problem = problem.max_items(source.pick(&[99, 99, 2, 3, 5]));
    let budget = &Budget::unlimited();
    let instance = Instance::new(&problem, budget).unwrap();
    let question = Question::of_bound(&instance, &Ratio::ONE);
    let meter = Meter::new(budget);
    let price = &meter.price(0).unwrap();

    let node = any_node(source, &question, &meter);
    let mut scale = Scale::new(&meter);
    for _ in 0..node.pieces.len() {
        let weight = u128::from(source.range(0, 20)) * factor;
        scale.weights.push(weight.into()).unwrap();
    }
    scale.run = (source.pick(&[0, 0, 2, 9]) * factor).into();

    let (low, high) = source.pick(&[(1, 99), (1, 99), (1, 1), (2, 2), (2, 99), (2, 3)]);
    let band = Band::new(&question, low, high);
    let room = band.empty_bin(question.capacity(), &Int::ZERO).room;
    let slack = (low == 1 && source.one_in(3)).then(|| Int::from(source.range(0, 4)));
    let mut shelf = Shelf::new(&node, &scale, band, &room, slack.as_ref(), price);
    shelf.fill().unwrap();
    test(&shelf);
}

/// The root, or a node in which two of its pieces are glued.
fn any_node<'a>(source: &mut Source, question: &'a Question, meter: &Meter) -> Node<'a> {
    let mut node = Node {
        question,
        pieces: NumberList::new(meter.budget),
        apart: List::new(meter.budget),
        forbidden: List::new(meter.budget),
        set_aside: 0,
        most_items: 0,
    };
    for kind in &question.instance.kinds {
        let piece = Piece {
            size: kind.size.clone(),
            count: 1,
            quantity: kind.quantity,
        };
        node.pieces.push(piece).unwrap();
    }
    node.most_items = most_items(&node, &meter.price(0).unwrap()).unwrap();
    let last = node.pieces.len() - 1;
    if last > 0 && source.one_in(3) {
        let other = source.range(1, last as u64) as usize - 1;
        node.pieces[other].quantity -= 1;
        node.pieces[last].quantity -= 1;
        let glued = Piece {
            size: &node.pieces[other].size + &node.pieces[last].size,
            count: 2,
            quantity: 1,
        };
        node.pieces.push(glued).unwrap();
    }
    node
}

fn runs(shelf: &Shelf, items: u64) -> i64 {
    items.div_ceil(shelf.band.breaks.every) as i64
}

/// The greatest weight that `entries` add to a bin, by trying every choice. `None` if no choice
/// leaves it full enough.
fn best_gain(shelf: &Shelf, entries: &[Entry], room: i64, items: u64) -> Option<i64> {
    let Some((entry, rest)) = entries.split_last() else {
        let is_full_enough = shelf.slack.is_none_or(|slack| room <= small(slack));
        return is_full_enough.then_some(0);
    };
    let paid = |items| runs(shelf, items).max(shelf.band.least_runs as i64);
    let mut best = None;
    for copies in 0..=entry.piece.quantity {
        let after = items + entry.piece.count * copies;
        let load = small(&entry.piece.size) * copies as i64
            + small(&shelf.band.breaks.length) * (paid(after) - paid(items));
        if load > room || after > shelf.band.max_items {
            break;
        }
        let gain = small(entry.weight) * copies as i64
            + small(&shelf.scale.run) * (runs(shelf, after) - runs(shelf, items));
        best = best.max(best_gain(shelf, rest, room - load, after).map(|more| gain + more));
    }
    best
}

fn missing(bin: &Partial, weight: i64) -> Partial {
    Partial {
        missing: weight.into(),
        ..bin.clone()
    }
}

fn empty_bin(shelf: &Shelf, weight: i64) -> Partial {
    Partial {
        room: shelf.room.clone(),
        count: 0,
        missing: weight.into(),
    }
}

fn heaviest_bin(shelf: &Shelf) -> i64 {
    best_gain(shelf, &shelf.entries, small(shelf.room), 0).unwrap_or(0)
}

/// The walk with `bound` finds the heaviest bin, and none heavier.
fn assert_walk_is_exact(shelf: &Shelf, bound: &impl Bound) {
    let heaviest = heaviest_bin(shelf);
    let finds = |weight| finds_heavy_bin(shelf, &empty_bin(shelf, weight), bound).unwrap();
    assert!(heaviest == 0 || finds(heaviest));
    assert!(!finds(heaviest + 1));
}

/// What a bound is asked about: a bin, the entries left, and the greatest weight that they add.
struct Query<'a> {
    bin: &'a Partial,
    entries: &'a [Entry<'a>],
    best: Option<i64>,
}

/// `bound` is never below the best gain, and never above what is `promised`, where anything is.
fn assert_keeps_promise(
    shelf: &Shelf,
    bound: &impl Bound,
    promised: impl Fn(&Query) -> Option<i64>,
) {
    let plain = Plain::default();
    assert!(!finds_heavy_bin(shelf, &empty_bin(shelf, OUT_OF_REACH), &plain).unwrap());
    for (bin, left) in plain.asked.into_inner() {
        let entries = &shelf.entries[..left];
        let best = best_gain(shelf, entries, small(&bin.room), bin.count);
        let rules_out = |weight| bound.rules_out(&missing(&bin, weight), left).unwrap();
        assert!(best.is_none_or(|best| !rules_out(best)), "{bin:?} {left}");
        let query = Query {
            bin: &bin,
            entries,
            best,
        };
        if let Some(most) = promised(&query) {
            assert!(rules_out(most + 1), "{bin:?} {left} {most}");
        }
    }
    assert_walk_is_exact(shelf, bound);
}

/// The gain at the best whole rate among the runs and these (weight, size), if there is one.
fn gain_by_rate(shelf: &Shelf, bin: &Partial, pieces: Vec<(&Int, &Int)>) -> Option<i64> {
    let run = &shelf.scale.run;
    let mut rate = 0;
    for (weight, load) in pieces.into_iter().chain([(run, &shelf.band.breaks.length)]) {
        if weight.is_positive() {
            rate = rate.max((small(weight) + small(load) - 1).checked_div(small(load))?);
        }
    }
    let paid_for = (shelf.band.least_runs as i64 - runs(shelf, bin.count)).max(0);
    Some(rate * small(&bin.room) + small(run) * paid_for)
}

pub fn the_plain_walk_finds_the_heaviest_bin(source: &mut Source) {
    with_shelf(source, true, |shelf| {
        assert_walk_is_exact(shelf, &Plain::default());
    });
}

pub fn rate_keeps_its_promise(source: &mut Source) {
    with_shelf(source, true, |shelf| {
        assert_keeps_promise(shelf, &rate::Rate::new(shelf).unwrap(), |query| {
            let entries = query.entries.iter();
            let pieces = entries.map(|entry| (entry.weight, &entry.piece.size));
            gain_by_rate(shelf, query.bin, pieces.collect())
        });
    });
}

pub fn reach_keeps_its_promise(source: &mut Source) {
    with_shelf(source, true, |shelf| {
        assert_keeps_promise(shelf, &reach::Reach::new(shelf).unwrap(), |query| {
            let mut gain = 0;
            let mut room = small(&query.bin.room);
            for entry in query.entries {
                let copies = entry.copies as i64;
                let runs = runs(shelf, entry.piece.count * entry.copies);
                gain += small(entry.weight) * copies + small(&shelf.scale.run) * runs;
                room -= small(&entry.piece.size) * copies + small(&shelf.band.breaks.length) * runs;
            }
            let stays_too_empty = shelf.slack.is_some_and(|slack| room > small(slack));
            Some(if stays_too_empty { -1 } else { gain })
        });
    });
}

pub fn places_keep_their_promise(source: &mut Source) {
    with_shelf(source, true, |shelf| {
        assert_keeps_promise(shelf, &places::Places::new(shelf).unwrap(), |query| {
            let (items, most) = (query.bin.count, shelf.band.max_items);
            let heaviest = query
                .entries
                .iter()
                .map(|entry| small(entry.weight))
                .max()?;
            let more_runs = runs(shelf, most) - runs(shelf, items);
            Some(heaviest * (most - items) as i64 + small(&shelf.scale.run) * more_runs)
        });
    });
}

/// Either kind of states, and whether they see every limit on the items.
fn any_states(shelf: &Shelf, is_exact: bool) -> (States, bool) {
    if is_exact {
        (States::exact(shelf), true)
    } else {
        (States::fewest(shelf), !shelf.is_capped())
    }
}

pub fn the_dense_table_is_exact_unless_it_rounds(source: &mut Source) {
    let width = source.pick(&[64, 64, 1, 5, 13]);
    let stride = source.pick(&[1, 1, 2, 3]);
    let wants_exact = source.one_in(2);
    let is_long = source.one_in(3);
    with_shelf(source, is_long, |shelf| {
        let (states, sees_cap) = any_states(shelf, wants_exact);
        let heavy = Int::from(heaviest_bin(shelf) + 1);
        let table = dense::Dense::new(shelf, states, &heavy, width, stride).unwrap();
        let is_exact = sees_cap && width == 64 && !is_long;
        assert_keeps_promise(shelf, &table, |query| {
            let is_kept = query.entries.len() % stride == 0;
            let applies = is_exact && is_kept && query.bin.count > 0;
            applies.then_some(query.best.unwrap_or(-1))
        });
    });
}

pub fn the_sparse_table_is_exact(source: &mut Source) {
    let wants_exact = source.one_in(2);
    with_shelf(source, true, |shelf| {
        let (states, sees_cap) = any_states(shelf, wants_exact);
        let table = sparse::Sparse::new(shelf, states, &OUT_OF_REACH.into()).unwrap();
        assert_keeps_promise(shelf, &table, |query| {
            let applies = sees_cap && shelf.slack.is_none() && query.bin.count > 0;
            query.best.filter(|_| applies)
        });
    });
}

/// A cut's penalty can make a bin miss more weight than its table was made for.
pub fn a_table_never_rules_out_a_gain_beyond_its_range(source: &mut Source) {
    const FACTOR: u128 = 1 << 70;
    with_scaled_shelf(source, FACTOR, |shelf| {
        let states = States::exact(shelf);
        let dense = dense::Dense::new(shelf, states, &Int::ONE, 64, 1).unwrap();
        let sparse = sparse::Sparse::new(shelf, states, &Int::ONE).unwrap();
        for weight in [1, 15, 30, 60] {
            let empty = Partial {
                missing: (weight * FACTOR).into(),
                ..empty_bin(shelf, 0)
            };
            let expected = finds_heavy_bin(shelf, &empty, &Plain::default());
            assert_eq!(finds_heavy_bin(shelf, &empty, &dense), expected);
            assert_eq!(finds_heavy_bin(shelf, &empty, &sparse), expected);
        }
    });
}

pub fn the_shelf_and_the_states_hold_nothing_needless(source: &mut Source) {
    with_shelf(source, false, |shelf| {
        let band = &shelf.band;
        assert!(band.max_items <= shelf.node.most_items);
        if shelf.scale.run.is_zero() && shelf.slack.is_none() {
            assert!(shelf.entries.iter().all(|entry| entry.weight.is_positive()));
        }
        let most_runs = runs(shelf, band.max_items) as u64;
        let pays_no_break = shelf.is_capped() && most_runs <= band.least_runs;
        let gains_no_run = most_runs <= 1 || shelf.scale.run.is_zero();
        if pays_no_break && gains_no_run {
            assert_eq!(States::fewest(shelf).count, 1);
        }
    });
}

pub fn the_bounds_on_a_whole_bin_keep_their_promises(source: &mut Source) {
    with_shelf(source, true, |shelf| {
        let (node, scale, band) = (shelf.node, shelf.scale, &shelf.band);
        let mut pieces = Vec::new();
        for (piece, weight) in node.pieces.iter().zip(scale.weights.iter()) {
            pieces.extend(vec![(weight, &piece.size); piece.quantity as usize]);
        }
        let heaviest = empty_bin(shelf, heaviest_bin(shelf));

        let volume = volume::Volume::new(node, scale, shelf.price).unwrap();
        assert!(!volume.rules_out(band, &heaviest).unwrap());
        if let Some(most) = gain_by_rate(shelf, &heaviest, pieces.clone()) {
            assert!(volume.rules_out(band, &empty_bin(shelf, most + 1)).unwrap());
        }

        pieces.sort();
        let top = pieces.iter().rev().take(band.max_items as usize);
        let most = top.map(|(weight, _)| small(weight)).sum::<i64>()
            + small(&scale.run) * runs(shelf, band.max_items);
        let too_heavy = empty_bin(shelf, most + 1);
        let new_bound = || heaviest::HeaviestPieces::new(node, scale, shelf.price);
        assert!(new_bound().rules_out(band, &too_heavy).unwrap());
        let mut by_count = new_bound();
        let all_bins = Band::of_all_bins(node.question);
        assert!(!by_count.rules_out(&all_bins, &heaviest).unwrap());
        assert!(!by_count.rules_out(band, &heaviest).unwrap());
        assert!(by_count.rules_out(band, &too_heavy).unwrap());
    });
}
