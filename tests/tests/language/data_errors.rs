//! Mistakes in data name the member and the line, and change nothing.

use lp_model::{Model, ModelError, ModelErrorKind as Kind, lp};

use crate::Outcome;

/// Checks an error of the statement `above` lines above the call.
#[track_caller]
fn check<T>(result: Result<T, ModelError>, above: u32, kind: Kind, message: &str) {
    let error = result.err().expect("an error");
    let line = std::panic::Location::caller().line() - above;
    assert_eq!(error.to_string(), format!("{}:{line}: {message}", file!()));
    assert_eq!(error.kind(), kind);
}

#[test]
fn a_coefficient_that_is_no_number() {
    let rate = |t| if t == 3 { f64::NAN } else { 1.0 };
    let result = lp! {
        var make[p in ["Oslo"], t in 0..5];
        balance[p in ["Oslo"], t in 0..5]: rate(t) * make[p, t] >= 1;
        minimize 0;
    };
    let message = "in `balance[Oslo,3]`: the coefficient of `make[Oslo,3]` is NaN";
    check(result, 4, Kind::InvalidNumber, message);
}

#[test]
fn a_division_by_zero() {
    let result = lp! { var x; minimize x / (2 - 2); };
    check(result, 1, Kind::InvalidNumber, "in `objective`: the coefficient of `x` is inf");
    let result = lp! { var x; let share = x + 1 / 0; };
    check(result, 1, Kind::InvalidNumber, "in `share`: the constant is inf");
    let result = lp! { var x; x >= 0; x <= 0 / 0; };
    check(result, 1, Kind::InvalidNumber, "in `_c2`: the right-hand side is NaN");
}

#[test]
fn a_bound_that_is_no_number() {
    let result = lp! { var x[i in 0..2] >= [0.0, f64::INFINITY][i]; };
    check(result, 1, Kind::InvalidNumber, "in `x[1]`: the lower bound is inf");
}

#[test]
fn an_infinite_right_hand_side_is_no_bound() -> Outcome {
    let (model, handles) = lp! { var x; cap: 2 * x <= f64::INFINITY; }?;
    assert_eq!(model.algebra(handles.cap), "cap: 2 x free");
    Ok(())
}

#[test]
fn a_key_that_the_family_lacks() -> Outcome {
    let result = lp! { var x[p in ["a"], t in 0..2]; step[t in 0..2]: x["a", t + 1] >= 0; };
    check(result, 1, Kind::MissingKey, "in `step[1]`: there is no `x[a,2]`: `x` lacks that key");

    let (mut model, old) = lp! { var 0 <= x[i in 0..2] <= 1; let e[i in 0..2] = x[i]; }?;
    let result = lp! { in &mut model; minimize 2 * old.e[7]; };
    check(result, 1, Kind::MissingKey, "in `objective`: there is no `e[7]`: `e` lacks that key");
    let known = model.solve()?.values(&old.x);
    let result = lp! { in &mut model; var y <= known[2]; };
    check(result, 1, Kind::MissingKey, "in `y`: there is no `x[2]`: `x` lacks that key");
    Ok(())
}

#[test]
fn a_key_that_comes_twice() {
    let result = lp! { var x[p in ["Oslo", "Rome", "Oslo"]]; };
    check(result, 1, Kind::DuplicateKey, "in `x[Oslo]`: the index gives this key twice");
}

#[test]
fn a_large_family_finds_every_key_and_its_first_repeat() -> Outcome {
    let (model, large) = lp! { var x[i in 0..30_000, j in ["a", "b"]]; }?;
    for i in (0..30_000).map(|i| i * i % 30_011).filter(|&i| i < 30_000) {
        assert_eq!(model.name_of(large.x[(i, "b")]), format!("x[{i},b]"));
    }
    assert!(!large.x.contains((30_000, "a")));
    let result = lp! { var x[i in (0..30_000).chain(123..999)]; };
    check(result, 1, Kind::DuplicateKey, "in `x[123]`: the index gives this key twice");
    Ok(())
}

#[test]
fn a_name_that_the_model_has() -> Outcome {
    let (mut model, first) = (lp! { var x; }?.0, line!());
    let message = format!(
        "in `x`: the model has another variable of this name, declared at {}:{first}",
        file!()
    );
    let result = lp! { in &mut model; var x[i in 0..2]; };
    check(result, 1, Kind::DuplicateName, &message);
    check(model.add_variable("x", ..), 0, Kind::DuplicateName, &message);
    Ok(())
}

#[test]
fn a_handle_of_another_model() -> Outcome {
    let (mut model, own) = lp! { var x; }?;
    let mut copy = model.clone();
    let foreign = copy.add_variable("y", ..)?;
    model.add_variable("z", ..)?;
    let result = lp! { in &mut model; link: own.x <= foreign; };
    check(result, 1, Kind::ForeignHandle, "in `link`: a variable belongs to another model");
    lp! { in &mut copy; link: own.x <= foreign; }?;
    Ok(())
}

#[test]
fn a_removed_variable() -> Outcome {
    let (mut model, old) = lp! { var x; }?;
    model.remove(old.x)?;
    let result = lp! { in &mut model; cap: old.x <= 1; };
    check(result, 1, Kind::Removed, "in `cap`: `x` has been removed");
    Ok(())
}

#[test]
fn a_failed_addition_leaves_the_model_as_it_was() -> Outcome {
    let (mut model, old) = lp! { var x >= 1; minimize x; }?;
    let before = model.to_string();
    let extend = |model: &mut Model, weight: f64| {
        lp! {
            in model;
            var y[i in 0..3] >= 0;
            let both = old.x + y[0];
            maximize -both;
            fine: both >= 3;
            last[i in 0..3]: (weight * y[i] if i == 2) <= 1;
        }
    };
    assert_eq!(extend(&mut model, f64::NAN).unwrap_err().member(), "last[2]");
    assert_eq!(model.to_string(), before);
    extend(&mut model, 1.0)?;
    assert_eq!(model.solve()?.objective(), -3.0);
    Ok(())
}
