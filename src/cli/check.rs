//! `knotwork check`.

use super::subject::Subject;
use crate::analysis::Level;
use crate::brep::EdgeKind;
use crate::document::{Design, ObjectId, SitedSeam};
use crate::formats::text::one_line;
use crate::numbers::counted;

/// Whether every joint and seam reaches `level`, and a line for each one that does not.
pub fn run(subject: &Subject, level: Level) -> (bool, String) {
    let design = &subject.design;
    let units = design.units().symbol();
    let mut count = 0;
    let mut lines = Vec::new();
    let mut implied = 0;
    let mut joints = Vec::new();
    for (_, object) in subject.objects() {
        let mut own: Vec<_> = object.joints(design.tolerances()).collect();
        // The file has no joints at the ends of a side that it does not draw.
        if design.closed_by_fill.contains(&object.id) {
            own.truncate(own.len().saturating_sub(2));
            implied += 2;
        }
        joints.extend(own);
    }
    for joint in joints.into_iter().chain(subject.contacts()) {
        count += 1;
        let continuity = joint.continuity;
        if !continuity.meets(level) {
            let detail = continuity.grade().in_detail(Some(continuity.gap()), continuity.angle(), units);
            lines.push(line(design, joint.site.objects()[0], &design.describe(joint.site, None), &detail));
        }
    }
    for SitedSeam { site, seam } in subject.seams() {
        count += 1;
        if !seam.grade.meets(level) {
            let detail = seam.grade.in_detail(None, Some(seam.angle), units);
            lines.push(line(design, site.objects[0], &design.describe_seam(site, None), &detail));
        }
    }
    let mut sharp = 0;
    for (object, body) in subject.objects().filter_map(|(_, object)| Some((object, object.body()?))) {
        for edge in body.edges(design.tolerances()) {
            count += 1;
            // The parameters of two faces have nothing to do with each other, so C1 asks for G1.
            if edge.grade.geometric >= level.order() as i8 {
                continue;
            } else if edge.kind == EdgeKind::Sharp {
                sharp += 1;
            } else {
                lines.push(line(design, object.id, &body.brep().describe_edge(edge.index), &edge.in_words(units)));
            }
        }
    }
    let below = lines.len() + sharp;
    if sharp > 0 {
        lines.push(format!("not listed: {} that seem meant to be sharp\n", counted(sharp, "edge")));
    }
    let remark = if implied > 0 {
        format!(", without the {implied} corners where a fill closes an open path")
    } else {
        String::new()
    };
    (lines.is_empty(), format!("{}{} of {} below {level}{remark}\n", lines.concat(), below, counted(count, "joint")))
}

fn line(design: &Design, object: ObjectId, location: &str, detail: &str) -> String {
    format!("object {}, {}: {detail}\n", design.index_of(object).unwrap_or_default(), one_line(location))
}
