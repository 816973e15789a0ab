use glam::DVec3;

use crate::analysis::{Edge, Level, SAME_EDGE};
use crate::document::{Design, Object, SeamSite, SitedSeam};
use crate::numbers::counted;
use crate::nurbs::{Knots, NurbsError, NurbsSurface, Side};
use crate::operations::{
    About, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Refusal, Section, Setting, Situation, Takes, Tool,
    Word, Yields, edges, unfit,
};
use crate::shapes::{Patch, Shape, ShapeError, Surface};

const LEVELS: [Level; 3] = [Level::C0, Level::G1, Level::C1];

/// Moves the outermost rows of the first surface, so that it continues the second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatchEdge {
    /// C0, G1 or C1.
    pub level: Level,
    /// The edges that were clicked.
    site: Option<SeamSite>,
}

impl Default for MatchEdge {
    fn default() -> Self {
        Self::new(Level::G1)
    }
}

impl MatchEdge {
    /// The tool for the two edges that are nearest to one another.
    pub fn new(level: Level) -> Self {
        Self { level, site: None }
    }
}

impl Tool for MatchEdge {
    fn about(&self) -> About {
        About {
            name: "match-edge",
            title: "Match edge",
            summary: "Move the nearest edge of a surface to continue another",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::level(&mut self.level, &LEVELS)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |level| {
            let item = MenuItem::new(Self::new(level), Section::EdgeLevels, format!("Match {level}"));
            item.tooltip(Word::of_level(level).help).at_once()
        };
        LEVELS.map(item).into()
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.surface().ok_or(NOT_A_SURFACE)?;
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let site = situation.seam()?;
        let [leader, follower] = site.objects;
        if leader == follower {
            return Err(unfit("within one surface, the knots and the net decide the continuity"));
        }
        situation.objects = vec![follower, leader];
        self.site = Some(site);
        Ok(())
    }

    fn is_in_force(&self, situation: &Situation) -> bool {
        let seam = situation.seam().ok().and_then(|site| situation.design.seam_at(site));
        seam.is_some_and(|seam| seam.grade.meets(self.level))
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let nearest = || inputs.design.nearest_edges([inputs.objects[1].id, inputs.first().id]);
        let site = self.site.or_else(nearest).ok_or(unfit("matching an edge takes two surfaces"))?;
        inputs.design.with_edge_matched(site, self.level)
    }
}

impl Design {
    /// Moves the outermost rows of the second surface, so that it continues the first at C0, G1 or C1.
    fn with_edge_matched(&self, site: SeamSite, level: Level) -> Result<Product, OperationError> {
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
        let [before, after] = [&*self, &changed].map(|design| design.seams_of(|object| object.id == site.objects[1]));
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
        let mut product = Product::from(changed);
        if lost > 0 {
            product.warnings.push(format!("{} with other surfaces came apart", counted(lost, "edge")));
        }
        Ok(product)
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
