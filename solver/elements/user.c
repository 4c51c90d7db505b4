#include "elements/user.h"

enum {
    STIFFNESS,
    MASS,
    DAMPING,
    MATRICES
};
enum {
    ROW_NODE,
    ROW_FREEDOM,
    COLUMN_NODE,
    COLUMN_FREEDOM,
    VALUE,
    WIDTH
};

typedef struct {
    GArray *stiffness, *mass, *damping;
} Section;

static const GArray *get_entries(const Section *section, int matrix)
{
    return (const GArray *[]){section->stiffness, section->mass, section->damping}[matrix];
}

static ChUserBlock *get_block(GHashTable *known, GPtrArray *blocks, int one, int other)
{
    gint64 key = (gint64)MIN(one, other) << 32 | MAX(one, other);
    ChUserBlock *block = g_hash_table_lookup(known, &key);
    if (block)
        return block;
    block = g_new(ChUserBlock, 1);
    *block = (ChUserBlock){{MIN(one, other), MAX(one, other)}, one == other ? 1 : 2, 3};
    g_hash_table_insert(known, g_memdup2(&key, sizeof key), block);
    g_ptr_array_add(blocks, block);
    return block;
}

/* Its matrices keep room for two nodes of six freedoms. `agrees` is cleared by an entry that was
 * given before with another value. */
static GPtrArray *dup_blocks(const Section *section, gboolean *agrees)
{
    GPtrArray *blocks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (int matrix = 0; matrix < MATRICES; matrix++) {
        const GArray *entries = get_entries(section, matrix);
        for (guint first = 0; first < entries->len; first += WIDTH) {
            const double *entry = &g_array_index(entries, double, first);
            ChUserBlock *block =
                get_block(known, blocks, (int)entry[ROW_NODE], (int)entry[COLUMN_NODE]);
            int i = 6 * (entry[ROW_NODE] != block->ids[0]) + (int)entry[ROW_FREEDOM] - 1;
            int j = 6 * (entry[COLUMN_NODE] != block->ids[0]) + (int)entry[COLUMN_FREEDOM] - 1;
            double *values = block->matrices[matrix];
            *agrees &= values[12 * i + j] == 0 ||
                       fabs(values[12 * i + j] - entry[VALUE]) <= 1e-9 * fabs(entry[VALUE]);
            values[12 * i + j] = values[12 * j + i] = entry[VALUE];
            block->freedoms = i % 6 >= 3 || j % 6 >= 3 ? 6 : block->freedoms;
        }
    }
    return blocks;
}

GPtrArray *ch_user_element_dup_blocks(gconstpointer section)
{
    gboolean agrees = TRUE;
    return dup_blocks(section, &agrees);
}

ChElementType ch_user_block_type(const ChUserBlock *block)
{
    return (ChElementType){&CH_USER_ELEMENT,
                           block,
                           NULL,
                           block->nodes == 1 ? CH_SHAPE_POINT : CH_SHAPE_LINE2,
                           block->nodes,
                           block->freedoms,
                           .grounded = TRUE};
}

static gboolean copy(const ChElementType *type, int matrix, double *out)
{
    const double *values = ((const ChUserBlock *)type->section)->matrices[matrix];
    int n = ch_element_type_size(type);
    int f = type->freedoms;
    gboolean any = FALSE;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            out[i * n + j] = values[12 * (i / f * 6 + i % f) + j / f * 6 + j % f];
            any |= out[i * n + j] != 0;
        }
    }
    return any;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    copy(type, STIFFNESS, k);
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    copy(type, MASS, m);
}

static gboolean damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c)
{
    return loss == CH_LOSS_VISCOUS && copy(type, DAMPING, c);
}

static const char *find_conflict(gconstpointer data)
{
    gboolean agrees = TRUE;
    g_autoptr(GPtrArray) blocks = dup_blocks(data, &agrees);
    for (guint b = 0; b < blocks->len; b++)
        for (int i = 0; i < 6; i++)
            if (((const ChUserBlock *)blocks->pdata[b])->matrices[MASS][13 * (gsize)i] < 0)
                return "A mass on the diagonal cannot be negative";
    return agrees ? NULL
                  : "An entry is given twice with different values; the matrices are symmetric";
}

#define FREEDOM                                                                                    \
    {                                                                                              \
        .key = "freedom", .label = "Freedom", .type = CH_FIELD_INTEGER, .range = CH_RANGE_CLOSED,  \
        .low = 1, .high = 6, .choices = CH_FREEDOM_CHOICES                                         \
    }
#define ENTRIES(DIMENSION)                                                                         \
    {                                                                                              \
        CH_NODE_COLUMN, FREEDOM, CH_NODE_COLUMN, FREEDOM,                                          \
            {.key = "value", .label = "Value", .dimension = CH_DIMENSION_##DIMENSION},             \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }

static const ChField STIFFNESSES[] = ENTRIES(STIFFNESS);
static const ChField MASSES[] = ENTRIES(MASS);
static const ChField DAMPERS[] = ENTRIES(DAMPING);

static const ChField FIELDS[] = {
    {CH_FIELD(Section, stiffness, ROWS, "Stiffness"), .columns = STIFFNESSES,
     .help = "A line for each entry of one triangle, or of both. Freedoms 1 to 6 are ux to rz, and "
             "each rotation adds a length to the unit."},
    {CH_FIELD(Section, mass, ROWS, "Mass"), .columns = MASSES,
     .help = "Likewise. It is never lumped."},
    {CH_FIELD(Section, damping, ROWS, "Damping"), .columns = DAMPERS, .advanced = TRUE,
     .help = "Likewise, and viscous."},
    {0},
};

const ChFamily CH_USER_ELEMENT = {
    {CH_SECTIONS, "user", "User element",
     "Matrices of your own, on any nodes. It needs no set and no element.", sizeof(Section), FIELDS,
     find_conflict, "Others"},
    .stiffness = stiffness,
    .mass = mass,
    .damping = damping,
    .shapeless = TRUE,
};
