//! `knotwork check`.

use super::subject::Subject;
use crate::analysis::Level;
use crate::document::{Design, ObjectId, SitedSeam};
use crate::formats::text::one_line;
use crate::numbers::counted;

/// Whether every joint and seam reaches `level`, and a line for each one that does not.
pub fn run(subject: &Subject, level: Level) -> (bool, String) {
    let design = &subject.design;
    let units = design.units().symbol();
    let mut count = 0;
    let mut lines = Vec::new();
    for joint in subject.objects().flat_map(|(_, object)| object.joints(design.tolerances())).chain(subject.contacts())
    {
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
    (lines.is_empty(), format!("{}{} of {} below {level}\n", lines.concat(), lines.len(), counted(count, "joint")))
}

fn line(design: &Design, object: ObjectId, location: &str, detail: &str) -> String {
    format!("object {}, {}: {detail}\n", design.index_of(object).unwrap_or_default(), one_line(location))
}
