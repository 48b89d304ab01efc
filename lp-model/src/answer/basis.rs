//! A basis that outlives edits, and can move to another model.

use std::fmt;
use std::sync::{Arc, OnceLock};

use lp_solver::{Settings, WarmState};
use rustc_hash::FxHashMap;

use crate::handle::Kind;
use crate::model::{ByHandle, Helper, Lowered};
use crate::vocabulary::Translate;
use crate::{BasisStatus, Handle, Model};

/// Which variables and constraints are basic at a vertex: the start for a
/// [warm solve](crate::Options::warm_start).
///
/// It fits any model. Members are matched by handle or, failing that, by name, so it also serves
/// a model that was built again from other data. The simplex repairs whatever does not match.
///
/// ```
/// use lp_model::{BasisStatus, Options, lp};
///
/// let build = |cap: f64| lp! { var x >= 0; maximize x; cap: 2 * x <= cap; };
/// let (monday, handles) = build(8.0)?;
/// let solution = monday.solve()?;
/// let basis = solution.basis().unwrap();
/// assert_eq!(basis.status(handles.x), BasisStatus::Basic);
///
/// let tuesday = build(10.0)?.0.solve_with(&Options::default().warm_start(basis))?;
/// assert_eq!((tuesday.objective(), tuesday.statistics().iterations), (5.0, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Basis(Arc<Stored>);

struct Stored {
    model: Model,
    statuses: ByHandle<BasisStatus>,
    helpers: Vec<Helper>,
    /// The statuses of the helpers' columns and rows.
    of_helpers: lp_solver::Basis,
    /// The simplex at this basis: that of the warm solve that found it, or one made when first needed.
    state: OnceLock<WarmState>,
}

impl Basis {
    pub(crate) fn new(lowered: &Lowered<'_>, mut basis: lp_solver::Basis) -> Self {
        let (model, helpers) = (lowered.model.clone(), lowered.helpers.clone());
        let of_helpers = lp_solver::Basis {
            columns: basis.columns.split_off(model.variable_count()),
            rows: basis.rows.split_off(model.constraint_count()),
        };
        let (statuses, state) = (statuses(lowered, basis), OnceLock::new());
        Self(Arc::new(Stored { model, statuses, helpers, of_helpers, state }))
    }

    /// Keeps the `state` in which the solve that found this basis ended.
    pub(crate) fn keep(&self, state: WarmState) {
        self.0.state.get_or_init(|| state);
    }

    /// The simplex at this basis, unless `model` is too small to be an edit of its own.
    pub(crate) fn state_for(&self, model: &Model) -> Option<&WarmState> {
        let own = self.model();
        let fits = own.variable_count() <= model.variable_count()
            && own.constraint_count() <= model.constraint_count();
        fits.then(|| {
            self.0.state.get_or_init(|| {
                let lowered = own.lower();
                let basis = self.lower(&lowered);
                WarmState::new(lowered.problem.into_owned(), basis, &Settings::default())
            })
        })
    }

    /// The model that it was found for, as it was then.
    pub fn model(&self) -> &Model {
        &self.0.model
    }

    /// The status of a variable, or of a constraint's activity.
    #[track_caller]
    pub fn status<H: Handle>(&self, handle: H) -> BasisStatus {
        self.0.statuses.get(self.model(), handle)
    }

    /// The statuses for the columns and rows of `lowered`.
    pub(crate) fn lower(&self, lowered: &Lowered<'_>) -> lp_solver::Basis {
        self.lower_at(lowered, lowered.model.counterparts(Kind::Variable, self.model()))
    }

    /// Likewise, or `None` if the two models have no variable in common.
    pub(crate) fn lower_if_related(&self, lowered: &Lowered<'_>) -> Option<lp_solver::Basis> {
        let columns = lowered.model.counterparts(Kind::Variable, self.model());
        (columns.is_empty() || columns.iter().any(Option::is_some))
            .then(|| self.lower_at(lowered, columns))
    }

    fn lower_at(&self, lowered: &Lowered<'_>, columns: Vec<Option<usize>>) -> lp_solver::Basis {
        let matched = |own: Vec<Option<usize>>, statuses: &[BasisStatus], default: BasisStatus| {
            own.iter().map(|index| index.map_or(default, |index| statuses[index]).lower()).collect()
        };
        let rows = lowered.model.counterparts(Kind::Constraint, self.model());
        let ByHandle { variables, constraints } = &self.0.statuses;
        let mut basis = lp_solver::Basis {
            columns: matched(columns, variables, BasisStatus::AtLower),
            rows: matched(rows, constraints, BasisStatus::Basic),
        };
        self.append_helpers(&lowered.helpers, &mut basis);
        basis
    }

    /// Pieces have no names. They are matched by identity or, if the two models share none, as
    /// when one was built again, by their order.
    fn append_helpers(&self, helpers: &[Helper], basis: &mut lp_solver::Basis) {
        let Stored { helpers: own, of_helpers, .. } = &*self.0;
        let places: FxHashMap<_, _> = own.iter().map(|it| it.piece.address()).zip(0..).collect();
        let place = |helper: &Helper| places.get(&helper.piece.address()).copied();
        let is_rebuilt = helpers.iter().all(|helper| place(helper).is_none());
        for (position, helper) in helpers.iter().enumerate() {
            let fits =
                |&at: &usize| own.get(at).is_some_and(|it| it.rows.len() == helper.rows.len());
            if let Some(at) = place(helper).or(is_rebuilt.then_some(position)).filter(fits) {
                basis.columns.push(of_helpers.columns[at]);
                basis.rows.extend(&of_helpers.rows[own[at].rows.clone()]);
            } else {
                basis.columns.push(BasisStatus::AtLower.lower());
                basis.rows.extend(helper.rows.clone().map(|_| BasisStatus::Basic.lower()));
            }
        }
    }
}

/// The statuses of the solver's `basis` by handle.
pub(crate) fn statuses(lowered: &Lowered<'_>, basis: lp_solver::Basis) -> ByHandle<BasisStatus> {
    let raised = |statuses: Vec<_>| statuses.into_iter().map(BasisStatus::raise).collect();
    ByHandle {
        variables: lowered.by_variable(raised(basis.columns), BasisStatus::AtLower),
        constraints: lowered.by_constraint(raised(basis.rows), BasisStatus::Basic),
    }
}

impl fmt::Debug for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.statuses.fmt(f)
    }
}
