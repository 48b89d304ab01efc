//! Small LPs of the kinds that solvers get wrong, each solved in every way.

use std::fmt::Write;

use lp_model::Model;

use crate::evidence::{Case, Finding, judge};
use crate::exact::Truth::{self, Infeasible, Optimal, Unbounded};
use crate::ways;

/// `text` is in the CPLEX LP format, with semicolons for line ends.
pub fn parsed(text: &str) -> Model {
    format!("{}\nEnd", text.replace(';', "\n")).parse().unwrap()
}

#[track_caller]
pub fn always(text: &str, truth: Truth) {
    let case = Case::new(parsed(text), truth);
    let faults: Vec<_> = ways::all()
        .iter()
        .map(|way| (way.name.clone(), judge(&case, way)))
        .filter(|(_, finding)| !matches!(finding, Finding::Right | Finding::Declined))
        .collect();
    assert!(faults.is_empty(), "{text}\n{faults:#?}");
}

#[test]
fn huge_bounds_that_do_not_bind() {
    for huge in ["1e9", "3e12", "1e15", "9e18"] {
        let rows = "Subject To; 2 x + y <= 10.3; x + 3 y <= 15.4";
        let above = format!("Bounds; x <= {huge}; y <= {huge}");
        always(&format!("Maximize; x + y; {rows}; {above}"), Optimal(7.2));
        let both = format!("Bounds; -{huge} <= x <= {huge}; -{huge} <= y <= {huge}");
        always(&format!("Maximize; x + y; {rows}; {both}"), Optimal(7.2));
        always(
            &format!("Maximize; x + y; {rows}; x + 2 y <= {huge}; x - y >= -{huge}"),
            Optimal(7.2),
        );
    }
}

#[test]
fn a_huge_bound_that_binds_is_not_infinity() {
    always("Maximize; x + y; Subject To; x - 2 y = 0; Bounds; x <= 4e15", Optimal(6e15));
}

#[test]
fn a_huge_bound_costs_an_equation_no_digits() {
    for bounds in ["x <= 7e13", "-7e13 <= x <= 7e13", "-inf <= x <= 7e13"] {
        let text =
            format!("Maximize; x; Subject To; 3 x + y + z = 1.3; Bounds; y >= 0.1; {bounds}");
        always(&text, Optimal(0.4));
    }
}

/// Each variable is `factor` times the one before. Each end is optimised against the other, with
/// either of them of ordinary size.
fn chains(factor: f64, links: i32, relation: &str) -> [(String, Truth); 6] {
    let mut rows = String::from("Subject To");
    for link in 1..=links {
        write!(rows, "; x{link} - {factor} x{} {relation} 0", link - 1).unwrap();
    }
    let (end, start) = (3.0 * factor.powi(links), 3.0 / factor.powi(links));
    [
        (format!("Minimize; x{links}; {rows}; Bounds; x0 >= 3"), Optimal(end)),
        (format!("Minimize; x{links}; {rows}; x0 >= {start:e}"), Optimal(3.0)),
        (format!("Maximize; x0; {rows}; Bounds; x{links} <= {end}"), Optimal(3.0)),
        (format!("Maximize; x0; {rows}; x{links} <= {end}"), Optimal(3.0)),
        (format!("Maximize; x0; {rows}"), Unbounded),
        (format!("Minimize; x0; {rows}; x0 >= {start:e}; x{links} <= 2"), Infeasible),
    ]
}

#[test]
fn long_chains_of_scale_factors() {
    let short = [(10.0, 11), (30.0, 7), (1000.0, 3), (2.0, 35)];
    for (factor, links) in short.into_iter().chain([(10.0, 18), (30.0, 9), (1000.0, 6), (2.0, 60)])
    {
        for relation in ["=", ">="] {
            chains(factor, links, relation).iter().for_each(|(text, truth)| always(text, *truth));
        }
    }
}

#[test]
fn dependent_equations() {
    let rows = "Subject To; x + y + z = 6; x - y + 2 z = 5; 3 x + y + 4 z =";
    always(&format!("Minimize; x + 2 y + 3 z; {rows} 17"), Optimal(6.5));
    always(&format!("Minimize; x + 2 y + 3 z; {rows} 17.001"), Infeasible);
}

#[test]
fn equations_that_are_dependent_in_decimal_but_not_in_binary() {
    let rows = "a + b = 70000.1; c + d = 50000.2; a + c = 90000.7; b + d = 29999.6";
    always(&format!("Minimize; a + 3 b + 2 c + d; Subject To; {rows}"), Optimal(140000.9));
    always("Maximize; x; Subject To; 0.1 x + 0.2 y = 0.3; 0.3 x + 0.6 y = 0.9", Optimal(3.0));
}

