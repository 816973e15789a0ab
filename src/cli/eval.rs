//! `knotwork eval`.

use std::io::Write;

use super::arguments::Places;
use super::{Failure, Subject};
use crate::numbers::{Exact, steps};
use crate::nurbs::{NurbsError, Side};

pub fn run(subject: &Subject, places: &Places, order: usize, out: &mut impl Write) -> Result<(), Failure> {
    let refused = |index: usize| move |error: NurbsError| Failure::Refused(format!("object {index}: {error}"));
    // Checked first, so that an error leaves no half table behind.
    for (index, object) in subject.objects() {
        places.at.iter().try_for_each(|&u| object.curve.nurbs().point(u).map(drop)).map_err(refused(index))?;
    }
    let columns = (0..=order).flat_map(|order| ["x", "y", "z"].map(|axis| format!(",{}{axis}", "d".repeat(order))));
    writeln!(out, "object,u{}", columns.collect::<String>())?;
    for (index, object) in subject.objects() {
        let (nurbs, count) = (object.curve.nurbs(), places.samples.unwrap_or(0) as usize);
        for u in places.at.iter().copied().chain(steps(nurbs.domain(), count.max(2) - 1).take(count)) {
            write!(out, "{index},{}", Exact(u))?;
            for value in nurbs
                .derivatives(u, order, Side::After)
                .map_err(refused(index))?
                .iter()
                .flat_map(|vector| vector.to_array())
            {
                write!(out, ",{}", Exact(value + 0.0))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}
