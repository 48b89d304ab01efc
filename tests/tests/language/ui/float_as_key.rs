use lp_model::lp;

fn main() {
    let _ = lp! {
        var x[(name, weight) in [("a", 0.5_f64)]];
        minimize sum(v for v in x.values());
    };
}
