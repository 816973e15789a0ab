use crate::document::{Design, ObjectId};
use crate::operations::lofting::{self, Plan};
use crate::operations::{
    About, Adjustment, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Takes, Tool,
    Yields,
};

/// Adds a surface through curves, in their order. Their seams, directions, corners and noses are made to correspond.
///
/// With a tolerance, sections whose knots or weights differ give a light net.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loft {
    /// Ruled from each section to the next, and not smooth across them.
    pub straight: bool,
    /// It goes on from the last section to the first.
    pub closed: bool,
    /// For each closed section, how far its seam moves from the place that was found, as a share of its length.
    pub seams: Vec<f64>,
    /// The sections, counted from 0, that run against the direction that was found.
    pub reversed: Vec<usize>,
}

impl Tool for Loft {
    fn about(&self) -> About {
        About {
            name: "loft",
            title: "Loft",
            summary: "Add a surface through the curves, in the order in which they stand",
            takes: Takes::Curves { least: 2, most: usize::MAX, advice: "a loft takes two curves or more" },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let settings = [
            Setting::new(
                "straight",
                "Straight",
                Field::Flag(&mut self.straight),
                "Go straight from section to section",
            ),
            Setting::new("closed", "Closed", Field::Flag(&mut self.closed), "Go on from the last section to the first"),
            Setting::new(
                "seams",
                "Seams",
                Field::Shares(&mut self.seams),
                "Move each seam by a share of the length, as its dot does",
            ),
            Setting::new(
                "reversed",
                "Reversed",
                Field::Picks(&mut self.reversed),
                "Turn sections round, as their arrows do",
            ),
        ];
        settings.map(Setting::named).into()
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfacesFromCurves, "Loft…")]
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn arrange(&self, design: &Design, objects: &mut Vec<ObjectId>) {
        let forms: Option<Vec<_>> = objects.iter().map(|&id| design.get(id)?.nurbs()).collect();
        if let Some(forms) = forms {
            *objects = lofting::spatial_order(&forms).into_iter().map(|index| objects[index]).collect();
        }
    }

    fn adjust(&mut self, inputs: &Inputs, input: usize, adjustment: Adjustment) {
        match adjustment {
            Adjustment::SeamTo(point) => {
                let Some(share) = lofting::seam_share(inputs, input, point) else { return };
                self.seams.resize(self.seams.len().max(input + 1), 0.0);
                self.seams[input] = share;
            }
            Adjustment::Reverse if self.reversed.contains(&input) => self.reversed.retain(|&other| other != input),
            Adjustment::Reverse | Adjustment::Toggle => self.reversed.push(input),
        }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let tolerance = inputs.given_tolerance.filter(|&tolerance| tolerance > 0.0);
        Plan {
            is_straight: self.straight,
            is_closed: self.closed,
            seams: &self.seams,
            reversed: &self.reversed,
            tolerance,
        }
        .loft(inputs)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} lofted")
    }
}
