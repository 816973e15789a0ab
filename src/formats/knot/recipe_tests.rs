use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::formats::{ExportOptions, Format, Opened};
use crate::operations::{Edit, followable_tools, tools};
use crate::testing::*;

fn read(root: &Value) -> Result<Opened, String> {
    Format::Knot.read(root.to_string().as_bytes(), "").map_err(|error| error.to_string())
}

fn with_objects(objects: Value) -> Result<Opened, String> {
    read(&json!({ "format": "knotwork", "version": 2, "objects": objects }))
}

fn line(id: u64) -> Value {
    json!({ "id": id, "kind": "bezier", "points": [[1, 0], [2, 3]] })
}

fn image(id: u64, input: u64) -> Value {
    json!({ "id": id, "recipe": { "tool": "mirror", "inputs": [input], "settings": { "normal": "x" } } })
}

/// A line, its image and the image of that, as they are saved.
fn saved_chain() -> Value {
    serde_json::from_str(&super::write(&with_objects(json!([line(0), image(1, 0), image(2, 1)])).unwrap().design))
        .unwrap()
}

#[test]
fn version_2_recipes_of_every_tool_open_whole() {
    let saved: BTreeSet<&str> = VERSION_2.into_iter().flat_map(tools_in_whole_fixture).collect();
    assert_eq!(saved, followable_tools().iter().map(|tool| tool.about().name).collect());
}

fn tools_in_whole_fixture(text: &str) -> Vec<&'static str> {
    let opened = Format::Knot.read(text.as_bytes(), "").unwrap();
    assert_eq!(opened.warnings, [""; 0]);
    // Tools may have gained settings since, so the shapes are compared and not the text.
    let [saved, again] = [text, &super::write(&opened.design)].map(|text| {
        let mut root: Value = serde_json::from_str(text).unwrap();
        for recipe in root["objects"].as_array_mut().unwrap().iter_mut().filter_map(|object| object.get_mut("recipe")) {
            recipe["settings"] = Value::Null;
            recipe["fingerprints"] = Value::Null;
        }
        root
    });
    assert_eq!(saved, again);
    opened.design.derivations().map(|(_, derivation)| derivation.recipe.tool).collect()
}

#[test]
fn version_1_becomes_version_2_with_its_first_recipe_and_loses_nothing() {
    for text in VERSION_1 {
        let mut design = Format::Knot.read(text.as_bytes(), "").unwrap().design;
        let image =
            design.edit(&Edit::new(tools::Mirror::default(), [design.objects()[0].id]).following()).unwrap().made;
        let saved = super::write(&design);
        assert!(saved.contains("\"version\": 2"));
        let mut reopened = Format::Knot.read(saved.as_bytes(), "").unwrap().design;
        assert_eq!(reopened, design);
        reopened.edit(&Edit::new(tools::Delete, image)).unwrap();
        assert_eq!(super::write(&reopened), text);
    }
}

#[test]
fn a_saved_result_stands_even_if_the_tool_would_now_make_another() {
    let mut design = read(&saved_chain()).unwrap().design;
    let id = design.objects()[2].id;
    design.get_mut(id).unwrap().shape.move_points(&[(0, xy(7.0, 7.0))]).unwrap();
    // Another program has saved it again, with its own order of fields and its own way with numbers.
    let mut root: Value = serde_json::from_str(&super::write(&design).replace("[7, 7]", "[7.0, 0.7e1]")).unwrap();
    root.sort_all_objects();
    let opened = read(&root).unwrap();
    assert_eq!((opened.design, opened.warnings.len()), (design, 0));
}

#[test]
fn an_input_that_was_edited_by_hand_is_followed_and_a_result_that_was_is_kept() {
    let mut root = saved_chain();
    root["objects"][0]["points"][0] = json!([5, 5]);
    let opened = read(&root).unwrap();
    assert_eq!(opened.design.objects()[2].shape.point(0), xy(5.0, 5.0));
    assert!(opened.warnings[0].starts_with("made a shape again"));

    let mut root = saved_chain();
    root["objects"][1]["points"][0] = json!([5, 5]);
    let opened = read(&root).unwrap();
    let objects = opened.design.objects();
    assert_eq!((objects[1].is_derived(), objects[2].shape.point(0)), (false, xy(-5.0, 5.0)));
    assert!(opened.warnings[0].starts_with("detached a shape"));
}

#[test]
fn ids_may_come_in_any_order_and_are_never_given_out_twice() {
    let design = with_objects(json!([image(9, 4), image(4, 7), line(7)])).unwrap().design;
    assert_eq!(design.objects()[0].shape.point(1), xy(2.0, 3.0));

    let mut design = read(&saved_chain()).unwrap().design;
    let last = design.objects()[2].id;
    design.edit(&Edit::new(tools::Delete, [last])).unwrap();
    let mut reopened = Format::Knot.read(super::write(&design).as_bytes(), "").unwrap().design;
    assert!(
        reopened.edit(&Edit::new(tools::Extrude::by(xy(1.0, 0.0)), [design.objects()[0].id])).unwrap().made[0] > last
    );
}

#[test]
fn errors_in_recipes_name_the_object_and_the_cause() {
    let recipe = |recipe: Value| json!([line(0), { "id": 1, "recipe": recipe }]);
    for (objects, expected) in [
        (json!([image(0, 1), image(1, 2), image(2, 1)]), "object 1: it follows itself, through a cycle"),
        (json!([image(0, 0)]), "object 0: it follows itself"),
        (json!([line(0), image(1, 8)]), r#"object 1: "recipe": "inputs": entry 0: no object has the id 8"#),
        (json!([line(3), line(3)]), "object 1: the id 3 is also that of object 0"),
        (recipe(json!({ "tool": "refine", "inputs": [0] })), r#"object 1: "recipe": "tool": expected one of "#),
        (recipe(json!({ "tool": "loft", "inputs": [0] })), r#""inputs": a loft takes two curves or more"#),
        (recipe(json!({ "tool": "extrude", "inputs": [0] })), r#""settings": the field "by" is missing"#),
        (recipe(json!({ "tool": "extrude", "inputs": [0], "settings": { "by": 3 } })), "expected two or three numbers"),
        (
            recipe(json!({ "tool": "extrude", "inputs": [0], "settings": { "by": [0, 0] } })),
            "its recipe fails: an extrusion",
        ),
        (json!([line(0), { "piece_of": 0, "kind": "bezier", "points": [[0, 0], [1, 1]] }]), "the id 0 has no recipe"),
    ] {
        let message = with_objects(objects).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn an_export_says_that_a_shape_is_only_the_last_good_one() {
    let design = Format::Knot.read(VERSION_2[0].as_bytes(), "").unwrap().design;
    let written = Format::Dxf.write(&design, ExportOptions::default()).unwrap();
    assert!(written.warnings[0].starts_with("wrote the last good shape"), "{:?}", written.warnings);
}

#[test]
fn an_offset_of_several_outlines_opens_again() {
    let text = r#"{"format": "knotwork", "version": 2, "objects": [
        {"id": 0, "kind": "conic", "type": "circle", "center": [0, 0], "radius": 9},
        {"id": 1, "kind": "conic", "type": "circle", "center": [0, 0], "radius": 4},
        {"id": 2, "recipe": {"tool": "offset", "inputs": [0, 1], "settings": {"distance": 1, "side": "outside"}}}]}"#;
    let read = |text: &str| crate::formats::Format::Knot.read(text.as_bytes(), "").unwrap().design;
    let design = read(text);
    assert_eq!((design.objects().len(), &read(&super::write(&design))), (4, &design));
}
