#include "mesh/parts.h"

typedef struct {
    ChMesh *mesh;
} MeshPart;

static ChMesh *build_mesh(const ChItem *part, GError **error)
{
    return ch_mesh_ref(((const MeshPart *)part->data)->mesh);
}

static const ChField MESH_FIELDS[] = {
    {CH_FIELD(MeshPart, mesh, MESH, "Mesh"), .help = "Nodes and elements under their own ids."},
    {0},
};

static const ChPartKind MESH = {
    {CH_PARTS, "mesh", "Mesh", "Nodes and elements, given one by one.", sizeof(MeshPart),
     MESH_FIELDS},
    build_mesh,
};

ChItem *ch_part_new_of_mesh(const char *name, const ChMesh *mesh)
{
    ChItem *item = ch_item_new(&MESH.kind, name, CH_UNITS_NONE);
    MeshPart *part = item->data;
    ch_mesh_unref(part->mesh);
    part->mesh = ch_mesh_ref(mesh);
    return item;
}

extern const ChPartKind CH_PLATE, CH_CYLINDER, CH_BLOCK;

const ChKind *const CH_PART_KINDS[] = {&CH_PLATE.kind, &CH_CYLINDER.kind, &CH_BLOCK.kind,
                                       &MESH.kind, NULL};
