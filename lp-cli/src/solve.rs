//! `lpmodel solve`.

use std::path::Path;
use std::time::Instant;

use console::Style;
use lp_model::report::Report;
use lp_model::{Basis, Options, Solution, SolveError};

use crate::arguments::Solve;
use crate::ending::{Exit, Failure};
use crate::explain::Explanation;
use crate::ranks::Job;
use crate::{files, interrupt, json, progress, terminal};

type Answer = Result<Solution, SolveError>;

pub fn run(arguments: &Solve) -> Result<Exit, Failure> {
    let options = options(arguments);
    let job = match arguments.mpi.then(|| Job::join(&options)).transpose()? {
        // This rank has done its share, and rank 0 reports.
        Some(None) => return Ok(Exit::Success),
        job => job.flatten(),
    };
    let input = &arguments.input;
    let (write_basis, page) = (arguments.write_basis.as_deref(), arguments.report.as_deref());
    files::check_outputs(&input.paths(), &[write_basis, page])?;
    let model = input.read()?;
    let start = arguments.read_basis.as_ref().map(|path| Basis::read(path, &model)).transpose()?;
    let options = start.iter().fold(options, Options::warm_start).cancel_flag(interrupt::defer());
    let started = Instant::now();
    let answer = progress::watch(options.clone(), !arguments.no_progress, |it| match job {
        Some(job) => job.solve(&model, it),
        None => model.solve_with(it),
    });
    let exit = match &answer {
        Ok(_) => Exit::Success,
        Err(SolveError::Infeasible(_)) => Exit::Infeasible,
        Err(SolveError::Unbounded(_)) => Exit::Unbounded,
        Err(SolveError::Stopped(_)) => Exit::Stopped,
        Err(error) => return Err(Failure::new(error.to_string())),
    };
    let explanation = Explanation::new(arguments, &model, &answer, &options, started);
    // Each output is tried, so that one failure does not lose the rest of a long solve.
    let outputs = [
        if arguments.json {
            terminal::print_json(&json::Answer::new(&answer, &explanation))
        } else {
            print_text(Report::new(&model, &answer), &explanation, exit, arguments.full)
        },
        write_basis.map_or(Ok(()), |path| save_basis(&answer, path)),
        page.map_or(Ok(()), |path| save_page(Report::new(&model, &answer), &explanation, path)),
    ];
    outputs.into_iter().collect::<Result<(), _>>().map(|()| exit)
}

fn options(arguments: &Solve) -> Options {
    let mut options = Options::default()
        .method(arguments.method)
        .pricing(arguments.pricing)
        .basis_update(arguments.basis_update)
        .stabilization(arguments.stabilization)
        .presolve(!arguments.no_presolve)
        .scaling(!arguments.no_scaling)
        .threads(arguments.threads.unwrap_or(0))
        .gap(arguments.gap.unwrap_or(0.0))
        .canonical(arguments.canonical)
        .exact(arguments.exact);
    let needs_vertex = arguments.crossover || arguments.ranging || arguments.write_basis.is_some();
    if needs_vertex || arguments.no_crossover {
        options = options.crossover(needs_vertex);
    }
    if let Some(limit) = arguments.time_limit {
        options = options.time_limit(limit);
    }
    if let Some(limit) = arguments.iteration_limit {
        options = options.iteration_limit(limit);
    }
    if let Some(limit) = arguments.node_limit {
        options = options.node_limit(limit);
    }
    options
}

fn print_text(
    report: Report<'_>,
    explanation: &Explanation,
    exit: Exit,
    full: bool,
) -> Result<(), Failure> {
    let hint = match exit {
        Exit::Success if !full && explanation.sensitivity.is_none() => {
            Some("--full or --json shows everything")
        }
        Exit::Infeasible if explanation.warnings.is_none() => {
            Some("--explain finds the conflict, and the least change that mends it")
        }
        _ => None,
    };
    let color = match exit {
        Exit::Success => Style::new().green(),
        Exit::Stopped => Style::new().yellow(),
        _ => Style::new().red(),
    };
    terminal::print(|out| {
        let mut head = report.head();
        head[0] = color.bold().apply_to(&head[0]).to_string();
        write!(out, "{}", head.join("\n"))?;
        match (explanation.replaces_evidence(), full) {
            (true, _) => writeln!(out),
            (false, true) => writeln!(out, "{:#}", report.body()),
            (false, false) => writeln!(out, "{}", report.body()),
        }?;
        explanation.write(out, full)?;
        hint.map_or(Ok(()), |hint| writeln!(out, "{}", Style::new().dim().apply_to(hint)))
    })
}

fn save_page(report: Report<'_>, explanation: &Explanation, path: &Path) -> Result<(), Failure> {
    let mut text = Vec::new();
    explanation.write(&mut text, false).expect("writing to memory works");
    Ok(report.explained(&String::from_utf8_lossy(&text)).write_html(path)?)
}

fn save_basis(answer: &Answer, path: &Path) -> Result<(), Failure> {
    match answer.as_ref().ok().and_then(Solution::basis) {
        Some(basis) => basis.write(path)?,
        None => terminal::warning(format_args!(
            "{} is not written: the solve ended at no optimal basis",
            path.display()
        )),
    }
    Ok(())
}
