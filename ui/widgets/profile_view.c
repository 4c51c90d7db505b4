#include "widgets/profile_view.h"

#include "base/number.h"
#include "elements/beam_section.h"
#include "render/ink.h"
#include "widgets/common.h"

struct _ChProfileView {
    GtkBox parent;
    GtkWidget *drawing, *figures;
    ChOutline outline;
    ChColour colour;
};

G_DEFINE_FINAL_TYPE(ChProfileView, ch_profile_view, GTK_TYPE_BOX)

static void draw_axis(cairo_t *cr, double angle, double reach, const char *name)
{
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, reach * cos(angle), -reach * sin(angle));
    cairo_stroke(cr);
    ch_ink_text(cr, (reach + 6) * cos(angle), -(reach + 6) * sin(angle), name,
                (ChTextStyle){.size = 11, .align_x = 0.5, .align_y = 0.5});
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ChProfileView *self = data;
    const ChOutline *outline = &self->outline;
    ChColour ink = ch_palette(adw_style_manager_get_dark(adw_style_manager_get_default())).text;
    double reach = MIN(width, height) / 2.0 - 14;
    double extent = 0;
    for (int i = 0; i < outline->count; i++)
        extent = fmax(extent, fmax(fabs(outline->points[0][i][0]), fabs(outline->points[0][i][1])));
    double scale = (reach - 3) / extent;
    cairo_translate(cr, width / 2.0, height / 2.0);
    for (int loop = 0; loop <= outline->hollow; loop++) {
        cairo_new_sub_path(cr);
        for (int i = 0; i < outline->count; i++)
            cairo_line_to(cr, scale * outline->points[loop][i][0],
                          -scale * outline->points[loop][i][1]);
        cairo_close_path(cr);
    }
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    ch_ink_set(cr, self->colour);
    cairo_fill_preserve(cr);
    ch_ink_set(cr, ink);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    cairo_set_dash(cr, (double[]){3, 2}, 2, 0);
    draw_axis(cr, 0, reach, "1");
    draw_axis(cr, G_PI / 2, reach, "2");
}

static void append_figure(GString *text, const char *name, double value, ChUnits units,
                          ChDimension dimension)
{
    g_string_append_printf(text, "%s%s  %s %s", text->len ? "\n" : "", name,
                           ch_number_rounded(value, 4).text, ch_units_symbol(units, dimension));
}

void ch_profile_view_show(ChProfileView *self, const ChModel *model, const ChItem *item)
{
    gtk_widget_set_visible(GTK_WIDGET(self), item->kind->fields == CH_BEAM_FIELDS);
    if (item->kind->fields != CH_BEAM_FIELDS)
        return;
    const ChProfile *profile = &((const ChBeamSection *)item->data)->profile;
    ChUnits units = ch_model_settings(model)->units;
    ChProfileProperties properties = ch_profile_properties(profile, 0);
    gboolean turned = properties.principal_angle != 0;
    g_autoptr(GString) text = g_string_new(NULL);
    append_figure(text, "A", properties.area, units, CH_DIMENSION_AREA);
    append_figure(text, turned ? "I₁′" : "I₁", properties.inertia_1, units,
                  CH_DIMENSION_SECOND_MOMENT);
    append_figure(text, turned ? "I₂′" : "I₂", properties.inertia_2, units,
                  CH_DIMENSION_SECOND_MOMENT);
    append_figure(text, "J", properties.torsion, units, CH_DIMENSION_SECOND_MOMENT);
    if (turned)
        append_figure(text, "1′ at", properties.principal_angle * 180 / G_PI, units,
                      CH_DIMENSION_ANGLE);
    gtk_label_set_text(GTK_LABEL(self->figures), text->str);
    self->outline = ch_profile_outline(profile);
    self->colour = ch_colour_of_section(ch_model_index_of(model, item));
    gtk_widget_queue_draw(self->drawing);
}

static void ch_profile_view_class_init(ChProfileViewClass *class)
{
}

static void ch_profile_view_init(ChProfileView *self)
{
    self->drawing =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 116, "content-height", 104,
                     "tooltip-text", "The cross-section, with its axes at the centroid", NULL);
    self->figures = ch_label_new(NULL, "caption");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->drawing), draw, self, NULL);
    gtk_box_set_spacing(GTK_BOX(self), 10);
    gtk_box_append(GTK_BOX(self), self->drawing);
    gtk_box_append(GTK_BOX(self), self->figures);
}
