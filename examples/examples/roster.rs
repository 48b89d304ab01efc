//! A week's roster for a ward. Many rosters tie, so the test snapshots the canonical one.

use std::error::Error;
use std::fmt::Write;

use lp_model::lp;

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const SHIFTS: [&str; 2] = ["day", "night"];

fn report() -> Result<String, Box<dyn Error>> {
    let (nurses, days) = (0..5usize, 0..DAYS.len());
    let needed = |day, shift| if shift == "day" && day < 5 { 2 } else { 1 };
    // Each pair is a nurse, and a day that this nurse would like to have free.
    let wishes = [(0, 0), (0, 1), (1, 0), (2, 0), (2, 5), (3, 4), (3, 5), (4, 6)];

    let (model, roster) = lp! {
        var on[n in nurses, d in days, s in SHIFTS], binary;
        let works[n in nurses, d in days] = sum(on[n, d, s] for s in SHIFTS);

        minimize sum(works[n, d] for (n, d) in wishes);

        cover[d in days, s in SHIFTS]: sum(on[n, d, s] for n in nurses) == needed(d, s);
        one_shift[n in nurses, d in days]: works[n, d] <= 1;
        rest[n in nurses, d in days if d > 0]: on[n, d - 1, "night"] + on[n, d, "day"] <= 1;
        load[n in nurses]: 3 <= sum(works[n, d] for d in days) <= 4;
        nights[n in nurses]: sum(on[n, d, "night"] for d in days) <= 2;
    }?;

    let solution = model.solve_canonical()?;
    let mut text = format!("wishes refused: {}\n\nnurse", solution.objective());
    DAYS.iter().try_for_each(|day| write!(text, "{day:>7}"))?;
    for nurse in nurses {
        write!(text, "\n{nurse:>5}")?;
        for day in days.clone() {
            // Integer variables come back exactly whole, so `==` is safe.
            let is_on = |shift: &&str| solution.value(roster.on[(nurse, day, *shift)]) == 1.0;
            write!(text, "{:>7}", SHIFTS.into_iter().find(is_on).unwrap_or("-"))?;
        }
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", report()?);
    Ok(())
}

#[test]
fn the_canonical_week() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report()?);
    Ok(())
}
