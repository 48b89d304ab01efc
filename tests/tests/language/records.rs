//! Keys before `for`, named sets, maps with several indices, and indices below zero.
#![deny(warnings)]

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::ops::Index;
use std::rc::Rc;
use std::sync::LazyLock;

use indexmap::IndexMap;
use lp_model::{Family, Model, ModelErrorKind, Var, lp};

use crate::{Outcome, message, rows};

struct Product {
    name: String,
    rate: f64,
}

fn products() -> Vec<Product> {
    [("bands", 2.0), ("coils", 4.0)].map(|(name, rate)| Product { name: name.into(), rate }).into()
}

#[test]
fn the_key_stands_before_for_and_the_rest_is_data() -> Outcome {
    let (products, matrix) = (products(), [vec![1.0, 2.0], vec![0.5, 0.0]]);
    let demand =
        BTreeMap::from([(("Oslo".to_string(), "bands"), 3), (("Rome".into(), "coils"), 4)]);
    let (model, plan) = lp! {
        var make[p.name for p in &products] <= p.rate;
        var x[j + 1 for j in 0..2];
        let hours[p.name for p in &products if p.rate > 3.0] = make[p.name] / p.rate;
        demand[d, p for ((d, p), need) in &demand]: make[p] >= need;
        row[i for (i, row) in matrix.iter().enumerate()]: sum(row[j] * x[j + 1] for j in 0..2) <= 1;
        [(p.name, t) for p in &products[1..], t in 0..1]: hours[p.name] <= t;
    }?;
    let make: Family<String, Var> = plan.make;
    assert_eq!(model.algebra(make["coils"]), "make[coils] <= 4");
    let expected = [
        "demand[Oslo,bands]: make[bands] >= 3",
        "demand[Rome,coils]: make[coils] >= 4",
        "row[0]: x[1] + 2 x[2] <= 1",
        "row[1]: 0.5 x[1] <= 1",
        "_c5[coils,0]: 0.25 make[coils] <= 0",
    ];
    assert_eq!(rows(&model), expected);
    let repeated = lp! { var x[i / 2 for i in 0..2]; };
    assert_eq!(message(repeated), "in `x[0]`: the index gives this key twice");
    Ok(())
}

#[test]
fn a_named_set_is_not_used_up() -> Outcome {
    struct Plan {
        days: std::ops::RangeInclusive<usize>,
    }
    let (weeks, once, plan) = (0..2, 5..6, &Plan { days: 1..=2 });
    let (towns, routes) = (vec!["a".to_string()], [vec![1], vec![0, 1]]);
    let build = |cap: i32| {
        lp! {
            var x[t in weeks];
            each[t in weeks]: sum(x[s] for s in weeks if s <= t) + sum(x[s] for s in routes[t]) <= cap;
        }
    };
    assert_eq!(rows(&build(1)?.0), ["each[0]: x[0] + x[1] <= 1", "each[1]: 2 x[0] + 2 x[1] <= 1"]);
    assert_eq!(build(2)?.0.variable_count(), 2);
    let (model, _) = lp! { var y[i in once, d in plan.days, town in towns]; var z[t in towns]; var w[d in plan.days]; }?;
    assert_eq!((model.variable_count(), once.len(), towns.len()), (5, 1, 1));
    Ok(())
}

#[test]
fn a_set_that_cannot_be_cloned_is_moved_as_before() -> Outcome {
    struct Lone(usize);
    let calls = Cell::new(0);
    let boxed: Box<dyn Iterator<Item = usize>> =
        Box::new((0..2).inspect(|_| calls.set(calls.get() + 1)));
    let (lone, mut rest) = (vec![Lone(1)], 0..5);
    let (first, nested) = (&mut rest, vec![vec![Lone(0)], vec![Lone(1), Lone(1)]]);
    let (model, _) = lp! {
        var x[i in boxed];
        one: sum(x[it.0] for it in lone) <= sum(i for i in first);
        two: sum(x[it.0] for list in nested, it in list) <= 1;
    }?;
    assert_eq!(rows(&model), ["one: x[1] <= 10", "two: x[0] + 2 x[1] <= 1"]);
    assert_eq!((calls.get(), rest.len()), (2, 0));
    Ok(())
}

