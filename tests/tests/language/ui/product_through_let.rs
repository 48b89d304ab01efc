use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        let profit = 2 * x;
        maximize x * profit;
    };
}
