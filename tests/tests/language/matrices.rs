//! A model from matrices, in one call.

use lp_model::{Bounds, Model, ModelErrorKind, Sense};

use crate::{Outcome, message};

#[test]
fn dense_rows_and_triplets_give_the_same_model() -> Outcome {
    let (costs, rows) = (vec![3.0, 5.0], vec![vec![1, 0], vec![3, 2]]);
    let (sides, bounds) = ([Bounds::from(..=4), Bounds::new(1, 18)], [0..=9, 0..=6]);
    let (dense, x, _) = Model::from_dense(Sense::Maximize, &costs, &rows, sides, bounds.clone())?;
    let entries = [(1, 1, 2), (1, 0, 1), (0, 0, 1), (1, 0, 2)];
    let (sparse, ..) = Model::from_triplets(Sense::Maximize, &costs, entries, sides, bounds)?;
    insta::assert_snapshot!(dense, @r"
    maximize
      3 x[0] + 5 x[1]
    subject to
      row[0]: x[0] <= 4
      row[1]: 1 <= 3 x[0] + 2 x[1] <= 18
    variables
      0 <= x[0] <= 9
      0 <= x[1] <= 6
    ");
    assert_eq!(sparse.to_string(), dense.to_string());
    assert_eq!(dense.solve()?.value(x[0]), 2.0);
    Ok(())
}

#[test]
fn sizes_that_do_not_agree_are_named() {
    let dense = |rows: &[&[f64]], sides: usize, bounds: usize| {
        let rows = rows.iter().copied();
        Model::from_dense(Sense::Minimize, [1, 1], rows, vec![..=1; sides], vec![0..; bounds])
    };
    assert_eq!(dense(&[&[1.0]], 1, 2).unwrap_err().kind(), ModelErrorKind::WrongShape);
    let expected = "in `row[1]`: its length is 1, and that of the costs 2";
    assert_eq!(message(dense(&[&[1.0, 1.0], &[1.0]], 2, 2)), expected);
    assert_eq!(
        message(dense(&[], 1, 2)),
        "in `row`: the number of rows is 0, and of their bounds 1"
    );
    assert_eq!(
        message(dense(&[], 0, 3)),
        "in `x`: there are more bounds than costs, which number 2"
    );
    assert_eq!(
        message(dense(&[&[0.0, f64::NAN]], 1, 2)),
        "in `row[0]`: the coefficient of `x[1]` is NaN"
    );
    let outside = Model::from_triplets(Sense::Minimize, [1], [(0, 1, 1)], [..=1], [0..]);
    let expected =
        "in `row[0]`: the entry (0, 1) is outside the 1 by 1 matrix, whose indices start at 0";
    assert_eq!(message(outside), expected);
}
