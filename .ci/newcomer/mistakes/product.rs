fn main() {
    let _ = lp_model::lp! {
        var price >= 0;
        var sold >= 0;
        maximize price * sold;
    };
}
