use lp_model::lp;

fn main() {
    let _ = lp! {
        var open, binary;
        var make >= 0;
        maximize open * make;
    };
}
