//! A basis that outlives edits, and can move to another model.

use std::fmt;
use std::sync::Arc;

use crate::model::{ByHandle, Lowered};
use crate::vocabulary::Translate;
use crate::{BasisStatus, Handle, Model};

/// Which variables and constraints are basic at a vertex: the start for a
/// [warm solve](crate::Options::warm_start).
///
/// It fits any model. Members are matched by handle or, failing that, by name, so it also serves
/// a model that was built again from other data. The simplex mends whatever does not match.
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
pub struct Basis(Arc<(Model, ByHandle<BasisStatus>)>);

impl Basis {
    pub(crate) fn new(lowered: &Lowered<'_>, basis: lp_solver::Basis) -> Self {
        Self(Arc::new((lowered.model.clone(), statuses(lowered, basis))))
    }

    /// The model that it was found for, as it was then.
    pub fn model(&self) -> &Model {
        &self.0.0
    }

    /// The status of a variable, or of a constraint's activity.
    #[track_caller]
    pub fn status<H: Handle>(&self, handle: H) -> BasisStatus {
        self.0.1.get(self.model(), handle)
    }

    /// The statuses for the columns and rows of `lowered`.
    pub(crate) fn lower(&self, lowered: &Lowered<'_>) -> lp_solver::Basis {
        let model = lowered.model;
        let columns = model.variables().map(|var| self.matched(model, var, Model::variable));
        let rows = model.constraints().map(|row| self.matched(model, row, Model::constraint));
        lp_solver::Basis {
            columns: columns.map(|status| status.unwrap_or(BasisStatus::AtLower).lower()).collect(),
            rows: rows.map(|status| status.unwrap_or(BasisStatus::Basic).lower()).collect(),
        }
    }

    fn matched<H: Handle>(
        &self,
        model: &Model,
        handle: H,
        by_name: fn(&Model, &str) -> Option<H>,
    ) -> Option<BasisStatus> {
        let own = Some(handle).filter(|&handle| self.model().owns(handle));
        own.or_else(|| by_name(self.model(), &model.name_of(handle))).map(|own| self.status(own))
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
        self.0.1.fmt(f)
    }
}
