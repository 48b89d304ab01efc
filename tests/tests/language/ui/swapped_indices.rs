use lp_model::lp;

fn main() {
    let plants = ["Oslo", "Rome"];
    let _ = lp! {
        var make[p in plants, t in 0..3_usize];
        make[0, "Oslo"] <= 1;
    };
}
