//! Exact operations on surfaces, and matching the edge of one to another.

use glam::DVec3;

use super::{OperationError, Outcome, Refusal};
use crate::analysis::{Edge, Level, SAME_EDGE};
use crate::document::{Design, Object, ObjectId, SeamSite, SitedSeam};
use crate::numbers::{counted, steps};
use crate::nurbs::{Along, Knots, NurbsCurve, NurbsError, NurbsSurface, Side};
use crate::shapes::{Curve, Patch, PatchFamily, Shape, ShapeError, Spline, Surface};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SurfaceEdit {
    InsertKnot(Along, f64),
    Elevate(Along),
    Split(Along, f64),
    Reverse(Along),
    /// Adds the curve on which this parameter has this value.
    Isocurve(Along, f64),
    /// Also makes a surface of a quadric or a torus.
    Convert(PatchFamily),
}

const NOT_A_SURFACE: Refusal = Refusal::Unfit("this applies to surfaces only");

impl Design {
    pub(crate) fn edit_surface(&mut self, id: ObjectId, edit: SurfaceEdit) -> Result<Outcome, OperationError> {
        let object = self.get(id).ok_or(NOT_A_SURFACE)?.clone();
        let patches = match edit {
            SurfaceEdit::Convert(_) if object.surfaces().is_empty() => {
                return Err(Refusal::Unfit("this shape has no exact form as a surface").into());
            }
            SurfaceEdit::Convert(family) => object
                .surfaces()
                .iter()
                .map(|form| Patch::converted(form, family))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
            SurfaceEdit::Isocurve(fixed, value) => return self.add_isocurve(&object, fixed, value),
            _ => {
                let surface = object.surface().ok_or(NOT_A_SURFACE)?;
                let family = surface.patch().family;
                // Only a B-spline shows a knot, and only a Bézier has any degree without one.
                let family = if matches!(edit, SurfaceEdit::Elevate(_)) && !family.has_knots() {
                    PatchFamily::Bezier
                } else {
                    family
                };
                restructured(surface.nurbs(), edit)?.iter().map(|form| Patch::like(form, family)).collect()
            }
        };
        let shapes = patches.into_iter().map(|patch| Surface::new(patch).map(Shape::from)).collect::<Result<_, _>>()?;
        Ok(Outcome { objects: self.replace(&object, shapes), ..Outcome::default() })
    }

    fn add_isocurve(&mut self, object: &Object, fixed: Along, value: f64) -> Result<Outcome, OperationError> {
        let form = object.surface().ok_or(NOT_A_SURFACE)?.nurbs();
        let curve = form.isocurve(fixed.other(), form.knots_along(fixed).snapped_parameter(value)?, Side::After)?;
        let added = self.add(Curve::new(Spline::from_nurbs(&curve))?);
        added.name = format!("{} at {} = {}", object.name, fixed.name(), crate::numbers::brief(value));
        Ok(Outcome { objects: vec![added.id], ..Outcome::default() })
    }

