//! The catalogue of full contents against brute force.

use std::cell::Cell;

use packspan::budget::{Budget, Halt, List};
use packspan::check::catalogue::Catalogue;
use packspan::check::meter::Meter;
use packspan::check::node::{Node, Piece};
use packspan::check::number_list::NumberList;
use packspan::check::question::Question;
use packspan::check::scale::Scale;
use packspan::model::Instance;
use packspan::number::{Int, Ratio};
use packspan::Problem;

use crate::support::planted::Random;
use crate::support::seeded::for_all;
use crate::support::source::Source;

fn root<'a>(question: &'a Question, budget: &Budget) -> Node<'a> {
    let mut pieces = NumberList::new(budget);
    for kind in question.instance.kinds.iter() {
        let piece = Piece {
            size: kind.size.clone(),
            count: 1,
            quantity: kind.quantity,
        };
        pieces.push(piece).unwrap();
    }
    Node {
        question,
        pieces,
        apart: List::new(budget),
        forbidden: List::new(budget),
        set_aside: 0,
        most_items: u64::MAX,
    }
}

/// Runs `test` on the root of `problem`.
fn with_root<T>(problem: &Problem, test: impl FnOnce(Node) -> T) -> T {
    let budget = Budget::unlimited();
    let instance = Instance::new(problem, &budget).unwrap();
    let question = Question::of_bound(&instance, &Ratio::from(3u64));
    test(root(&question, &budget))
}

fn catalogue_of(root: &Node, slack: u64) -> Option<Catalogue> {
    Catalogue::new(root, &slack.into(), &Budget::unlimited()).unwrap()
}

fn forbid(node: &mut Node, content: &[(usize, u64)]) {
    let content = List::copy_of(content, &Budget::unlimited()).unwrap();
    node.forbidden.push(content).unwrap();
}

fn scale_of(weights: &[u64], run: u64) -> Scale {
    let mut scale = Scale::new(&Meter::new(&Budget::unlimited()));
    for &weight in weights {
        scale.weights.push(weight.into()).unwrap();
    }
    scale.run = run.into();
    scale
}

/// Every content of the node that holds `kind`, fits, and leaves at most `slack`.
fn full_contents(node: &Node, kind: usize, slack: u64) -> Vec<Vec<(usize, u64)>> {
    let mut contents = vec![Vec::new()];
    for (kind, piece) in node.pieces.iter().enumerate() {
        for content in contents.clone() {
            for copies in 1..=piece.quantity {
                contents.push([&content[..], &[(kind, copies)]].concat());
            }
        }
    }
    let word = |number: &Int| number.to_u64().unwrap();
    let capacity = word(node.question.capacity());
    contents.retain(|content| content.iter().any(|&(held, _)| held == kind));
    contents.retain(|content| {
        let mut load = 0;
        let mut count = 0;
        for &(kind, copies) in content {
            load += copies * word(&node.pieces[kind].size);
            count += copies;
        }
        load += (count - 1) / node.breaks().every * word(&node.breaks().length);
        count <= node.question.instance.max_items && load <= capacity && capacity - load <= slack
    });
    contents
}

/// Forbids a node's full contents, or all but one. Returns whether one was left out.
fn notices_any_content_left(source: &mut Source) -> bool {
    let top = source.pick(&[6, 40, 1 << 40]);
    let mut rows = vec![(1, 1)];
    for _ in 0..source.range(1, 6) {
        rows.push((source.range(0, top), source.pick(&[1, 1, 2, 3])));
    }
    let problem = Problem::pack(source.range(top, 3 * top))
        .quantities(rows)
        .max_items(source.pick(&[2, 3, 5, 100]))
        .breaks(source.range(1, 3), source.pick(&[0, 1, top / 3]));
    let budget = Budget::unlimited();
    let instance = Instance::new(&problem, &budget).unwrap();
    let question = Question::of_bound(&instance, &Ratio::from(3u64));
    let mut node = root(&question, &budget);
    let root_slack = source.range(0, top);
    let mut catalogue = catalogue_of(&node, root_slack).unwrap();
    catalogue.list(&budget).unwrap();

    let kind = source.range(0, node.pieces.len() as u64 - 1) as usize;
    for other in 0..node.pieces.len() {
        if source.one_in(3) {
            let quantity = node.pieces[other].quantity;
            node.pieces[other].quantity = source.range(u64::from(other == kind), quantity);
        }
    }
    let slack = source.range(0, root_slack);
    let mut contents = full_contents(&node, kind, slack);
    let is_one_left = !contents.is_empty() && source.one_in(2);
    if is_one_left {
        contents.remove(source.range(0, contents.len() as u64 - 1) as usize);
    }
    for content in &contents {
        forbid(&mut node, content);
    }
    let verdict = |slack: u64| catalogue.forbids_all(&node, kind, &slack.into(), &budget);
    assert_eq!(verdict(slack), Ok(!is_one_left), "{problem:?}");
    assert_eq!(verdict(root_slack + 1), Ok(false), "beyond what it lists");
    let overfull = catalogue.forbids_all(&node, kind, &Int::from(-1), &budget);
    assert_eq!(overfull, Ok(true), "no content has less than no room");
    is_one_left
}

