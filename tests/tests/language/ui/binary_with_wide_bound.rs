use lp_model::lp;

fn main() {
    let _ = lp! {
        var 0 <= x <= 5, binary;
        minimize x;
    };
}
