//! A function of the user's that is called `abs`, `max`, `min` or `sum` keeps its calls on data.
//! Each gives a result here that ours would not.
#![deny(warnings)]

use lp_model::{Expr, Family, Var, lp};

use crate::{Outcome, rows};

#[test]
fn with_no_such_function_the_calls_are_ours() -> Outcome {
    let (low, high) = (-3_i8, 0.5);
    let (mut model, old) = lp! { var x[i in 0..2] <= max(low, high) + abs(low); }?;
    lp! {
        in &mut model;
        near: abs(old.x[0] - 1 / 2 * old.x[1]) <= min(7, 8, 9);
        far: sum(max(v, 0) for v in old.x.values()) <= 1;
    }?;
    assert_eq!(model.algebra(old.x[0]), "x[0] <= 3.5");
    let expected = ["near: abs(x[0] - 0.5 x[1]) <= 7", "far: max(x[0], 0) + max(x[1], 0) <= 1"];
    assert_eq!(rows(&model), expected);
    Ok(())
}

#[test]
fn closures_and_inner_functions() -> Outcome {
    let (max, _) = (|a: i32, b: i32| a * b, ());
    let (model, _) = lp! { var x; max(x, 1) + abs(x) <= max(2, 3) + abs(1 / 2); }?;
    fn abs(a: i32) -> i32 {
        a + 100
    }
    assert_eq!(rows(&model), ["_c1: max(x, 1) + abs(x) <= 106"]);
    Ok(())
}

#[test]
fn parameters_and_patterns() -> Outcome {
    struct Tools {
        max: fn(i32, i32) -> i32,
    }
    fn by_parameter(min: impl Fn(i32, i32) -> i32) -> Vec<String> {
        rows(&lp! { var x; x <= min(2, 3); }.unwrap().0)
    }
    assert_eq!(by_parameter(|a, b| a + b), ["_c1: x <= 5"]);
    let by_closure = |abs: fn(i32) -> i32| lp! { var x; x <= abs(2); };
    assert_eq!(rows(&by_closure(|a| -a)?.0), ["_c1: x <= -2"]);
    for Tools { max } in [Tools { max: |a, b| a - b }] {
        assert_eq!(rows(&lp! { var x; x <= max(2, 3); }?.0), ["_c1: x <= -1"]);
    }
    let (model, _) = lp! { var x; x <= sum(min(2, 3) for min in [|a: i32, b: i32| a * b]); }?;
    assert_eq!(rows(&model), ["_c1: x <= 6"]);
    Ok(())
}

mod defined {
    use super::*;

    pub fn min(a: i32, b: i32) -> i32 {
        a + b
    }

    fn sum(family: &Family<usize, Var>) -> Expr {
        2 * family[0]
    }

    macro_rules! define {
        ($name:ident) => {
            fn $name(a: i32) -> i32 {
                -a
            }
        };
    }
    define! { abs }

    #[test]
    fn functions_of_the_module() -> Outcome {
        let (model, _) = lp! { var x[i in 0..2]; sum(&x) + sum(x) <= min(2, 3) + abs(1); }?;
        assert_eq!(rows(&model), ["_c1: 3 x[0] + x[1] <= 4"]);
        Ok(())
    }

    mod child {
        use super::*;

        #[test]
        fn functions_of_the_parent() -> Outcome {
            assert_eq!(rows(&lp! { var x; x <= min(2, 3); }?.0), ["_c1: x <= 5"]);
            Ok(())
        }
    }
}

#[test]
fn an_imported_function() -> Outcome {
    use std::cmp::{max as min, min as max};
    assert_eq!(rows(&lp! { var x; x <= min(2, 3) + 10 * max(4, 5); }?.0), ["_c1: x <= 43"]);
    Ok(())
}

#[test]
fn a_function_that_a_glob_imports() -> Outcome {
    use defined::*;
    assert_eq!(rows(&lp! { var x; x <= min(2, 3); }?.0), ["_c1: x <= 5"]);
    Ok(())
}
