//! Every way to solve a model.

use std::time::Duration;

use lp_model::{BasisUpdate, Method, Options, Pricing};

pub struct Way {
    pub name: String,
    pub options: Options,
    /// Whether the method may decline a model that lacks its structure.
    pub needs_structure: bool,
    /// Whether a limit may end it early, with a point and a bound that must both be true.
    pub may_stop: bool,
}

/// Each method with and without presolve, and each other choice of the simplex once for each.
pub fn all() -> Vec<Way> {
    use Method::{Auto, Benders, DantzigWolfe, Dca, Dual, InteriorPoint, Ips, Mmcc, Primal};
    // A solve that cycles then fails its test, and does not hang it.
    let base = Options::default().threads(1).time_limit(Duration::from_secs(20));
    let mut ways = Vec::new();
    let mut add = |method, detail: String, options: Options| {
        let needs_structure = matches!(method, DantzigWolfe | Benders | Dca);
        let (name, may_stop) = (format!("{method:?}, {detail}"), detail.contains("limit"));
        ways.push(Way { name, options: options.method(method), needs_structure, may_stop });
    };
    let direct = base.clone().presolve(false);
    for method in [Auto, Primal, Dual, InteriorPoint, DantzigWolfe, Ips, Mmcc, Dca] {
        add(method, "presolve".into(), base.clone());
        add(method, "no presolve".into(), direct.clone());
    }
    add(InteriorPoint, "no crossover".into(), base.clone().crossover(false));
    add(InteriorPoint, "limit of 4".into(), direct.clone().iteration_limit(4));
    add(DantzigWolfe, "crossover".into(), base.clone().crossover(true));
    add(Benders, "as written".into(), base.clone());
    add(Benders, "within a gap".into(), base.clone().gap(0.2));
    add(Benders, "limit of 3".into(), base.clone().iteration_limit(3));
    add(Auto, "canonical".into(), base.clone().canonical(true));
    add(DantzigWolfe, "within a gap".into(), base.clone().gap(0.2));
    for (method, limit) in [(Auto, 1), (Primal, 3), (Dual, 2), (Dual, 4), (DantzigWolfe, 2)] {
        add(method, format!("limit of {limit}"), base.clone().iteration_limit(limit));
    }
    for method in [Primal, Dual] {
        use Pricing::{Bland, Dantzig, Devex, Partial, PositiveEdge, SteepestEdge};
        for pricing in [Dantzig, Partial, Bland, Devex, SteepestEdge, PositiveEdge] {
            if (method, pricing) != (Dual, PositiveEdge) {
                add(method, format!("{pricing:?}"), direct.clone().pricing(pricing));
            }
        }
        add(method, "product form".into(), direct.clone().basis_update(BasisUpdate::ProductForm));
    }
    ways
}
