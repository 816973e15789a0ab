//! `knotwork check`.

use super::subject::Subject;
use crate::analysis::{Grade, Level};
use crate::document::ObjectId;
use crate::formats::text::one_line;
use crate::numbers::counted;

/// Whether every joint and seam reaches `level`, and a line for each one that does not.
pub fn run(subject: &Subject, level: Level) -> (bool, String) {
    let design = &subject.design;
    let mut count = 0;
    let mut lines = Vec::new();
    let mut judge =
        |object: ObjectId, grade: Grade, gap: Option<f64>, angle: Option<f64>, location: &dyn Fn() -> String| {
            count += 1;
            if !grade.meets(level) {
                let detail = grade.in_detail(gap, angle, design.units().symbol());
                lines.push(format!(
                    "object {}, {}: {detail}\n",
                    design.index_of(object).unwrap_or_default(),
                    one_line(&location())
                ));
            }
        };
    for joint in subject.objects().flat_map(|(_, object)| object.joints()).chain(subject.contacts()) {
        let continuity = joint.continuity;
        judge(joint.site.objects()[0], continuity.grade(), Some(continuity.gap()), continuity.angle(), &|| {
            design.describe(joint.site, None)
        });
    }
    for sited in subject.seams() {
        judge(sited.site.objects[0], sited.seam.grade, None, Some(sited.seam.angle), &|| {
            design.describe_seam(sited.site, None)
        });
    }
    (lines.is_empty(), format!("{}{} of {} below {level}\n", lines.concat(), lines.len(), counted(count, "joint")))
}
