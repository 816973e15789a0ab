//! Moving the outermost rows of a surface to continue another, and keeping its other neighbours where that can be.

use glam::DVec3;

use super::{NOT_A_SURFACE, OperationError, Product, Refusal, edges};
use crate::analysis::{Edge, Level, SAME_EDGE};
use crate::document::{Design, Object, SeamSite, SitedSeam};
use crate::numbers::counted;
use crate::nurbs::{Knots, NurbsError, NurbsSurface, Side};
use crate::shapes::{Patch, Shape, ShapeError, Surface};

impl Design {
    /// Moves the outermost rows of the second surface, so that it continues the first at C0, G1 or C1.
    pub(super) fn with_edge_matched(&self, site: SeamSite, level: Level) -> Result<Product, OperationError> {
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
        let after = changed.seams_of(|object| object.id == site.objects[1]);
        let is_with_leader = |seam: &SitedSeam| seam.site.objects.contains(&site.objects[0]);
        if !after.iter().any(|seam| is_with_leader(seam) && seam.seam.grade.meets(level)) {
            return Err(Refusal::Unfit(
                "the edge cannot be matched, because the other surface has no direction across it",
            )
            .into());
        }
        let mut spoilt = self.seams_spoilt_in(&changed);
        if let Ok(mended) = self.with_tangents_carried(&changed, &spoilt, site)
            && let fewer = self.seams_spoilt_in(&mended)
            && fewer.len() < spoilt.len()
        {
            changed = mended;
            spoilt = fewer;
        }
        let mut product = Product::from(changed);
        if !spoilt.is_empty() {
            let mut names: Vec<String> = Vec::new();
            for object in spoilt.iter().flat_map(|sited| sited.site.objects).filter_map(|id| self.get(id)) {
                if object.id != site.objects[1] && !names.contains(&object.quoted_name()) {
                    names.push(object.quoted_name());
                }
            }
            let seams = counted(spoilt.len(), "other seam");
            let beside =
                if names.is_empty() { "within the surface".into() } else { format!("beside {}", names.join(", ")) };
            product
                .warn(format!("{seams} creased or came apart, {beside}"), spoilt.iter().map(|sited| sited.seam.middle));
        }
        Ok(product)
    }

    /// The edges that are shared in this design, and that have a crease or a gap in `changed` which they had not.
    fn seams_spoilt_in(&self, changed: &Self) -> Vec<SitedSeam> {
        let has_changed = |object: &Object| self.get(object.id) != changed.get(object.id);
        // Matching may change the parameters, but not which edge of a surface is which.
        let edges = |sited: &SitedSeam| (sited.site.objects, sited.site.edges.map(|edge| (edge.along, edge.side)));
        let is_knot_line = |sited: &SitedSeam| {
            sited.site.objects[0] == sited.site.objects[1] && sited.site.edges[0].at == sited.site.edges[1].at
        };
        let after = changed.seams_of(has_changed);
        let mut before = self.seams_of(has_changed);
        before.retain(|old| {
            let is_kept = |new: &SitedSeam| {
                edges(new) == edges(old) && new.seam.grade.geometric >= old.seam.grade.geometric.min(1)
            };
            !is_knot_line(old) && !after.iter().any(is_kept)
        });
        before
    }

    /// Turns each neighbour's second row with the matched surface's, so that the two stay in line across their edge.
    fn with_tangents_carried(
        &self,
        changed: &Self,
        spoilt: &[SitedSeam],
        matched: SeamSite,
    ) -> Result<Self, ShapeError> {
        let mut mended = changed.clone();
        for sited in spoilt {
            let site = if sited.site.objects[0] == matched.objects[1] { sited.site } else { sited.site.swapped() };
            let is_free = self.get(site.objects[1]).is_some_and(|object| object.is_editable() && !object.is_derived());
            if site.objects[0] != matched.objects[1] || matched.objects.contains(&site.objects[1]) || !is_free {
                continue;
            }
            let surfaces = [(self, 0), (changed, 0), (self, 1), (&mended, 1)]
                .map(|(design, side)| design.get(site.objects[side]).and_then(Object::surface).cloned());
            let [Some(was), Some(is), Some(neighbour_was), Some(neighbour)] = surfaces else { continue };
            let forms = [&was, &is, &neighbour_was, &neighbour].map(Surface::nurbs);
            if let Some(form) = in_line(forms, site.edges) {
                mended.set_shape(site.objects[1], Surface::new(Patch::like(&form?, neighbour.patch().family))?);
            }
        }
        Ok(mended)
    }

