#include "mesh/parts.h"

#include "mesh/shaft.h"

#include "model/part.h"

typedef struct {
    ChPlacement placement;
    ChMesh *mesh;
} MeshPart;

ChMesh *ch_part_build_given(const ChItem *part, const ChModel *model, GError **error)
{
    return ch_mesh_ref(ch_part_get_given_mesh(part));
}

static const ChField MESH_FIELDS[] = {
    {CH_FIELD(MeshPart, mesh, MESH, "Mesh"), .dimension = CH_DIMENSION_LENGTH,
     .help = "Nodes and elements under their own ids."},
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChPartKind MESH = {
    {CH_PARTS, "mesh", "Mesh by hand", "Nodes and elements, given one by one.", sizeof(MeshPart),
     MESH_FIELDS},
    ch_part_build_given,
    .keeps_ids = TRUE,
};

ChItem *ch_part_new_of_mesh(const char *name, const ChMesh *mesh)
{
    ChItem *item = ch_item_new(&MESH.kind, name, CH_UNITS_NONE);
    MeshPart *part = item->data;
    ch_mesh_unref(part->mesh);
    part->mesh = ch_mesh_ref(mesh);
    return item;
}

extern const ChPartKind CH_PLATE, CH_BLOCK, CH_CAD, CH_LINE, CH_ARC, CH_ELLIPTIC_ARC, CH_PATCH,
    CH_DISC, CH_ANNULUS, CH_ELLIPSE, CH_CYLINDER, CH_CONE, CH_SPHERE, CH_OUTLINE, CH_MAPPED_BLOCK,
    CH_SOLID_CYLINDER, CH_HOLLOW_CYLINDER, CH_PRISM, CH_TETRAHEDRON, CH_TRANSITION_PART, CH_EXTRUDE,
    CH_REVOLVE, CH_SWEEP, CH_LOFT, CH_COPY, CH_MIRROR, CH_LINEAR_PATTERN, CH_CIRCULAR_PATTERN;

const ChKind *const CH_PART_KINDS[] = {
    &CH_PLATE.kind,
    &CH_BLOCK.kind,
    &CH_CAD.kind,
    &CH_SHAFT_PART.kind,
    &MESH.kind,
    &CH_LINE.kind,
    &CH_ARC.kind,
    &CH_ELLIPTIC_ARC.kind,
    &CH_PATCH.kind,
    &CH_DISC.kind,
    &CH_ANNULUS.kind,
    &CH_ELLIPSE.kind,
    &CH_CYLINDER.kind,
    &CH_CONE.kind,
    &CH_SPHERE.kind,
    &CH_OUTLINE.kind,
    &CH_MAPPED_BLOCK.kind,
    &CH_SOLID_CYLINDER.kind,
    &CH_HOLLOW_CYLINDER.kind,
    &CH_PRISM.kind,
    &CH_TETRAHEDRON.kind,
    &CH_TRANSITION_PART.kind,
    &CH_EXTRUDE.kind,
    &CH_REVOLVE.kind,
    &CH_SWEEP.kind,
    &CH_LOFT.kind,
    &CH_COPY.kind,
    &CH_MIRROR.kind,
    &CH_LINEAR_PATTERN.kind,
    &CH_CIRCULAR_PATTERN.kind,
    NULL,
};
