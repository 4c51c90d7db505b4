/* Parts that Gmsh meshes: a CAD file, and a plane outline with holes. Each keeps its mesh, so the
 * model opens and solves without Gmsh or the file. */
#include "base/error.h"
#include "base/number.h"
#include "mesh/parts.h"
#include "model/part.h"

enum {
    TET10,
    TRI6,
    QUAD8
};

typedef struct {
    ChPlacement placement;
    char *file;
    GArray *points, *holes, *cutouts;
    int element;
    double size;
    ChMesh *mesh;
    char *meshed_as;
} Automatic;

/* `scale` is the model's lengths in one of the geometry's. */
static void append_meshing(GString *script, const Automatic *automatic, int element, double scale)
{
    if (isnan(automatic->size))
        g_string_append_printf(script,
                               "BoundingBox;\nMesh.MeshSizeMax = General.BoundingBoxSize / %d;\n",
                               element == TET10 ? 16 : 30);
    else
        g_string_append_printf(script, "Mesh.MeshSizeMax = %s;\n",
                               ch_number_exact(automatic->size / scale).text);
    g_string_append_printf(
        script,
        "Mesh.MeshSizeMin = Mesh.MeshSizeMax / 8;\nMesh.MeshSizeFromCurvature = "
        "12;\nMesh.MeshSizeFromPoints = 0;\n"
        "Mesh.ElementOrder = 2;\nMesh.SecondOrderIncomplete = 1;\nMesh.HighOrderOptimize = 1;\n"
        "Mesh.RecombineAll = %d;\nMesh.ScalingFactor = %s;\n"
        "faces() = Surface{:};\nFor i In {1 : #faces()}\n Physical Surface(Sprintf(\"face %%g\", "
        "i)) = {faces(i - 1)};\nEndFor\n",
        element == QUAD8, ch_number_exact(scale).text);
    g_string_append(script,
                    element == TET10
                        ? "Physical Volume(\"body\") = {Volume{:}};\nMesh 3;\n"
                        : "edges() = Curve{:};\nFor i In {1 : #edges()}\n Physical "
                          "Curve(Sprintf(\"edge %g\", i)) = {edges(i - 1)};\nEndFor\nMesh 2;\n");
}

const char *ch_cad_extension(const char *path)
{
    static const char *const EXTENSIONS[] = {".step", ".stp", ".iges", ".igs", ".brep"};
    const char *dot = path ? strrchr(path, '.') : NULL;
    for (gsize i = 0; dot && i < G_N_ELEMENTS(EXTENSIONS); i++)
        if (g_ascii_strcasecmp(dot, EXTENSIONS[i]) == 0)
            return EXTENSIONS[i];
    return NULL;
}

/* The file's name stays out of the script, where it could be taken for commands. */
static char *dup_cad_script(const ChItem *part, ChUnits units, GError **error)
{
    const Automatic *automatic = part->data;
    const char *extension = ch_cad_extension(automatic->file);
    if (!extension) {
        ch_fail(error, CH_ERROR_MODEL, "choose a STEP, IGES or BREP file");
        return NULL;
    }
    /* STEP and IGES state their units, and Gmsh turns them into millimetres. Asking for that fails
     * with IGES. */
    gboolean scaled = units != CH_UNITS_NONE && !g_str_equal(extension, ".brep");
    GString *script = g_string_new("SetFactory(\"OpenCASCADE\");\n");
    if (g_str_has_prefix(extension, ".ig"))
        g_string_append_printf(script, "Geometry.OCCSewFaces = 1;\nGeometry.OCCMakeSolids = %d;\n",
                               automatic->element == TET10);
    g_string_append_printf(script, "Merge \"shape%s\";\n", extension);
    /* Bodies that touch are to share their nodes. */
    g_string_append(script,
                    automatic->element == TET10
                        ? "bodies() = Volume{:};\nIf (#bodies() == 0)\n Error(\"the file holds no "
                          "solid; mesh it with shells\");\n Abort;\nEndIf\n"
                          "If (#bodies() > 1)\n BooleanFragments{Volume{:}; Delete;}{}\nEndIf\n"
                        : "Delete{Volume{:};}\nsheets() = Surface{:};\nIf (#sheets() > 1)\n "
                          "BooleanFragments{Surface{:}; Delete;}{}\nEndIf\n");
    append_meshing(script, automatic, automatic->element,
                   scaled ? ch_units_factor(CH_UNITS_MM_TONNE, units, CH_DIMENSION_LENGTH) : 1);
    return g_string_free(script, FALSE);
}

static void append_polygon(GString *script, const ChVec3 *points, guint count, double scale)
{
    g_string_append(script, "p = newp; c = newc;\n");
    for (guint i = 0; i < count; i++)
        g_string_append_printf(script, "Point(p + %u) = {%s, %s, 0};\n", i,
                               ch_number_exact(points[i].x / scale).text,
                               ch_number_exact(points[i].y / scale).text);
    for (guint i = 0; i < count; i++)
        g_string_append_printf(script, "Line(c + %u) = {p + %u, p + %u};\n", i, i, (i + 1) % count);
    g_string_append_printf(
        script, "l = newll; Curve Loop(l) = {c : c + %u};\ns = news; Plane Surface(s) = {l};\n",
        count - 1);
}

