//! Every form of `lp!`, read back as algebra.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use insta::assert_snapshot;
use lp_model::{Bounds, Expr, Family, Model, Sense, Var, lp};

use crate::{Outcome, rows};

fn columns(model: &Model) -> Vec<String> {
    model.variables().map(|var| model.algebra(var)).collect()
}

#[test]
fn a_plan_prints_as_algebra() -> Outcome {
    let (plants, months, supply) = (["Oslo", "Rome"], 2, [30, 35]);
    let room = |plant: &str| plant.len() * 2;
    let cost = |plant| if plant == "Oslo" { 3.0 } else { 2.5 };
    let demand = |_, month: usize| 10 + month;
    let (model, plan) = lp! {
        var make[p in plants, t in 0..months] >= 0;
        var 0 <= stock[p in plants, t in 0..months] <= room(p);
        var drift;

        minimize sum(cost(p) * make[p, t] + 0.5 * stock[p, t] for p in plants, t in 0..months);

        first[p in plants]: make[p, 0] - stock[p, 0] == demand(p, 0);
        balance[p in plants, t in 0..months if t > 0]:
            stock[p, t - 1] + make[p, t] == demand(p, t) + stock[p, t];
        steel[t in 0..months]: sum(make[p, t] for p in plants) <= supply[t];
        steady: -5 <= drift - make["Oslo", 0] <= 5;
    }?;
    assert_eq!(model.name_of(plan.make[("Oslo", 1)]), "make[Oslo,1]");
    assert_snapshot!(model, @r"
    minimize
      3 make[Oslo,0] + 3 make[Oslo,1] + 2.5 make[Rome,0] + 2.5 make[Rome,1] + 0.5 stock[Oslo,0] + 0.5 stock[Oslo,1] + 0.5 stock[Rome,0] + 0.5 stock[Rome,1]
    subject to
      first[Oslo]: make[Oslo,0] - stock[Oslo,0] == 10
      first[Rome]: make[Rome,0] - stock[Rome,0] == 10
      balance[Oslo,1]: make[Oslo,1] + stock[Oslo,0] - stock[Oslo,1] == 11
      balance[Rome,1]: make[Rome,1] + stock[Rome,0] - stock[Rome,1] == 11
      steel[0]: make[Oslo,0] + make[Rome,0] <= 30
      steel[1]: make[Oslo,1] + make[Rome,1] <= 35
      steady: -5 <= -make[Oslo,0] + drift <= 5
    variables
      make[Oslo,0] >= 0
      make[Oslo,1] >= 0
      make[Rome,0] >= 0
      make[Rome,1] >= 0
      0 <= stock[Oslo,0] <= 8
      0 <= stock[Oslo,1] <= 8
      0 <= stock[Rome,0] <= 8
      0 <= stock[Rome,1] <= 8
      drift free
    ");
    Ok(())
}

#[test]
fn bounds_stand_on_either_side() -> Outcome {
    let (most, caps) = (7_u8, [1.5, f64::INFINITY]);
    let (model, _) = lp! {
        var a; var b >= -1; var c <= most; var 2 <= d; var 3 >= e; var f == 1 / 4;
        var 9 >= g >= most - 1;
        var caps[0] <= h[i in 0..1];
        var -caps[i] <= k[i in 0..2] <= sum(j for j in 1..=3)
    }?;
    let expected = "a free, b >= -1, c <= 7, d >= 2, e <= 3, f == 0.25, 6 <= g <= 9, \
                    h[0] >= 1.5, -1.5 <= k[0] <= 6, k[1] <= 6";
    assert_eq!(columns(&model).join(", "), expected);
    Ok(())
}

#[test]
fn arithmetic_is_real_outside_brackets_calls_and_braces() -> Outcome {
    let (one, two, list, same) = (1_u8, &&2_i64, [10.0_f32, 20.0], |n: i32| n);
    let (model, _) = lp! {
        var x;
        1/2 * x <= one / two;
        (one - two) * x >= 7 % two;
        list[1/2] * x == same(1/2) + { 3/2 };
        49 * x / 49 <= -(-3);
        2 * (x - 3 * (1 - x)) / 4 <= x * 0x10 * two;
        2f32.powi(3) * x <= if one > 0 { 1 } else { 2 } + match *two { 2 => 4, _ => 0 };
        one as f64 * x <= list.iter().sum::<f32>() + <f64>::from(one) + **two;
    }?;
    assert_snapshot!(rows(&model).join("\n"), @r"
    _c1: 0.5 x <= 0.5
    _c2: -x >= 1
    _c3: 10 x == 1
    _c4: x <= 3
    _c5: -30 x <= 1.5
    _c6: 8 x <= 5
    _c7: x <= 33
    ");
    Ok(())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Fuel {
    Gas,
    Oil,
}

#[test]
fn keys_are_strings_enums_references_and_tuples() -> Outcome {
    let towns = vec!["Ås".to_string(), "Rome".to_string()];
    let borrowed: Vec<&str> = towns.iter().map(String::as_str).collect();
    let fuels = [Fuel::Gas, Fuel::Oil];
    let chosen: Vec<&Fuel> = fuels.iter().skip(1).collect();
    let roads = [("Ås", "Rome")];
    let (model, handles) = lp! {
        var burn[town in &borrowed, fuel in &chosen];
        var haul[road in &roads];
        var back[(from, to) in roads];
        by_string[town in towns.clone()]: burn[town, Fuel::Oil] + burn[town, &fuels[1]] <= 1;
        by_reference[fuel in &chosen]: sum(burn[town, fuel] for town in &towns) <= 2;
        by_tuple[road in &roads]: haul[road] + back[road] + haul["Ås", "Rome"] <= 3;
    }?;
    let burn: Family<(String, Fuel), Var> = handles.burn;
    assert!(burn.contains(("Rome", Fuel::Oil)) && !burn.contains(("Rome", Fuel::Gas)));
    assert_snapshot!(rows(&model).join("\n"), @r"
    by_string[Ås]: 2 burn[Ås,Oil] <= 1
    by_string[Rome]: 2 burn[Rome,Oil] <= 1
    by_reference[Oil]: burn[Ås,Oil] + burn[Rome,Oil] <= 2
    by_tuple[Ås,Rome]: 2 haul[Ås,Rome] + back[Ås,Rome] <= 3
    ");
    Ok(())
}

#[test]
fn a_family_takes_many_indices() -> Outcome {
    let (model, _) = lp! {
        var x[a in 0..1, b in ["b"], c in ['c'], d in [true], e in &[5], (f, g) in [(6, 7)]];
        all: x[0, "b", 'c', true, 5, 6, 7] >= 0;
    }?;
    assert_eq!(rows(&model), ["all: x[0,b,c,true,5,6,7] >= 0"]);
    Ok(())
}

#[test]
fn sets_depend_on_earlier_indices_and_filters_bind_data() -> Outcome {
    let caps = HashMap::from([(2, 0.5)]);
    let (model, _) = lp! {
        var x[i in 0..3, j in 0..i];
        nested: sum(i * sum((j + 1) * x[i, j] for j in 0..i) for i in 0..3 if i != 1) <= 1;
        capped[i in 0..3 if let Some(cap) = caps.get(&i), j in 0..i if j > 0]: x[i, j] <= cap;
        [i in 1..3]: x[i, 0] + (x[i, 1] + 1 if i > 1) >= sum(x[i, j] for j in i..i);
    }?;
    assert_snapshot!(rows(&model).join("\n"), @r"
    nested: 2 x[2,0] + 4 x[2,1] <= 1
    capped[2,1]: x[2,1] <= 0.5
    _c3[1]: x[1,0] >= 0
    _c3[2]: x[2,0] + x[2,1] >= -1
    ");
    Ok(())
}

#[test]
fn data_is_indexed_as_in_rust() -> Outcome {
    let prices = BTreeMap::from([("tea", 2), ("rum", 9)]);
    let (grid, pairs) = (Rc::new(vec![vec![1, 2], vec![3, 4]]), HashMap::from([((0, 1), 5)]));
    let (model, _) = lp! {
        var buy[good in prices.keys()];
        spend: sum(prices[good] * buy[good] for good in prices.keys()) <= grid[1][0] + pairs[&(0, 1)];
        count: sum(var for (_, var) in &buy) >= buy.len() * grid[0][1..].len();
    }?;
    let expected = ["spend: 9 buy[rum] + 2 buy[tea] <= 8", "count: buy[rum] + buy[tea] >= 2"];
    assert_eq!(rows(&model), expected);
    Ok(())
}

#[test]
fn named_expressions_are_reused() -> Outcome {
    let (model, handles) = lp! {
        var x[i in 0..2] >= 0;
        /// Comments may be doc comments.
        let twice[i in 0..2] = 2 * x[i] + 1;
        let profit = sum(twice[i] for i in 0..2) - x[0];
        maximise gain: profit / 2;
        cap: 10 >= 3 * profit + &profit >= 1;
    }?;
    assert_eq!((model.sense(), model.objective_name()), (Sense::Maximize, "gain"));
    assert_eq!((model.cost(handles.x[1]), model.objective().constant()), (1.0, 1.0));
    assert_eq!(rows(&model), ["cap: -7 <= 4 x[0] + 8 x[1] <= 2"]);
    assert_eq!(handles.twice[1], 2 * handles.x[1] + 1);
    Ok(())
}

fn total(family: &Family<(String, usize), Var>) -> Expr {
    family.values().sum()
}

#[test]
fn a_model_is_composed_of_parts_made_elsewhere() -> Outcome {
    let (mut model, old) = lp! { var make[p in ["a", "b"], t in 0..1_usize]; }?;
    let built = model.add_variables("built", ["a", "b"], |_| 0..)?;
    let (list, sum, rate) = ([built["a"], built["b"]], total(&old.make), [2, 3]);
    let new = lp! {
        in &mut model;
        var spare;
        minimize spare;
        each[(i, p) in ["a", "b"].iter().enumerate()]: rate[i] * old.make[p, 0] <= built[p] * rate[i];
        mixed: (list[0] + rate[0]) * (rate[1] - 1) + sum(r for r in rate) * list[1] / rate[0] <= sum;
        called: total(&old.make) >= { 2.0 * spare + old.make["a", 0] };
    }?;
    assert_eq!(model.bounds(new.spare), Bounds::FREE);
    assert_snapshot!(rows(&model).join("\n"), @r"
    each[0,a]: 2 make[a,0] - 2 built[a] <= 0
    each[1,b]: 3 make[b,0] - 3 built[b] <= 0
    mixed: -make[a,0] - make[b,0] + 2 built[a] + 2.5 built[b] <= -4
    called: make[b,0] - 2 spare >= 0
    ");
    Ok(())
}

#[test]
fn no_name_of_the_user_collides_with_the_macro() -> Outcome {
    let (row, scope, model, key, member, degree, total, mark) = (1, 2, 3, 4, 5, 6, 7, 8);
    let (var, minimize, demand) = (9, 10, [11]);
    let sum = |a: i32, b: i32| a + b;
    let (built, handles) = lp! {
        var members[bounds in 0..1] <= bounds;
        var r#type;
        var X;
        demand[i in 0..1]: (row + scope) * (members[i] + key) >= demand[i] + model + member;
        var: var * r#type <= sum(degree, total) + sum(mark for _ in 0..1) + demand[0];
        minimize + X >= sum(members for members in [1, 2]) * [1].map(|members| members)[0];
    }?;
    let expected = ["demand[0]: 3 members[0] >= 7", "var: 9 type <= 32", "_c3: X >= -7"];
    assert_eq!(rows(&built), expected);
    assert_eq!(built.name_of(handles.r#type), "type");
    Ok(())
}

#[test]
fn a_question_mark_leaves_the_enclosing_function() {
    fn bound(text: &str) -> Option<f64> {
        let (model, handles) = lp! { var x <= text.parse::<f64>().ok()?; }.unwrap();
        Some(model.bounds(handles.x).upper)
    }
    assert_eq!((bound("4"), bound("four")), (Some(4.0), None));
}

#[test]
fn another_macro_can_write_a_model() -> Outcome {
    macro_rules! capped {
        ($name:ident, $set:expr, $cap:expr) => {
            lp! { var $name[i in $set]; cap: sum(2 * $name[i] for i in $set) <= 2 * $cap; }
        };
    }
    let (model, handles) = capped!(load, 0..2, 1 + 2)?;
    assert_eq!(rows(&model), ["cap: 2 load[0] + 2 load[1] <= 6"]);
    assert_eq!(handles.load.len(), 2);
    assert_eq!(lp! {}?.0.variable_count(), 0);
    Ok(())
}
