//! The builder says all that the macro says, to the last bit.

use lp_model::{Bounds, Expr, Model, ModelError, lp};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::seeded;

#[derive(Debug)]
struct Data {
    /// A square table, in which zero means that there is no arc.
    weight: Vec<Vec<f64>>,
    cap: Vec<i32>,
    rate: f64,
}

fn data() -> impl Strategy<Value = Data> {
    (0..5_usize).prop_flat_map(|size| {
        let weight = vec(vec(prop_oneof![Just(0.0), -9.0..9.0], size), size);
        (weight, vec(0..20, size), 0.1..7.0).prop_map(|(weight, cap, rate)| Data {
            weight,
            cap,
            rate,
        })
    })
}

fn by_macro(Data { weight, cap, rate }: &Data) -> Result<Model, ModelError> {
    let n = cap.len();
    let (mut model, old) = lp! {
        var -rate <= flow[i in 0..n, j in 0..n if weight[i][j] != 0.0] <= cap[i];
        var level[i in 0..n] >= 0;
        var slack;
        let out[i in 0..n] = sum(weight[i][j] * flow[i, j] for j in 0..n if flow.contains((i, j)));
        maximize sum(out[i] - level[i] / rate for i in 0..n) + 4;
        keep[i in 1..n]: rate * (out[i] + 2 * (level[i - 1] - cap[i])) == level[i] - slack;
    }?;
    lp! {
        in &mut model;
        band[i in 0..n, j in 0..i]: -cap[j] <= (old.level[i] - old.out[j]) * weight[i][j] <= 1/3;
        old.slack * rate >= sum(old.level[i] + cap[i] for i in 0..n) / 7;
    }?;
    Ok(model)
}

fn by_builder(Data { weight, cap, rate }: &Data) -> Result<Model, ModelError> {
    let (n, mut model) = (cap.len(), Model::new());
    let arcs =
        (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|&(i, j)| weight[i][j] != 0.0);
    let flow = model.add_variables("flow", arcs, |&(i, _)| Bounds::new(-rate, cap[i]))?;
    let level = model.add_variables("level", 0..n, |_| 0..)?;
    let slack = model.add_variable("slack", ..)?;
    let out = model.add_expressions("out", 0..n, |&i| {
        (0..n).filter_map(|j| Some(weight[i][j] * flow.get((i, j))?)).sum::<Expr>()
    })?;
    model.maximize((0..n).map(|i| &out[i] - level[i] / rate).sum::<Expr>() + 4)?;
    model.add_constraints("keep", 1..n, |&i| {
        (rate * (&out[i] + (level[i - 1] - cap[i]) * 2)).equals(level[i] - slack)
    })?;
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    model.add_constraints("band", pairs, |&(i, j)| {
        ((level[i] - &out[j]) * weight[i][j]).within(Bounds::new(-cap[j], 1.0 / 3.0))
    })?;
    let total: Expr = (0..n).map(|i| level[i] + cap[i]).sum();
    model.add_constraint("", (slack * rate).at_least(total / 7))?;
    Ok(model)
}

proptest! {
    #![proptest_config(seeded(200))]

    // The algebra holds every name, cost, bound and coefficient, in digits that give it back exactly.
    #[test]
    fn macro_and_builder_give_the_same_sparse_form(data in data()) {
        prop_assert_eq!(by_macro(&data)?.to_string(), by_builder(&data)?.to_string());
    }
}
