//! Random models with pieces, against the same models with no pieces and against direct evaluation.
//!
//! The second model has no helper variables. A convex function is kept here as the list of affine
//! functions whose maximum it is, and each becomes a row of its own.

use fastrand::Rng;
use lp_model::explain::{Restriction, Side};
use lp_model::{Bounds, Constraint, Expr, Model, SolveError, Var};

use crate::{Outcome, assert_close};

const VARIABLES: usize = 3;

/// The coefficients, and last the constant.
type Affine = [f64; VARIABLES + 1];

fn affine(plane: &Affine, x: &[Var]) -> Expr {
    x.iter().copied().zip(*plane).collect::<Expr>() + plane[VARIABLES]
}

/// A random convex function, with pieces and as a maximum of affine functions.
fn convex(random: &mut Rng, x: &[Var], depth: u32) -> (Expr, Vec<Affine>) {
    let plane: Affine = std::array::from_fn(|_| f64::from(random.i8(-3..=3)));
    let choice = random.u8(if depth == 0 { 0..2 } else { 1..5 });
    if choice == 0 {
        return (affine(&plane, x), vec![plane]);
    } else if choice == 1 {
        return (affine(&plane, x).abs(), vec![plane, plane.map(|value| -value)]);
    }
    let [(a, first), (b, second)] = [(); 2].map(|()| convex(random, x, depth - 1));
    match choice {
        2 => (a.max(b).max(plane[0]), [first, second, vec![[0.0, 0.0, 0.0, plane[0]]]].concat()),
        3 => (-(-a).min(-b), [first, second].concat()),
        _ => {
            let add = |p: &Affine, q: &Affine| std::array::from_fn(|at| 2.0 * p[at] + q[at]);
            let sums = first.iter().flat_map(|p| second.iter().map(move |q| add(p, q)));
            (&a + b + a, sums.collect())
        }
    }
}

fn evaluate(planes: &[Affine], point: &[f64]) -> f64 {
    let at =
        |plane: &Affine| point.iter().zip(plane).fold(plane[VARIABLES], |sum, (x, a)| sum + x * a);
    planes.iter().map(at).fold(f64::NEG_INFINITY, f64::max)
}

/// `planes <= side` for each of `limits`, and the least `objective`, as a plain linear program.
fn by_hand(
    bounds: &[Bounds],
    limits: &[(Vec<Affine>, f64)],
    objective: &[Affine],
) -> Result<f64, SolveError> {
    let mut model = Model::new();
    let x: Vec<Var> =
        bounds.iter().map(|&bounds| model.add_variable("", bounds).unwrap()).collect();
    let cost = model.add_variable("cost", ..).unwrap();
    let rows = limits
        .iter()
        .flat_map(|(planes, side)| planes.iter().map(|it| affine(it, &x).at_most(*side)));
    for row in rows.chain(objective.iter().map(|plane| affine(plane, &x).at_most(cost))) {
        model.add_constraint("", row).unwrap();
    }
    model.minimize(cost).unwrap();
    model.solve().map(|solution| solution.objective())
}

