//! Which tables the page has, for each way that a solve can end.

use super::listing::{Caption, Listing};
use super::{Report, binding};
use crate::{Decomposition, Infeasible, Point, Solution, SolveError, Unbounded};

/// The rest of the binding constraints are in the table of all constraints.
const MAX_BINDING: usize = 1000;

const BINDING: Caption = Caption {
    id: "binding",
    title: "Binding constraints",
    about: "Those that have a price, dearest first, up to a thousand. The price is the change of \
            the objective per unit added to the right-hand side.",
    noun: "constraint",
};
const VARIABLES: Caption = Caption {
    id: "variables",
    title: "Variables",
    about: "In the model's order. Click a heading to sort by it.",
    noun: "variable",
};
const CONSTRAINTS: Caption =
    Caption { id: "constraints", title: "Constraints", noun: "constraint", ..VARIABLES };
const BLOCKS: Caption = Caption {
    id: "blocks",
    title: "Blocks",
    about: "Each block's part of the objective, under the name of its first constraint.",
    noun: "block",
};
const PROOF: Caption = Caption {
    id: "proof",
    title: "Proof of infeasibility",
    about: "With these multipliers, the constraints add up to one that no point within the \
            variables' bounds meets. A positive one takes the lower side, a negative the upper.",
    noun: "constraint",
};
const RAY: Caption = Caption {
    id: "ray",
    title: "Variables that run away",
    about: "Any multiple of these steps keeps the point feasible and improves the objective.",
    noun: "variable",
};

impl Report<'_> {
    pub(super) fn listings(&self) -> Vec<Listing> {
        let mut listings = match self.answer {
            Ok(solution) => of_solution(solution),
            Err(SolveError::Infeasible(proof)) => vec![of_proof(proof)],
            Err(SolveError::Unbounded(proof)) => vec![of_ray(proof)],
            Err(_) => self.best().map(of_point).unwrap_or_default(),
        };
        listings.extend(self.decomposition().map(of_blocks));
        listings
    }
}

fn of_solution(solution: &Solution) -> Vec<Listing> {
    let model = solution.model();
    let (value, dual) = (|var| solution.value(var), |row| solution.dual(row));
    let dearest = binding(solution).into_iter().take(MAX_BINDING);
    let binding = Listing::new(BINDING, ["activity", "price"], dearest, dual, |row| {
        (model.name_of(row), [solution.activity(row), dual(row)])
    });
    let headings = ["value", "lower", "upper", "cost", "reduced cost"];
    let variables = Listing::new(VARIABLES, headings, model.variables(), value, |var| {
        let (bounds, reduced) = (model.bounds(var), solution.reduced_cost(var));
        (model.name_of(var), [value(var), bounds.lower, bounds.upper, model.cost(var), reduced])
    });
    let headings = ["activity", "lower", "upper", "slack", "dual"];
    let constraints = Listing::new(CONSTRAINTS, headings, model.constraints(), dual, |row| {
        let (bounds, activity) = (model.bounds(row), solution.activity(row));
        let slack = (activity - bounds.lower).min(bounds.upper - activity).max(0.0);
        (model.name_of(row), [activity, bounds.lower, bounds.upper, slack, dual(row)])
    });
    vec![binding, variables, constraints]
}

fn of_point(point: &Point) -> Vec<Listing> {
    let model = point.model();
    let (value, activity) = (|var| point.value(var), |row| point.activity(row));
    let headings = ["value", "lower", "upper", "cost"];
    let variables = Listing::new(VARIABLES, headings, model.variables(), value, |var| {
        let bounds = model.bounds(var);
        (model.name_of(var), [value(var), bounds.lower, bounds.upper, model.cost(var)])
    });
    let headings = ["activity", "lower", "upper"];
    let constraints = Listing::new(CONSTRAINTS, headings, model.constraints(), activity, |row| {
        let bounds = model.bounds(row);
        (model.name_of(row), [activity(row), bounds.lower, bounds.upper])
    });
    vec![variables, constraints]
}

fn of_proof(proof: &Infeasible) -> Listing {
    let (model, rows) = (proof.model(), proof.farkas().iter().copied());
    let cells = |(row, multiplier)| {
        let bounds = model.bounds(row);
        (model.name_of(row), [multiplier, bounds.lower, bounds.upper])
    };
    Listing::new(PROOF, ["multiplier", "lower", "upper"], rows, |row| row.1, cells)
}

fn of_ray(proof: &Unbounded) -> Listing {
    let (model, steps) = (proof.model(), proof.ray().iter().copied());
    let cells = |(var, step)| (model.name_of(var), [step, model.cost(var)]);
    Listing::new(RAY, ["step", "cost"], steps, |step| step.1, cells)
}

fn of_blocks(decomposition: &Decomposition) -> Listing {
    let Decomposition { blocks, uses, .. } = decomposition;
    let model = blocks.model();
    let mut first_rows = vec![None; blocks.count()];
    let mut sizes = vec![[0.0; 2]; blocks.count()];
    for (row, block) in model.constraints().filter_map(|row| Some((row, blocks.block_of(row)?))) {
        first_rows[block].get_or_insert(row);
        sizes[block][0] += 1.0;
    }
    model.variables().filter_map(|var| blocks.block_of(var)).for_each(|it| sizes[it][1] += 1.0);
    let cells = |block: usize| {
        let name = first_rows[block].map(|row| model.name_of(row)).unwrap_or_default();
        (name, [sizes[block][0], sizes[block][1], uses[block].cost])
    };
    let headings = ["constraints", "variables", "objective"];
    Listing::new(BLOCKS, headings, 0..uses.len(), |block| uses[block].cost, cells)
}
