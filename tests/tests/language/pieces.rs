//! `abs`, `max` and `min`: what is printed, what is refused, and edits, files and warm starts.

use insta::assert_snapshot;
use lp_model::format::Format;
use lp_model::generation::Generator;
use lp_model::{Basis, Expr, Method, Model, ModelErrorKind as Kind, Options, lp};

use crate::{Outcome, assert_close, message, rows};

#[test]
fn the_model_and_its_answer_show_what_was_written() -> Outcome {
    let (model, plan) = lp! {
        var x[i in 0..2];
        var 0 <= y <= 9;
        let gap = abs(x[0] - x[1]);
        minimize 3 * gap + max(x[i] - i for i in 0..2) - min(y, 4);
        apart: x[1] - x[0] >= 2;
        low: min(x[0], x[1] / 2) >= 1;
        loose: gap + 2 * max(y - 1, 0, abs(x[0])) <= 50;
    }?;
    assert_snapshot!(model, @r"
    minimize
      3 abs(x[0] - x[1]) + max(x[0], x[1] - 1) - min(y, 4)
    subject to
      apart: -x[0] + x[1] >= 2
      low: min(x[0], 0.5 x[1]) >= 1
      loose: abs(x[0] - x[1]) + 2 max(y - 1, 0, abs(x[0])) <= 50
    variables
      x[0] free
      x[1] free
      0 <= y <= 9
    expressions
      gap = abs(x[0] - x[1])
    ");
    assert_eq!((model.variable_count(), model.constraint_count()), (3, 3));
    assert!(model.warnings().is_empty() && !plan.gap.is_linear());
    let solution = model.solve_canonical()?;
    assert_snapshot!(solution, @r"
    optimal
    objective: 4

    variable  value  reduced cost
    x[0]          1             0
    x[1]          3             0
    y             4             0

    constraint  activity  dual
    apart              2     4
    low                1     1
    loose              8     0

    expression  value
    gap             2
    ");
    assert_eq!(solution.value(model.row(plan.loose)), 8.0);
    Ok(())
}

#[test]
fn a_sign_from_data_that_is_not_convex_is_an_error() -> Outcome {
    let weights = [1.0, 0.0, -2.0];
    let result = lp! { var x[i in 0..3]; minimize sum(weights[i] * abs(x[i] - 1) for i in 0..3); };
    assert_eq!(result.as_ref().err().map(|error| error.kind()), Some(Kind::NotConvex));
    assert_snapshot!(message(result), @"in `objective`: the model would not be convex: `-2 abs(x[2] - 1)` is minimised, but it is concave: it may be maximised or limited from below");
    let result = lp! { var x; c[i in 0..3]: weights[i] * min(x, 1) >= 0; };
    assert_snapshot!(message(result), @"in `c[2]`: the model would not be convex: `-2 min(x, 1)` is limited from below, but it is convex: it may be minimised or limited from above");
    let result = lp! { var x; minimize max(weights[2] * abs(x), x); };
    assert_snapshot!(message(result), @"in `objective`: the model would not be convex: `max(-2 abs(x), x)` has an argument that is not convex");
    let (model, _) =
        lp! { var x; x == weights[1] * abs(x); min(x, f64::INFINITY) >= max(2, weights[0]); }?;
    assert_eq!(rows(&model), ["_c1: x == 0", "_c2: x >= 2"]);
    Ok(())
}

#[test]
fn bad_arguments_are_errors_and_change_nothing() -> Outcome {
    let (mut model, old) = lp! { var x; var gone; }?;
    let foreign = Model::new().add_variable("y", ..)?;
    model.remove(old.gone)?;
    let before = model.to_string();
    let result = lp! { in &mut model; fine: abs(old.x) <= 1; c: max(old.x for _ in [0; 0]) <= 1; };
    assert_eq!(message(result), "in `c`: `max` of an empty set has no value");
    assert_eq!(
        message(lp! { var x <= min(i for i in [0; 0]); }),
        "in `x`: `min` of an empty set has no value"
    );
    let mut kind = |piece: Expr| model.minimize(piece).unwrap_err().kind();
    assert_eq!(kind(Expr::max_of([old.x; 0])), Kind::InvalidNumber);
    assert_eq!(kind(old.x.max(f64::NAN)), Kind::InvalidNumber);
    assert_eq!(kind(old.x.max(f64::INFINITY)), Kind::InvalidNumber);
    assert_eq!(kind(old.x.abs() / 0), Kind::InvalidNumber);
    assert_eq!(kind(old.x.max(foreign.abs())), Kind::ForeignHandle);
    assert_eq!(kind(old.gone.abs()), Kind::Removed);
    assert_eq!(kind(old.x.abs().abs()), Kind::NotConvex);
    assert_eq!(model.to_string(), before);
    let row = model.add_constraint("c", old.x.at_least(1))?;
    assert_eq!(model.algebra(row), "c: x >= 1");
    Ok(())
}

#[test]
fn edits_keep_the_model_convex() -> Outcome {
    let (mut model, h) =
        lp! { var x; var y; maximize x + y - abs(y); ball: abs(x - y) + abs(x) <= 4; }?;
    let first = model.solve()?;
    assert_close(first.objective(), 4.0);
    assert_eq!(model.set_bounds(h.ball, 1..=4).unwrap_err().kind(), Kind::NotConvex);
    assert_eq!(model.minimize(model.objective()).unwrap_err().kind(), Kind::NotConvex);
    model.set_rhs(h.ball, 6)?;
    let warm = model.solve_from(&first)?;
    assert_eq!((warm.objective(), warm.statistics().iterations), (6.0, 0));
    model.set_coefficient(h.ball, h.x, 1)?;
    assert_eq!(model.algebra(h.ball), "ball: x + abs(x - y) + abs(x) <= 6");
    assert_close(model.solve_from(&warm)?.objective(), 3.0);
    model.remove(h.y)?;
    assert_close(model.solve_from(&warm)?.objective(), 2.0);
    model.remove(h.ball)?;
    model.minimize((h.x - 5).abs() + 1)?;
    assert_eq!(model.solve_from(&warm)?.value(h.x), 5.0);
    Ok(())
}

fn fit(shift: f64) -> Model {
    let y = |i: usize| (i * i % 7) as f64 + shift;
    let built = lp! { var a; var b; minimize sum(abs(a * i + b - y(i)) for i in 0..20); cap: max(a, b) <= 9; };
    built.unwrap().0
}

#[test]
fn a_basis_serves_a_rebuilt_model_and_survives_a_file() -> Outcome {
    let (model, folder) = (fit(0.0), tempfile::tempdir()?);
    let first = model.solve()?;
    assert!(first.statistics().iterations > 0);
    assert_eq!(fit(0.5).solve_from(&first)?.statistics().iterations, 0);
    let path = folder.path().join("fit.bas");
    first.basis().unwrap().write(&path)?;
    let options = Options::default().warm_start(&Basis::read(&path, &model)?);
    assert_eq!(model.solve_with(&options)?.statistics().iterations, 0);
    Ok(())
}

#[test]
fn a_file_holds_the_equivalent_linear_program() -> Outcome {
    let mut model = fit(0.0);
    model.add_variables("_piece", 1..3, |_| 0..)?;
    for format in [Format::Mps, Format::FixedMps, Format::Lp] {
        let mut file = Vec::new();
        model.write_to(&mut file, format)?;
        let read: Model = String::from_utf8(file)?.parse()?;
        assert_eq!((read.variable_count(), read.constraint_count()), (4 + 21, 1 + 42));
        assert_close(read.solve()?.objective(), model.solve()?.objective());
    }
    Ok(())
}

#[test]
fn pieces_go_with_their_blocks() -> Outcome {
    let (mut model, h) = lp! {
        var 0 <= x[p in 0..3, t in 0..2] <= 10;
        maximize sum((p + t) * x[p, t] for p in 0..3, t in 0..2) - sum(abs(x[p, 0] - 1) for p in 0..3)
            - max(x[p, 1] for p in 0..3);
        ramp[p in 0..3]: abs(x[p, 1] - x[p, 0]) <= 2;
        steel: sum(x) + abs(x[0, 0] - x[1, 0]) <= 30;
        twin: abs(x[0, 0] - x[1, 0]) <= 99;
    }?;
    let whole = model.solve()?.objective();
    let blocks = || h.ramp.iter().map(|(&p, &row)| (p, row));
    assert_eq!(
        model.set_blocks(blocks().chain([(0, h.twin)])).unwrap_err().kind(),
        Kind::SpansBlocks
    );
    model.set_blocks(blocks())?;
    assert_eq!(
        model.set_coefficient(h.ramp[0], h.x[(1, 0)], 1).unwrap_err().kind(),
        Kind::SpansBlocks
    );
    let solution = model.solve_with(&Options::default().method(Method::DantzigWolfe))?;
    assert!((solution.objective() - whole).abs() < 1e-5);
    let found = solution.decomposition().unwrap();
    assert_eq!((found.blocks.count(), found.blocks.block_of(h.x[(2, 1)])), (3, Some(2)));
    assert!(found.blocks.linking_constraints().eq([h.steel, h.twin]));
    assert!(found.uses.iter().flat_map(|it| &it.linking).all(|it| model.contains(it.0)));

    let dec = "NBLOCKS 2\nBLOCK 1\ntwin\nBLOCK 2\nramp[1]".as_bytes();
    let error =
        lp_model::format::Reader::new().read_blocks("plan.dec", dec, &mut model).unwrap_err();
    assert!(error.message().starts_with("`x[1,0]`: the variable spans two blocks"), "{error}");
    Ok(())
}

#[test]
fn a_rule_sees_no_helper_and_column_generation_refuses_them() -> Outcome {
    let model = fit(0.0);
    let solution = model.solve_by_rule(&Options::default(), |it| {
        assert!(
            it.variable
                .map_or_else(|| model.contains(it.constraint.unwrap()), |v| model.contains(v))
        );
        it.interior
    })?;
    assert_close(solution.objective(), model.solve()?.objective());
    let error = Generator::<()>::new(&model).solve().unwrap_err().to_string();
    assert!(error.starts_with("the master of column generation cannot hold `abs`"), "{error}");
    Ok(())
}

#[test]
fn pieces_nest_deeply_and_are_shared() -> Outcome {
    let mut model = Model::new();
    let served = model.add_variable("served", 0..=1)?;
    let queue = (0..50_000).fold(Expr::new(), |queue, _| (queue + 2 - served).max(0));
    model.add_expression("queue", &queue)?;
    // Written out, this would have 2⁶⁰ terms.
    model.minimize(
        (0..60).fold(Expr::from(served), |cost, _| (&cost + 1).max(&cost - served)) - 2 * served,
    )?;
    let solution = model.solve()?;
    assert_eq!((solution.objective(), solution.value(queue)), (59.0, 50_000.0));
    assert!(model.to_string().len() < 5000);
    Ok(())
}
