//! Edited answers and forged proofs: no bound above the optimum may pass.
#![no_main]

#[path = "../../tests/checker/property.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod property;
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| support::run(
    bytes,
    &[
        |source| _ = property::edited_answers_never_pass_with_a_false_claim(source),
        |source| _ = property::forged_proofs_get_the_twins_verdict(source),
        |source| _ = property::tables::tables_prune_no_heavy_bin(source)
    ]
));
