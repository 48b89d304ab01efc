//! An optimum in fractions.

use std::fmt;

use lp_solver::certify::exact::{Fraction as Rational, Optimum};

use super::exact_point::oriented;
use super::{ExactPoint, Fraction};
use crate::model::{ByHandle, Lowered};
use crate::text::Table;
use crate::{Constraint, Family, Linear, Model, Var};

/// An optimum in fractions, with duals that prove it with no tolerance: see
/// [`Options::exact`](crate::Options::exact).
///
/// `Display` prints aligned tables for a snapshot test. Reading it with a handle of another model,
/// or one added since, panics.
///
/// ```
/// use lp_model::{Options, lp};
///
/// let (model, _) = lp! { var x >= 0; maximize x; cap: 3 * x <= 2; }?;
/// let solution = model.solve_with(&Options::default().exact(true).canonical(true))?;
/// let expected = "\
/// optimal
/// objective: 2/3
///
/// variable  value  reduced cost
/// x           2/3             0
///
/// constraint  activity  dual
/// cap                2   1/3";
/// assert_eq!(solution.exact().unwrap().to_string(), expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExactSolution {
    point: ExactPoint,
    /// Reduced costs and duals.
    prices: ByHandle<Rational>,
}

impl ExactSolution {
    pub(crate) fn new(lowered: &Lowered<'_>, optimum: Optimum) -> Self {
        let sense = lowered.model.sense();
        let orient = |all: Vec<Rational>| all.into_iter().map(|it| oriented(sense, it)).collect();
        let prices = ByHandle {
            variables: lowered.by_variable(orient(optimum.reduced_costs), Rational::ZERO),
            constraints: lowered.by_constraint(orient(optimum.duals), Rational::ZERO),
        };
        Self { point: ExactPoint::new(lowered, optimum.values), prices }
    }

    pub(super) fn model(&self) -> &Model {
        self.point.model()
    }

    /// The objective, constant included.
    pub fn objective(&self) -> Fraction {
        self.point.objective()
    }

    /// The value of a variable or an expression. It panics if a coefficient is not finite.
    #[track_caller]
    pub fn value(&self, of: impl Linear) -> Fraction {
        self.point.value(of)
    }

    /// The values of a family of variables or expressions, under its keys.
    pub fn values<K, T: Linear>(&self, family: &Family<K, T>) -> Family<K, Fraction> {
        self.point.values(family)
    }

    /// A variable's cost, less the duals times its coefficients.
    #[track_caller]
    pub fn reduced_cost(&self, var: Var) -> Fraction {
        Fraction(self.prices.get(self.model(), var))
    }

    /// The left-hand side of a constraint, with its variables moved left and its constants right.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> Fraction {
        self.point.activity(constraint)
    }

    /// The change of the objective per unit added to the right-hand side, for either sense.
    #[track_caller]
    pub fn dual(&self, constraint: Constraint) -> Fraction {
        Fraction(self.prices.get(self.model(), constraint))
    }

    /// The duals of a family of constraints, under its keys.
    pub fn duals<K>(&self, family: &Family<K, Constraint>) -> Family<K, Fraction> {
        family.map(|&constraint| self.dual(constraint))
    }

    /// Writes the tables of the variables and of the constraints.
    pub(crate) fn write_tables(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let model = self.model();
        let variable = |var| (model.name_of(var), [self.value(var), self.reduced_cost(var)]);
        Table::exact("variable", ["value", "reduced cost"], model.variables().map(variable))
            .write(f)?;
        let constraint = |row| (model.name_of(row), [self.activity(row), self.dual(row)]);
        Table::exact("constraint", ["activity", "dual"], model.constraints().map(constraint))
            .write(f)
    }
}

impl fmt::Display for ExactSolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "optimal\nobjective: {}", self.objective())?;
        self.write_tables(f)?;
        let values = self.model().expressions().map(|(name, sum)| (name, [self.value(sum)]));
        Table::exact("expression", ["value"], values).write(f)
    }
}
