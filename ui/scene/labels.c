#include "scene/labels.h"

#include "base/number.h"
#include "scene/magnitude.h"

static const ChValues *get_values(ChScene *scene)
{
    if (!scene->values && scene->painted)
        scene->values =
            ch_values_of_step(scene->painted, scene->subject.result, scene->subject.step);
    return scene->values;
}

static gboolean is_complex(const ChValues *values)
{
    for (int site = 0; site < values->count; site++)
        if (fabs(cimag(values->at[site])) > 0)
            return TRUE;
    return FALSE;
}

/* A value that swings is given at its full swing, and a complex one by its size and phase. */
static ChLabel describe(const ChScene *scene, int site, int node, const char *prefix)
{
    const ChValues *values = scene->values;
    double complex value = values->at[site] * scene->pose->value_factor;
    g_autofree char *place = ch_site_dup_name(
        scene->subject.result, scene->surface->structure->mesh, values->location, site);
    ChLabel label = {node};
    g_snprintf(label.place, sizeof label.place, "%s%s", prefix, place);
    *label.place = g_ascii_toupper(*label.place);
    if (isnan(creal(value)))
        return label;
    gboolean turns =
        scene->part == CH_SHOW_PHASE || (scene->part == CH_SHOW_MOVING && is_complex(values));
    double number = cabs(value) < 1e-10 * scene->pose->high     ? 0
                    : turns || scene->part == CH_SHOW_AMPLITUDE ? cabs(value)
                                                                : creal(value);
    const char *unit = scene->subject.result->normalised
                           ? (values->location == CH_AT_ELEMENTS ? "%" : "")
                           : scene->legend_unit;
    ChMagnitude magnitude = ch_magnitude_of(scene->pose->high, unit);
    number /= magnitude.prefixed ? magnitude.factor : 1;
    unit = magnitude.prefixed ? magnitude.unit : unit;
    g_autofree char *angle =
        turns && number > 0 ? g_strdup_printf(" ∠ %ld°", lround(carg(value) * 180 / G_PI)) : NULL;
    g_snprintf(label.value, sizeof label.value, "%s%s%s%s%s", number < 0 ? "−" : "",
               ch_number_rounded(fabs(number), 4).text, *unit ? " " : "", unit, angle ? angle : "");
    return label;
}

static int find_node(const ChScene *scene, int site)
{
    const ChSites *sites = &scene->subject.result->sites;
    switch (scene->values->location) {
    case CH_AT_ELEMENTS:
        return *ch_mesh_element_nodes(scene->surface->structure->mesh, site);
    case CH_AT_POINTS:
        return g_array_index(sites->nodes, int, site);
    case CH_AT_SUPPORTS:
        return g_array_index(sites->supports, int, site);
    default:
        return site;
    }
}

ChLabel ch_label_of_probe(ChScene *scene, ChProbe probe)
{
    const ChMesh *mesh = scene->surface->structure->mesh;
    int site = get_values(scene)
                   ? ch_probe_find_site(probe, scene->painted, scene->subject.result, mesh)
                   : -1;
    if (site >= 0)
        return describe(
            scene, site,
            scene->values->location == CH_AT_ELEMENTS ? probe.node : find_node(scene, site), "");
    ChLabel label = {probe.node};
    g_snprintf(label.place, sizeof label.place, "Node %d", mesh->node_ids[probe.node]);
    return label;
}

static void add_extremes(const ChScene *scene, GArray *labels)
{
    const ChValues *values = scene->values;
    gboolean by_size = scene->part != CH_SHOW_MOVING || is_complex(values);
    double extremes[] = {-INFINITY, -INFINITY};
    int sites[] = {-1, -1};
    for (int site = 0; site < values->count; site++) {
        double value = by_size ? cabs(values->at[site]) : creal(values->at[site]);
        for (int least = 0; least < 2; least++) {
            if ((least ? -value : value) > extremes[least] &&
                scene->surface->shown_nodes[find_node(scene, site)]) {
                extremes[least] = least ? -value : value;
                sites[least] = site;
            }
        }
    }
    for (int least = 0; least < 1 + (sites[1] != sites[0]) && sites[0] >= 0; least++) {
        ChLabel label = describe(scene, sites[least], find_node(scene, sites[least]),
                                 least ? "least, " : "greatest, ");
        g_array_append_val(labels, label);
    }
}

GArray *ch_labels_new(ChScene *scene)
{
    const ChMesh *mesh = scene->surface->structure->mesh;
    const GArray *pins = scene->view->pins;
    g_autoptr(GArray) labels = g_array_new(FALSE, FALSE, sizeof(ChLabel));
    if (scene->view->extremes && get_values(scene))
        add_extremes(scene, labels);
    for (guint i = 0; i < pins->len; i += 2) {
        ChProbe probe = {ch_mesh_find_node(mesh, (int)g_array_index(pins, double, i)),
                         ch_mesh_find_element(mesh, (int)g_array_index(pins, double, i + 1)), NAN};
        if (probe.node < 0 || !scene->surface->shown_nodes[probe.node])
            continue;
        ChLabel label = ch_label_of_probe(scene, probe);
        g_array_append_val(labels, label);
    }
    return labels->len ? g_steal_pointer(&labels) : NULL;
}

json_t *ch_labels_dup_toggled_pins(const ChScene *scene, ChProbe probe)
{
    const ChMesh *mesh = scene->surface->structure->mesh;
    const GArray *pins = scene->view->pins;
    json_t *rows = json_array();
    for (guint i = 0; i < pins->len; i += 2)
        if (g_array_index(pins, double, i) != mesh->node_ids[probe.node])
            json_array_append_new(rows, ch_json_numbers(&g_array_index(pins, double, i), 2));
    if (2 * json_array_size(rows) == pins->len)
        json_array_append_new(
            rows, json_pack("[ii]", mesh->node_ids[probe.node], mesh->elements[probe.element].id));
    return rows;
}
