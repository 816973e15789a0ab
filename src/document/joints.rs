//! Every joint of a design: inside its curves, and where the ends of curves touch.

use glam::DVec3;

use super::{CurveObject, Design, Object, ObjectId};
use crate::analysis::{BoxTree, Continuity, Tolerances};
use crate::numbers::brief;
use crate::nurbs::Bounds;
use crate::shapes::End;

/// Ends within this share of the smaller curve's size were meant to meet, and their gap is reported.
const NEAR: f64 = 0.01;

/// Where very many ends crowd together, each is compared with only this many.
const MAX_NEIGHBOURS: usize = 32;

/// Where a joint is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JointSite {
    /// An inner knot, or the seam of a closed curve at the end of its domain.
    Inner { object: ObjectId, u: f64 },
    /// The ends of two curves, or both ends of an open one.
    Ends([(ObjectId, End); 2]),
}

impl JointSite {
    pub fn objects(self) -> [ObjectId; 2] {
        match self {
            Self::Inner { object, .. } => [object; 2],
            Self::Ends(ends) => ends.map(|(object, _)| object),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SitedJoint {
    pub site: JointSite,
    pub continuity: Continuity,
}

impl Object {
    pub(crate) fn joints(&self, tolerances: Tolerances) -> impl Iterator<Item = SitedJoint> + '_ {
        let object = self.id;
        self.curve().into_iter().flat_map(|curve| curve.joints()).map(move |joint| SitedJoint {
            site: JointSite::Inner { object, u: joint.u },
            continuity: joint.continuity.within(tolerances),
        })
    }
}

struct LooseEnd<'a> {
    object: CurveObject<'a>,
    end: End,
    point: DVec3,
    /// The position along a slanted line, since drawings line their ends up on the axes.
    order: f64,
    reach: f64,
}

/// The ends that are within reach of each other, in rising order.
fn near_pairs(ends: &[LooseEnd]) -> Vec<[usize; 2]> {
    let tree = BoxTree::in_order(ends.iter().map(|end| Bounds::of([end.point])));
    let mut pairs = Vec::new();
    for (i, a) in ends.iter().enumerate() {
        // Twice the reach, so that rounding in the box never decides.
        let around = Bounds::of([a.point]).grown(2.0 * a.reach);
        for j in tree.overlapping_among(i + 1..i + 1 + MAX_NEIGHBOURS, around) {
            if a.point.distance(ends[j].point) <= a.reach.min(ends[j].reach) {
                pairs.push([i, j]);
            }
        }
    }
    pairs
}

impl Design {
    /// The joints at which visible curves' ends meet or nearly meet.
    pub(crate) fn contacts(&self) -> Vec<SitedJoint> {
        self.contacts_among(self.visible_curves())
    }

    /// The ends of visible curves that meet no other end.
    pub(crate) fn open_ends(&self) -> Vec<DVec3> {
        let mut met = std::collections::HashSet::new();
        for joint in self.contacts().iter().filter(|joint| joint.continuity.geometric >= 0) {
            if let JointSite::Ends(ends) = joint.site {
                met.extend(ends);
            }
        }
        let ends = Self::loose_ends(self.visible_curves()).into_iter();
        ends.filter(|end| !met.contains(&(end.object.id, end.end))).map(|end| end.point).collect()
    }

    /// The contacts that one curve has a part in.
    pub(crate) fn contacts_of(&self, object: CurveObject) -> Vec<SitedJoint> {
        let around =
            End::BOTH.map(|end| Bounds::of([object.curve.end_point(end)]).grown(2.0 * NEAR * object.curve.extent()));
        let near = self.visible_curves().filter(|other| around.iter().any(|end| end.overlaps(other.curve.bounds())));
        self.contacts_among(near).into_iter().filter(|joint| joint.site.objects().contains(&object.id)).collect()
    }

