//! An answer in fractions.

use super::check::sum_of_products;
use super::form::Form;
use super::fraction::Fraction;
use super::integer::product_work;
use super::pivoting::{Verdict, least_ratio};
use super::vertex::Vertex;
use super::work::{Budget, Halt};
use crate::{Basis, Outcome, Point};

/// An optimal point with its duals, signed as in a [`Point`].
#[derive(Clone, Debug, PartialEq)]
pub struct Optimum {
    /// The objective, constant included.
    pub objective: Fraction,
    /// The value of each column.
    pub values: Vec<Fraction>,
    /// The activity of each row.
    pub activities: Vec<Fraction>,
    /// The dual of each row.
    pub duals: Vec<Fraction>,
    /// The reduced cost of each column.
    pub reduced_costs: Vec<Fraction>,
    /// The basis. Only a canonical answer can lack one.
    pub basis: Option<Basis>,
}

/// A verdict with its evidence, as in an [`Outcome`].
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The point is optimal.
    Optimal(Box<Optimum>),
    /// No point is feasible.
    Infeasible {
        /// A multiplier for each row; the largest has size one. All are zero if a single row's or
        /// column's bounds cross.
        farkas: Vec<Fraction>,
    },
    /// The objective falls without end.
    Unbounded {
        /// A feasible point.
        values: Vec<Fraction>,
        /// A direction that stays feasible and lowers the objective. Its largest step has size one.
        ray: Vec<Fraction>,
    },
}

impl Answer {
    pub(super) fn at(vertex: &Vertex, verdict: Verdict, budget: &mut Budget) -> Result<Self, Halt> {
        let columns = vertex.form.columns;
        Ok(match verdict {
            Verdict::Optimal(reduced) => {
                let basis = Some(vertex.basis(&reduced));
                Self::optimal(&vertex.form, vertex.values.clone(), reduced, basis, budget)?
            }
            Verdict::Infeasible(weights) => {
                Self::Infeasible { farkas: normalized(&weights[columns..], budget)? }
            }
            Verdict::Unbounded(edge) => Self::Unbounded {
                values: vertex.values[..columns].to_vec(),
                ray: normalized(&edge[..columns], budget)?,
            },
        })
    }

    /// The optimum with these values and reduced costs of all variables.
    pub(super) fn optimal(
        form: &Form,
        mut values: Vec<Fraction>,
        mut reduced_costs: Vec<Fraction>,
        basis: Option<Basis>,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let activities = values.split_off(form.columns);
        let duals = reduced_costs.split_off(form.columns);
        let objective =
            sum_of_products(form.offset.clone(), form.cost.iter().zip(&values), budget)?;
        let optimum = Optimum { objective, values, activities, duals, reduced_costs, basis };
        Ok(Self::Optimal(Box::new(optimum)))
    }

    /// The optimum rounded to the nearest `f64`, if there is one.
    pub fn objective(&self) -> Option<f64> {
        if let Self::Optimal(optimum) = self { Some(optimum.objective.to_f64()) } else { None }
    }

    /// The answer with each number rounded to the nearest `f64`, which may be an infinity.
    pub fn rounded(&self) -> Outcome {
        let round = |fractions: &[Fraction]| fractions.iter().map(Fraction::to_f64).collect();
        match self {
            Self::Optimal(optimum) => Outcome::Optimal(Point {
                values: round(&optimum.values),
                duals: round(&optimum.duals),
                basis: optimum.basis.clone(),
            }),
            Self::Infeasible { farkas } => Outcome::Infeasible { farkas: round(farkas) },
            Self::Unbounded { values, ray } => {
                Outcome::Unbounded { values: round(values), ray: round(ray) }
            }
        }
    }
}

/// `direction`, which is not zero, scaled so that its largest element has size one.
pub(super) fn normalized(
    direction: &[Fraction],
    budget: &mut Budget,
) -> Result<Vec<Fraction>, Halt> {
    let nonzero = direction.iter().enumerate().filter(|(_, element)| !element.is_zero());
    let one = Fraction::ONE;
    let reciprocals = nonzero.map(|(at, element)| (at, &one, element));
    let largest = &direction[least_ratio(reciprocals, true, budget)?.expect("it is not zero")];
    let scale = |element: &Fraction| {
        budget.spend(2 * product_work(element.words(), largest.words()))?;
        let size = element.abs_ratio(largest);
        Ok(if element.sign().is_lt() { -size } else { size })
    };
    direction.iter().map(scale).collect()
}
