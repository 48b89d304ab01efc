//! Going back to an earlier state, as after strong branching or a dive.

use super::Simplex;
use super::state::{BasicVariable, State};
use super::vertex::{BoundChanges, Stale};
use crate::numerics::factor::Lu;
use crate::numerics::random::Random;

/// The bounds, the costs and the basis of a [`Simplex`], with its factors, edge weights, values and
/// reduced costs. It holds no copy of the matrix, and restoring it computes nothing.
#[derive(Clone)]
pub struct Checkpoint {
    revision: u64,
    lower: Vec<f64>,
    upper: Vec<f64>,
    cost: Vec<f64>,
    cost_factor: f64,
    may_cross: bool,
    state: Vec<State>,
    value: Vec<f64>,
    reduced: Vec<f64>,
    heading: Vec<u32>,
    basics: Vec<BasicVariable>,
    lu: Lu,
    changes: BoundChanges,
    objective: f64,
    random: Random,
}

impl Simplex {
    /// The present state, for [`restore`](Self::restore).
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.edit().recompute_stale();
        let vertex = &mut self.vertex;
        vertex.work += 2 * vertex.state.len() as u64;
        Checkpoint {
            revision: self.revision,
            lower: vertex.form.lower.clone(),
            upper: vertex.form.upper.clone(),
            cost: vertex.form.cost.clone(),
            cost_factor: vertex.form.cost_factor,
            may_cross: self.may_cross,
            state: vertex.state.clone(),
            value: vertex.value.clone(),
            reduced: vertex.reduced.clone(),
            heading: vertex.heading.clone(),
            basics: vertex.basics.clone(),
            lu: vertex.factor.lu().clone(),
            changes: vertex.changes.clone(),
            objective: vertex.objective,
            random: self.random.clone(),
        }
    }

    /// Undoes all solves and all changes of bounds, costs and the basis since `checkpoint`, which
    /// can be used again. The counts of iterations and work go on.
    ///
    /// # Panics
    /// If the matrix has been edited since. A [`basis`](Self::basis) outlasts that.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        assert!(
            checkpoint.revision == self.revision,
            "the matrix has changed since the checkpoint"
        );
        self.abandon_paused();
        let vertex = &mut self.vertex;
        if vertex.stale.rows {
            vertex.pivot_row.rebuild(&vertex.form.matrix, &checkpoint.state);
        } else {
            for (variable, (now, then)) in vertex.state.iter().zip(&checkpoint.state).enumerate() {
                if now.can_enter() != then.can_enter() {
                    vertex.pivot_row.set_eligible(&vertex.form.matrix, variable, then.can_enter());
                }
            }
        }
        for (lists, saved) in [
            ([&mut vertex.form.lower, &mut vertex.lower], &checkpoint.lower),
            ([&mut vertex.form.upper, &mut vertex.upper], &checkpoint.upper),
            ([&mut vertex.form.cost, &mut vertex.cost], &checkpoint.cost),
        ] {
            lists.into_iter().for_each(|list| list.copy_from_slice(saved));
        }
        vertex.form.cost_factor = checkpoint.cost_factor;
        vertex.state.clone_from(&checkpoint.state);
        vertex.value.clone_from(&checkpoint.value);
        vertex.reduced.clone_from(&checkpoint.reduced);
        vertex.heading.clone_from(&checkpoint.heading);
        vertex.index_heading();
        vertex.basics.clone_from(&checkpoint.basics);
        vertex.factor.restore(&checkpoint.lu);
        vertex.forget_row_changes();
        vertex.changes.clone_from(&checkpoint.changes);
        (vertex.objective, vertex.stale) = (checkpoint.objective, Stale::NONE);
        vertex.work += 3 * vertex.state.len() as u64;
        (self.may_cross, self.random) = (checkpoint.may_cross, checkpoint.random.clone());
    }
}
