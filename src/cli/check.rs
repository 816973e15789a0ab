//! `knotwork check`.

use super::Subject;
use crate::analysis::Level;
use crate::document::SitedJoint;
use crate::formats::text::one_line;
use crate::numbers::{brief, counted};

/// Whether every joint reaches `level`, and a line for each one that does not.
pub fn run(subject: &Subject, level: Level) -> (bool, String) {
    let joints: Vec<SitedJoint> =
        subject.objects().flat_map(|(_, object)| object.joints()).chain(subject.contacts()).collect();
    let describe = |joint: &SitedJoint| {
        let (design, continuity) = (&subject.design, &joint.continuity);
        let detail = match (continuity.geometric, continuity.angle()) {
            (-1, _) => format!(" of {} {}", brief(continuity.gap()), design.units().symbol()),
            (0, Some(angle)) => format!(", a corner of {}°", brief(angle)),
            _ => String::new(),
        };
        let index = design.index_of(joint.site.objects()[0]).unwrap_or_default();
        format!("object {index}, {}: {continuity}{detail}\n", one_line(&design.describe(joint.site, None)))
    };
    let lines: Vec<String> = joints.iter().filter(|joint| !joint.continuity.meets(level)).map(describe).collect();
    let verdict = format!("{} of {} below {level}\n", lines.len(), counted(joints.len(), "joint"));
    (lines.is_empty(), lines.concat() + &verdict)
}