#[test]
fn the_catalogue_lacks_no_full_content() {
    let left_out = Cell::new(0);
    for_all(2000, 200, |source| {
        left_out.set(left_out.get() + u32::from(notices_any_content_left(source)));
    });
    assert!(left_out.get() > 200, "only {}", left_out.get());
}

/// Only the 7 and the 3 fill the bin of the 7.
fn sample() -> Problem {
    Problem::pack(10).items([7, 5, 4, 3])
}

/// Whether the list accepts a leaf of [`sample`] after `change`, where the walk would reject it.
fn list_accepts(weights: &[u64], run: u64, change: impl FnOnce(&mut Node)) -> bool {
    with_root(&sample(), |mut node| {
        let budget = Budget::unlimited();
        let mut catalogue = catalogue_of(&node, 0).unwrap();
        catalogue.list(&budget).unwrap();
        forbid(&mut node, &[(0, 1), (3, 1)]);
        change(&mut node);
        let scale = scale_of(weights, run);
        let mut decide = |walked: bool| {
            let verdict = catalogue.decide(&node, &scale, &Int::ZERO, &|| Ok(walked), &budget);
            verdict.unwrap()
        };
        assert!(decide(true), "the list never rejects");
        decide(false)
    })
}

#[test]
fn the_list_settles_only_a_leaf_that_weighs_one_kind_of_the_root() {
    assert!(list_accepts(&[1, 0, 0, 0], 0, |_| {}));
    assert!(list_accepts(&[0, 0, 0, 1], 0, |_| {}));
    assert!(!list_accepts(&[1, 0, 0, 0], 0, |node| node
        .forbidden
        .clear()));
    assert!(!list_accepts(&[1, 1, 0, 0], 0, |_| {}));
    assert!(!list_accepts(&[1, 0, 0, 0], 1, |_| {}));
    assert!(!list_accepts(&[1, 0, 0, 0], 0, |node| node.pieces[0].quantity = 0));
    assert!(!list_accepts(&[1, 0, 0, 0, 0], 0, |node| {
        node.pieces[1].quantity = 0;
        node.pieces[2].quantity = 0;
        let glued = Piece {
            size: 9.into(),
            count: 2,
            quantity: 1,
        };
        node.pieces.push(glued).unwrap();
    }));
}

/// Decides so many `leaves` that the list would accept, beside a walk that takes `steps` to reject
/// each. Returns how many the walk decided.
fn leaves_walked(leaves: usize, steps: u64, budget: &Budget) -> Result<usize, Halt> {
    with_root(&sample(), |mut node| {
        let mut catalogue = catalogue_of(&node, 0).unwrap();
        forbid(&mut node, &[(0, 1), (3, 1)]);
        let scale = scale_of(&[1, 0, 0, 0], 0);
        let walk = || {
            (0..steps / 1000).try_for_each(|_| budget.spend(1000))?;
            Ok(false)
        };
        let mut walked = 0;
        for _ in 0..leaves {
            if !catalogue.decide(&node, &scale, &Int::ZERO, &walk, budget)? {
                walked += 1;
            }
        }
        Ok(walked)
    })
}

#[test]
fn the_list_is_made_once_the_walks_have_taken_a_million_steps_together() {
    assert_eq!(leaves_walked(50, 100_000, &Budget::unlimited()), Ok(10));
    assert_eq!(leaves_walked(50, 2_000_000, &Budget::unlimited()), Ok(0));
}

#[test]
fn with_no_room_for_the_list_a_long_walk_still_ends() {
    let cramped = Budget::new(200_000_000, 0, &|_| false);
    assert_eq!(leaves_walked(1, 50_000_000, &cramped), Ok(1));
}

#[test]
fn a_catalogue_takes_64_pieces_of_57_bits_and_no_more() {
    let suits = |problem: Problem| with_root(&problem, |root| catalogue_of(&root, 0).is_some());
    assert!(suits(Problem::pack(10).quantities([(3, 60), (2, 4)])));
    assert!(!suits(Problem::pack(10).quantities([(3, 60), (2, 5)])));
    assert!(suits(Problem::pack((1u64 << 57) - 1).items([1])));
    assert!(!suits(Problem::pack(1u64 << 57).items([1])));
    // `fix` may have used up a kind, which then needs no bit.
    with_root(
        &Problem::pack(10).quantities([(3, 64), (2, 1)]),
        |mut root| {
            root.pieces[1].quantity = 0;
            assert!(catalogue_of(&root, 0).is_some());
        },
    );
}

#[test]
fn listing_takes_about_the_square_root_of_the_subsets_that_fit() {
    let mut random = Random(7);
    let mut sizes = |count: u64| -> Vec<u64> {
        let size = |_| random.range(1 << 40, 1 << 41);
        (0..count).map(size).collect()
    };
    for problem in [
        Problem::pack(18u64 << 40).items(sizes(24)),
        Problem::pack(4u64 << 40).items(sizes(64)),
        Problem::pack(1u64 << 50).items(sizes(64)).max_items(2),
    ] {
        with_root(&problem, |root| {
            let budget = Budget::new(2_000_000, 1 << 20, &|_| false);
            assert_eq!(catalogue_of(&root, 0).unwrap().list(&budget), Ok(()));
        });
    }
}
