//! The parameter cursor, and the curves that it runs along.

use crate::document::{Object, ObjectId};
use crate::editor::Workspace;
use crate::nurbs::Along;
use crate::scene::Overlay;
use crate::shapes::{Curve, Revision, Shape};

/// The cursor takes this many seconds to cross the domain when it plays.
const PLAY_SECONDS: f64 = 6.0;

/// A curve whose knots and basis are shown: a curve object, or a surface's row in one direction.
#[derive(Clone, Debug)]
pub struct Guide {
    pub object: ObjectId,
    pub revision: Revision,
    pub curve: Curve,
    /// `None` on a curve object.
    pub along: Option<Along>,
}

impl Guide {
    pub fn of(object: &Object, along: Along) -> Option<Self> {
        let (curve, along) = match &object.shape {
            Shape::Curve(curve) if along == Along::U => (curve.clone(), None),
            Shape::Surface(surface) => (Curve::new(surface.patch().basis_curve(along)).ok()?, Some(along)),
            Shape::Curve(_) | Shape::Solid(_) | Shape::Body(_) | Shape::Implicit(_) => return None,
        };
        Some(Self { object: object.id, revision: object.shape.revision(), curve, along })
    }

    pub fn direction(&self) -> Along {
        self.along.unwrap_or(Along::U)
    }

    pub fn has_free_knots(&self) -> bool {
        self.curve.spline().family.is_bspline() && self.curve.definition().is_none()
    }
}

impl Workspace {
    /// The cursor as shares of the active object's domain in u and in v.
    pub fn cursor_shares(&self) -> [f64; 2] {
        self.cursor
    }

    /// The parameter under the cursor on the active curve.
    pub fn cursor(&self) -> Option<f64> {
        Some(self.active()?.nurbs()?.knots().at_share(self.cursor[0]))
    }

    pub fn cursor_on(&self, guide: &Guide) -> f64 {
        guide.curve.nurbs().knots().at_share(guide.direction().of(self.cursor))
    }

    pub fn set_cursor_share(&mut self, along: Along, share: f64) {
        self.cursor[along as usize] = share.clamp(0.0, 1.0);
        self.joint = None;
        self.playing = false;
    }

    pub fn set_cursor(&mut self, u: f64) {
        if let Some(share) = self.active().and_then(Object::nurbs).map(|form| form.knots().share_of(u)) {
            self.set_cursor_share(Along::U, share);
        }
    }

    /// Moves the cursor to `u`, or onto the nearest knot if that `is_near`.
    pub fn slide_cursor(&mut self, guide: &Guide, u: f64, is_near: impl Fn(f64) -> bool) {
        let u = guide.curve.nearest_joint(u).filter(|&knot| is_near(knot)).unwrap_or(u);
        self.set_cursor_share(guide.direction(), guide.curve.nurbs().knots().share_of(u));
    }

    pub fn is_playing(&self) -> bool {
        self.playing
    }

    pub fn play_for(&mut self, seconds: f64) {
        self.cursor[0] = (self.cursor[0] + seconds / PLAY_SECONDS).fract();
    }

    /// The level that the construction is carried to, and its last level.
    pub fn construction_level(&self) -> [usize; 2] {
        let degree =
            self.active().and_then(|object| Some(Guide::of(object, Along::U)?.curve.nurbs().degree())).unwrap_or(0);
        [self.level.min(degree), degree]
    }

    /// Past the last level it starts again.
    pub fn step_construction(&mut self, forward: bool) {
        let [level, last] = self.construction_level();
        let next = (level + if forward { 1 } else { last }) % (last + 1);
        self.level = if next == last { usize::MAX } else { next };
        self.overlays.set(Overlay::Construction, true);
    }
}
