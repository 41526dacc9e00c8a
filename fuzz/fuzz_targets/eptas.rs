//! The scheduling scheme, against brute force.
#![no_main]

#[path = "../../tests/eptas/property.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod property;
mod support;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| support::run(
    bytes,
    &[
        property::answers_keep_the_stated_factor,
        property::conversion_keeps_its_bound_on_many_jobs,
        property::best_fit_keeps_size_and_count
    ]
));
