use lp_model::lp;

fn main() {
    let plants = ["Oslo", "Rome"];
    let _ = lp! {
        var make[p in plants] >= 0;
        var price;
        maximize sum(make[p] * price for p in plants);
    };
}
