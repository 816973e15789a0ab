use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

use super::{Backdrop, CurveObject, Group, JointSite, Object, Origin, Paint, Pin, Rgb, SeamPin, Units};
use crate::analysis::{BoxTree, Tolerances};
use crate::background::Progress;
use crate::nurbs::Bounds;
use crate::shapes::{Shape, ShapeError, Spline};

/// Names an object for as long as it is in its design, whatever is added or removed around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(pub(crate) u64);

/// A list of objects in one unit of length.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub(crate) units: Units,
    pub(crate) tolerances: Tolerances,
    /// In the order of the list, in which each is drawn over those before it.
    objects: Vec<Object>,
    /// Where each object is, unless they are in the order of their ids. Undo steps share it.
    indices: Option<Arc<HashMap<ObjectId, usize>>>,
    pub(crate) pins: Vec<Pin>,
    pub(crate) seam_pins: Vec<SeamPin>,
    pub(crate) backdrop: Option<Backdrop>,
    /// The sheet that a drawing came on.
    pub(crate) page: Option<Bounds>,
    /// The outlines of a file that has just been read whose last side is only the edge of their fill. It is not saved.
    pub(crate) closed_by_fill: Vec<ObjectId>,
    next_id: u64,
    lookups: Lookups,
}

/// What spares an edit of every object a search of all the others. Any change to the objects drops it.
#[derive(Clone, Debug, Default)]
struct Lookups {
    boxes: OnceLock<Arc<BoxTree>>,
    dependants: OnceLock<Arc<HashMap<ObjectId, Vec<usize>>>>,
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        self.units == other.units
            && self.tolerances == other.tolerances
            && self.objects == other.objects
            && self.pins == other.pins
            && self.seam_pins == other.seam_pins
            && self.backdrop == other.backdrop
            && self.page == other.page
    }
}

impl Design {
    /// An empty design.
    pub fn new(units: Units) -> Self {
        Self { units, ..Self::default() }
    }

    /// The unit of every coordinate.
    pub fn units(&self) -> Units {
        self.units
    }

    /// What its joints and seams are judged by, and how wide a gap joining, cutting and meshing close.
    pub fn tolerances(&self) -> Tolerances {
        self.tolerances
    }

    /// A value that is negative or not finite counts as 0.
    pub fn set_tolerances(&mut self, tolerances: Tolerances) {
        let sound = |value: f64| if value.is_finite() { value.max(0.0) } else { 0.0 };
        let Tolerances { gap, degrees, curvature } = tolerances;
        self.tolerances = Tolerances { gap: sound(gap), degrees: sound(degrees), curvature: sound(curvature) };
    }

    /// The objects, in the order of the object list.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The same units, pins and picture around other objects, which are none or have the ids that this design had.
    pub(super) fn with_objects(&self, mut objects: Vec<Object>) -> Self {
        match &self.indices {
            Some(indices) => objects.sort_by_key(|object| indices.get(&object.id).copied()),
            None => objects.sort_by_key(|object| object.id),
        }
        Self {
            objects,
            indices: self.indices.clone(),
            pins: self.pins.clone(),
            seam_pins: self.seam_pins.clone(),
            backdrop: self.backdrop.clone(),
            closed_by_fill: Vec::new(),
            lookups: Lookups::default(),
            ..*self
        }
    }

    /// The objects whose boxes overlap this one, in the order of the list.
    pub(crate) fn objects_near(&self, bounds: Bounds) -> impl Iterator<Item = &Object> {
        let boxes = || Arc::new(BoxTree::new(self.objects.iter().map(|object| object.shape.bounds())));
        self.lookups.boxes.get_or_init(boxes).overlapping(bounds).into_iter().map(|index| &self.objects[index])
    }

    /// The objects that have this one among their own inputs.
    pub(crate) fn direct_dependants(&self, id: ObjectId) -> impl Iterator<Item = &Object> {
        let dependants = self.lookups.dependants.get_or_init(|| {
            let mut dependants: HashMap<ObjectId, Vec<usize>> = HashMap::new();
            for (index, object) in self.objects.iter().enumerate() {
                for input in BTreeSet::from_iter(object.derivation().iter().flat_map(|own| &own.recipe.inputs)) {
                    dependants.entry(*input).or_default().push(index);
                }
            }
            dependants.into()
        });
        dependants.get(&id).into_iter().flatten().map(|&index| &self.objects[index])
    }

