//! A profile that rides on two rails, and grows with the distance between them.

use glam::{DAffine3, DMat3, DQuat, DVec3};

use super::{in_one_piece, product, template};
use crate::analysis::{Approach, ArcLengthTable, Deviation, Locator, joints};
use crate::fitting::{Site, Target, surface_following};
use crate::numbers::{brief, steps};
use crate::nurbs::{Knots, NurbsCurve, Side};
use crate::operations::{OperationError, Product, edges, unfit};

/// In degrees. The profile would swing at a sharper corner of a rail, and tear the surface.
const SHARPEST_KINK: f64 = 0.5;
const FOLD_SAMPLES: usize = 200;

struct Rails<'a> {
    curves: [&'a NurbsCurve; 2],
    lengths: [ArcLengthTable<'a>; 2],
    /// The height of the frames, if it does not grow with their width.
    height: Option<f64>,
    /// In the coordinates of a frame: x from one rail to the other, and z along them.
    profile: NurbsCurve,
}

impl Rails<'_> {
    /// The points of both rails at a share of their lengths, and their mean direction.
    fn station(&self, share: f64) -> ([DVec3; 2], DVec3) {
        let [a, b] = [0, 1].map(|rail| {
            let u = self.lengths[rail].parameter_at(share * self.lengths[rail].length());
            Approach::new(self.curves[rail], u, if share < 1.0 { Side::After } else { Side::Before })
        });
        ([a.jet[0], b.jet[0]], a.tangent.unwrap_or_default() + b.tangent.unwrap_or_default())
    }

    fn frame(&self, share: f64) -> DAffine3 {
        let ([from, to], forward) = self.station(share);
        let across = to - from;
        let up = forward.cross(across).normalize_or_zero();
        let axes = DMat3::from_cols(across, up * self.height.unwrap_or(across.length()), across.cross(up));
        DAffine3::from_mat3_translation(axes, from)
    }
}

impl Target for Rails<'_> {
    fn points(&self, [us, vs]: [&[Site]; 2]) -> Vec<DVec3> {
        let frames: Vec<DAffine3> = vs.iter().map(|&(share, _)| self.frame(share)).collect();
        let section = us.iter().map(|&(u, _)| self.profile.at(u));
        section.flat_map(|point| frames.iter().map(move |frame| frame.transform_point3(point))).collect()
    }
}

pub fn between_rails(
    profile: &NurbsCurve,
    [first, second]: [&NurbsCurve; 2],
    keeps_height: bool,
    tolerance: f64,
) -> Result<Product, OperationError> {
    let profile = in_one_piece(profile)?;
    let [mut first, mut second] = [in_one_piece(first)?, in_one_piece(second)?];
    let is_cornered =
        |rail: &NurbsCurve| joints(rail, false).iter().any(|joint| joint.continuity.angle() > Some(SHARPEST_KINK));
    if is_cornered(&first) || is_cornered(&second) {
        return Err(unfit("a rail has a corner; split the rails there, or round it"));
    }
    let is_closed = first.ends_meet() && second.ends_meet();
    let ends = profile.domain().map(|u| profile.at(u));
    let holds = [&first, &second].map(|rail| {
        let locator = Locator::new(rail);
        let nearest = Deviation::along(&profile, 0, |point| {
            let gap = Deviation::to(&locator, point);
            Deviation { distance: (gap.distance + rail.bounds().negligible()).recip(), ..gap }
        });
        let end =
            ends.map(|end| Deviation::to(&locator, end)).into_iter().min_by(|a, b| a.distance.total_cmp(&b.distance));
        end.filter(|_| !profile.ends_meet()).unwrap_or(nearest).between
    });
    if is_closed {
        for (rail, [_, foot]) in [&mut first, &mut second].into_iter().zip(holds) {
            let looped = rail.looped()?;
            let start = looped.knots().snapped_parameter(Locator::new(&looped).closest(foot).u)?;
            if !looped.domain().contains(&start) {
                *rail = looped.starting_at(start)?.clamped()?;
            }
        }
    }
    let [same_way, opposed] = edges::apart(&first, &second);
    if opposed < same_way {
        second = second.reversed()?;
    }

    let curves = [&first, &second];
    let mut rails = Rails { curves, lengths: curves.map(ArcLengthTable::new), height: None, profile };
    let shares = [0, 1].map(|rail| {
        rails.lengths[rail].distance_at(Locator::new(curves[rail]).closest(holds[rail][1]).u)
            / rails.lengths[rail].length()
    });
    let share = if is_closed { 0.0 } else { shares[0].midpoint(shares[1]) };
    let ([from, to], _) = rails.station(share);
    rails.height = keeps_height.then(|| from.distance(to));

    // The profile is turned and scaled until it rests on both rails.
    let [near, far] = if holds[0][0] == holds[1][0] { ends } else { holds.map(|[own, _]| own) };
    let turn = DQuat::from_rotation_arc((far - near).normalize_or_zero(), (to - from).normalize_or_zero());
    let rested = |point: DVec3| from + turn * (point - near) * from.distance(to) / near.distance(far);
    let into_frame = rails.frame(share).inverse();
    let in_frame = rails.profile.mapped(|point| into_frame.transform_point3(rested(point)));
    rails.profile =
        in_frame.map_err(|_| unfit("the rails must be apart, and must not run along the profile, where it stands"))?;

    let knots = Knots::clamped(3, &[0.0, 1.0])?;
    let (form, deviation) = surface_following(&template(&rails.profile, &knots, &[1.0; 4])?, &rails, tolerance)?;
    let mut product = product(form, [rails.profile.ends_meet(), is_closed], deviation)?;
    let moved = near.distance(from).max(far.distance(to));
    if moved > tolerance {
        product.warn(format!("the profile was moved by {} to rest on the rails", brief(moved)), [near, far]);
    }
    let frames: Vec<DAffine3> = steps([0.0, 1.0], FOLD_SAMPLES).map(|share| rails.frame(share)).collect();
    if let Some(pair) = frames.windows(2).find(|pair| pair[0].matrix3.y_axis.dot(pair[1].matrix3.y_axis) < 0.0) {
        product.warn("the surface turns over where the rails cross or run against each other", [pair[0].translation]);
    }
    Ok(product)
}
