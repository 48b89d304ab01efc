//! Branch-and-price on models as users write them.

use std::time::Duration;

use lp_model::{Method, Model, Options, SolveError, StopReason, lp};

fn forced() -> Options {
    Options::default().method(Method::BranchAndPrice)
}

/// Triples that fill a bin of 1000 exactly, so that `full` bins are both enough and needed.
fn perfect_packing(full: usize, bins: usize) -> Model {
    let mut rng = fastrand::Rng::with_seed(1);
    let triple = |_| {
        let (first, second) = (rng.u32(380..490), rng.u32(251..259));
        [first, second, 1000 - first - second]
    };
    let sizes: Vec<u32> = (0..full).flat_map(triple).collect();
    let (items, bins) = (0..sizes.len(), 0..bins);
    let model = lp! {
        var used[b in bins], binary;
        var put[i in items, b in bins], binary;
        minimize sum(used);
        packed[i in items]: sum(put[i, b] for b in bins) == 1;
        load[b in bins]: sum(sizes[i] * put[i, b] for i in items) <= 1000 * used[b];
    };
    model.unwrap().0
}

/// Jobs for agents, in which the profitable jobs are the heavy ones. Not every job need be done.
fn assignment(count: usize) -> Model {
    let mut rng = fastrand::Rng::with_seed(2);
    let (agents, jobs) = (0..count, 0..3 * count);
    let hours: Vec<Vec<u32>> =
        agents.clone().map(|_| jobs.clone().map(|_| rng.u32(20..100)).collect()).collect();
    let model = lp! {
        var does[a in agents, j in jobs], binary;
        maximize 7 + sum((hours[a][j] + 10 + (a * j % 7) as u32) * does[a, j] for a in agents, j in jobs);
        once[j in jobs]: sum(does[a, j] for a in agents) <= 1;
        shift[a in agents]: sum(hours[a][j] * does[a, j] for j in jobs) <= 150;
    };
    model.unwrap().0
}

#[test]
fn bin_packing_is_priced_unasked() {
    let solution = perfect_packing(14, 18).solve().unwrap();
    assert_eq!((solution.objective(), solution.method()), (14.0, Method::BranchAndPrice));
    assert_eq!(
        solution.reason(),
        "the root bound is 14 by pricing 18 identical blocks under 42 linking rows and 14 by cuts, \
         so branch-and-price went on"
    );
}

#[test]
fn too_few_bins_are_infeasible() {
    let error = perfect_packing(6, 5).solve_with(&forced()).unwrap_err();
    assert!(matches!(error, SolveError::Infeasible(_)), "{error}");
}

#[test]
fn a_maximum_agrees_with_branch_and_cut_at_any_thread_count() {
    let model = assignment(5);
    let by_cuts = model.solve_with(&Options::default().method(Method::BranchAndCut)).unwrap();
    let [one, two] = [1, 2].map(|threads| model.solve_with(&forced().threads(threads)).unwrap());
    assert_eq!((one.objective(), one.method()), (by_cuts.objective(), Method::BranchAndPrice));
    assert!(model.variables().all(|var| one.value(var) == two.value(var)));
    assert_eq!(one.statistics().iterations, two.statistics().iterations);
}

#[test]
fn the_reason_gives_the_bounds_of_a_maximum_as_upper_ones() {
    let solution = assignment(12).solve().unwrap();
    let numbers = solution.reason().split(' ').filter_map(|word| word.parse::<f64>().ok());
    let [of_pricing, _, _, of_cuts] = numbers.collect::<Vec<_>>()[..] else {
        panic!("{}", solution.reason())
    };
    assert!(solution.objective() <= of_pricing && of_pricing <= of_cuts, "{}", solution.reason());
}