#[test]
fn maps_take_several_indices_with_strings_in_any_form() -> Outcome {
    let (products, towns) = (products(), ["a"]);
    let owned = HashMap::from([(("a".to_string(), "bands".to_string(), 0_usize), 2.0)]);
    let borrowed = Rc::new(BTreeMap::from([(("a", "bands"), 3)]));
    let ordered =
        &IndexMap::from([(("bands".to_string(), 0), Product { name: "".into(), rate: 5.0 })]);
    let (single, by_number) =
        (HashMap::from([("bands".to_string(), 7_u8)]), BTreeMap::from([(0, 1.5)]));
    let (model, _) = lp! {
        var x;
        c[town, p.name for town in &towns, p in &products[..1], t in 0..1 if borrowed[town, p.name] > 0]:
            (owned[town, p.name, t] + borrowed[town, &p.name] + owned["a", "bands", 0]) * x
                <= ordered[p.name, t].rate + single[p.name] + single["bands"] + by_number[t] + by_number[&0];
    }?;
    assert_eq!(rows(&model), ["c[a,bands]: 7 x <= 22"]);
    Ok(())
}

#[test]
fn a_key_that_a_map_lacks_is_named() {
    let cost = HashMap::from([(("a".to_string(), 0), 1.0_f64)]);
    let (empty, single) = (BTreeMap::<(i32, i32), f64>::new(), HashMap::from([("a", 1)]));
    let result = lp! { var x; c[t in 0..2]: cost["a", t] * x <= 1; };
    assert_eq!(result.as_ref().err().map(|error| error.kind()), Some(ModelErrorKind::MissingKey));
    assert_eq!(message(result), "in `c[1]`: there is no `cost[a,1]`: `cost` lacks that key");
    let result = lp! { var x[t in 0..2 if cost["b, c", t] > 0.0]; };
    assert_eq!(message(result), "in `x`: there is no `cost[b, c,0]`: `cost` lacks that key");
    let result = lp! { var x; minimize empty[1, 2].abs() * x; };
    assert_eq!(message(result), "in `objective`: there is no `empty[1,2]`: `empty` lacks that key");
    let result = lp! { var x <= single["b"]; };
    assert_eq!(message(result), "in `x`: there is no `single[b]`: `single` lacks that key");
}

#[test]
fn other_data_is_indexed_as_before() -> Outcome {
    struct Grid(f64);
    impl Index<(usize, usize)> for Grid {
        type Output = f64;
        fn index(&self, _: (usize, usize)) -> &f64 {
            &self.0
        }
    }
    let (grid, ordered) = (Rc::new(Grid(2.0)), IndexMap::from([(5_usize, 3), (0, 4)]));
    let (boxed, lists) =
        (HashMap::from([(Box::<str>::from("a"), 5)]), HashMap::from([(vec![1], 6)]));
    let (model, _) = lp! {
        var x;
        grid[0, 1] * x + grid[1, 1].sqrt().floor() <= ordered[0] + ordered[&0] + boxed["a"] + lists[&[1][..]];
    }?;
    assert_eq!(rows(&model), ["_c1: 2 x <= 17"]);
    Ok(())
}

#[test]
fn sum_max_and_min_take_a_whole_family_or_collection() -> Outcome {
    let weights = [1.5, 2.5];
    let (mut model, old) = lp! {
        var x[i in 0..2];
        let twice[i in 0..2] = 2 * x[i];
        all: sum(x) + sum(&twice) / 2 + sum(x.values().skip(1)) <= sum(weights);
        peak: max(x) <= min(weights);
    }?;
    lp! { in &mut model; again: sum(old.x) >= 1; }?;
    let expected =
        ["all: 2 x[0] + 3 x[1] <= 4", "peak: max(x[0], x[1]) <= 1.5", "again: x[0] + x[1] >= 1"];
    assert_eq!((rows(&model), old.x.len()), (expected.map(String::from).into(), 2));
    Ok(())
}

