use lp_model::lp;

fn main() {
    let cost = std::collections::HashMap::from([((1_u8, 2_u8), 3.0_f64)]);
    let _ = lp! {
        var x;
        minimize cost[1, 2, 3] * x;
    };
}
