use lp_model::lp;

fn main() {
    let name = "Oslo";
    let _ = lp! {
        var x;
        minimize name * x;
    };
}