    /// The pair of edges, one of each surface, that come closest to one another.
    pub(crate) fn nearest_edges(&self, objects: [ObjectId; 2]) -> Option<SeamSite> {
        let [a, b] = objects.map(|id| self.get(id).and_then(Object::surface).map_or(&[][..], Surface::borders));
        let pairs = a.iter().flat_map(|a| {
            b.iter()
                .map(move |b| (apart(&a.curve, &b.curve).into_iter().fold(f64::INFINITY, f64::min), [a.edge, b.edge]))
        });
        pairs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, edges)| SeamSite { objects, edges })
    }

    /// Moves the outermost rows of the second surface, so that it continues the first at C0, G1 or C1.
    pub(crate) fn match_edge(&mut self, site: SeamSite, level: Level) -> Result<Outcome, OperationError> {
        let [Some(leader), Some(follower)] = site.objects.map(|id| self.get(id).and_then(Object::surface)) else {
            return Err(NOT_A_SURFACE.into());
        };
        if site.objects[0] == site.objects[1] || level.order() > 1 {
            return Err(Refusal::Unfit("an edge is matched to that of another surface, at C0, G1 or C1").into());
        }
        let matched = matched([leader.nurbs(), follower.nurbs()], site.edges, level)?;
        let mut changed = self.clone();
        changed.set_shape(site.objects[1], Surface::new(Patch::like(&matched, follower.patch().family))?);
        changed.carry_twins(follower, site)?;
        let [before, after] = [&*self, &changed].map(|design| design.seams(|object| object.id == site.objects[1]));
        let is_with_leader = |seam: &SitedSeam| seam.site.objects.contains(&site.objects[0]);
        if !after.iter().any(|seam| is_with_leader(seam) && seam.seam.grade.meets(level)) {
            return Err(Refusal::Unfit(
                "the edge cannot be matched, because the other surface has no direction across it",
            )
            .into());
        }
        let is_with_another = |seam: &&SitedSeam| !is_with_leader(seam) && seam.site.objects[0] != seam.site.objects[1];
        let lost =
            before.iter().filter(is_with_another).count().saturating_sub(after.iter().filter(is_with_another).count());
        *self = changed;
        Ok(Outcome {
            warnings: Vec::from_iter(
                (lost > 0).then(|| format!("{} with other surfaces came apart", counted(lost, "edge"))),
            ),
            ..Outcome::default()
        })
    }

    /// Takes the points of other nets along with those that they lay on, so that no crack opens beside a matched edge.
    fn carry_twins(&mut self, before: &Surface, site: SeamSite) -> Result<(), ShapeError> {
        let (was, reach) = (Shape::from(before.clone()), SAME_EDGE * before.bounds().size());
        let Some(now) = self
            .get(site.objects[1])
            .filter(|object| object.surface().is_some_and(|now| now.patch().size == before.patch().size))
        else {
            return Ok(());
        };
        let moves =
            Vec::from_iter(was.points().zip(now.shape.points()).filter(|(from, to)| from.distance(*to) > reach));
        let is_neighbour = |object: &&Object| {
            object.is_editable()
                && object.surface().is_some()
                && !site.objects.contains(&object.id)
                && object.shape.bounds().overlaps(before.bounds().grown(reach))
        };
        for mut object in Vec::from_iter(self.objects().iter().filter(is_neighbour).cloned()) {
            let twin = |(node, point): (usize, DVec3)| {
                Some((node, moves.iter().find(|(from, _)| from.distance(point) <= reach)?.1))
            };
            let twins = Vec::from_iter(object.shape.points().enumerate().filter_map(twin));
            if !twins.is_empty() {
                object.shape.move_points(&twins)?;
                self.set_shape(object.id, object.shape);
            }
        }
        Ok(())
    }
}

fn restructured(form: &NurbsSurface, edit: SurfaceEdit) -> Result<Vec<NurbsSurface>, NurbsError> {
    Ok(match edit {
        SurfaceEdit::InsertKnot(along, value) => vec![form.with_rows(along, |row| row.insert_knot(value))?],
        SurfaceEdit::Elevate(along) => vec![form.with_rows(along, |row| row.elevated())?],
        SurfaceEdit::Reverse(along) => vec![form.with_rows(along, |row| row.reversed())?],
        SurfaceEdit::Split(along, value) => {
            let parts =
                super::exact::cut(&form.row(along, 0)?, vec![form.knots_along(along).snapped_parameter(value)?])?;
            parts
                .iter()
                .map(|part| form.with_rows(along, |row| row.trimmed(part.domain())))
                .collect::<Result<_, _>>()?
        }
        SurfaceEdit::Isocurve(..) | SurfaceEdit::Convert(_) => vec![form.clone()],
    })
}

