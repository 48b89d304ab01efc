//! `lp!` in a crate of an older edition, with no prelude, strict lints and a renamed dependency.
#![cfg(test)]
#![no_implicit_prelude]
#![forbid(unsafe_code, unused)]
#![deny(warnings, clippy::pedantic, clippy::nursery, unused_qualifications, unused_results)]

use ::optimisation::lp;

#[test]
fn every_form_expands_without_a_warning() {
    let (cost, names) = ([1, 2, 3], ["a", "b"]);
    let (mut model, first) = lp! {
        var 0 <= x[i in 0..3] <= cost[i] + 1;
        var y[n in names, i in 0..3 if i > 0] == 1 / 2;
        var never_read;
        let total = sum(cost[i] * x[i] for i in 0..3);
        maximize 1 * total - 0 * (x[0] + 1) / 1;
        each[n in names]: -1 <= y[n, 1] - x[0] <= sum(cost[i] % 2 for i in 0..3);
    }
    .unwrap();
    let second = lp! {
        in &mut model;
        cap: (cost[0] + 1) * first.total + (first.x[0] if cost[0] > 5) <= 10;
    }
    .unwrap();
    ::std::assert_eq!(model.algebra(second.cap), "cap: 2 x[0] + 4 x[1] + 6 x[2] <= 10");
}

#[test]
fn five_hundred_constraints_compile() {
    let rate = 1.5;
    let (model, handles) =
        ::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/long.rs")).unwrap();
    ::std::assert_eq!(model.constraint_count(), 500);
    ::std::assert_eq!(model.algebra(handles.c499), "c499: -0.25 y[9] + 1.5 x0 + 2 x99 <= 500.5");
}
