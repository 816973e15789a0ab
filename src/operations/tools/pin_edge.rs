use crate::document::{Object, SeamPin, SeamSite};
use crate::operations::{
    About, Inputs, MenuItem, NOT_A_SURFACE, OperationError, Product, Section, Situation, Takes, Tool, Yields, unfit,
};

/// Holds the edge that two surfaces share at the continuity that it has, whichever of them is changed. Applied to
/// a pinned edge, it lets go.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PinEdge {
    /// The edges that were clicked.
    site: Option<SeamSite>,
}

impl Tool for PinEdge {
    fn about(&self) -> About {
        About {
            name: "pin-edge",
            title: "Pin edge",
            summary: "Hold a shared edge at its present continuity while either surface changes, or let it go",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Change,
        }
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::EdgeHolds, "Pin edge").at_once()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        object.surface().ok_or(NOT_A_SURFACE)?;
        Ok(())
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let site = situation.seam()?;
        if site.objects[0] == site.objects[1] {
            return Err(unfit("within one surface, the knots and the net decide the continuity"));
        }
        situation.objects = vec![site.objects[1], site.objects[0]];
        self.site = Some(site);
        Ok(())
    }

    fn is_in_force(&self, situation: &Situation) -> bool {
        situation.seam().is_ok_and(|site| situation.design.seam_pin_at(site).is_some())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let nearest = || inputs.design.nearest_edges([inputs.objects[1].id, inputs.first().id]);
        let site = self.site.or_else(nearest).filter(|site| site.objects[0] != site.objects[1]);
        let site = site.ok_or(unfit("pinning an edge takes two surfaces"))?;
        let mut design = inputs.design.clone();
        design.seam_pins.retain(|pin| !pin.is_at(site));
        if inputs.design.seam_pin_at(site).is_none() {
            let seam = design.seam_at(site).ok_or(unfit("the edges do not meet; match them first"))?;
            design.seam_pins.push(SeamPin::new(site, seam.grade));
        }
        Ok(design.into())
    }
}
