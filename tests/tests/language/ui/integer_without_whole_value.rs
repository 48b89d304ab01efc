use lp_model::lp;

fn main() {
    let _ = lp! {
        var 0.2 <= x <= 0.8, integer;
        minimize x;
    };
}
