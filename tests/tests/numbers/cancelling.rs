//! Models whose large terms cancel, small enough for exact arithmetic and too large for it.

use lp_model::{Bounds, Expr, Method, Model, Options, SolveError};

use crate::exact::Truth::{Infeasible, Optimal, Unbounded};
use crate::traps::{always, parsed};

#[test]
fn a_window_one_millisecond_short() {
    let bounds = "1700000000008 <= start <= 1700000000059; 1700000000000 <= end <= 1700000000023";
    let window =
        |length| format!("Minimize; end - start; st; end - start >= {length}; Bounds; {bounds}");
    always(&window(16), Infeasible);
    always(&window(15), Optimal(15.0));
}

#[test]
fn a_window_that_fits_in_decimal_and_not_in_binary() {
    let bounds = "1700000001.4 <= start <= 1700000051.4; 1700000000 <= end <= 1700000029.3";
    always(
        &format!("Minimize; end - start; st; end - start >= 27.9; Bounds; {bounds}"),
        Optimal(27.9),
    );
}

#[test]
fn a_budget_one_cent_short() {
    let rows = "a + b <= 20000000000; a >= 12000000000.01; b >= 8000000000";
    always(&format!("Minimize; a + b; st; {rows}"), Infeasible);
}

#[test]
fn a_line_on_dates() {
    let points = [(20240105, 44), (20240113, 28), (20240116, 20)];
    let near = points.map(|(x, y)| format!("b + {x} s - err <= {y}; b + {x} s + err >= {y}"));
    let through = points.map(|(x, y)| format!("b + {x} s = {y}"));
    let fit =
        |rows: &[String]| format!("Minimize; err; st; {}; Bounds; b free; s free", rows.join(";"));
    always(&fit(&near), Optimal(8.0 / 11.0));
    always(&fit(&through), Infeasible);
}

#[test]
fn blocks_whose_wide_bounds_never_bind() {
    let rows = "2 a - 2 b <= 3; 4 c - 4 d <= 4; 2 a + 2 b + 4 c + 2 d <= 20";
    let bounds = "a <= 1e10; b <= 1e10; c <= 1e10; d <= 1e10";
    always(
        &format!("Minimize; -4 a - 3 b + 3 c + 4 d; st; {rows}; Bounds; {bounds}"),
        Optimal(-35.75),
    );
}

#[test]
fn rounding_errors_in_place_of_zeros() {
    let rows = "0.7071067811865476 x + 0.7071067811865475 y <= 1; \
        6.123233995736766e-17 x + y <= 2; - x + 1.2246467991473532e-16 y <= 2";
    always(&format!("Maximize; y; st; {rows}; Bounds; x free"), Optimal(2.0));
}

#[test]
fn a_cost_of_one_counts_under_an_active_penalty_of_1e14() {
    let start = "Minimize; 1e14 u - x; st; u + x - y >= 3; y - x >= 0";
    always(start, Unbounded);
    let model = parsed(&format!("{start}; x + y <= 20"));
    for method in [Method::Auto, Method::Primal, Method::Dual, Method::Ips] {
        let solution =
            model.solve_with(&Options::default().method(method).presolve(false)).unwrap();
        assert_eq!(solution.variable("x").unwrap().value, 10.0, "{method:?}");
    }
}

/// Chains of three jobs in tenths of a second since 1970, each in a window that it fills exactly,
/// but that the last is `missing` some tenths. The objective is the sum of the chains' spans.
fn many_windows(chains: i64, missing: i64) -> (Model, f64) {
    let (mut model, mut spans, mut total) = (Model::new(), Expr::default(), 0);
    let time = |tenths: i64| tenths as f64 / 10.0;
    for chain in 0..chains {
        let (release, lengths) =
            (17_000_000_003 + 7 * chain, [11 + chain % 89, 279, 1 + chain % 13]);
        let span: i64 = lengths.iter().sum();
        let deadline = release + span - if chain + 1 == chains { missing } else { 0 };
        let window = Bounds::new(time(release), time(deadline));
        let events = model.add_variables(format!("t{chain}"), 0..4, |_| window).unwrap();
        for (job, length) in lengths.into_iter().enumerate() {
            let row = (events[job + 1] - events[job]).at_least(time(length));
            model.add_constraint(format!("job{chain}_{job}"), row).unwrap();
        }
        (spans, total) = (spans + events[3] - events[0], total + span);
    }
    model.minimize(spans).unwrap();
    (model, time(total))
}

#[test]
fn tight_windows_beyond_the_reach_of_exact_arithmetic() {
    let (model, spans) = many_windows(30_000, 0);
    let solution = model.solve().unwrap();
    assert!((solution.objective() - spans).abs() <= 1e-6 * spans);
    assert!(!solution.reason().contains("exact"), "{}", solution.reason());
    assert!(matches!(many_windows(30_000, 1).0.solve(), Err(SolveError::Infeasible(_))));
}

#[test]
fn a_line_through_thousands_of_timestamps() {
    // The points lie alternately 3 above and 3 below a line, so no other line comes nearer.
    for origin in [20_240_100.0, 1.7e9, 1.7e12] {
        let mut model = Model::new();
        let [base, slope, error] =
            ["base", "slope", "error"].map(|name| model.add_variable(name, ..).unwrap());
        for at in 0..3000 {
            let (x, y) =
                (origin + f64::from(at), f64::from(at) / 4.0 + [3.0, -3.0][at as usize % 2]);
            model.add_constraint(format!("o{at}"), (base + x * slope - error).at_most(y)).unwrap();
            model.add_constraint(format!("u{at}"), (base + x * slope + error).at_least(y)).unwrap();
        }
        model.minimize(error).unwrap();
        assert!((model.solve().unwrap().objective() - 3.0).abs() <= 1e-6, "{origin}");
    }
}
