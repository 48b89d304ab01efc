use lp_model::lp;

fn main() {
    let _ = lp! {
        var open[p in 0..3]: bool;
        minimize open[0];
    };
}
