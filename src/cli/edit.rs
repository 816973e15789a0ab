//! `knotwork edit`.

use super::arguments::EditOptions;
use super::failure::{Failure, complain};
use super::subject::Subject;
use super::tool_call::ToolCall;
use crate::document::{Design, Object, ObjectId};
use crate::numbers::{brief, counted};
use crate::operations::{Edit, OperationError, Placement, Takes};

/// Applies the operation to the chosen objects, or to each that it suits.
pub fn run(subject: Subject, call: ToolCall, options: &EditOptions) -> Result<Design, Failure> {
    let objects = chosen_objects(&subject, &call, options)?;
    let placement = if options.follow { Placement::Following } else { Placement::InPlace };
    let edit = Edit { tolerance: options.tolerance, placement, ..Edit::with_boxed(call.tool, objects) };
    let before = &subject.design;
    let (design, outcome) = before.edited(&edit).map_err(|error| refusal(before, &error))?;
    for finding in &outcome.findings {
        complain(finding);
    }
    for warning in &outcome.warnings {
        complain(&format!("warning: {warning}"));
    }
    for (id, deviation) in &outcome.deviations {
        let index = before.index_of(*id).unwrap_or_default();
        complain(&format!(
            "object {index}: largest deviation {} {}",
            brief(deviation.distance),
            design.units().symbol()
        ));
    }
    Ok(design)
}

fn chosen_objects(subject: &Subject, call: &ToolCall, options: &EditOptions) -> Result<Vec<ObjectId>, Failure> {
    let design = &subject.design;
    let takes = call.tool.about().takes;
    let takes_all = matches!(takes, Takes::Partners { least: 0, most: 2.. }) && call.other.is_none();
    let mut objects: Vec<ObjectId> = if !options.objects.is_empty() {
        options.objects.iter().map(|&index| id_at(design, index)).collect::<Result<_, _>>()?
    } else if matches!(takes, Takes::Curves { .. }) || ((takes_all || takes == Takes::Region) && subject.only.is_none())
    {
        let is_suited = |object: &&Object| {
            if takes == Takes::Region { call.tool.accepts(object).is_ok() } else { object.curve().is_some() }
        };
        let mut suited = design.visible().filter(is_suited).map(|object| object.id).collect();
        call.tool.arrange(design, &mut suited);
        suited
    } else {
        subject.objects().map(|(_, object)| object.id).collect()
    };
    // A place or a partner only means something for one object.
    if matches!(takes, Takes::One | Takes::Partners { .. } | Takes::Shapes)
        && objects.len() > 1
        && options.objects.is_empty()
        && !takes_all
    {
        return Err(Failure::Refused(format!("the file has {} objects; choose one with --object", objects.len())));
    }
    if let Some(other) = call.other {
        objects.push(id_at(design, other)?);
    }
    Ok(objects)
}

fn id_at(design: &Design, index: usize) -> Result<ObjectId, Failure> {
    let objects = design.objects();
    let missing =
        || format!("there is no object {index}: the file has {}, counted from 0", counted(objects.len(), "object"));
    objects.get(index).map(|object| object.id).ok_or_else(|| Failure::Refused(missing()))
}

fn refusal(design: &Design, error: &OperationError) -> Failure {
    let index = error.object().and_then(|id| design.index_of(id));
    let location = index.map_or(String::new(), |index| format!("object {index}: "));
    let advice = if error.tolerance_needed().is_some() { "; allow that with --tolerance" } else { "" };
    Failure::Refused(format!("{location}{error}{advice}"))
}
