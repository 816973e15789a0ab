use crate::analysis::Level;
use crate::document::{Object, SeamSite};
use crate::operations::{
    About, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Pace, Product, Section, Setting, Situation, Takes, Tool,
    Word, Yields, unfit,
};

const LEVELS: [Level; 4] = [Level::C0, Level::G1, Level::C1, Level::G2];

/// Moves the outermost rows of the first surface, so that it continues the second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatchEdge {
    /// C0, G1, C1 or G2.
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
            // It may move several rows of several surfaces, so it is shown first.
            let pace = if level == Level::G2 { Pace::Waits } else { item.pace };
            MenuItem { pace, ..item.tooltip(Word::of_level(level).help) }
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
