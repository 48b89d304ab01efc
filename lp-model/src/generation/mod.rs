//! Column generation: linear programs with too many columns to write down.
//!
//! You write the rows of a master [`Model`], and a pricer that finds the best columns at the
//! master's duals. A [`Generator`] does the rest, with the loop that Dantzig-Wolfe uses.
//!
//! ```
//! use lp_model::generation::{Column, Generator};
//! use lp_model::{Expr, Model};
//!
//! // Cover a demand of 12 with packs of any size from 1 to 100, which cost 9 + size².
//! let mut master = Model::new();
//! let demand = master.add_constraint("demand", Expr::new().at_least(12))?;
//! let packs = Generator::new(&master)
//!     .price_with(|prices| {
//!         let size = (prices.dual(demand) / 2.0).round().clamp(1.0, 100.0);
//!         Ok(Column::new(size as u32, 9.0 + size * size, [(demand, size)]).into())
//!     })
//!     .solve()?;
//! assert_eq!(packs.objective().round(), 72.0);
//! assert_eq!(packs.columns()[0].0, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod decision;
mod pricer;
mod record;
mod restricted;
mod user_pricers;
mod verification;
mod whole;

use std::fmt;

use lp_solver::integer::generated::{self, WholeRequest};
use lp_solver::methods::degeneracy::AggregatedMaster;
use lp_solver::methods::generation::{self as engine, Ending, Generation, Master};
use lp_solver::{Control, Settings};
use web_time::Instant;

pub use answer::{Generated, GenerationError};
pub use decision::Decision;
pub use pricer::{Candidate, Column, Offer, Pricer, PricerError, Prices};

use crate::{Constraint, Method, Model, Options, SolveError};
use record::MasterRecord;
use user_pricers::{Source, UserPricers};

/// A master with its pricers, whose columns carry payloads of type `T`.
///
/// The master may have variables of its own or none, and need not be feasible without generated
/// columns. Its sense applies to their costs too.
#[must_use = "a generator does nothing until it is solved"]
pub struct Generator<'a, T> {
    master: &'a Model,
    sources: Vec<Source<'a, T>>,
    groups: usize,
    lazy: Vec<Constraint>,
    is_whole: bool,
    /// Whether the pricers obey decisions.
    is_obeyed: bool,
}

impl<'a, T: Send> Generator<'a, T> {
    /// A generator with no pricers yet.
    pub fn new(master: &'a Model) -> Self {
        Self {
            master,
            sources: Vec::new(),
            groups: 0,
            lazy: Vec::new(),
            is_whole: false,
            is_obeyed: false,
        }
    }

    /// Adds a closure that does what [`Pricer::price`] does. All pricers run in parallel.
    pub fn price_with(
        mut self,
        price: impl FnMut(&Prices<'_>) -> Result<Offer<T>, PricerError> + Send + 'a,
    ) -> Self {
        self.sources.push(Source::Closure(Box::new(price)));
        self
    }

    /// Adds a pricer, which can also add rows, and whose state is yours again after the solve.
    pub fn pricer(mut self, pricer: &'a mut dyn Pricer<T>) -> Self {
        self.sources.push(Source::Object(pricer));
        self
    }

    /// Declares the groups `0..count`. The values of the columns [in a group](Column::in_group)
    /// sum to one, as the shares of a commodity's routes do.
    ///
    /// This is much faster than writing those rows in the master. Their duals are never needed:
    /// every round, offer the best column of each group, whatever its reduced cost.
    pub fn groups(mut self, count: usize) -> Self {
        self.groups = count;
        self
    }

    /// Leaves these constraints of the master out until a point violates them. Until then their
    /// duals are zero. Columns list their coefficients in them as in any other.
    pub fn lazy(mut self, constraints: impl IntoIterator<Item = Constraint>) -> Self {
        self.lazy.extend(constraints);
        self
    }

    /// Asks for a whole value of every column, and of the master's integer variables.
    ///
    /// The pricers need no change. The search dives: it rounds a column up, and generates more for
    /// what is left. That gives a good plan and a proven [gap](crate::Solution::gap), which need not
    /// be zero.
    ///
    /// ```
    /// use lp_model::generation::{Column, Generator};
    /// use lp_model::{Expr, Model};
    ///
    /// let mut master = Model::new();
    /// let eggs = master.add_constraint("eggs", Expr::new().at_least(15))?;
    /// let boxes = Generator::new(&master)
    ///     .price_with(|_| Ok(Column::new("box of six", 1, [(eggs, 6.0)]).into()))
    ///     .integer()
    ///     .solve()?;
    /// assert_eq!(boxes.columns(), [("box of six", 3.0)]);
    /// assert!((boxes.solution().bound() - 2.5).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn integer(mut self) -> Self {
        self.is_whole = true;
        self
    }