/// How far apart two curves are when they run the same way, and when they run against each other.
fn apart(a: &NurbsCurve, b: &NurbsCurve) -> [f64; 2] {
    let place = |curve: &NurbsCurve, share| curve.at(curve.knots().at_share(share));
    [[0.0, 1.0], [1.0, 0.0]]
        .map(|shares| steps([0.0, 1.0], 4).zip(steps(shares, 4)).map(|(s, t)| place(a, s).distance(place(b, t))).sum())
}

fn matched(
    [leader, follower]: [&NurbsSurface; 2],
    edges: [Edge; 2],
    level: Level,
) -> Result<NurbsSurface, OperationError> {
    let curves = edges[0].curve(leader).zip(edges[1].curve(follower)).ok_or(NOT_A_SURFACE)?;
    let [same_way, opposed] = apart(&curves.0, &curves.1);
    let turned =
        if opposed < same_way { leader.with_rows(edges[0].along, |row| row.reversed())? } else { leader.clone() };
    // Both get the same knots along the seam, so that their rows can be compared point by point.
    let knots = Knots::common([turned.knots_along(edges[0].along), follower.knots_along(edges[1].along)].into_iter())?;
    let prepared =
        |form: &NurbsSurface, edge: Edge| form.clamped()?.with_rows(edge.along, |row| row.restated_over(&knots));
    let (leader, mut follower) = (prepared(&turned, edges[0])?, prepared(follower, edges[1])?);
    if edges[1].along.other().of(follower.size()) < 3 && level.order() > 0 {
        // Or the second row would be the far edge.
        follower = follower.with_rows(edges[1].along.other(), |row| row.elevated())?;
    }
    let [lead, follow] = [(&leader, edges[0]), (&follower, edges[1])].map(|(form, edge)| Rim { form, edge });
    let ratio = if level.is_geometric() {
        Some(follow.width() / lead.width()).filter(|ratio| ratio.is_normal()).unwrap_or(1.0)
    } else {
        lead.rate() / follow.rate()
    };
    let control = |place: [usize; 2]| {
        let (index, depth) = (edges[1].along.of(place), follow.depth(place));
        let (on_seam, weight) = leader.control(lead.place(index, 0));
        let inner = leader.homogeneous(lead.place(index, 1), on_seam);
        let mirrored = (DVec3::ZERO.extend(weight) - inner) * ratio + DVec3::ZERO.extend(weight);
        match depth {
            0 => (on_seam, weight),
            1 if level.order() > 0 => (on_seam + mirrored.truncate() / mirrored.w, mirrored.w),
            _ => follower.control(place),
        }
    };
    NurbsSurface::from_controls(follower.knots().clone(), [false; 2], control).map_err(|error| match error {
        NurbsError::Weight { .. } => ShapeError::Unfit(
            "the weights change too fast across the edge to be continued; insert a knot near it first",
        )
        .into(),
        error => error.into(),
    })
}

/// The rows of a clamped surface, counted inwards from one edge.
struct Rim<'a> {
    form: &'a NurbsSurface,
    edge: Edge,
}

impl Rim<'_> {
    fn counted_inwards(&self, row: usize) -> usize {
        if self.edge.side == Side::After { row } else { self.edge.along.other().of(self.form.size()) - 1 - row }
    }

    fn place(&self, index: usize, depth: usize) -> [usize; 2] {
        self.edge.along.pair(index, self.counted_inwards(depth))
    }

    fn depth(&self, place: [usize; 2]) -> usize {
        self.counted_inwards(self.edge.along.other().of(place))
    }

    /// The distance between the first two rows, summed along them.
    fn width(&self) -> f64 {
        let point = |index, depth| self.form.control(self.place(index, depth)).0;
        (0..self.edge.along.of(self.form.size())).map(|index| point(index, 0).distance(point(index, 1))).sum()
    }

    /// The derivative across the edge for each unit between the first two rows.
    fn rate(&self) -> f64 {
        let knots = self.form.knots_along(self.edge.along.other());
        let [from, to] = knots.span_domain(knots.span(self.edge.at, self.edge.side));
        knots.degree() as f64 / (to - from)
    }
}
