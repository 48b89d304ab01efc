//! `(a if c else b)`, Rust's `if`, and the divisions of integers that keep Rust's meaning.
#![deny(warnings)]

use lp_model::{Expr, Var, lp};

use crate::{Outcome, rows};

#[test]
fn both_forms_choose_among_data_variables_and_expressions() -> Outcome {
    let (opening, caps) = (5_usize, [None, Some(2.5)]);
    let (mut model, old) = lp! {
        var 0 <= s[t in 0..3] <= (1 / 2 if t == 0 else opening);
        let e = s[0] + 1;
        a[t in 0..3]: (opening if t == 0 else e if t == 1 else 2 * s[t - 1]) <= s[2] / 4;
        b[t in 0..3]: if t == 0 { opening } else if t == 1 { e } else { opening * s[t - 1] } <= s[2] / 4;
        c: sum(s[t] if t > 0 else 7 for t in 0..3 if t != 1) * if opening > 1 { 2 } else { 0.5 } >= 0;
        d[t in 0..2]: s[t] + if t > 0 { sum(s[k] for k in 0..t) } <= (cap if let Some(cap) = caps[t] else 9);
    }?;
    lp! { in &mut model; f[t in 0..2]: (3 if t == 0 else old.s[t]) * opening >= if t == 0 { old.e } else { 1 }; }?;
    assert_eq!(model.algebra(old.s[0]), "0 <= s[0] <= 0.5");
    let expected = [
        "a[0]: -0.25 s[2] <= -5",
        "a[1]: s[0] - 0.25 s[2] <= -1",
        "a[2]: 2 s[1] - 0.25 s[2] <= 0",
        "b[0]: -0.25 s[2] <= -5",
        "b[1]: s[0] - 0.25 s[2] <= -1",
        "b[2]: 5 s[1] - 0.25 s[2] <= 0",
        "c: 2 s[2] >= -14",
        "d[0]: s[0] <= 9",
        "d[1]: s[0] + s[1] <= 2.5",
        "f[0]: -s[0] >= -14",
        "f[1]: 5 s[1] >= 1",
    ];
    assert_eq!(rows(&model), expected);
    Ok(())
}

#[test]
fn an_if_of_plain_rust_keeps_its_meaning() -> Outcome {
    let (yes, half, n) = (true, |x: Var| 0.5 * x, 3);
    let (model, _) = lp! {
        var x;
        if yes { half(x) } else { Expr::new() } <= if yes { "2".parse().unwrap() } else { 0.0 };
        if yes { x.into() } else { Expr::new() } <= if yes { 1 << n } else { unreachable!() };
        x <= if yes { let k = n + 2; k - 1 } else { 0 } + if yes { -2.0_f64 } else { 0.0 }.abs();
        (x if n > if yes { 1 } else { 5 }) <= if yes { 1.0 / 4.0 } else { n as f64 / 2.0 };
    }?;
    assert_eq!(rows(&model), ["_c1: 0.5 x <= 2", "_c2: x <= 8", "_c3: x <= 6", "_c4: x <= 0.25"]);
    Ok(())
}

#[test]
#[expect(deprecated, reason = "each division here is warned of")]
fn a_division_of_integers_in_rust_still_rounds() -> Outcome {
    let (total, n) = (10_i32, 4_i32);
    let (model, _) = lp! {
        var x;
        x <= (total / n).min(100);
        x <= (total / n) as f64;
        x <= if n > 0 { -total / n } else { 0 };
        x <= match n { 0 => 0, _ => total / n };
    }?;
    assert_eq!(rows(&model), ["_c1: x <= 2", "_c2: x <= 2", "_c3: x <= -2", "_c4: x <= 2"]);
    Ok(())
}

#[test]
fn other_divisions_give_no_warning() -> Outcome {
    let (total, n, price, list) = (10_usize, 4_usize, 5.0_f64, [1, 2, 3]);
    let (model, _) = lp! {
        var x;
        x <= total / n + (total / n if n > 0 else 0);
        x <= (price / price).min(9.0) + if n > 0 { price / n } else { 0 };
        x <= { total / n } as f64 + if total / n > 1 { { total / n } } else { list[total / n] };
    }?;
    assert_eq!(rows(&model), ["_c1: x <= 5", "_c2: x <= 2.25", "_c3: x <= 4"]);
    Ok(())
}