#[test]
fn tiny_coefficients_count() {
    always("Minimize; y; Subject To; 2e-10 x + y >= 3; Bounds; x <= 1e10", Optimal(1.0));
    always("Maximize; x; Subject To; 1e-9 x + y <= 2; x - y >= 1", Optimal(2e9));
    always(
        "Minimize; x + y; Subject To; 1e-9 x + 2e-9 y >= 6e-9; 1e-9 x - 1e-9 y >= 0",
        Optimal(4.0),
    );
}

#[test]
fn tiny_costs_count() {
    always(
        "Maximize; 1e-9 x + y + z; Subject To; x + y <= 5e9; y + z <= 1; x + z <= 6e9",
        Optimal(6.0),
    );
    always("Maximize; 1e-9 x + y; Subject To; x + y <= 5e9; y - 1e-9 x <= 1", Optimal(11.0));
    always("Maximize; 1e-10 x + 1e-10 y; Subject To; 2 x + y <= 3e9; x + 2 y <= 3e9", Optimal(0.2));
    always("Maximize; 1e-9 x + 1e-9 y; Subject To; x - y <= 1; x - 2 y <= 0", Unbounded);
}

#[test]
fn a_faint_slope_beside_a_steep_one_counts() {
    for faint in [1e-8, 1e-10, 1e-13, 1e-16] {
        let goal = format!("Maximize; {faint:e} x + y + z; Subject To; y + z <= 1; y - z <= 0.5");
        always(&format!("{goal}; x + y <= {:e}", 5.0 / faint), Optimal(6.0));
        always(&format!("{goal}; x - y >= 0"), Unbounded);
    }
}

#[test]
fn a_faint_difference_of_costs_counts() {
    let goal = "Maximize; 1.00000001 x - y + z; Subject To; x - y <= 0; z - y <= 1; z <= 1";
    always(&format!("{goal}; x + z <= 1e8"), Optimal(2.0));
    always(goal, Unbounded);
}

#[test]
fn a_slope_counts_under_the_duals_of_a_huge_penalty() {
    for m in ["e10", "e11", "e12"] {
        let model = format!(
            "Minimize; -a - 2 b - 5 c + 2{m} u + 4{m} v + 5{m} w; Subject To; \
             3 a + 3 b + c + u >= -3; 3 a + 3 b + c - v = -4; 12 a + 12 b + 4 c - w = -17; \
             Bounds; -inf <= a <= 0; b free; -inf <= c <= 4"
        );
        always(&model, Unbounded);
    }
}

#[test]
fn a_faint_dual_beside_a_huge_one_is_right() {
    let model = "Maximize; -1e-9 a - 0.0002 b - 4e-7 c - 99999.99999999999 d - 1e-9 e - 5e9 f; \
        Subject To; 0.001 a + 0.1 c = 1e6; 1e-9 b + d + 1.0000000000000002e-14 e + 10000 f = 1e-5";
    always(model, Optimal(-2.0));
}

#[test]
fn cycling_examples() {
    let beale = "Minimize; -0.75 a + 150 b - 0.02 c + 6 d; Subject To; \
        0.25 a - 60 b - 0.04 c + 9 d <= 0; 0.5 a - 90 b - 0.02 c + 3 d <= 0; c <= 1";
    always(beale, Optimal(-0.05));
    let kuhn = "Minimize; -2 a - 3 b + c + 12 d; Subject To; \
        -2 a - 9 b + c + 9 d <= 0; a + 3 b - c - 6 d <= 0; 2 a + 3 b - c - 12 d <= 2";
    always(kuhn, Optimal(-2.0));
}

#[test]
fn empty_rows_and_columns() {
    always("Minimize; x; Subject To; 0 x >= -1; 0 x = 0; x >= 2; Bounds; idle free", Optimal(2.0));
    always("Minimize; x; Subject To; 0 x >= 1; x >= 2", Infeasible);
    always("Minimize; x - idle; Subject To; x >= 2", Unbounded);
    always("Minimize; x - y; Subject To; Bounds; x >= -2; y <= 3", Optimal(-5.0));
}

#[test]
fn infeasible_and_dual_infeasible_at_once_is_infeasible() {
    always("Maximize; x + y; Subject To; x - y >= 2; y - x >= -1", Infeasible);
    always("Minimize; x - idle; Subject To; x + y <= 1; x + 2 y >= 3", Infeasible);
}

#[test]
fn crossed_bounds_are_infeasible() {
    always("Minimize; x; Subject To; x + y >= 1; Bounds; 3 <= y <= 2", Infeasible);
}
