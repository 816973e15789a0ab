//! What `knotwork info` says of a body's edges.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::analysis::Tolerances;
use crate::brep::JudgedEdge;
use crate::document::Design;
use crate::shapes::Body;

/// The JSON has them all.
const MAX_LISTED: usize = 12;

pub fn report_edges(body: &Body, design: &Design, out: &mut impl Write) -> io::Result<()> {
    let edges = body.edges(design.tolerances());
    if !edges.is_empty() {
        writeln!(out, "  edges   {}", JudgedEdge::tally(&edges))?;
    }
    let suspects = edges.iter().filter(|edge| edge.kind.is_suspect());
    for edge in suspects.clone().take(MAX_LISTED) {
        writeln!(out, "    {}: {}", body.brep().describe_edge(edge.index), edge.in_words(design.units().symbol()))?;
    }
    if let left @ 1.. = suspects.count().saturating_sub(MAX_LISTED) {
        writeln!(out, "    and {left} more, which `knotwork check` lists")?;
    }
    Ok(())
}

/// The worst first.
pub fn edges_as_json(body: &Body, tolerances: Tolerances) -> Value {
    let describe = |edge: JudgedEdge| {
        let shared = |value: f64| (!edge.kind.has_one_face()).then_some(value);
        json!({
            "edge": edge.index,
            "faces": body.brep().edges()[edge.index].iter().map(|used| used.trim.face).collect::<Value>(),
            "kind": edge.kind.name(),
            "geometric": edge.grade.geometric,
            "gap": edge.jumps.gap.is_finite().then_some(edge.jumps.gap),
            "angle": shared(edge.jumps.degrees),
            "curvature": shared(edge.jumps.curvature),
            "middle": edge.place.to_array(),
        })
    };
    body.edges(tolerances).into_iter().map(describe).collect()
}
