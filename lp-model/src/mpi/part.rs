//! Solving a model of which each rank has built a part.

use lp_solver::Blocks;
use lp_solver::cluster::LinkingRow;
use lp_solver::prepare::structure::blocks_under;
use web_time::Instant;

use super::{Cluster, PartError, PartSolution, answer, check_method};
use crate::model::Lowered;
use crate::{Constraint, Model, Options, Sense, SolveError};

impl Cluster {
    /// On all ranks: solves the model whose parts they have built, and which none holds whole.
    ///
    /// The whole model has the variables of all parts, and the sum of their objectives. A `linking`
    /// constraint bounds the sum of its left-hand sides over the ranks. Each rank declares all of
    /// them, in the same order, with the same names and with the whole right-hand side. Its other
    /// constraints are its own, and fall into blocks as [stated](Model::set_blocks), or else as
    /// they are connected.
    ///
    /// The ranks verify the answer together, and all end alike. The limits, the gap and the
    /// stabilisation are those of rank 0's `options`; the cancel flag of any rank stops all.
    ///
    /// ```no_run
    /// use lp_model::mpi::Cluster;
    /// use lp_model::{Options, lp};
    ///
    /// let mut cluster = Cluster::join()?;
    /// let mine = (cluster.rank()..100).step_by(cluster.size());
    /// let (part, plan) = lp! {
    ///     var make[p in mine.clone()] >= 0;
    ///     maximize sum((10 + p) * make[p] for p in mine.clone());
    ///     hours[p in mine.clone()]: 2 * make[p] <= 40;
    ///     steel: sum(make[p] for p in mine.clone()) <= 500;
    /// }?;
    /// let solution = cluster.solve_part(&part, [plan.steel], &Options::default())?;
    /// println!("all earn {}, and steel is worth {}", solution.objective(), solution.dual(plan.steel));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_part(
        &mut self,
        part: &Model,
        linking: impl IntoIterator<Item = Constraint>,
        options: &Options,
    ) -> Result<PartSolution, PartError> {
        let started = Instant::now();
        let lowered = part.lower();
        // A rank with an error still makes the call, so that the others get the error too.
        let checked = check(part, options).map_err(|error| error.to_string());
        let blocks = checked.and_then(|()| blocks(&lowered, linking));
        let shared = blocks.as_ref().map(|blocks| linking_rows(&lowered, blocks));
        let run = self.world.solve_part(
            blocks.as_ref().map(|blocks| (&*lowered.problem, blocks)).map_err(String::clone),
            &shared.unwrap_or_default(),
            part.sense() == Sense::Maximize,
            &options.settings,
            &options.control(part.sense(), started),
        );
        let run = run.map_err(|failure| PartError::Failed(SolveError::of(failure)))?;
        answer::conclude(&lowered, run, started.elapsed())
    }
}

fn check(part: &Model, options: &Options) -> Result<(), SolveError> {
    options.check()?;
    check_method(options)?;
    let settings = &options.settings;
    if settings.canonical || options.exact || settings.crossover || options.start.is_some() {
        let why = "a canonical or exact answer, a crossover and a warm start need the whole model on \
            one rank";
        return Err(SolveError::InvalidOption(why.into()));
    }
    part.check_linear("a rank's part of a model")?;
    part.check_continuous()
}

fn blocks(
    part: &Lowered<'_>,
    linking: impl IntoIterator<Item = Constraint>,
) -> Result<Blocks, String> {
    let mut links = vec![false; part.problem.rows()];
    for constraint in linking {
        let foreign = "a linking constraint belongs to another model, or has been removed";
        links[part.position(constraint).ok_or(foreign)?] = true;
    }
    let Some(stated) = part.stated_blocks() else { return Ok(blocks_under(&part.problem, &links)) };
    let Some(row) = (0..links.len()).find(|&row| links[row] == stated.of_row[row].is_some()) else {
        return Ok(stated);
    };
    let name = part.model.name_of(part.constraint(row));
    let fault = if links[row] { "both linking and" } else { "neither linking nor" };
    Err(format!("the constraint `{name}` is {fault} in a stated block"))
}

fn linking_rows(part: &Lowered<'_>, blocks: &Blocks) -> Vec<LinkingRow> {
    let describe = |row: usize| LinkingRow {
        name: part.model.name_of(part.constraint(row)).into(),
        bounds: [part.problem.row_lower[row], part.problem.row_upper[row]],
    };
    (0..part.problem.rows()).filter(|&row| blocks.of_row[row].is_none()).map(describe).collect()
}
