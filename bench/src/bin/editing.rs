//! A run of single edits, each solved from the last answer, beside microlp.
//!
//! `cargo run --release -p lp-bench --features compare --bin editing -- plants:20`
//!
//! The edits are the two that microlp can make to a solved model: a variable that is in use is fixed
//! at half its value, or limited to that by a new constraint. Both solvers make the same edits, and
//! their objectives are compared after each. The first, cold solve is not timed.

use std::error::Error;
use std::time::Instant;

use clap::Parser;
use lp_bench::generators::Generated;
use lp_bench::{peer, sparse};
use lp_model::{Bounds, Model, Var};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Times a run of single edits.
#[derive(Parser)]
struct Arguments {
    /// Generated LPs, as FAMILY:SIZE
    #[arg(required = true)]
    names: Vec<Generated>,
    /// The number of edits
    #[arg(long, default_value_t = 200)]
    edits: usize,
}

/// An edit, and the objective after it.
struct Edit {
    column: usize,
    value: f64,
    objective: f64,
}

/// Our seconds, and the edits that were made.
fn ours(mut model: Model, count: usize, adds_rows: bool) -> Fallible<(f64, Vec<Edit>)> {
    let variables: Vec<Var> = model.variables().collect();
    let mut solution = model.solve()?;
    let (mut edits, mut columns) = (Vec::new(), 0..variables.len());
    let started = Instant::now();
    while edits.len() < count {
        let Some(column) = columns.find(|&at| solution.value(variables[at]) > 1.0) else { break };
        let (var, value) = (variables[column], 0.5 * solution.value(variables[column]));
        if adds_rows {
            model.add_constraint("", var.at_most(value))?;
        } else {
            model.set_bounds(var, Bounds::fixed(value))?;
        }
        solution = model.solve_from(&solution)?;
        edits.push(Edit { column, value, objective: solution.objective() });
    }
    Ok((started.elapsed().as_secs_f64(), edits))
}

fn solved(outcome: microlp::SolveOutcome) -> Fallible<microlp::Solution> {
    Ok(outcome.into_solution().map_err(|_| "microlp was interrupted")?)
}

/// microlp's seconds for `edits`, from its first `solution`. The generated LPs have no constant.
fn microlp(
    mut solution: microlp::Solution,
    variables: &[microlp::Variable],
    edits: &[Edit],
    adds_rows: bool,
) -> Fallible<f64> {
    let started = Instant::now();
    for &Edit { column, value, objective } in edits {
        let var = variables[column];
        solution = solved(if adds_rows {
            solution.add_constraint([(var, 1.0)], microlp::ComparisonOp::Le, value)?
        } else {
            solution.fix_var(var, value)?
        })?;
        let theirs = solution.objective();
        if (theirs - objective).abs() > 1e-6 * (1.0 + objective.abs()) {
            return Err(format!("microlp has {theirs} where we have {objective}").into());
        }
    }
    Ok(started.elapsed().as_secs_f64())
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    println!(
        "| model | rows | edit | edits | lp-model, ms each | microlp, ms each | times as fast |"
    );
    println!("| --- | ---: | --- | ---: | ---: | ---: | ---: |");
    for name in arguments.names {
        let model = sparse::to_model(&name.problem().ok_or("this family is no LP")?)?;
        let (problem, variables) = peer::for_microlp(&sparse::of(&model));
        let first = solved(problem.solve()?)?;
        for (edit, adds_rows) in [("fix a variable", false), ("add a constraint", true)] {
            let (seconds, edits) = ours(model.clone(), arguments.edits, adds_rows)?;
            let theirs = microlp(first.clone(), &variables, &edits, adds_rows)?;
            let each = |seconds: f64| 1e3 * seconds / edits.len() as f64;
            println!(
                "| {name} | {} | {edit} | {} | {:.2} | {:.2} | {:.1} |",
                model.constraint_count(),
                edits.len(),
                each(seconds),
                each(theirs),
                theirs / seconds
            );
        }
    }
    Ok(())
}
