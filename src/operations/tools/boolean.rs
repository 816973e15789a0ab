use std::collections::BTreeMap;

use crate::document::{CurveObject, Design, Group, Object, ObjectId};
use crate::nurbs::Bounds;
use crate::operations::regions::{Combination, Region, combined};
use crate::operations::{
    About, Change, Field, Inputs, MenuItem, OperationError, Painting, Product, Section, Setting, Takes, Tool, Word,
    Yields, cuts, unfit,
};
use crate::shapes::{Curve, Shape, ShapeError, Spline};

/// Combines the regions that closed plane curves bound, and keeps their exact curves.
///
/// The outlines of one shape, such as a letter and its holes, count together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Boolean {
    /// What is made of them.
    pub combination: Combination,
    /// The last shape counts as the first, which is the one that a difference takes the others from.
    pub swapped: bool,
}

impl Boolean {
    /// The tool for one combination.
    pub fn new(combination: Combination) -> Self {
        Self { combination, swapped: false }
    }
}

fn words() -> [(Combination, Word); 3] {
    [
        (
            Combination::Union,
            Word::new("union", "Union", "Boolean: weld the shapes into one, or remove overlap within one"),
        ),
        (
            Combination::Difference,
            Word::new("difference", "Difference", "Boolean: subtract the other shapes from the first"),
        ),
        (
            Combination::Intersection,
            Word::new("intersection", "Intersection", "Boolean: keep what lies in all the shapes"),
        ),
    ]
}

/// The outlines of each shape: those of one group, or the pieces of one result.
fn operands<'a>(design: &Design, objects: &[&'a Object]) -> Result<Vec<Vec<CurveObject<'a>>>, OperationError> {
    let mut places: BTreeMap<Result<Group, ObjectId>, usize> = BTreeMap::new();
    let mut operands: Vec<Vec<CurveObject>> = Vec::new();
    for object in objects {
        let outline = object.as_curve().ok_or(ShapeError::NotACurve)?;
        let place = *places.entry(object.group.ok_or(design.first_piece(object.id))).or_insert(operands.len());
        operands.resize_with(operands.len().max(place + 1), Vec::new);
        operands[place].push(outline);
    }
    Ok(operands)
}

impl Tool for Boolean {
    fn about(&self) -> About {
        About {
            name: "boolean",
            title: "Boolean",
            summary: "Make the union, the difference or the intersection of closed plane curves",
            takes: Takes::Shapes,
            yields: Yields::ChangeOrCopy,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        vec![
            Setting::new("combination", "", Field::choice(&mut self.combination, words()), "What is made of them"),
            Setting::new(
                "swap",
                "Start from the last shape",
                Field::Flag(&mut self.swapped),
                "Take the last shape for the first",
            )
            .named(),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        let item = |(combination, word): (Combination, Word)| {
            MenuItem::new(Self::new(combination), Section::Regions, format!("{}…", word.label))
                .tooltip(word.help)
                .in_place()
        };
        words().map(item).into()
    }

    fn painting(&self) -> Painting {
        Painting::AsOneShape
    }

    fn allowance(&self, inputs: &Inputs) -> f64 {
        inputs.allowed().max(cuts::SHORTEST_PIECE * cuts::reach(inputs.design, inputs.all_bounds()))
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        let mut operands = operands(inputs.design, inputs.objects)?;
        if operands.len() < 2 && self.combination != Combination::Union {
            return Err(unfit("these are the outlines of one shape; use Separate outlines first"));
        }
        if self.swapped {
            operands.rotate_right(1);
        }
        let mut regions = Vec::new();
        for operand in &operands {
            let mut outlines = Vec::new();
            for outline in operand {
                outlines.push(outline.curve.periodic_form()?.looped_if_its_ends_meet());
            }
            if !outlines.iter().all(|outline| outline.is_periodic()) {
                return Err(unfit("a boolean takes closed curves; join or close these first"));
            }
            regions.push(Region { outlines, rule: operand[0].paint.fill.map(|fill| fill.rule).unwrap_or_default() });
        }
        let bounds: Bounds = inputs.all_bounds();
        let (outlines, deviation) = combined(&regions, self.combination, cuts::reach(inputs.design, bounds))?;
        if outlines.is_empty() {
            return Err(unfit("nothing is left of the shapes"));
        }

        let sources = operands.concat();
        let family = sources[0].curve.spline().family.heir();
        let mut shapes: Vec<Shape> = Vec::new();
        for outline in outlines {
            shapes.push(match outline.unchanged.filter(|&source| sources[source].curve.spline().closed) {
                Some(source) => sources[source].shape.clone(),
                None => Curve::new(Spline::like(&outline.curve, family))?.into(),
            });
        }
        let mut groups = vec![(sources[0].id, shapes)];
        groups.extend(sources[1..].iter().map(|source| (source.id, Vec::new())));
        let product = Product::from(Change::Regrouped(groups));
        Ok(if deviation.distance > cuts::SHORTEST_PIECE * bounds.negligible() {
            product.straying(deviation)
        } else {
            product
        })
    }
}
