//! What `knotwork info` says of an implicit curve.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::formats::text::one_line;
use crate::shapes::ImplicitCurve;

pub fn report(curve: &ImplicitCurve, out: &mut impl Write) -> io::Result<()> {
    curve.refine_now();
    writeln!(out, "  kind    {}, {}", ImplicitCurve::KIND, curve.branches_in_words())?;
    for equation in curve.equations().in_full() {
        writeln!(out, "  where   {}", one_line(&equation))?;
    }
    for singularity in curve.singularities() {
        writeln!(out, "    {} at {}", singularity.kind.name(), curve.place_in_words(singularity.point))?;
    }
    if let Some(warning) = curve.warning() {
        writeln!(out, "  warning {warning}")?;
    }
    Ok(())
}

pub fn as_json(curve: &ImplicitCurve) -> Value {
    let branches: Value =
        curve.refine_now().branches.iter().map(|branch| json!({ "closed": branch.is_closed })).collect();
    let singular_points: Value =
        curve.singularities().map(|own| json!({ "kind": own.kind.name(), "point": own.point.to_array() })).collect();
    let unresolved: Value =
        curve.doubts().iter().map(|doubt| json!([doubt.min.to_array(), doubt.max.to_array()])).collect();
    json!({
        "equations": Vec::from_iter(curve.equations().in_full()),
        "branches": branches,
        "singular_points": singular_points,
        "unresolved": unresolved,
    })
}
