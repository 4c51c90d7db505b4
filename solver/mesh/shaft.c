#include "mesh/shaft.h"

static void name_station(ChMesh *mesh, int number, int node)
{
    g_autofree char *name = g_strdup_printf("station %d", number);
    g_array_append_val(ch_mesh_open_group(mesh, NULL, name), node);
}

static ChMesh *build(const ChItem *part, const ChModel *model, GError **error)
{
    static const ChShape SHAPES[] = {CH_SHAPE_LINE2, CH_SHAPE_LINE3, CH_SHAPE_LINE4};
    const ChShaft *shaft = part->data;
    ChMesh *mesh = ch_mesh_new();
    int last = ch_mesh_add_node(mesh, 0, ch_vec3(0, 0, 0));
    name_station(mesh, 1, last);
    for (int s = 0; s < ch_shaft_count_segments(shaft); s++) {
        ChSegment segment = ch_shaft_segment(shaft, s);
        double start = mesh->points[last].x;
        double step = segment.length / segment.divisions;
        for (int i = 1; i <= (int)segment.divisions; i++) {
            int nodes[4] = {last};
            for (int inner = 0; inner < shaft->element; inner++)
                nodes[2 + inner] = ch_mesh_add_node(
                    mesh, 0,
                    ch_vec3(start + (i - 1 + (inner + 1.0) / (shaft->element + 1)) * step, 0, 0));
            last = nodes[1] = ch_mesh_add_node(mesh, 0, ch_vec3(start + i * step, 0, 0));
            ch_mesh_add_element(mesh, 0, SHAPES[CLAMP(shaft->element, 0, 2)], nodes, CH_NOWHERE);
        }
        name_station(mesh, s + 2, last);
    }
    return mesh;
}

gboolean ch_shaft_find_diameters(const ChModel *model, int element, double (*diameters)[2])
{
    const ChBuiltPart *built = ch_model_built_part(model, model->mesh->elements[element].part);
    if (built->part->kind != &CH_SHAFT_PART.kind)
        return FALSE;
    int index = model->mesh->elements[element].id - built->offsets.elements - 1;
    ChSegment segment = ch_shaft_segment(built->part->data, 0);
    for (int s = 1; index >= (int)segment.divisions; s++) {
        index -= (int)segment.divisions;
        segment = ch_shaft_segment(built->part->data, s);
    }
    for (int end = 0; end < 2; end++) {
        diameters[end][0] = segment.diameter + segment.taper * (index + end) / segment.divisions;
        diameters[end][1] = segment.bore + segment.bore_taper * (index + end) / segment.divisions;
    }
    return TRUE;
}

static const char *find_conflict(gconstpointer data)
{
    for (int s = 0; s < ch_shaft_count_segments(data); s++) {
        ChSegment segment = ch_shaft_segment(data, s);
        double far_bore = segment.bore + segment.bore_taper;
        if (segment.bore >= segment.diameter || far_bore < 0 ||
            far_bore >= segment.diameter + segment.taper)
            return "At both ends of a segment the bore must be from 0 to less than the diameter";
    }
    return ch_shaft_count_segments(data) > 0 ? NULL : "A shaft needs a segment";
}

static const ChField COLUMNS[] = {
    {"length", .label = "Length", .dimension = CH_DIMENSION_LENGTH, .range = CH_RANGE_POSITIVE},
    {"diameter", .label = "Diameter", .dimension = CH_DIMENSION_LENGTH, .range = CH_RANGE_POSITIVE},
    {"bore", .label = "Bore", .dimension = CH_DIMENSION_LENGTH, .range = CH_RANGE_NOT_NEGATIVE},
    {"taper", .label = "Taper", .dimension = CH_DIMENSION_LENGTH},
    {"bore_taper", .label = "Bore taper", .dimension = CH_DIMENSION_LENGTH},
    {"divisions", .label = "Elements", .type = CH_FIELD_INTEGER, .range = CH_RANGE_CLOSED, .low = 1,
     .high = 200},
    {0},
};

static const ChChoice ELEMENTS[] = {
    {"line2", "2 nodes"}, {"line3", "3 nodes"}, {"line4", "4 nodes"}, {NULL, NULL}};

static const ChField FIELDS[] = {
    {CH_FIELD(ChShaft, segments, ROWS, "Segments"), .columns = COLUMNS, .required = TRUE,
     .initial = "[[0.5, 0.05, 0, 0, 0, 4], [0.5, 0.05, 0, 0, 0, 4]]",
     .help = "From end to end. A taper is how much a diameter grows along the segment."},
    {CH_FIELD(ChShaft, element, CHOICE, "Elements"), .choices = ELEMENTS, .help = "Their shape."},
    CH_PLACEMENT_FIELDS,
    {0},
};

const ChPartKind CH_SHAFT_PART = {
    {CH_PARTS, "shaft", "Rotor shaft",
     "A stepped shaft along x. The Rotor panel adds its discs and bearings.", sizeof(ChShaft),
     FIELDS, find_conflict},
    build,
};