static char *dup_outline_script(const ChItem *part, ChUnits units, GError **error)
{
    static const char CUT[] =
        "rest() = BooleanDifference{Surface{rest()}; Delete;}{Surface{s}; Delete;};\n";
    const Automatic *automatic = part->data;
    const ChVec3 *outline = (const ChVec3 *)(gconstpointer)automatic->points->data;
    const ChVec3 *cutouts = (const ChVec3 *)(gconstpointer)automatic->cutouts->data;
    /* The geometry kernel's tolerances suit sizes of about a hundred. */
    double scale = G_MINDOUBLE;
    for (guint i = 1; i < automatic->points->len; i++)
        scale = fmax(scale, ch_vec3_distance(outline[i], outline[0]) / 100);
    GString *script = g_string_new("SetFactory(\"OpenCASCADE\");\n");
    append_polygon(script, outline,
                   automatic->points->len -
                       (ch_vec3_distance(outline[0], outline[automatic->points->len - 1]) == 0),
                   scale);
    g_string_append(script, "rest() = {s};\n");
    for (guint i = 0; i < automatic->holes->len; i++) {
        ChVec3 hole = ch_vec3_scale(g_array_index(automatic->holes, ChVec3, i), 1 / scale);
        g_string_append_printf(script, "s = news; Disk(s) = {%s, %s, 0, %s};\n%s",
                               ch_number_exact(hole.x).text, ch_number_exact(hole.y).text,
                               ch_number_exact(hole.z / 2).text, CUT);
    }
    for (guint first = 0, end = 1; first + 2 < automatic->cutouts->len;
         first = end + 1, end = first + 1) {
        while (end < automatic->cutouts->len && ch_vec3_distance(cutouts[end], cutouts[first]) > 0)
            end++;
        append_polygon(script, cutouts + first, end - first, scale);
        g_string_append(script, CUT);
    }
    append_meshing(script, automatic, TRI6 + automatic->element, scale);
    return g_string_free(script, FALSE);
}

static const char *check_outline(gconstpointer data)
{
    const Automatic *automatic = data;
    for (guint i = 0; i < automatic->holes->len; i++)
        if (g_array_index(automatic->holes, ChVec3, i).z <= 0)
            return "Each hole needs x, y and a diameter";
    for (guint i = 0; i < automatic->points->len; i++)
        if (g_array_index(automatic->points, ChVec3, i).z != 0)
            return "The outline lies in the xy plane; use Position and Rotation to put it "
                   "elsewhere";
    return automatic->points->len >= 3 ? NULL : "An outline needs at least 3 points";
}

static const ChChoice ELEMENTS[] = {{"tet10", "Tetrahedra, 10 nodes"},
                                    {"tri6", "Shells, 6 nodes"},
                                    {"quad8", "Shells, mostly 8 nodes"},
                                    {NULL, NULL}};

#define MESHING(list)                                                                              \
    {CH_FIELD(Automatic, element, CHOICE, "Elements"), .choices = (list), .help = "Their shape."}, \
        {CH_FIELD(Automatic, size, NUMBER, "Element size"), .dimension = CH_DIMENSION_LENGTH,      \
         .optional = TRUE, .range = CH_RANGE_POSITIVE,                                             \
         .help = "The largest; curves get smaller ones. Blank to go by the size of the part."},    \
        {CH_FIELD(Automatic, mesh, MESH, "Mesh"), .dimension = CH_DIMENSION_LENGTH,                \
         .help = "What Gmsh made."},                                                               \
        {CH_FIELD(Automatic, meshed_as, TEXT, "Meshed as"), .hidden = TRUE,                        \
         .help = "A checksum of the fields that the mesh was made from."},                         \
        CH_PLACEMENT_FIELDS

static const ChField CAD[] = {
    {CH_FIELD(Automatic, file, FILE, "File"),
     .help = "STEP or IGES, which are scaled to the model’s units, or BREP, which is not."},
    MESHING(ELEMENTS),
    {0},
};

static const ChField OUTLINE[] = {
    {CH_FIELD(Automatic, points, POINTS, "Outline"), .dimension = CH_DIMENSION_LENGTH,
     .required = TRUE,
     .initial = "[[0, 0, 0], [0.3, 0, 0], [0.3, 0.1, 0], [0.15, 0.2, 0], [0, 0.2, 0]]",
     .help = "The corners in turn, as x and y."},
    {CH_FIELD(Automatic, holes, POINTS, "Round holes"), .dimension = CH_DIMENSION_LENGTH,
     .help = "The x and y of each centre, and the diameter."},
    {CH_FIELD(Automatic, cutouts, POINTS, "Cut-outs"), .dimension = CH_DIMENSION_LENGTH,
     .help = "The corners of polygons. Repeat a polygon’s first corner to begin another."},
    MESHING(ELEMENTS + TRI6),
    {0},
};

const ChPartKind CH_CAD = {
    {CH_PARTS, "cad", "CAD file", "A STEP, IGES or BREP file, meshed by Gmsh.", sizeof(Automatic),
     CAD},
    ch_part_build_given,
    .dup_script = dup_cad_script,
};

const ChPartKind CH_OUTLINE = {
    {CH_PARTS, "outline", "Outline with holes", "A flat polygon with holes, meshed by Gmsh.",
     sizeof(Automatic), OUTLINE, check_outline, "Surfaces"},
    ch_part_build_given,
    .dup_script = dup_outline_script,
};