#[test]
fn an_index_below_zero_is_the_same_error_for_every_integer_type() -> Outcome {
    const HINT: &str = "; if the first index has no such term, write `(term if t > 0)`, \
                        or add `if t > 0` to the set";
    let lacks =
        |member, key| format!("in `{member}`: there is no `s[{key}]`: `s` lacks that key{HINT}");
    let (n, lag, days, demand) = (3_usize, 2, [0_u32, 1], vec![1.0; 3]);
    assert_eq!(
        message(lp! { var s[t in 0..n]; c[t in 0..n]: s[t - 1] >= 0; }),
        lacks("c[0]", "-1")
    );
    assert_eq!(
        message(lp! { var s[t in 0..3]; c[t in 0..3]: s[t - 1] >= 0; }),
        lacks("c[0]", "-1")
    );
    assert_eq!(
        message(lp! { var s[t in days]; c[t in &days]: s[t - 1] >= 0; }),
        lacks("c[0]", "-1")
    );
    let result = lp! { var s[p in ["a,b"], t in 0..n]; c[t in 1..n]: s["a,b", t - lag - 1] >= 0; };
    assert_eq!(message(result), lacks("c[1]", "a,b,-2"));
    let (mut model, old) = lp! { var s[i in 0..n, t in 0..n]; }?;
    assert_eq!(
        message(lp! { in &mut model; c[t in 0..n]: old.s[t - 2, t - 1] >= 0; }),
        lacks("c[0]", "-2,-1")
    );
    let result = lp! { var s[t in 0..n]; c[t in 0..n]: demand[t - 1] <= s[t - 1]; };
    assert_eq!(message(result), format!("in `c[0]`: `demand` is given the index -1{HINT}"));

    let (model, _) = lp! { var s[t in -1..1]; c[t in 0..1]: s[t - 1] >= demand[n - lag - 1]; }?;
    assert_eq!(rows(&model), ["c[0]: s[-1] >= 1"]);
    Ok(())
}

#[test]
fn names_are_strings_or_references_to_them() -> Outcome {
    let (mut model, name) = (Model::new(), String::from("y"));
    let x = model.add_variable(format!("x{}", 1), 0..)?;
    let y = model.add_variables(&name, 0..1, |_| 0..)?;
    model.add_constraint(name, (x + y[0]).at_least(1))?;
    assert_eq!(model.variable(format!("y[{}]", 0)), Some(y[0]));
    assert_eq!(model.solve()?.constraint(String::from("y")).map(|row| row.activity), Some(1.0));
    Ok(())
}

#[test]
fn a_family_serializes_as_a_map_by_label() -> Outcome {
    let (model, plan) = lp! {
        var x[p in ["Oslo"], t in 0..2] == t;
        var y[(a, b) in [("a,b", "c"), ("a", "b,c")]] == 1;
    }?;
    let solution = model.solve()?;
    insta::assert_yaml_snapshot!(solution.values(&plan.x), @r#"
    "Oslo,0": 0
    "Oslo,1": 1
    "#);
    insta::assert_yaml_snapshot!(solution.values(&plan.y), @r#"
    "(\"a,b\", \"c\")": 1
    "(\"a\", \"b,c\")": 1
    "#);
    Ok(())
}

#[test]
fn increasing_keys_are_found_before_and_after_they_are_indexed() -> Outcome {
    let (model, plan) = lp! { var x[i in 0..90_u32, j in (0..200).step_by(2)]; }?;
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let (i, j) = (random.u32(..100), random.i32(-5..205));
        let expected =
            (i < 90 && (0..200).contains(&j) && j % 2 == 0).then(|| format!("x[{i},{j}]"));
        assert_eq!(plan.x.get((i, j)).map(|&var| model.name_of(var).into_owned()), expected);
    }
    Ok(())
}

#[test]
fn a_static_key_is_found_by_a_shorter_string() -> Outcome {
    static LAZY: LazyLock<HashMap<&str, i32>> = LazyLock::new(|| HashMap::from([("a", 1)]));
    fn cap(shared: &HashMap<&'static str, i32>, own: &mut HashMap<&'static str, i32>) -> Model {
        let name = String::from("a");
        let name = name.as_str();
        lp! { var x; x <= LAZY[name] + shared[name] + own[name]; }.unwrap().0
    }
    assert_eq!(rows(&cap(&LAZY, &mut LAZY.clone())), ["_c1: x <= 3"]);
    Ok(())
}
