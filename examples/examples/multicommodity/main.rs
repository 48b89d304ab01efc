//! Multicommodity flow in the path formulation: route every demand at least cost, within the
//! capacities that the commodities share.
//!
//!     cargo run --release --example multicommodity [FILE]

mod instance;
mod paths;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;

use instance::Instance;
use lp_model::Options;
use lp_model::generation::Generated;
use paths::{Route, route};

/// Two commodities want the cheap arc from 3 to 4, which has room for only one and a half.
const BUILT_IN: &str = "6 7 2
    1 3 1 10   2 3 1 10   3 4 1 6   4 5 1 10   4 6 1 10   1 5 5 10   2 6 8 10
    1 5 4   2 6 4";

/// Routes are listed only if they fit on a screen.
const MOST_ROUTES_SHOWN: usize = 20;

fn main() -> ExitCode {
    match run(std::env::args_os().nth(1).as_deref().map(Path::new)) {
        Ok(report) => print!("{report}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn run(file: Option<&Path>) -> Result<String, Box<dyn Error>> {
    let instance = match file {
        None => Instance::parse(BUILT_IN)?,
        Some(file) => {
            let name = file.display();
            let text = std::fs::read_to_string(file).map_err(|error| format!("{name}: {error}"))?;
            Instance::parse(&text).map_err(|error| format!("{name}:{error}"))?
        }
    };
    Ok(report(&instance, route(&instance, &Options::default())?)?)
}

fn report(instance: &Instance, flow: Generated<Route>) -> Result<String, std::fmt::Error> {
    let mut text = format!("objective: {:.6}\n", flow.objective());
    let mut routes = flow.into_columns();
    writeln!(text, "routes: {}", routes.len())?;
    if routes.len() <= MOST_ROUTES_SHOWN {
        routes.sort_by(|first, second| first.0.cmp(&second.0));
        for (route, share) in routes {
            let commodity = instance.commodities[route.commodity];
            write!(text, "{:8.3} along {}", share * commodity.demand, commodity.origin + 1)?;
            for &arc in route.arcs.iter().rev() {
                write!(text, " -> {}", instance.arcs[arc].to + 1)?;
            }
            writeln!(text)?;
        }
    }
    Ok(text)
}
