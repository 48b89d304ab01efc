//! Which tables the page has, for each way that a solve can end.

use std::borrow::Cow;

use super::listing::{Caption, Listing};
use super::{Report, binding};
use crate::{
    Bounds, Constraint, Decomposition, Infeasible, Model, Point, Solution, SolveError, Unbounded,
};

/// The rest of the binding constraints are in the table of all constraints.
const MAX_BINDING: usize = 1000;

const BINDING: Caption = Caption {
    id: "binding",
    title: "Binding constraints",
    about: "Those that have a price, largest first, up to a thousand. The price is the change of \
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
            Err(SolveError::Infeasible(proof)) if proof.rests_on_integers() => Vec::new(),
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
    let largest = binding(solution).into_iter().take(MAX_BINDING);
    let largest =
        largest.map(|row| (model.name_of(row), [solution.activity(row), solution.dual(row)]));
    let variables = solution.variables().map(|it| {
        let (Bounds { lower, upper }, cost) = (model.bounds(it.handle), model.cost(it.handle));
        (it.name, [it.value, lower, upper, cost, it.reduced_cost])
    });
    let constraints = solution.constraints().map(|it| {
        let Bounds { lower, upper } = model.bounds(it.handle);
        (it.name, [it.activity, lower, upper, solution.slack(it.handle), it.dual])
    });
    let of_variables = ["value", "lower", "upper", "cost", "reduced cost"];
    let of_constraints = ["activity", "lower", "upper", "slack", "dual"];
    vec![
        Listing::new(BINDING, ["activity", "price"], "price", largest),
        Listing::new(VARIABLES, of_variables, "value", variables),
        Listing::new(CONSTRAINTS, of_constraints, "dual", constraints),
    ]
}

fn of_point(point: &Point) -> Vec<Listing> {
    let model = point.model();
    let variables = model.variables().map(|var| {
        let Bounds { lower, upper } = model.bounds(var);
        (model.name_of(var), [point.value(var), lower, upper, model.cost(var)])
    });
    let constraints = model.constraints().map(|row| with_sides(model, row, point.activity(row)));
    vec![
        Listing::new(VARIABLES, ["value", "lower", "upper", "cost"], "value", variables),
        Listing::new(CONSTRAINTS, ["activity", "lower", "upper"], "activity", constraints),
    ]
}

fn of_proof(proof: &Infeasible) -> Listing {
    let rows = proof.farkas().iter().map(|&(row, weight)| with_sides(proof.model(), row, weight));
    Listing::new(PROOF, ["multiplier", "lower", "upper"], "multiplier", rows)
}

fn with_sides(model: &Model, row: Constraint, value: f64) -> (Cow<'_, str>, [f64; 3]) {
    let Bounds { lower, upper } = model.bounds(row);
    (model.name_of(row), [value, lower, upper])
}

fn of_ray(proof: &Unbounded) -> Listing {
    let model = proof.model();
    let steps =
        proof.ray().iter().map(|&(var, step)| (model.name_of(var), [step, model.cost(var)]));
    Listing::new(RAY, ["step", "cost"], "step", steps)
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
    Listing::new(BLOCKS, headings, "objective", (0..uses.len()).map(cells))
}
