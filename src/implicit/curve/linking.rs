//! What the arcs that end at a site make of it, and which of them run on into each other.

use glam::DVec3;

use super::marching::Sample;
use crate::numbers::angle_between;

/// In radians. Two arcs that turn more on the way through a crossing are not one branch.
const MAX_TURN: f64 = 0.5;
/// Where branches touch, each pair turns as little as the next, and only their curvature tells them apart.
const TURN_WEIGHT: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SingularityKind {
    Isolated,
    End,
    Cusp,
    Corner,
    Crossing,
    /// Branches with one tangent.
    Touch,
}

impl SingularityKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Isolated => "isolated point",
            Self::End => "end",
            Self::Cusp => "cusp",
            Self::Corner => "corner",
            Self::Crossing => "crossing",
            Self::Touch => "touch",
        }
    }
}

/// Two of a site's ends that belong to one branch.
pub struct Link {
    pub ends: [usize; 2],
    pub is_smooth: bool,
}

/// Each of the `ends` points into the site. There is no kind where one branch passes smoothly.
pub fn links(ends: &[Sample], site_size: f64) -> (Option<SingularityKind>, Vec<Link>) {
    /// The sides of a cusp part as the root of the distance from it. In radians.
    const NO_ANGLE: f64 = 0.02;
    const PARTING: f64 = 10.0;
    let no_angle = (NO_ANGLE + PARTING * site_size.sqrt()).min(MAX_TURN);
    match ends {
        [] => (Some(SingularityKind::Isolated), Vec::new()),
        [_] => (Some(SingularityKind::End), Vec::new()),
        [a, b] => {
            let kind = if angle_between(a.tangent, -b.tangent) < no_angle {
                None
            } else if angle_between(a.tangent, b.tangent) < no_angle {
                Some(SingularityKind::Cusp)
            } else {
                Some(SingularityKind::Corner)
            };
            (kind, vec![Link { ends: [0, 1], is_smooth: kind.is_none() }])
        }
        [first, ..] => {
            let is_touch = ends.iter().all(|end| end.tangent.cross(first.tangent).length() < no_angle.sin());
            (Some(if is_touch { SingularityKind::Touch } else { SingularityKind::Crossing }), through_crossing(ends))
        }
    }
}

fn through_crossing(ends: &[Sample]) -> Vec<Link> {
    let mut candidates = Vec::new();
    for (second, b) in ends.iter().enumerate() {
        for (first, a) in ends[..second].iter().enumerate() {
            let turn = angle_between(a.tangent, -b.tangent);
            if turn < MAX_TURN {
                // On one circle, the chord halves the angle between the tangents.
                let mismatch = angle_between(b.point - a.point, a.tangent - b.tangent);
                candidates.push((mismatch + TURN_WEIGHT * turn, [first, second]));
            }
        }
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut links: Vec<Link> = Vec::new();
    for (_, pair) in candidates {
        if links.iter().all(|link| pair.iter().all(|end| !link.ends.contains(end))) {
            links.push(Link { ends: pair, is_smooth: true });
        }
    }
    links
}

/// The sample at a site's point, on the circle that leaves `end` along its tangent.
pub fn continued(end: Sample, point: DVec3) -> Option<Sample> {
    let chord = (point - end.point).try_normalize()?;
    Some(Sample { point, tangent: 2.0 * chord * chord.dot(end.tangent) - end.tangent, ..end })
}
