use lp_model::lp;

struct Product {
    rate: f64,
    profit: f64,
}

fn main() {
    let products = vec![Product { rate: 200.0, profit: 25.0 }];
    let _ = lp! {
        var make[p in &products] >= 0;
        var sell[p in &products, t in 0..4] >= 0;
        maximize sum(p.profit * sell[p, t] for p in &products, t in 0..4);
        time: sum(make[p] / p.rate for p in &products) <= 40;
        stock[p in &products]: sum(sell[p, t] for t in 0..4) <= make[p];
    };
}
