use glam::{DAffine3, DVec3};

use crate::analysis::Deviation;
use crate::brep::SurfaceLocator;
use crate::document::Object;
use crate::fitting::{cubic_following, smooth_runs};
use crate::nurbs::NurbsCurve;
use crate::operations::{
    About, FINE_TOLERANCE, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool,
    Yields, bodies, forms, unfit,
};
use crate::shapes::{Shape, Spline};

/// Adds the image of a curve on a surface or a body.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Project {
    /// The way in which a curve is projected. Zero stands for the normal of its plane.
    pub direction: DVec3,
    /// Whether each point goes to the closest one of the surface, whatever the direction.
    pub closest: bool,
}

impl Tool for Project {
    fn about(&self) -> About {
        About {
            name: "project",
            title: "Project",
            summary: "Add the image of a curve on a surface",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let help = "Take each point to the closest one of the surface";
        vec![
            Setting::projection(&mut self.direction),
            Setting::new("closest", "To the closest points", Field::Flag(&mut self.closest), help).named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::SurfaceCuts, "Project a curve…")]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        if object.curve().is_some() { Ok(()) } else { bodies::has_faces(object) }
    }

    fn first_tolerance(&self) -> Option<f64> {
        Some(FINE_TOLERANCE)
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let partners = bodies::partners(situation).unwrap_or_default();
        let [surface, curve] = partners[..] else { return Err(unfit("select a curve and a surface")) };
        self.direction = situation.projection_of(curve).ok_or(unfit("select a curve and a surface"))?;
        situation.objects = vec![curve, surface];
        Ok(())
    }

    fn carry(&mut self, map: DAffine3, _: &Shape) -> bool {
        self.direction = map.transform_vector3(self.direction).normalize_or_zero();
        forms::similarity(map).is_some()
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?.nurbs();
        if self.closest {
            return pulled(curve, inputs);
        }
        let target = bodies::brep_of(inputs.objects[1])?;
        let sheet = bodies::sheet_through(curve, self.direction, target.bounds())?;
        bodies::curves_met(&[target.meetings(&sheet, inputs.tolerance())?], |point| point)
    }

    fn name_for(&self, first_input: &str) -> String {
        format!("{first_input} projected")
    }
}

fn pulled(curve: &NurbsCurve, inputs: &Inputs) -> Result<Product, OperationError> {
    let [surface] = inputs.objects[1].surfaces() else {
        return Err(unfit("the closest points are found on one untrimmed surface"));
    };
    let locator = SurfaceLocator::new(surface);
    let mut parts = Vec::new();
    let mut distance: f64 = 0.0;
    for run in smooth_runs(curve, 1)? {
        let (part, error) =
            cubic_following(|u| locator.closest(run.at(u)).point, run.knots().breaks(), None, inputs.tolerance())?;
        parts.push(part);
        distance = distance.max(error);
    }
    if distance > inputs.tolerance() {
        return Err(unfit(
            "the closest point leaps from one part of the surface to another; project along a direction",
        ));
    }
    let whole = NurbsCurve::chained(&parts)?.looped_if_its_ends_meet();
    Ok(Product::curves([Spline::from_nurbs(&whole)])?.straying(Deviation { distance, ..Deviation::default() }))
}
