use crate::nurbs::Side;
use crate::operations::{
    About, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Yields, forms, unfit,
};

/// Removes one span of a curve, which opens a closed one and parts an open one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DeleteSegment {
    /// A parameter of the span.
    pub u: f64,
}

impl DeleteSegment {
    /// The tool for the span around a parameter.
    pub fn at(u: f64) -> Self {
        Self { u }
    }
}

impl Tool for DeleteSegment {
    fn about(&self) -> About {
        About {
            name: "delete-segment",
            title: "Delete segment",
            summary: "Remove the segment between two nodes or knots",
            takes: Takes::One,
            yields: Yields::Change,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![Setting::parameter(&mut self.u)]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let tooltip = "Remove the segment between two selected nodes, or else the one under the pointer or the cursor";
        vec![
            MenuItem::new(Self::default(), Section::CurvePoints, "Delete segment")
                .keys("Alt+Delete")
                .tooltip(tooltip)
                .at_once(),
        ]
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let spline = situation.curve()?.curve.spline();
        let anchors: Vec<usize> =
            situation.selected_nodes().filter_map(|node| spline.anchor_number(node)).take(3).collect();
        let pointed = situation.pointed.filter(|(id, _)| *id == situation.active.id);
        self.u = match (&anchors[..], pointed) {
            (&[first, second], _) if second == first + 1 => first as f64 + 0.5,
            (&[0, last], _) if spline.closed && last + 1 == spline.anchor_count() => last as f64 + 0.5,
            ([_, _, ..], _) => return Err(unfit("select the two nodes at the ends of one segment")),
            (_, Some((_, u))) => u,
            (_, None) => situation.parameter(None),
        };
        Ok(())
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let curve = inputs.curve()?;
        let form = curve.periodic_form()?;
        let knots = form.knots();
        forms::without(curve, &form, knots.span_domain(knots.span(knots.snapped_parameter(self.u)?, Side::After)))
    }
}
