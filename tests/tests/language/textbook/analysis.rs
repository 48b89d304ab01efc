//! Fits, efficiency, risk, games and geometry.

use lp_model::lp;

use crate::{Outcome, assert_close};

#[test]
fn curve_fitting() -> Outcome {
    let points = [
        (0.0, 1.0),
        (0.5, 0.9),
        (1.0, 0.7),
        (1.5, 1.5),
        (1.9, 2.0),
        (2.5, 2.4),
        (3.0, 3.2),
        (3.5, 2.0),
    ];
    let (mut model, fit) = lp! {
        var c[k in 0..3];
        let miss[i for (i, &(x, y)) in points.iter().enumerate()] = sum(c[k] * f64::powi(x, k) for k in 0..3) - y;
        minimize sum(abs(miss[i]) for i in 0..points.len());
    }?;
    assert_close(model.solve()?.objective(), 2.7635);
    lp! { in &mut model; minimize max(abs(fit.miss[i]) for i in 0..points.len()); }?;
    assert_close(model.solve()?.objective(), 0.6588888889);
    Ok(())
}

#[test]
fn data_envelopment_analysis() -> Outcome {
    struct Shop {
        name: char,
        inputs: [f64; 2],
        outputs: [f64; 2],
    }
    let shops = [
        Shop { name: 'a', inputs: [7.0, 8.0], outputs: [2.0, 0.6] },
        Shop { name: 'b', inputs: [6.0, 6.0], outputs: [2.3, 0.7] },
        Shop { name: 'c', inputs: [2.0, 3.0], outputs: [0.8, 0.25] },
        Shop { name: 'd', inputs: [14.0, 9.0], outputs: [2.6, 1.3] },
    ];
    let judged = &shops[0];
    let (model, _) = lp! {
        var weight[s.name for s in &shops] >= 0;
        var theta;
        minimize theta;
        input[i for (i, own) in judged.inputs.iter().enumerate()]:
            sum(s.inputs[i] * weight[s.name] for s in &shops) <= theta * own;
        output[i for (i, own) in judged.outputs.iter().enumerate()]:
            sum(s.outputs[i] * weight[s.name] for s in &shops) >= own;
    }?;
    assert_close(model.solve()?.objective(), 0.736196319);
    Ok(())
}

#[test]
fn a_matrix_model() -> Outcome {
    let (a, b, c) = (
        vec![vec![2.0, 3.0, 1.0], vec![4.0, 1.0, 2.0], vec![3.0, 4.0, 2.0]],
        [5, 11, 8],
        [5, 4, 3],
    );
    let (model, _) = lp! {
        var x[j in 0..c.len()] >= 0;
        maximize sum(cost * x[j] for (j, cost) in c.iter().enumerate());
        rows[i for (i, row) in a.iter().enumerate()]: sum(value * v for (value, v) in row.iter().zip(x.values())) <= b[i];
    }?;
    assert_close(model.solve()?.objective(), 13.0);
    Ok(())
}

#[test]
fn a_portfolio_of_least_conditional_value_at_risk() -> Outcome {
    let returns = [
        [0.12, 0.02, -0.03],
        [-0.2, 0.01, 0.09],
        [0.25, 0.03, 0.0],
        [0.05, -0.01, 0.11],
        [-0.04, 0.02, -0.06],
    ];
    let (n, tail, held) = (returns.len(), 0.4, [0.2, 0.6, 0.2]);
    let (model, _) = lp! {
        var w[j in 0..3] >= 0;
        var threshold;
        let gain[s in 0..n] = sum(returns[s][j] * w[j] for j in 0..3);
        minimize threshold + sum(max(-gain[s] - threshold, 0) for s in 0..n) / (tail * n);
        sum(w) == 1;
        sum(gain) / n >= 0.025;
        turnover: sum(abs(w[j] - held[j]) for j in 0..3) <= 0.7;
    }?;
    assert_close(model.solve()?.objective(), 0.03321428571);
    Ok(())
}

#[test]
fn a_zero_sum_game() -> Outcome {
    let payoff = [[3, -1, -3], [-2, 4, -1], [-5, -6, 2]];
    let (model, _) = lp! {
        var p[i in 0..3] >= 0;
        maximize min(sum(payoff[i][j] * p[i] for i in 0..3) for j in 0..3);
        sum(p) == 1;
    }?;
    assert_close(model.solve()?.objective(), -0.9082568807);
    Ok(())
}

#[test]
fn the_chebyshev_centre_of_a_polygon() -> Outcome {
    let sides: Vec<([f64; 2], f64)> =
        vec![([2.0, 1.0], 4.0), ([2.0, -1.0], 1.0), ([-1.0, 2.0], 3.0), ([-1.0, -2.0], 1.0)];
    let (model, _) = lp! {
        var centre[k in 0..2];
        maximize min((b - sum(a[k] * centre[k] for k in 0..2)) / a[0].hypot(a[1]) for (a, b) in sides);
    }?;
    assert_close(model.solve()?.objective(), 0.8198915917);
    Ok(())
}
