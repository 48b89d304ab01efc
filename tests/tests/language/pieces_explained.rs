//! Explanations of models with `abs`, `max` and `min` speak of the user's own members alone.

use lp_model::explain::Side;
use lp_model::{Bounds, SolveError, lp};

use crate::{Outcome, assert_close};

#[test]
fn a_conflict_and_its_relaxation() -> Outcome {
    let (model, h) = lp! {
        var x >= 5;
        var y <= 1;
        other: max(x, y) <= 100;
        near: 2 * abs(x - y) <= 2;
    }?;
    let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!("x and y are 4 apart") };
    assert_eq!(proof.farkas(), [(h.near, -1.0)]);
    let conflict = proof.conflict()?;
    assert!(conflict.is_minimal() && conflict.constraints().eq([h.near]));
    assert!(conflict.bounds().eq([(h.x, Side::Lower), (h.y, Side::Upper)]));
    assert!(conflict.to_string().contains("near: 2 abs(x - y) <= 2"));
    let relaxation = proof.relaxation()?;
    assert_close(relaxation.total(), 3.0);
    assert_close(relaxation.point().activity(h.near), 2.0);
    Ok(())
}

#[test]
fn a_conflict_needs_no_member_that_a_whole_piece_makes_needless() -> Outcome {
    let (model, h) = lp! { var x >= 3; never: max(x, -x) <= -1; }?;
    let Err(SolveError::Infeasible(proof)) = model.solve() else { panic!("it is never negative") };
    let conflict = proof.conflict()?;
    assert!(conflict.is_minimal() && conflict.constraints().eq([h.never]));
    assert_eq!(conflict.members().len(), 1);
    Ok(())
}

#[test]
fn a_ray_counts_the_slope_of_the_pieces() -> Outcome {
    let (model, h) = lp! { var x; maximize 5 * x - abs(3 * x - 70); }?;
    let Err(SolveError::Unbounded(proof)) = model.solve() else { panic!("x gains 2 a unit") };
    assert_eq!((proof.ray(), proof.runaway().objective_step()), (&[(h.x, 1.0)][..], 2.0));
    Ok(())
}

#[test]
fn ranges_are_those_of_the_true_activities() -> Outcome {
    let (model, h) = lp! { var x; maximize 2 * x; tight: abs(x - 1) <= 3; loose: abs(x) <= 10; }?;
    let solution = model.solve()?;
    assert_eq!((solution.dual(h.tight), solution.slack(h.loose)), (2.0, 6.0));
    let ranges = solution.sensitivity()?;
    assert_eq!(
        (ranges.rhs_range(h.tight), ranges.rhs_range(h.loose)),
        (Bounds::new(0, 9), (4..).into())
    );
    assert_eq!(ranges.cost_range(h.x), (0..).into());
    assert_eq!(ranges.to_string().lines().count(), 8);
    Ok(())
}
