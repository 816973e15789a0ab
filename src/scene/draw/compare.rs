//! Ghosts of other families or other degrees on the same points.

use crate::scene::{DisplayList, Overlay, Overlays, Stroke};
use crate::shapes::{Family, KnotRule, Spline};

/// With more points the ghosts lie on one another, and the Lagrange curve has left the screen.
const MAX_POINTS: usize = 64;
const MAX_DEGREE: usize = 7;

/// Among the colours of points. The second is too like that of a first curve.
const COLORS: [usize; 7] = [0, 2, 3, 4, 6, 5, 9];

pub fn draw(list: &mut DisplayList, spline: &Spline, overlays: &Overlays) {
    if !overlays.shows(Overlay::Families) && !overlays.shows(Overlay::Degrees) {
        return;
    }
    if spline.nodes.len() > MAX_POINTS {
        return list.legend([(format!("Comparing takes up to {MAX_POINTS} points"), list.palette.text_weak)]);
    }
    let ghosts: Vec<(String, Spline)> = if overlays.shows(Overlay::Families) {
        Family::ALL
            .into_iter()
            .filter(|&family| family.is_ghost() && family != spline.family)
            .map(|family| (family.name().to_owned(), ghost(spline, family, spline.degree)))
            .collect()
    } else {
        let family = if spline.closed || spline.family.knot_rule() == KnotRule::Uniform {
            Family::Uniform
        } else {
            Family::OpenUniform
        };
        (1..=spline.max_degree().min(MAX_DEGREE))
            .map(|degree| (format!("Degree {degree}"), ghost(spline, family, degree)))
            .collect()
    };
    let mut names = Vec::new();
    for (name, form) in ghosts.into_iter().filter_map(|(name, ghost)| Some((name, ghost.lower().ok()?))) {
        let color = list.palette.point(COLORS[names.len() % COLORS.len()]);
        list.form(&form, Stroke::solid(1.3, color.faded(0.8)));
        names.push((name, color));
    }
    list.legend(names);
}

/// The same points in another family, with its usual settings; a Bézier curve is one piece.
fn ghost(spline: &Spline, family: Family, degree: usize) -> Spline {
    let mut ghost = Spline::new(Family::OpenUniform, spline.positions());
    ghost.set_closed(spline.closed);
    ghost.set_degree(degree);
    ghost.switch_to(family);
    Spline { chain_degree: None, ..ghost }
}
