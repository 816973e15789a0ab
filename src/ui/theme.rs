//! Fonts, spacing and egui's colours, all taken from the palette.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Id, Margin, Modal, RichText,
    Shadow, Stroke, Style, TextStyle, Theme, Ui, vec2,
};
use lucide_icons::Icon;

use crate::scene::{Color, Palette};

pub const ROW_HEIGHT: f32 = 21.0;

/// Keeps the inspector's scroll bar off its controls.
pub const BAR_ROOM: Margin = Margin { right: 9, ..Margin::ZERO };

pub fn color(Color([r, g, b, a]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

/// Icons have a family of their own, because Inter fills some of the same private code points.
fn icon_family() -> FontFamily {
    FontFamily::Name("icons".into())
}

pub fn icon(icon: Icon) -> RichText {
    RichText::new(char::from(icon)).font(FontId::new(14.0, icon_family()))
}

/// The small title of a group of controls.
pub fn heading(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title.to_uppercase()).size(10.5).extra_letter_spacing(0.7).weak());
}

pub fn modal(ctx: &Context, id: Id) -> Modal {
    Modal::new(id).frame(Frame::popup(&ctx.global_style()).inner_margin(12))
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("Inter".into(), Arc::new(FontData::from_static(damascene_fonts_inter::INTER_VARIABLE)));
    fonts.font_data.insert("Lucide".into(), Arc::new(FontData::from_static(lucide_icons::LUCIDE_FONT_BYTES)));
    fonts.families.entry(FontFamily::Proportional).or_default().insert(0, "Inter".into());
    fonts.families.entry(FontFamily::Monospace).or_default().push("Inter".into());
    fonts.families.insert(icon_family(), vec!["Lucide".into(), "Inter".into()]);
    ctx.set_fonts(fonts);
    for (theme, palette) in [(Theme::Dark, &Palette::DARK), (Theme::Light, &Palette::LIGHT)] {
        ctx.style_mut_of(theme, |style| {
            set_spacing(style);
            set_colors(style, palette);
        });
    }
    ctx.options_mut(|options| {
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
        // A slow frame may lie between the press and the release.
        options.input_options.max_click_duration = f64::INFINITY;
    });
}

pub fn choose(ctx: &Context, light: bool) {
    ctx.set_theme(if light { Theme::Light } else { Theme::Dark });
}

fn set_spacing(style: &mut Style) {
    for (text, size) in
        [(TextStyle::Body, 12.5), (TextStyle::Button, 12.5), (TextStyle::Small, 10.5), (TextStyle::Heading, 15.0)]
    {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.45;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(4.0, 4.0);
    spacing.button_padding = vec2(7.0, 2.0);
    spacing.interact_size = vec2(24.0, ROW_HEIGHT);
    spacing.menu_margin = Margin::same(6);
    spacing.window_margin = Margin::same(14);
    spacing.tooltip_width = 340.0;
    spacing.scroll.bar_width = 6.0;
}

fn set_colors(style: &mut Style, palette: &Palette) {
    let visuals = &mut style.visuals;
    let border = Stroke::new(1.0, color(palette.border));
    let text = color(palette.text);
    visuals.panel_fill = color(palette.panel);
    visuals.window_fill = color(palette.raised);
    visuals.extreme_bg_color = color(palette.canvas);
    visuals.faint_bg_color = color(palette.field);
    visuals.error_fg_color = color(palette.error);
    visuals.warn_fg_color = color(palette.warning);
    visuals.weak_text_color = Some(color(palette.text_weak));
    visuals.window_stroke = border;
    visuals.selection.bg_fill = color(palette.panel.mixed(palette.accent, 0.24));
    visuals.selection.stroke = Stroke::new(1.0, color(palette.accent.mixed(palette.text, 0.25)));
    visuals.menu_corner_radius = CornerRadius::same(7);
    visuals.window_corner_radius = CornerRadius::same(9);
    let shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: visuals.popup_shadow.color };
    visuals.popup_shadow = shadow;
    visuals.window_shadow = shadow;
    let widgets = &mut visuals.widgets;
    for (look, fill, stroke) in [
        (&mut widgets.noninteractive, palette.panel, border),
        (&mut widgets.inactive, palette.field, Stroke::new(1.0, Color32::TRANSPARENT)),
        (&mut widgets.hovered, palette.field_hovered, Stroke::new(1.0, Color32::TRANSPARENT)),
        (&mut widgets.active, palette.field_hovered, Stroke::new(1.0, color(palette.accent))),
        (&mut widgets.open, palette.field_hovered, border),
    ] {
        look.bg_fill = color(fill);
        look.weak_bg_fill = color(fill);
        look.bg_stroke = stroke;
        look.fg_stroke = Stroke::new(1.2, text);
        look.corner_radius = CornerRadius::same(4);
        look.expansion = 0.0;
    }
    // An empty check box has only this fill, and must show on a dialog as well as on a panel.
    widgets.inactive.bg_fill = color(palette.field_hovered);
}
