use lp_model::lp;

fn main() {
    let plants = ["Oslo", "Rome"];
    let _ = lp! {
        var make[p in plants];
        make[0] <= 1;
    };
}
