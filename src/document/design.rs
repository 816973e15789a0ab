use glam::{DAffine3, DVec3};

use super::{Backdrop, Pin, Rgb, Site, Units};
use crate::nurbs::{Bounds, NurbsCurve};
use crate::shapes::{Curve, ShapeError, Spline};

/// Names an object for as long as it is in its design, whatever is added or removed around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObjectId(u64);

/// One named shape in a [`Design`].
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub(crate) id: ObjectId,
    pub(crate) name: String,
    /// Empty if it is on none.
    pub(crate) layer: String,
    pub(crate) color: Rgb,
    pub(crate) hidden: bool,
    pub(crate) locked: bool,
    pub(crate) curve: Curve,
}

impl Object {
    /// The name in the object list. Names need not be unique.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The `kind` in the file format, such as `"bezier"`.
    pub fn kind(&self) -> &'static str {
        self.curve.spline().family.kind()
    }

    /// The object's exact NURBS form, if it is a curve.
    pub fn nurbs(&self) -> Option<&NurbsCurve> {
        Some(self.curve.nurbs())
    }

    /// The object in a message.
    pub(crate) fn place(&self) -> String {
        format!("{:?}", self.name.chars().take(40).collect::<String>())
    }

    pub(crate) fn point_count(&self) -> usize {
        self.curve.spline().nodes.len()
    }

    pub(crate) fn point(&self, node: usize) -> DVec3 {
        self.curve.spline().nodes[node].position
    }

    pub(crate) fn tight_bounds(&self) -> Bounds {
        crate::analysis::tight_bounds(self.curve.nurbs())
    }

    pub(crate) fn is_editable(&self) -> bool {
        !self.hidden && !self.locked
    }
}

/// A list of objects in one unit of length.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub(crate) units: Units,
    /// In the order of their ids, which only grow.
    objects: Vec<Object>,
    pub(crate) pins: Vec<Pin>,
    pub(crate) backdrop: Option<Backdrop>,
    next_id: u64,
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        self.units == other.units
            && self.objects == other.objects
            && self.pins == other.pins
            && self.backdrop == other.backdrop
    }
}

impl Design {
    /// The unit of every coordinate.
    pub fn units(&self) -> Units {
        self.units
    }

    /// The objects, in the order of the object list.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().filter(|object| !object.hidden)
    }

    pub(crate) fn index_of(&self, id: ObjectId) -> Option<usize> {
        self.objects.binary_search_by_key(&id, |object| object.id).ok()
    }

    pub(crate) fn get(&self, id: ObjectId) -> Option<&Object> {
        self.index_of(id).map(|index| &self.objects[index])
    }

    pub(crate) fn get_mut(&mut self, id: ObjectId) -> Option<&mut Object> {
        self.index_of(id).map(|index| &mut self.objects[index])
    }

    /// Changes a curve's data, unless the result is not valid.
    pub(crate) fn edit_spline<T>(
        &mut self,
        id: ObjectId,
        edit: impl FnOnce(&mut Spline) -> Result<T, ShapeError>,
    ) -> Result<T, ShapeError> {
        let object = self.get_mut(id).ok_or(ShapeError::NotACurve)?;
        let mut spline = object.curve.spline().clone();
        let outcome = edit(&mut spline)?;
        object.curve = Curve::new(spline)?;
        Ok(outcome)
    }

    /// Adds a curve at the end of the list, with the next colour and a numbered name.
    pub(crate) fn add(&mut self, curve: Curve) -> &mut Object {
        let (id, index) = (ObjectId(self.next_id), self.objects.len());
        let color = Rgb::CYCLE[self.next_id as usize % Rgb::CYCLE.len()];
        self.next_id += 1;
        self.objects.push(Object {
            id,
            name: format!("Curve {}", self.next_id),
            layer: String::new(),
            color,
            hidden: false,
            locked: false,
            curve,
        });
        &mut self.objects[index]
    }

    /// Adds an object that looks like `model` and has another curve.
    pub(crate) fn add_like(&mut self, model: &Object, curve: Curve) -> &mut Object {
        let object = self.add(curve.clone());
        *object = Object { id: object.id, curve, ..model.clone() };
        object
    }

    /// Adds copies of another design's objects, at their true size in this one's units.
    pub(crate) fn merge(&mut self, other: &Self) -> Result<Vec<ObjectId>, ShapeError> {
        let scale = DAffine3::from_scale(DVec3::splat(other.units.millimetres() / self.units.millimetres()));
        let copy = |object: &Object| Ok(self.add_like(object, object.curve.transformed(scale)?).id);
        let added = other.objects.iter().map(copy).collect::<Result<Vec<_>, ShapeError>>()?;
        let twin = |id| Some(added[other.index_of(id)?]);
        let twin_site = |site| match site {
            Site::Ends([(a, a_end), (b, b_end)]) => Some(Site::Ends([(twin(a)?, a_end), (twin(b)?, b_end)])),
            Site::Inner { object, .. } => {
                let index = other.get(object)?.joints().position(|joint| joint.site == site)?;
                Some(self.get(twin(object)?)?.joints().nth(index)?.site)
            }
        };
        let pins: Vec<Pin> =
            other.pins.iter().filter_map(|pin| Some(Pin { site: twin_site(pin.site)?, ..*pin })).collect();
        self.pins.extend(pins);
        Ok(added)
    }

    /// Maps the `chosen` points of an object.
    pub(crate) fn transform(
        &mut self,
        id: ObjectId,
        map: DAffine3,
        chosen: impl Fn(usize) -> bool,
    ) -> Result<(), ShapeError> {
        self.edit_spline(id, |spline| {
            spline.transform(map, chosen);
            Ok(())
        })
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&Object) -> bool) {
        self.objects.retain(keep);
        let pins = std::mem::take(&mut self.pins);
        self.pins =
            pins.into_iter().filter(|pin| pin.site.objects().iter().all(|&id| self.get(id).is_some())).collect();
    }

    /// The box around the visible curves and their handles.
    pub(crate) fn bounds(&self) -> Bounds {
        self.visible().map(|object| object.curve.framing()).fold(Bounds::EMPTY, Bounds::union)
    }
}