    fn index_objects(&mut self) {
        self.lookups = Lookups::default();
        let is_by_id = self.objects.is_sorted_by_key(|object| object.id);
        self.indices = (!is_by_id).then(|| Arc::new(self.objects.iter().map(|object| object.id).zip(0..).collect()));
    }

    /// Puts some objects before another in the list, or at its end.
    pub(crate) fn move_before(&mut self, moved: &BTreeSet<ObjectId>, next: Option<ObjectId>) {
        let place = next.and_then(|id| self.index_of(id)).unwrap_or(self.objects.len());
        let staying_before = self.objects[..place].iter().filter(|object| !moved.contains(&object.id)).count();
        let taken: Vec<Object> = self.objects.extract_if(.., |object| moved.contains(&object.id)).collect();
        self.objects.splice(staying_before..staying_before, taken);
        self.index_objects();
    }

    /// The id that the next object gets.
    pub(crate) fn next_id(&self) -> u64 {
        self.next_id
    }

    /// Sees to it that no id below this one is given out again.
    pub(crate) fn skip_ids_below(&mut self, id: u64) {
        self.next_id = self.next_id.max(id);
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().filter(|object| !object.hidden)
    }

    pub(crate) fn index_of(&self, id: ObjectId) -> Option<usize> {
        match &self.indices {
            Some(indices) => indices.get(&id).copied(),
            None => self.objects.binary_search_by_key(&id, |object| object.id).ok(),
        }
    }

    /// The object with this id, unless it has been deleted.
    pub fn get(&self, id: ObjectId) -> Option<&Object> {
        self.index_of(id).map(|index| &self.objects[index])
    }

