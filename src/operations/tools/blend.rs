use crate::analysis::Level;
use crate::document::{CurveObject, JointSite, Object, ObjectId, Pin};
use crate::operations::{
    About, Aid, Field, Inputs, MenuItem, OperationError, Product, Section, Setting, Situation, Takes, Tool, Word,
    Yields, bridge, unfit,
};
use crate::shapes::{End, Shape, ShapeError};

const BULGE_KEYS: [&str; 2] = ["bulge", "other-bulge"];

/// Adds a curve from an end of one curve to an end of another, pinned to both unless it follows them.
///
/// Each pair is for the first curve, then the second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Blend {
    /// C0, G1 or G2.
    pub levels: [Level; 2],
    /// How far it runs straight on from each end; 1 is usual.
    pub bulges: [f64; 2],
    /// `None` is the nearer end.
    pub ends: [Option<End>; 2],
}

impl Default for Blend {
    fn default() -> Self {
        Self::new(Level::G2)
    }
}

impl Blend {
    /// A blend between the nearest ends, with one level at both.
    pub fn new(level: Level) -> Self {
        Self { levels: [level; 2], bulges: [1.0; 2], ends: [None; 2] }
    }

    fn ends_of(&self, inputs: &Inputs) -> Result<[End; 2], OperationError> {
        let curves = inputs.curves()?;
        let is_one_curve = inputs.objects[0].id == inputs.objects[1].id;
        let nearest = if is_one_curve { [End::End, End::Start] } else { curves[0].nearest_ends(curves[1]) };
        Ok([0, 1].map(|side| self.ends[side].unwrap_or(nearest[side])))
    }
}

impl Tool for Blend {
    fn about(&self) -> About {
        About {
            name: "blend",
            title: "Blend",
            summary: "Add a smooth curve between the ends of two curves",
            takes: Takes::Partners { least: 1, most: 1 },
            yields: Yields::Addition,
        }
    }

    fn settings(&mut self) -> Vec<Setting<'_>> {
        let levels = [Level::C0, Level::G1, Level::G2];
        let ends = [
            (Some(End::Start), Word::new("start", "Start", "Blend from where the curve starts")),
            (Some(End::End), Word::new("end", "End", "Blend from where the curve ends")),
        ];
        let bulge = |bulge| Field::Number(bulge, 0.05..=10.0);
        let [level, other_level] = &mut self.levels;
        let [own_bulge, other_bulge] = &mut self.bulges;
        let [end, other_end] = &mut self.ends;
        let other_level = Setting {
            key: "other-level",
            label: "To",
            help: "The level at the other curve",
            ..Setting::level(other_level, &levels)
        };
        vec![
            Setting { label: "From", ..Setting::level(level, &levels) },
            Setting::new("end", "First end", Field::choice(end, ends.clone()), "The end to leave, if not the nearer")
                .named(),
            Setting::new(BULGE_KEYS[0], "First bulge", bulge(own_bulge), "How far the blend runs straight on").named(),
            other_level.optional().or_same_as("level"),
            Setting::new(
                "other-end",
                "Other end",
                Field::choice(other_end, ends),
                "The end to reach, if not the nearer",
            )
            .named(),
            Setting::new(BULGE_KEYS[1], "Other bulge", bulge(other_bulge), "The bulge at the other curve")
                .named()
                .or_same_as(BULGE_KEYS[0]),
        ]
    }

    fn menu_items(&self) -> Vec<MenuItem> {
        vec![MenuItem::new(Self::default(), Section::CurveParts, "Blend…").without_following()]
    }

    fn accepts(&self, object: &Object) -> Result<(), OperationError> {
        let curve = object.curve().ok_or(ShapeError::NotACurve)?;
        if curve.spline().closed { Err(unfit("a closed curve has no end to blend from")) } else { Ok(()) }
    }

    fn suggest(&mut self, situation: &mut Situation) -> Result<(), OperationError> {
        let active = situation.curve()?;
        let gap = |other: &CurveObject| {
            let [own, theirs] = active.curve.nearest_ends(other.curve);
            active.curve.end_point(own).distance(other.curve.end_point(theirs))
        };
        let nearest = situation.open_partners().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        self.ends = nearest.map_or([End::End, End::Start], |other| active.curve.nearest_ends(other.curve)).map(Some);
        situation.objects.push(nearest.unwrap_or(active).id);
        Ok(())
    }

    /// Otherwise it would jump to another end whenever that came nearer.
    fn prepare_to_follow(&mut self, inputs: &Inputs) {
        if let Ok(ends) = self.ends_of(inputs) {
            self.ends = ends.map(Some);
        }
    }

    fn run(&self, inputs: &Inputs) -> Result<Product, OperationError> {
        self.accepts(inputs.objects[1])?;
        let curves = inputs.curves()?;
        let ends = self.ends_of(inputs)?;
        Product::curves([bridge::bridge(
            [0, 1].map(|side| curves[side].running_out(ends[side])),
            self.levels,
            self.bulges,
        )?])
    }

    fn name_for(&self, _: &str) -> String {
        "Blend".into()
    }

    fn pins(&self, inputs: &Inputs, made: ObjectId) -> Vec<Pin> {
        let Ok(ends) = self.ends_of(inputs) else { return Vec::new() };
        let [from, to] = [0, 1].map(|side| (inputs.objects[side].id, ends[side]));
        vec![
            Pin { site: JointSite::Ends([from, (made, End::Start)]), level: self.levels[0] },
            Pin { site: JointSite::Ends([(made, End::End), to]), level: self.levels[1] },
        ]
    }

    fn aids(&self, made: &Shape) -> Vec<Aid> {
        let mut aids = Vec::new();
        // Until there is a result this is an input, which may have no points.
        let Some(last @ 1..) = made.point_count().checked_sub(1) else { return aids };
        for (side, [base, tip]) in [[0, 1], [last, last - 1]].into_iter().enumerate() {
            if self.levels[side].order() > 0 {
                aids.push(Aid::Lever { key: BULGE_KEYS[side], base: made.point(base), tip: made.point(tip) });
            }
        }
        aids
    }
}