#[test]
fn answers_duals_and_conflicts_agree_with_models_written_by_hand() -> Outcome {
    let mut endings = [0; 3];
    for seed in 0..400 {
        let (random, mut model) = (&mut Rng::with_seed(seed), Model::new());
        let choices = [Bounds::FREE, Bounds::FREE, Bounds::from(1..), Bounds::new(-2, 3)];
        let bounds: Vec<Bounds> = (0..VARIABLES).map(|_| choices[random.usize(..4)]).collect();
        let x: Vec<Var> =
            bounds.iter().map(|&it| model.add_variable("", it)).collect::<Result<_, _>>()?;
        let (mut limits, mut rows) = (Vec::new(), Vec::<(Constraint, f64)>::new());
        for _ in 0..random.usize(..4) {
            let ((left, planes), side) = (convex(random, &x, 2), f64::from(random.i8(-2..20)));
            let sign = if random.bool() { 1.0 } else { -1.0 };
            let relation = if sign > 0.0 { left.at_most(side) } else { (-left).at_least(-side) };
            rows.push((model.add_constraint("", relation)?, sign));
            limits.push((planes, side));
        }
        let (mut cost, mut planes) = convex(random, &x, 2);
        cost -= 4 * x[0];
        planes.iter_mut().for_each(|plane| plane[0] -= 4.0);
        model.minimize(&cost)?;

        match (model.solve(), by_hand(&bounds, &limits, &planes)) {
            (Ok(solution), Ok(least)) => {
                endings[0] += 1;
                let point: Vec<f64> = x.iter().map(|&var| solution.value(var)).collect();
                let canonical = model.solve_canonical()?.objective();
                for value in [
                    solution.objective(),
                    solution.value(&cost),
                    evaluate(&planes, &point),
                    canonical,
                ] {
                    assert_close(value, least);
                }
                let ranges = solution.sensitivity()?;
                for (at, &(row, sign)) in rows.iter().enumerate() {
                    assert_close(
                        solution.slack(row),
                        limits[at].1 - evaluate(&limits[at].0, &point),
                    );
                    // Within its range, the dual predicts the optimum exactly.
                    let (sides, range) = (model.bounds(row), ranges.rhs_range(row));
                    let side = if sign > 0.0 { sides.upper } else { sides.lower };
                    for step in
                        [(range.lower - side).max(-5.0) / 2.0, (range.upper - side).min(5.0) / 2.0]
                    {
                        let mut moved = limits.clone();
                        moved[at].1 += sign * step;
                        assert_close(
                            by_hand(&bounds, &moved, &planes)?,
                            least + step * solution.dual(row),
                        );
                    }
                }
            }
            (Err(SolveError::Infeasible(proof)), Err(SolveError::Infeasible(_))) => {
                endings[1] += 1;
                let conflict = proof.conflict()?;
                let holds_without = |dropped: Option<&Restriction>| {
                    let has =
                        |member| conflict.members().contains(&member) && dropped != Some(&member);
                    let side = |at: usize, side, bound, none| {
                        if has(Restriction::Bound(x[at], side)) { bound } else { none }
                    };
                    let kept = |(at, it): (usize, &Bounds)| Bounds {
                        lower: side(at, Side::Lower, it.lower, f64::NEG_INFINITY),
                        upper: side(at, Side::Upper, it.upper, f64::INFINITY),
                    };
                    let limits =
                        limits.iter().zip(&rows).filter(|it| has(Restriction::Constraint(it.1.0)));
                    let bounds: Vec<_> = bounds.iter().enumerate().map(kept).collect();
                    by_hand(
                        &bounds,
                        &limits.map(|it| it.0.clone()).collect::<Vec<_>>(),
                        &[[0.0; 4]],
                    )
                    .is_ok()
                };
                assert!(conflict.is_minimal() && !holds_without(None), "seed {seed}");
                assert!(conflict.members().iter().all(|it| holds_without(Some(it))), "seed {seed}");
                proof.relaxation()?.model().solve().map(drop).or_else(|error| match error {
                    SolveError::Unbounded(_) => Ok(()),
                    _ => Err(error),
                })?;
            }
            (Err(SolveError::Unbounded(proof)), Err(SolveError::Unbounded(_))) => {
                endings[2] += 1;
                let step = |var| proof.ray().iter().find(|it| it.0 == var).map_or(0.0, |it| it.1);
                let far = |length: f64| {
                    let point: Vec<_> =
                        x.iter().map(|&it| proof.point().value(it) + length * step(it)).collect();
                    assert!(
                        limits.iter().all(|it| evaluate(&it.0, &point) <= it.1 + 1e-6),
                        "seed {seed}"
                    );
                    evaluate(&planes, &point)
                };
                assert_close(far(10_001.0) - far(10_000.0), proof.runaway().objective_step());
            }
            (found, expected) => panic!("seed {seed}: {found:?} against {expected:?}"),
        }
    }
    assert!(endings.iter().all(|&count| count >= 20), "{endings:?}");
    Ok(())
}
