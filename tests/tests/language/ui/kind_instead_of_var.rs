use lp_model::lp;

fn main() {
    let plants = ["Oslo", "Rome"];
    let _ = lp! {
        binary open[p in plants];
        minimize open["Oslo"];
    };
}
