use lp_model::lp;

fn main() {
    let _ = lp! {
        var x;
        minimize max(x);
    };
}