    pub(crate) fn contacts_among<'a>(&self, curves: impl Iterator<Item = CurveObject<'a>>) -> Vec<SitedJoint> {
        let ends = Self::loose_ends(curves);
        let mut met = vec![false; ends.len()];
        let mut found = Vec::new();
        for [i, j] in near_pairs(&ends) {
            let [a, b] = [&ends[i], &ends[j]];
            // An end comes before a start, so that the derivatives read in the curves' own direction.
            let mut pair = [(a.object.id, a.end), (b.object.id, b.end)];
            pair.sort_by_key(|&(id, end)| (end == End::Start, id));
            let Some(continuity) = self.measure(JointSite::Ends(pair)) else { continue };
            let touching = continuity.parametric >= 0;
            met[i] |= touching;
            met[j] |= touching;
            if touching || a.object.id != b.object.id {
                found.push(([i, j], SitedJoint { site: JointSite::Ends(pair), continuity }));
            }
        }
        // An end that meets one curve is not also a failed attempt to meet another.
        found.retain(|(pair, joint)| joint.continuity.parametric >= 0 || pair.iter().all(|&index| !met[index]));
        let mut contacts: Vec<SitedJoint> = found.into_iter().map(|(_, joint)| joint).collect();
        // A pinned pair is a joint however far apart it has been pulled.
        let unlisted =
            |site: &JointSite| matches!(site, JointSite::Ends(_)) && !contacts.iter().any(|joint| joint.site.is(*site));
        let is_shown =
            |site: &JointSite| site.objects().iter().all(|&id| self.get(id).is_some_and(|object| !object.hidden));
        let parted: Vec<JointSite> =
            self.pins.iter().map(|pin| pin.site).filter(|site| unlisted(site) && is_shown(site)).collect();
        contacts
            .extend(parted.into_iter().filter_map(|site| Some(SitedJoint { site, continuity: self.measure(site)? })));
        contacts.sort_by_key(|joint| joint.site.objects());
        contacts
    }

    fn loose_ends<'a>(curves: impl Iterator<Item = CurveObject<'a>>) -> Vec<LooseEnd<'a>> {
        let slant = DVec3::new(0.8, 0.53, 0.28).normalize();
        let mut ends = Vec::new();
        for object in curves.filter(|object| !object.curve.spline().closed) {
            let reach = NEAR * object.curve.extent();
            for end in End::BOTH {
                let point = object.curve.end_point(end);
                ends.push(LooseEnd { object, end, point, order: point.dot(slant), reach });
            }
        }
        ends.sort_by(|a, b| a.order.total_cmp(&b.order));
        ends
    }

    /// The continuity at a site, unless one of its curves is gone.
    pub(crate) fn measure(&self, site: JointSite) -> Option<Continuity> {
        Some(self.measure_strictly(site)?.within(self.tolerances))
    }

    /// Without the tolerances, as a joint that is matched or pinned must hold.
    pub(crate) fn measure_strictly(&self, site: JointSite) -> Option<Continuity> {
        Some(match site {
            JointSite::Inner { object, u } => Continuity::at(self.curve(object)?.curve.nurbs(), u),
            JointSite::Ends([(a, a_end), (b, b_end)]) => Continuity::between(
                self.curve(a)?.curve.running_out(a_end),
                self.curve(b)?.curve.running_out(b_end).reversed(),
            ),
        })
    }

    /// A site in words, as seen from the object `from` if that is given.
    pub(crate) fn describe(&self, site: JointSite, from: Option<ObjectId>) -> String {
        let name = |id| self.get(id).map_or("", Object::name);
        match site {
            JointSite::Inner { object, u } => {
                let seam = self.curve(object).is_some_and(|object| object.curve.nurbs().domain()[1] == u);
                let location = format!("{}u = {}", if seam { "seam, " } else { "" }, brief(u));
                if from == Some(object) { location } else { format!("{}, {location}", name(object)) }
            }
            JointSite::Ends(ends) => {
                let [a, b] = ends.map(|(id, end)| {
                    if from == Some(id) { end.name().into() } else { format!("{} of {}", end.name(), name(id)) }
                });
                format!("{a} to {b}")
            }
        }
    }
}
