//! Every way to solve a model.

use std::time::Duration;

use lp_model::{BasisUpdate, Method, Options, Pricing};

pub struct Way {
    pub name: String,
    pub options: Options,
    /// Whether the method may decline a model that lacks its structure.
    pub needs_structure: bool,
}

/// Each method with and without presolve, and each other choice of the simplex once for each.
pub fn all() -> Vec<Way> {
    use Method::{Auto, DantzigWolfe, Dca, Dual, Ips, Mmcc, Primal};
    // A solve that cycles then fails its test, and does not hang it.
    let base = Options::default().threads(1).time_limit(Duration::from_secs(20));
    let mut ways = Vec::new();
    let mut add = |method, detail: String, options: Options| {
        let needs_structure = matches!(method, DantzigWolfe | Dca);
        let name = format!("{method:?}, {detail}");
        ways.push(Way { name, options: options.method(method), needs_structure });
    };
    let direct = base.clone().presolve(false);
    for method in [Auto, Primal, Dual, DantzigWolfe, Ips, Mmcc, Dca] {
        add(method, "presolve".into(), base.clone());
        add(method, "no presolve".into(), direct.clone());
    }
    add(Auto, "canonical".into(), base.clone().canonical(true));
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
