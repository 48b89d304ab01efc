use lp_model::lp;

fn main() {
    let cost = [1, 2];
    let _ = lp! {
        var x;
        minimize cost[x];
    };
}