    pub(crate) fn curve(&self, id: ObjectId) -> Option<CurveObject<'_>> {
        self.get(id)?.as_curve()
    }

    pub(crate) fn visible_curves(&self) -> impl Iterator<Item = CurveObject<'_>> + Clone {
        self.visible().filter_map(Object::as_curve)
    }

    pub(crate) fn set_shape(&mut self, id: ObjectId, shape: impl Into<Shape>) {
        if let Some(object) = self.get_mut(id) {
            object.shape = shape.into();
        }
    }

    /// Whether anything visible leaves the plane, so that it is best seen in 3D.
    pub(crate) fn is_spatial(&self) -> bool {
        let bounds = self.visible().map(|object| object.shape.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let is_off_ground =
            self.visible().next().is_some() && !bounds.union(Bounds::of([bounds.min.with_z(0.0)])).is_flat();
        is_off_ground || self.visible().any(|object| !object.shape.is_flat())
    }

    pub(crate) fn get_mut(&mut self, id: ObjectId) -> Option<&mut Object> {
        self.lookups = Lookups::default();
        self.index_of(id).map(|index| &mut self.objects[index])
    }

    /// Changes a curve's data, unless the result is not valid.
    pub(crate) fn edit_spline<T>(
        &mut self,
        id: ObjectId,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<T, ShapeError> {
        let (curve, outcome) = self.curve(id).ok_or(ShapeError::NotACurve)?.curve.edited(edit)?;
        self.set_shape(id, curve);
        Ok(outcome)
    }

    /// Adds a shape at the end of the list, with the next colour and a numbered name.
    pub(crate) fn push(&mut self, shape: impl Into<Shape>) -> &mut Object {
        self.push_as(ObjectId(self.next_id), shape.into())
    }

    /// No object has this id yet.
    pub(crate) fn push_as(&mut self, id: ObjectId, shape: Shape) -> &mut Object {
        self.lookups = Lookups::default();
        let index = self.objects.len();
        let color = Rgb::CYCLE[id.0 as usize % Rgb::CYCLE.len()];
        let is_out_of_order = self.objects.last().is_some_and(|last| last.id > id);
        self.skip_ids_below(id.0 + 1);
        self.objects.push(Object {
            id,
            name: format!("{} {}", shape.noun(), id.0 + 1),
            layer: String::new(),
            color,
            color_by_layer: false,
            paint: Paint::default(),
            group: None,
            hidden: false,
            locked: false,
            shape,
            origin: Origin::Authored,
        });
        match &mut self.indices {
            Some(indices) => {
                Arc::make_mut(indices).insert(id, index);
            }
            None if is_out_of_order => self.index_objects(),
            None => {}
        }
        &mut self.objects[index]
    }

    /// Adds a plain object that looks like `model` and has another shape.
    pub(crate) fn add_like(&mut self, model: &Object, shape: impl Into<Shape>) -> &mut Object {
        let object = self.push(shape);
        *object = Object { id: object.id, shape: object.shape.clone(), origin: Origin::Authored, ..model.clone() };
        object
    }

    /// The first shape stays the object, and the others become numbered objects like it, which are returned.
    pub(crate) fn replace_by_parts(&mut self, object: &Object, shapes: Vec<Shape>) -> Vec<ObjectId> {
        let mut added = Vec::new();
        for (index, shape) in shapes.into_iter().enumerate() {
            if index == 0 {
                self.set_shape(object.id, shape);
            } else {
                let part = self.add_like(object, shape);
                part.name = format!("{} ({})", object.name, index + 1);
                added.push(part.id);
            }
        }
        added
    }

    /// Adds copies of another design's objects, with their recipes and pins. The numbers stay as they are.
    pub(crate) fn append(&mut self, other: &Self) -> Vec<ObjectId> {
        let Group(first_group) = self.unused_group();
        let Group(lowest_group) = other.objects.iter().filter_map(|object| object.group).min().unwrap_or(Group(0));
        let added: Vec<ObjectId> =
            other.objects.iter().map(|object| self.add_like(object, object.shape.clone()).id).collect();
        let copy_of = |id| other.index_of(id).map_or(id, |index| added[index]);
        for object in &other.objects {
            if let Some(copy) = self.get_mut(copy_of(object.id)) {
                copy.origin = object.origin.among_copies(copy_of);
                copy.group = object.group.map(|Group(own)| Group(first_group + own - lowest_group));
            }
        }
        for pin in &other.pins {
            let site = match pin.site {
                JointSite::Inner { object, u } => JointSite::Inner { object: copy_of(object), u },
                JointSite::Ends(ends) => JointSite::Ends(ends.map(|(id, end)| (copy_of(id), end))),
            };
            self.pins.push(Pin { site, ..*pin });
        }
        self.seam_pins.extend(other.seam_pins.iter().map(|pin| SeamPin { objects: pin.objects.map(copy_of), ..*pin }));
        added
    }

    /// Some of the objects as a design of their own.
    pub(crate) fn extract(&self, chosen: &BTreeSet<ObjectId>) -> Self {
        let mut design = Self { backdrop: None, ..self.clone() };
        design.retain(|object| chosen.contains(&object.id));
        design
    }

    /// Maps some points of an object, or the whole object if `nodes` lists none or all.
    pub(crate) fn transform(&mut self, id: ObjectId, map: DAffine3, nodes: &BTreeSet<usize>) -> Result<(), ShapeError> {
        let Some(object) = self.get_mut(id) else { return Ok(()) };
        if nodes.is_empty() || nodes.len() == object.shape.point_count() {
            object.shape = object.shape.transformed(map)?;
        } else if object.as_spline().is_some() && map.matrix3 != glam::DMat3::IDENTITY {
            self.edit_spline(id, |spline| {
                spline.transform(map, |node| nodes.contains(&node));
                Ok(())
            })?;
        } else {
            let moves: Vec<_> =
                nodes.iter().map(|&node| (node, map.transform_point3(object.shape.point(node)))).collect();
            object.shape.move_points(&moves)?;
        }
        Ok(())
    }

    /// What loses an input becomes a plain shape.
    pub(crate) fn retain(&mut self, keep: impl Fn(&Object) -> bool) {
        self.objects.retain(keep);
        self.index_objects();
        self.detach_incomplete();
        let pins = std::mem::take(&mut self.pins);
        self.pins =
            pins.into_iter().filter(|pin| pin.site.objects().iter().all(|&id| self.get(id).is_some())).collect();
        self.seam_pins = self.seam_pins.iter().copied().filter(|&pin| self.site_of(pin).is_some()).collect();
    }

    /// Points that a view of the visible shapes should show.
    pub(crate) fn framing(&self) -> impl Iterator<Item = DVec3> {
        self.visible().flat_map(|object| object.shape.framing())
    }

    /// Makes its meshes now, so that the first frame that shows them need not.
    pub(crate) fn mesh_ahead(&self, progress: &Progress) {
        let meshed: Vec<_> = self.visible().filter(|object| object.shape.has_area()).collect();
        progress.begin("shapes meshed", meshed.len());
        for object in meshed.into_iter().take_while(|_| progress.advance().is_ok()) {
            object.shape.mesh();
        }
    }

    /// The box around the visible shapes and their handles.
    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of(self.framing())
    }
}