#[test]
fn colours_are_priced_as_stable_sets() {
    // Grötzsch's graph has no triangle, needs four colours, and has a fractional colouring of 2.9.
    let ring = (0..5)
        .flat_map(|i| [(i, (i + 1) % 5), (5 + i, (i + 1) % 5), (5 + i, (i + 4) % 5), (5 + i, 10)]);
    let (edges, nodes, colours) = (ring.collect::<Vec<(usize, usize)>>(), 0..11, 0..6);
    let (model, _) = lp! {
        var used[c in colours], binary;
        var has[n in nodes, c in colours], binary;
        minimize sum(used);
        coloured[n in nodes]: sum(has[n, c] for c in colours) == 1;
        apart[(a, b) in &edges, c in colours]: has[a, c] + has[b, c] <= used[c];
    }
    .unwrap();
    let solution = model.solve_with(&forced()).unwrap();
    assert!(
        solution.reason().contains("6 identical blocks under 11 linking rows"),
        "{}",
        solution.reason()
    );
    assert!(solution.objective() == 4.0 && solution.statistics().nodes > Some(1));
}

#[test]
fn blocks_with_continuous_variables_are_priced_by_branch_and_cut() {
    let (products, weeks) = (0..3, 0..5);
    let demand = |p: usize, t: usize| (7 * p + 5 * t) % 11 + 2;
    let (model, _) = lp! {
        var make[p in products, t in weeks] >= 0;
        var stock[p in products, t in weeks] >= 0;
        var setup[p in products, t in weeks], binary;
        minimize sum(30 * setup[p, t] + (p + 1) * stock[p, t] for p in products, t in weeks);
        flow[p in products, t in weeks]: (stock[p, t - 1] if t > 0 else 0) + make[p, t] == demand(p, t) + stock[p, t];
        switch[p in products, t in weeks]: make[p, t] <= 40 * setup[p, t];
        hours[t in weeks]: sum(make[p, t] + 2 * setup[p, t] for p in products) <= 33;
    }
    .unwrap();
    let by_cuts = model.solve_with(&Options::default().method(Method::BranchAndCut)).unwrap();
    let solution = model.solve_with(&forced()).unwrap();
    assert_eq!(solution.method(), Method::BranchAndPrice, "{}", solution.reason());
    assert!((solution.objective() - by_cuts.objective()).abs() < 1e-6);
}

#[test]
fn an_unbounded_block_is_handed_to_branch_and_cut() {
    let (mut model, plan) = lp! {
        var x[b in 0..2] >= 0, integer;
        var buy[b in 0..2] >= 0;
        var sell[b in 0..2] >= 0;
        maximize sum(x);
        own[b in 0..2]: 2 * x[b] <= 3 * (buy[b] - sell[b]);
        shared: sum(buy) - sum(sell) <= 5;
    }
    .unwrap();
    model.set_blocks(plan.own.iter().map(|(block, &row)| (block, row))).unwrap();
    let solution = model.solve_with(&forced()).unwrap();
    assert_eq!((solution.objective(), solution.method()), (7.0, Method::BranchAndCut));
    assert!(solution.reason().contains("unbounded"), "{}", solution.reason());
}

#[test]
fn limits_leave_a_true_bound() {
    let (model, best) = (assignment(12), assignment(12).solve().unwrap().objective());
    let limits = [
        (forced().iteration_limit(3), StopReason::IterationLimit),
        (forced().node_limit(0), StopReason::NodeLimit),
        (forced().time_limit(Duration::ZERO), StopReason::TimeLimit),
    ];
    for (options, reason) in limits {
        let Err(SolveError::Stopped(stop)) = model.solve_with(&options) else {
            panic!("no {reason:?}")
        };
        assert_eq!(stop.reason(), reason);
        assert!(stop.bound().is_none_or(|bound| bound >= best), "{stop:?}");
    }
}

#[test]
fn a_model_without_blocks_is_refused() {
    let (model, _) =
        lp! { var x, binary; var y, binary; maximize x + y; one: 2 * x + 3 * y <= 4; }.unwrap();
    let error = model.solve_with(&forced()).unwrap_err();
    assert!(
        matches!(&error, SolveError::NotApplicable(why) if why.contains("needs blocks")),
        "{error}"
    );
}