    /// Takes the points of other nets along with those that they lay on, so that no crack opens beside a matched edge.
    fn carry_twins(&mut self, before: &Surface, site: SeamSite) -> Result<(), ShapeError> {
        let was = Shape::from(before.clone());
        let reach = SAME_EDGE * before.bounds().size();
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
                && !object.is_derived()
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

/// The neighbour with its second row in line again. There is none unless the nets share their points along the edge.
fn in_line(
    [was, is, neighbour_was, neighbour]: [&NurbsSurface; 4],
    edges: [Edge; 2],
) -> Option<Result<NurbsSurface, NurbsError>> {
    if was.size() != is.size() || neighbour_was.size() != neighbour.size() {
        return None;
    }
    let point = |form: &NurbsSurface, edge, index, depth| form.control(Rim { form, edge }.cell(index, depth)).0;
    let reach = SAME_EDGE * was.bounds().size();
    let mut second_row = Vec::new();
    for index in 0..edges[1].along.of(neighbour.size()) {
        let [shared, inner] = [0, 1].map(|depth| point(neighbour_was, edges[1], index, depth));
        let twin =
            (0..edges[0].along.of(was.size())).find(|&twin| point(was, edges[0], twin, 0).distance(shared) <= reach)?;
        let [old_step, new_step] =
            [was, is].map(|form| point(form, edges[0], twin, 0) - point(form, edges[0], twin, 1));
        let ratio = if old_step == DVec3::ZERO { 0.0 } else { inner.distance(shared) / old_step.length() };
        second_row.push(inner + (point(is, edges[0], twin, 0) - shared) + (new_step - old_step) * ratio);
    }
    let rim = Rim { form: neighbour, edge: edges[1] };
    Some(NurbsSurface::from_controls(neighbour.knots().clone(), neighbour.periodic(), |cell| {
        let (own, weight) = neighbour.control(cell);
        (if rim.depth(cell) == 1 { second_row[edges[1].along.of(cell)] } else { own }, weight)
    }))
}

fn matched(
    [leader, follower]: [&NurbsSurface; 2],
    edges: [Edge; 2],
    level: Level,
) -> Result<NurbsSurface, OperationError> {
    let curves = edges[0].curve(leader).zip(edges[1].curve(follower)).ok_or(NOT_A_SURFACE)?;
    let [same_way, opposed] = edges::apart(&curves.0, &curves.1);
    let turned =
        if opposed < same_way { leader.with_rows(edges[0].along, |row| row.reversed())? } else { leader.clone() };
    // Both get the same knots along the seam, so that their rows can be compared point by point.
    let knots = Knots::common([turned.knots_along(edges[0].along), follower.knots_along(edges[1].along)].into_iter())?;
    let prepared =
        |form: &NurbsSurface, edge: Edge| form.clamped()?.with_rows(edge.along, |row| row.restated_over(&knots));
    let leader = prepared(&turned, edges[0])?;
    let mut follower = prepared(follower, edges[1])?;
    if edges[1].along.other().of(follower.size()) < 3 && level.order() > 0 {
        // Or the second row would be the far edge.
        follower = follower.with_rows(edges[1].along.other(), |row| row.elevated())?;
    }
    let lead = Rim { form: &leader, edge: edges[0] };
    let follow = Rim { form: &follower, edge: edges[1] };
    let ratio = if level.is_geometric() {
        let ratio = follow.width() / lead.width();
        if ratio.is_normal() { ratio } else { 1.0 }
    } else {
        lead.rate() / follow.rate()
    };
    let control = |cell: [usize; 2]| {
        let index = edges[1].along.of(cell);
        let depth = follow.depth(cell);
        let (on_seam, weight) = leader.control(lead.cell(index, 0));
        let inner = leader.homogeneous(lead.cell(index, 1), on_seam);
        let mirrored = (DVec3::ZERO.extend(weight) - inner) * ratio + DVec3::ZERO.extend(weight);
        match depth {
            0 => (on_seam, weight),
            1 if level.order() > 0 => (on_seam + mirrored.truncate() / mirrored.w, mirrored.w),
            _ => follower.control(cell),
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

    fn cell(&self, index: usize, depth: usize) -> [usize; 2] {
        self.edge.along.pair(index, self.counted_inwards(depth))
    }

    fn depth(&self, cell: [usize; 2]) -> usize {
        self.counted_inwards(self.edge.along.other().of(cell))
    }

    /// The distance between the first two rows, summed along them.
    fn width(&self) -> f64 {
        let point = |index, depth| self.form.control(self.cell(index, depth)).0;
        (0..self.edge.along.of(self.form.size())).map(|index| point(index, 0).distance(point(index, 1))).sum()
    }

    /// The derivative across the edge for each unit between the first two rows.
    fn rate(&self) -> f64 {
        let knots = self.form.knots_along(self.edge.along.other());
        let [from, to] = knots.span_domain(knots.span(self.edge.at, self.edge.side));
        knots.degree() as f64 / (to - from)
    }
}