    /// Like [`integer`](Self::integer), for pricers that offer the best of the columns which obey
    /// [`Prices::decisions`]. The search is then branch-and-price, and proves its plan optimal.
    ///
    /// An equation with the side 1, no variable, and only the coefficient 1 in the columns so far is
    /// taken to be a partitioning constraint: no column may have another coefficient in it.
    ///
    /// ```
    /// use lp_model::generation::{Column, Generator};
    /// use lp_model::{Expr, lp};
    ///
    /// // A taxi takes one guest or two. Half a taxi for each pair would do for three.
    /// let (master, rows) = lp! { rides[guest in 0..3]: Expr::new() == 1; }?;
    /// let parties = [vec![0], vec![1], vec![2], vec![0, 1], vec![0, 2], vec![1, 2]];
    /// let taxis = Generator::new(&master)
    ///     .price_with(|prices| {
    ///         let taxi = |party: &Vec<i32>| Column::new((), 1, party.iter().map(|&it| (rows.rides[it], 1.0)));
    ///         Ok(parties.iter().map(taxi).filter(|column| prices.allows(column)).collect())
    ///     })
    ///     .branching()
    ///     .solve()?;
    /// assert!(taxis.objective() == 2.0 && taxis.solution().is_optimal());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn branching(mut self) -> Self {
        (self.is_whole, self.is_obeyed) = (true, true);
        self
    }

    /// Generates columns until none that is offered improves the objective.
    pub fn solve(self) -> Result<Generated<T>, GenerationError<T>> {
        self.solve_with(&Options::default())
    }

    /// Solves with the gap, limits, threads, stabilisation and watcher of `options`. An iteration
    /// is a round of pricing. [`Method::Dca`] aggregates the master's set-partitioning rows. Another
    /// method, a warm start, crossover and the canonical answer need all of the columns, so asking
    /// for them is an error.
    pub fn solve_with(self, options: &Options) -> Result<Generated<T>, GenerationError<T>> {
        let started = Instant::now();
        check_options(options, self.is_whole)?;
        if !self.is_whole {
            self.master.check_continuous()?;
        }
        self.master.check_linear("the master of column generation")?;
        let eager = without_lazy_rows(self.master, &self.lazy)?;
        let eager = eager.lower();
        let control = options.control(self.master.sense(), started);
        let record = MasterRecord::new(self.master, &eager, self.groups);
        let mut pricers =
            UserPricers::new(record, self.sources, options.settings.threads, &control);

        let master = Master { groups: self.groups, ..Master::new(&eager.problem) };
        let gap = if self.is_whole { 0.0 } else { options.settings.gap };
        let mut generation = Generation::new(master, &Settings { gap, ..options.settings.clone() });
        if options.chosen_method() == Method::Dca {
            let solver = AggregatedMaster::new(master.problem, &options.settings);
            generation.solve_masters_with(Box::new(solver.map_err(SolveError::of)?));
        }
        // The objective of a fractional point must not be shown as that of a whole one.
        let progress = control.progress.clone().filter(|_| !self.is_whole);
        let result =
            generation.run(&mut pricers, u64::MAX, &Control { progress, ..control.clone() });
        if let Ok(Some(root @ engine::Generated { ending: Ending::Optimal { .. }, .. })) = &result
            && self.is_whole
        {
            let request = WholeRequest {
                integer: &eager.integer_columns(),
                stated_rows: eager.problem.rows(),
                is_obeyed: self.is_obeyed,
                node_limit: options.node_limit,
            };
            let found =
                generated::solve(&generation, request, &mut pricers, &options.settings, &control);
            return whole::conclude(pricers.finish()?, found, &root.rounds, started);
        }
        let record = pricers.finish()?;
        let mut result = result.map_err(SolveError::of)?.expect("no work is above the limit");
        result.check_bound(generation.master().problem).map_err(verification::failed)?;
        match &mut result.ending {
            Ending::Stopped { mix, .. } if self.is_whole => *mix = None,
            Ending::Unbounded { .. } if self.is_whole => {
                let why = "whole values need a master whose relaxation has an optimum, and this one \
                           is unbounded: solve it without them to see its ray";
                return Err(SolveError::NotApplicable(why.into()).into());
            }
            _ => {}
        }
        restricted::conclude(record, result, options.settings.method, &control, started)
    }
}

impl<T> fmt::Debug for Generator<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("master", self.master)
            .field("pricers", &self.sources.len())
            .field("groups", &self.groups)
            .finish_non_exhaustive()
    }
}

fn check_options(options: &Options, is_whole: bool) -> Result<(), SolveError> {
    options.check()?;
    let settings = &options.settings;
    let unsupported = [
        (
            match options.chosen_method() {
                Method::Auto | Method::DantzigWolfe | Method::Dca => false,
                other => !is_whole || other != Method::BranchAndPrice,
            },
            "another method",
        ),
        (settings.canonical, "the canonical answer"),
        (options.exact, "an exact answer"),
        (settings.crossover, "crossover"),
        (options.start.is_some(), "a warm start"),
    ];
    unsupported.into_iter().find(|(is_asked, _)| *is_asked).map_or(Ok(()), |(_, option)| {
        let why = format!("{option} needs all of the columns, which column generation never has");
        Err(SolveError::InvalidOption(why))
    })
}

fn without_lazy_rows(master: &Model, lazy: &[Constraint]) -> Result<Model, SolveError> {
    let mut eager = master.clone();
    for &constraint in lazy {
        if !master.contains(constraint) {
            let why = "a lazy constraint has been removed, or belongs to another model";
            return Err(SolveError::InvalidOption(why.into()));
        }
        // Crossed bounds stay, as they are a proof of infeasibility.
        let bounds = master.bounds(constraint);
        if bounds.lower <= bounds.upper && eager.contains(constraint) {
            eager.remove(constraint).expect("the constraint is there");
        }
    }
    Ok(eager)
}
