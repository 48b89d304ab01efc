//! The `lp!` macro.

/// Writes a linear program as algebra, and gives `Result<(Model, handles), ModelError>`.
///
/// The handles are a struct with a field for each name: a [`Var`](crate::Var), a
/// [`Constraint`](crate::Constraint), an [`Expr`](crate::Expr), or a [`Family`](crate::Family) of
/// them. What is not linear does not compile.
///
/// ```
/// use lp_model::lp;
///
/// let (plants, months) = (["Oslo", "Rome"], 3);
/// let cost = |plant| if plant == "Oslo" { 4 } else { 5 };
/// let (model, plan) = lp! {
///     var 0 <= make[p in plants, t in 0..months] <= 10;
///     minimize sum(cost(p) * make[p, t] for p in plants, t in 0..months);
///     demand[t in 0..months]: sum(make[p, t] for p in plants) >= 8 + 2 * t;
/// }?;
/// let solution = model.solve()?;
/// assert_eq!(solution.value(plan.make[("Rome", 2)]), 2.0);
/// assert_eq!(solution.dual(plan.demand[2]), 5.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Statements
///
/// | Statement | Meaning |
/// | --- | --- |
/// | `var x;` | A free variable. |
/// | `var x >= 0;` `var 0 <= x <= cap;` `var x == 1;` | One with bounds, which are data. |
/// | `var 0 <= x <= 5, integer;` `var x, binary;` | One that takes whole values, or only 0 and 1. |
/// | `let profit = 3 * x - y;` | A named expression. |
/// | `minimize ...;` `maximize name: ...;` | The objective, also spelt -ise. It may be left out. |
/// | `name: x + 1 <= 2 * y;` | A constraint, with `<=`, `>=` or `==`. The label is optional. |
/// | `name: -5 <= x - y <= 5;` | A ranged constraint. |
/// | `in &mut model;` | First of all: adds to a model, and gives the new handles alone. |
///
/// # Indices and sums
///
/// `[pattern in set if condition, ...]` after a name declares a family, and
/// `sum(term for pattern in set if condition, ...)` adds terms up. Each `pattern in set` is a `for`
/// loop, so a later set may depend on an earlier index. A set that has a name is not used up.
/// `sum(family)` adds all members. `(a if condition else b)` chooses, and with no `else` it is `a`
/// or zero.
///
/// A member's key is what stands before `for`, as in `[p.name, t for p in &products, t in weeks]`,
/// or else the names that the patterns bind. References are followed and cloned, and a
/// string of any kind becomes a `String`.
///
/// ```
/// # use lp_model::lp;
/// let arcs = vec![("a", "b"), ("b", "c"), ("a", "c")];
/// let (model, net) = lp! {
///     var 0 <= flow[(from, to) in &arcs] <= 1;
///     let out[node in ["a", "b"]] = sum(flow[from, to] for (from, to) in &arcs if *from == node);
///     pass: flow["a", "b"] == out["b"];
///     [node in ["a", "b"]]: out[node] + (1/2 if node == "a") <= 2;
/// }?;
/// assert_eq!(model.algebra(net.pass), "pass: flow[a,b] - flow[b,c] == 0");
/// # Ok::<(), lp_model::ModelError>(())
/// ```
///
/// # Arithmetic
///
/// It is real: `1/2 * x` is half of `x`, and data is any primitive number or a reference to one.
/// Inside `[]`, a call's arguments and `{}`, it is plain Rust. A map with tuple keys takes several
/// indices: `cost[from, to]`.
///
/// `abs(e)`, `max(a, b)`, `max(e for ...)` and `min` are allowed where they keep the model convex.
///
/// ```
/// let (model, _) = lp_model::lp! {
///     var x[i in 0..3];
///     minimize max(abs(x[i] - i) for i in 0..3);
///     sum(x) == 6;
/// }?;
/// assert!((model.solve()?.objective() - 1.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Composition
///
/// Variables, families and expressions from elsewhere can be used. On an error, the model is left
/// as it was.
///
/// ```
/// use lp_model::{Family, Model, ModelError, Var, lp};
///
/// fn smooth(model: &mut Model, level: &Family<usize, Var>) -> Result<(), ModelError> {
///     lp! {
///         in model;
///         ramp[t in 1..level.len()]: -1 <= level[t] - level[t - 1] <= 1;
///     }?;
///     Ok(())
/// }
///
/// let (mut model, tank) = lp! { var level[t in 0..24] >= 0; }?;
/// smooth(&mut model, &tank.level)?;
/// assert_eq!(model.constraint_count(), 23);
/// # Ok::<(), ModelError>(())
/// ```
#[macro_export]
macro_rules! lp {
    ($($model:tt)*) => {
        $crate::__private::lp! { $crate $($model)* }
    };
}
