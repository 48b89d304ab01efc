//! The good_lp code of `docs/migrating.md`, so that it is compiled.
//!
//! `cargo run -p lp-bench --features building --example migrating`

use good_lp::{Expression, ResolutionError, Solution, SolverModel};
use good_lp::{constraint, default_solver, variable, variables};

fn main() -> Result<(), ResolutionError> {
    let (toll, order) = ([[4, 6, 9], [5, 3, 7]], [50, 20, 30]);
    let mut vars = variables!();
    let ship: Vec<_> = (0..2).map(|_| vars.add_vector(variable().min(0).max(40), 3)).collect();
    let cost: Expression = (0..6).map(|k| toll[k / 3][k % 3] * ship[k / 3][k % 3]).sum();
    let mut problem = vars.minimise(cost).using(default_solver);
    for j in 0..3 {
        problem.add_constraint(constraint!(ship[0][j] + ship[1][j] >= order[j]));
    }
    let shipped = problem.solve()?.value(ship[0][0]);
    assert!((shipped - 40.0).abs() < 1e-9);

    variables! { vars: 0 <= x <= 5; 0 <= y; }
    let e = 2 * x + y;
    let solution = vars.maximise(&e).using(default_solver).with((x + y).leq(4)).solve()?;
    assert!((solution.eval(&e) - 8.0).abs() < 1e-9);
    Ok(())
}
