use lp_model::lp;

fn main() {
    let plants = ["Oslo", "Rome"];
    let _ = lp! {
        var make[p in plants, t in 0..3];
        minimize 2 * make;
    };
}
