//! Certificates of format 1. They must check for ever, so these files are never edited.
//!
//! A file's lines are: `pack CAPACITY` or `schedule MACHINES`; k and U; the sizes, as `SIZE` or `SIZExQUANTITY`; the optimum; and
//! then the certificate.

use std::fs;

use packspan::{Error, Flaw, Number, Problem};

use crate::property::claiming;

#[test]
fn stored_certificates_prove_their_bounds_and_no_more() {
    let mut all = String::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/checker/stored")).unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        let [limit, breaks, rows, bound, certificate] = text.splitn(5, '\n').collect::<Vec<_>>()[..] else {
            panic!("{path:?} is cut short");
        };
        let number = |word: &str| word.trim().parse::<Number>().unwrap();
        let count = |word: &str| number(word).to_u64().unwrap();
        let ((kind, limit), (every, pause)) = (limit.split_once(' ').unwrap(), breaks.split_once(' ').unwrap());
        let problem = if kind == "pack" { Problem::pack(number(limit)) } else { Problem::schedule(count(limit)) };
        let rows = rows.split_whitespace().map(|row| row.split_once('x').unwrap_or((row, "1")));
        let problem =
            problem.quantities(rows.map(|row| (number(row.0), count(row.1)))).breaks(count(every), number(pause));
        let check = |bound: Number| problem.check(&claiming(&problem, kind != "pack", &bound, certificate));
        assert_eq!(check(number(bound)), Ok(()), "{path:?}");
        assert!(
            matches!(check(number(bound) + number("1e-9")), Err(Error::Rejected(Flaw::Unproved { .. }))),
            "{path:?}"
        );
        all += certificate;
    }
    for rule in ["packspan-1", "pool", "pair", "bin", "weigh", "line", "run", "cut", "full", "few"] {
        assert!(all.split_whitespace().any(|word| word == rule), "no stored certificate uses {rule}");
    }
}
