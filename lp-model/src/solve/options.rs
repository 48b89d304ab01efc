//! The choices that steer a solve, and the limits that end one.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lp_solver::{Control, ProgressCallback, Settings, StartUse};
use web_time::Instant;

use crate::number::gap;
use crate::vocabulary::Translate;
use crate::{Basis, BasisUpdate, Method, Pricing, Sense, SolveError, Stabilization, Var};

/// Where a running solve stands, in the model's own sense.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Pivots so far, or rounds for the methods that have them.
    pub iterations: u64,
    /// The nodes so far, in an integer search.
    pub nodes: Option<u64>,
    /// The objective of a feasible point, once there is one.
    pub objective: Option<f64>,
    /// A bound on the optimum, once there is one.
    pub bound: Option<f64>,
    /// The time since the solve began.
    pub elapsed: Duration,
}

impl Progress {
    /// `|objective - bound| / max(1, |objective|)`, once there are both.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.objective?, self.bound?))
    }
}

type Watcher = Arc<dyn Fn(&Progress) + Send + Sync>;

/// How to solve. The default chooses the method, uses every core and has no limit.
///
/// ```
/// use std::time::Duration;
/// use lp_model::{Method, Options};
///
/// let options = Options::default().method(Method::Dual).time_limit(Duration::from_secs(60));
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
#[must_use = "options do nothing until they are passed to a solve"]
pub struct Options {
    pub(crate) settings: Settings,
    pub(crate) start: Option<Basis>,
    /// Why there is no start, if one was wanted.
    pub(crate) missing_start: Option<StartUse>,
    /// Values of some integer variables, which the search completes to its first point.
    pub(crate) start_values: Vec<(Var, f64)>,
    pub(crate) exact: bool,
    pub(crate) node_limit: Option<u64>,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    cancel: Option<Arc<AtomicBool>>,
    watcher: Option<Watcher>,
}

impl Options {
    /// Forces a method. If it does not apply, the solve fails and says why.
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method.lower();
        self
    }

    /// Chooses the simplex's pivot rule.
    pub fn pricing(mut self, pricing: Pricing) -> Self {
        self.settings.pricing = pricing.lower();
        self
    }

    /// Chooses how the simplex updates its factors.
    pub fn basis_update(mut self, update: BasisUpdate) -> Self {
        self.settings.update = update.lower();
        self
    }

    /// Chooses how Dantzig-Wolfe and column generation damp their prices.
    pub fn stabilization(mut self, stabilization: Stabilization) -> Self {
        self.settings.stabilization = stabilization.lower();
        self
    }

    /// Whether to reduce the model first. On by default.
    pub fn presolve(mut self, presolve: bool) -> Self {
        self.settings.presolve = presolve;
        self
    }

    /// Whether to scale rows and columns. On by default.
    pub fn scaling(mut self, scaling: bool) -> Self {
        self.settings.scaling = scaling;
        self
    }

    /// The most threads to use; zero, the default, is one per core. The answer is the same.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = (threads > 0).then_some(threads);
        self
    }

    /// Lets a method that proves bounds stop at a feasible point with
    /// `|objective - bound| <= gap * max(1, |objective|)`. Zero by default.
    pub fn gap(mut self, gap: f64) -> Self {
        self.settings.gap = gap;
        self
    }

    /// Whether to return the canonical one of the optimal answers, as
    /// [`Model::solve_canonical`](crate::Model::solve_canonical) does. This overrides
    /// [`gap`](Self::gap) and [`crossover`](Self::crossover): that answer need not be a vertex.
    pub fn canonical(mut self, canonical: bool) -> Self {
        self.settings.canonical = canonical;
        self
    }

    /// Whether to prove the answer in rational arithmetic, with no tolerance, and keep its fractions
    /// in [`Solution::exact`](crate::Solution::exact) or in the proof of the error.
    ///
    /// Each number of the model is read as the shortest decimal that gives the same `f64`, so 0.1
    /// is 1/10. This overrides [`gap`](Self::gap).
    pub fn exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }

    /// Whether an optimum must be a vertex with its [`Basis`], after Dantzig-Wolfe too.
    ///
    /// [`Method::InteriorPoint`] ends at a vertex unless this is set to `false`. Its answer then has
    /// no basis, and lies inside the set of optimal points.
    pub fn crossover(mut self, crossover: bool) -> Self {
        (self.settings.crossover, self.settings.skips_crossover) = (crossover, !crossover);
        self
    }

    /// Starts the simplex from `basis`, which may be that of another model.
    pub fn warm_start(mut self, basis: &Basis) -> Self {
        self.start = Some(basis.clone());
        self
    }

    /// Suggests values for some or all integer variables. A short search completes them to the first
    /// point of an integer solve. Values that cannot be completed are ignored, as they are by an LP.
    ///
    /// ```
    /// use lp_model::{Options, lp};
    ///
    /// let (model, v) = lp! { var x, binary; var y, binary; maximize 3 * x + 2 * y; x + y <= 1; }?;
    /// let options = Options::default().start_values([(v.y, 1.0)]);
    /// assert_eq!(model.solve_with(&options)?.objective(), 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn start_values(mut self, values: impl IntoIterator<Item = (Var, f64)>) -> Self {
        self.start_values = values.into_iter().collect();
        self
    }

    /// Stops the solve, with [`SolveError::Stopped`], this long after it begins.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops the solve after this many pivots, or rounds for the methods that have them.
    pub fn iteration_limit(mut self, limit: u64) -> Self {
        self.iteration_limit = Some(limit);
        self
    }

    /// Stops an integer search after this many nodes, with the best point and a proven bound. The
    /// root is the first node. An LP has none, and is not limited.
    pub fn node_limit(mut self, limit: u64) -> Self {
        self.node_limit = Some(limit);
        self
    }

    /// Stops the solve soon after any thread, or a signal handler, sets `flag`.
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Calls `watcher` now and then during the solve, from one thread at a time.
    pub fn on_progress(mut self, watcher: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.watcher = Some(Arc::new(watcher));
        self
    }

    pub(crate) fn chosen_method(&self) -> Method {
        Method::raise(self.settings.method)
    }

    pub(crate) fn check(&self) -> Result<(), SolveError> {
        let gap = self.settings.gap;
        if gap.is_finite() && gap >= 0.0 {
            return Ok(());
        }
        Err(SolveError::InvalidOption(format!("the gap is {gap}, not a fraction of zero or more")))
    }

    /// The limits and the watcher of a solve that began at `started`.
    pub(crate) fn control(&self, sense: Sense, started: Instant) -> Control {
        let relay = |watcher: Watcher| -> ProgressCallback {
            Arc::new(move |progress| {
                watcher(&Progress {
                    iterations: progress.iterations,
                    nodes: progress.nodes,
                    objective: progress.objective.map(|objective| sense.orient(objective)),
                    bound: progress.bound.map(|bound| sense.orient(bound)),
                    elapsed: started.elapsed(),
                });
            })
        };
        Control {
            deadline: self.time_limit.and_then(|limit| started.checked_add(limit)),
            iteration_limit: self.iteration_limit,
            cancel: self.cancel.clone(),
            progress: self.watcher.clone().map(relay),
            threads: self.settings.threads,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("settings", &self.settings)
            .field("exact", &self.exact)
            .field("time_limit", &self.time_limit)
            .field("iteration_limit", &self.iteration_limit)
            .field("node_limit", &self.node_limit)
            .finish_non_exhaustive()
    }
}
