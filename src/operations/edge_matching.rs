//! Moving the outermost rows of a surface to continue another, and keeping its other neighbours where that can be.

use glam::{DVec3, DVec4};

use super::edge_rows::{Departure, explained, side_by_side};
use super::{NOT_A_SURFACE, OperationError, Product, Refusal};
use crate::analysis::{Edge, Level, SAME_EDGE};
use crate::document::{Design, Object, SeamSite, SitedSeam};
use crate::numbers::{counted, steps};
use crate::nurbs::{NurbsError, NurbsSurface, Side};
use crate::shapes::{Patch, Shape, ShapeError, Surface};

impl Design {
    /// Moves the outermost rows of the second surface, so that it continues the first at a level.
    pub(super) fn with_edge_matched(&self, site: SeamSite, level: Level) -> Result<Product, OperationError> {
        if site.objects[0] == site.objects[1] || level == Level::C2 {
            return Err(Refusal::Unfit("an edge is matched to that of another surface, at C0, G1, C1 or G2").into());
        }
        let mut changed = self.clone();
        let rates = changed.match_edge(site, level, None)?;
        let follower = self.get(site.objects[1]).and_then(Object::surface).ok_or(NOT_A_SURFACE)?;
        let matched_alone = changed.clone();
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
        let mut further_seams = 0;
        if !spoilt.is_empty()
            && let Ok((chained, count)) = self.with_chain_matched(matched_alone, site, level, rates)
            && let fewer = self.seams_spoilt_in(&chained)
            && fewer.len() < spoilt.len()
        {
            (changed, spoilt, further_seams) = (chained, fewer, count);
        }
        if let Some(pin) = changed.seam_pins.iter_mut().find(|pin| pin.is_at(site)) {
            pin.level = level;
        }

        let mut product = Product::from(changed);
        if further_seams > 0 {
            let seams = counted(further_seams, "further edge");
            product.warn(format!("matched {seams} in line with it too, so that the neighbours stay smooth"), []);
        }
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

    fn match_edge(&mut self, site: SeamSite, level: Level, rates: Option<Rates>) -> Result<Rates, OperationError> {
        let [Some(leader), Some(follower)] = site.objects.map(|id| self.get(id).and_then(Object::surface)) else {
            return Err(NOT_A_SURFACE.into());
        };
        let continuation = Continuation { level, rates, spares_far_edge: level == Level::G2 };
        let (form, rates) = matched([leader.nurbs(), follower.nurbs()], site.edges, continuation)?;
        let surface = Surface::new(Patch::like(&form, follower.patch().family))?;
        self.set_shape(site.objects[1], surface);
        Ok(rates)
    }

    /// Matches in the same way every seam that carries on from an end of this one. Each follower is then one linear
    /// image of its leader, so the followers meet one another as smoothly as the leaders do.
    fn with_chain_matched(
        &self,
        mut changed: Self,
        first: SeamSite,
        level: Level,
        rates: Rates,
    ) -> Result<(Self, usize), OperationError> {
        let all = self.seams_of(|_| true);
        let sites: Vec<SeamSite> = all.iter().flat_map(|sited| [sited.site, sited.site.swapped()]).collect();
        let is_beside = |chain: SeamSite, other: SeamSite, side: usize| {
            let joins = |site: &SeamSite| {
                site.objects == [chain.objects[side], other.objects[side]]
                    && site.edges[0].along != chain.edges[side].along
                    && site.edges[1].along != other.edges[side].along
            };
            sites.iter().any(joins)
        };
        let mut chain = vec![first];
        loop {
            let carries_on = |&&site: &&SeamSite| {
                let is_free =
                    self.get(site.objects[1]).is_some_and(|object| object.is_editable() && !object.is_derived());
                let is_new = chain.iter().all(|link| site.objects.iter().all(|id| !link.objects.contains(id)));
                is_free
                    && is_new
                    && site.objects[0] != site.objects[1]
                    && chain.iter().any(|&link| is_beside(link, site, 0) && is_beside(link, site, 1))
            };
            let Some(&site) = sites.iter().find(carries_on) else { return Ok((changed, chain.len() - 1)) };
            changed.match_edge(site, level, Some(rates))?;
            chain.push(site);
        }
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

/// How the follower's derivatives across the edge come from the leader's.
#[derive(Clone, Copy)]
pub struct Rates {
    /// The ratio of the first derivatives.
    speed: f64,
    /// How much of the leader's first derivative is in the follower's second.
    drift: f64,
}

#[derive(Clone, Copy)]
pub struct Continuation {
    pub level: Level,
    /// Without them, those are taken that move the follower least.
    pub rates: Option<Rates>,
    /// Whether rows are added until those that shape the far edge's curvature stay as they are.
    pub spares_far_edge: bool,
}

pub fn matched(
    forms: [&NurbsSurface; 2],
    edges: [Edge; 2],
    Continuation { level, rates, spares_far_edge }: Continuation,
) -> Result<(NurbsSurface, Rates), OperationError> {
    // Both get the same knots along the seam, so that their rows can be compared point by point.
    let [leader, mut follower] = side_by_side(forms, edges)?;
    let across = edges[1].along.other();
    let order = level.order();
    // Or a row that moves would be the far edge.
    while across.of(follower.size()) < order + 2 || across.of(follower.degrees()) < order {
        follower = follower.with_rows(across, |row| row.elevated())?;
    }
    let missing = (2 * (order + 1)).saturating_sub(across.of(follower.size()));
    if spares_far_edge && missing > 0 {
        let knots = follower.knots_along(across);
        let added: Vec<f64> = steps(knots.span_domain(knots.span(edges[1].at, edges[1].side)), missing + 1).collect();
        follower = follower.with_rows(across, |row| row.with_knots_added(&added[1..=missing]))?;
    }

    let origin = leader.points()[0];
    let [lead, own] = [(&leader, 0), (&follower, 1)].map(|(form, side)| Departure::of(form, edges[side], origin));
    let width = |form: &NurbsSurface, side: usize| {
        let [from, to] = edges[side].along.other().of(form.domain());
        to - from
    };
    let rates = rates.unwrap_or_else(|| {
        let speed =
            if level.is_geometric() { own.speed() / lead.speed() } else { width(&follower, 1) / width(&leader, 0) };
        let speed = if speed.is_normal() { speed } else { 1.0 };
        let [_, first, second] = &lead.rows;
        let wanted =
            (0..first.len()).map(|index| (own.rows[2][index] - second[index] * speed * speed).dot(first[index]));
        let drift = wanted.sum::<f64>() / first.iter().map(|first| first.length_squared()).sum::<f64>();
        Rates { speed, drift: if drift.is_finite() { drift } else { 0.0 } }
    });

    // At a clamped end, each derivative brings in one more row.
    let rim = Rim { form: &follower, edge: edges[1] };
    let knots = follower.knots_along(across);
    let basis = knots.basis(knots.span(edges[1].at, edges[1].side), edges[1].at, 2);
    let inwards = width(&follower, 1) * if edges[1].side == Side::After { 1.0 } else { -1.0 };
    let factor = |order: usize, depth: usize| {
        basis.row(order)[rim.counted_inwards(depth) - basis.first] * inwards.powi(order as i32)
    };
    let scale = follower.control(rim.cell(0, 0)).1;
    let control = |cell: [usize; 2]| {
        let index = edges[1].along.of(cell);
        let depth = rim.depth(cell);
        if depth > order {
            return follower.control(cell);
        }
        let [point, first, second] = lead.rows.each_ref().map(|row| row[index]);
        let derivatives = [point, -first * rates.speed, second * rates.speed * rates.speed + first * rates.drift];
        let mut rows = Vec::new();
        for (own, derivative) in derivatives.iter().enumerate().take(depth + 1) {
            let known: DVec4 = rows.iter().enumerate().map(|(depth, row)| row * factor(own, depth)).sum();
            rows.push((derivative - known) / factor(own, own));
        }
        let on_seam = leader.control(Rim { form: &leader, edge: edges[0] }.cell(index, 0)).0;
        let position = if depth == 0 { on_seam } else { origin + rows[depth].truncate() / rows[depth].w };
        (position, scale * if leader.is_rational() { rows[depth].w } else { 1.0 })
    };
    Ok((NurbsSurface::from_controls(follower.knots().clone(), [false; 2], control).map_err(explained)?, rates))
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
}
