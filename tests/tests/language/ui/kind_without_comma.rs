use lp_model::lp;

fn main() {
    let _ = lp! {
        var x >= 0 integer;
        minimize x;
    };
}
