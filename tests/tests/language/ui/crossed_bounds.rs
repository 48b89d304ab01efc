use lp_model::lp;

fn main() {
    let _ = lp! {
        var 5 <= x <= -1;
        minimize x;
    };
}
