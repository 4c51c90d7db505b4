/* The one description of a setting, from which its file entry, its validation, its place in a
 * form and its line in the reference all follow. */
#pragma once

#include "base/json.h"
#include "model/units.h"

#include <stddef.h>

/* The groups of items in a model. An item refers only to its own group or to earlier ones. */
typedef enum {
    CH_SETTINGS,
    CH_PARTS,
    CH_SETS,
    CH_MATERIALS,
    CH_SECTIONS,
    CH_SUPPORTS,
    CH_FUNCTIONS,
    CH_LOADS,
    CH_CASES,
    CH_TESTS,
    CH_ANALYSES,
    CH_VIEWS,
    CH_CATEGORY_COUNT,
} ChCategory;

/* Each with the C type that holds it. */
typedef enum {
    CH_FIELD_NUMBER,     /* double; NAN when optional and not given */
    CH_FIELD_INTEGER,    /* int; 0 when optional and not given */
    CH_FIELD_BOOLEAN,    /* gboolean */
    CH_FIELD_CHOICE,     /* int, an index into the choices */
    CH_FIELD_FLAGS,      /* guint, a bit for each choice */
    CH_FIELD_TEXT,       /* char * */
    CH_FIELD_FILE,       /* char * */
    CH_FIELD_VECTOR,     /* ChVec3 */
    CH_FIELD_POINTS,     /* GArray of ChVec3 */
    CH_FIELD_ROWS,       /* GArray of double: a table of numbers, by rows */
    CH_FIELD_NAMED_ROWS, /* json_t *: rows that begin with the name of an item, or with null */
    CH_FIELD_SIDES,      /* GStrv: sides of the part that the item's field "part" names */
    CH_FIELD_REFERENCE,  /* char *, the name of an item, or NULL */
    CH_FIELD_REFERENCES, /* GStrv */
    CH_FIELD_WEIGHTS,    /* json_t *: an object with a number under each name of an item */
    CH_FIELD_IDS,        /* GArray of int */
    CH_FIELD_MESH,       /* ChMesh * */
    CH_FIELD_TYPE_COUNT,
} ChFieldType;

typedef enum {
    CH_RANGE_ANY,
    CH_RANGE_POSITIVE, /* of a vector: every component */
    CH_RANGE_NOT_NEGATIVE,
    CH_RANGE_NOT_ZERO, /* of a vector: its length */
    CH_RANGE_OPEN,     /* above `low` and below `high` */
    CH_RANGE_CLOSED,   /* from `low` to `high` */
} ChRange;

typedef struct {
    const char *key, *label;
} ChChoice;

typedef struct ChField {
    const char *key;
    size_t offset; /* in the item's struct */
    const char *label, *help;
    ChFieldType type;
    ChDimension dimension;
    const char *initial;   /* JSON, in SI; NULL for zero, empty or not given */
    const char *suggested; /* JSON: what the window gives a new item in its place, or NULL */
    const char *blank;     /* what an optional field means when it is blank, or NULL */
    const char *heading;   /* of the group that it begins in a form, or NULL */
    gboolean required;     /* a file must give it: `initial` only starts a form off */
    gboolean optional;     /* it can be left blank */
    gboolean advanced;     /* a form shows it on request */
    gboolean hidden;       /* no form shows it */
    gboolean slider;       /* a form has one for this number, whose range is closed */
    ChRange range;
    double low, high;
    ChCategory target; /* of a reference */

    /* It applies only while the choice or boolean field `when` has a value whose bit is in `is`. */
    guint is;
    const char *when;
    const ChChoice *choices;       /* ends with a NULL key */
    const struct ChField *columns; /* of rows; likewise */
} ChField;

/* Begins the initialiser of a field that lives in `Struct.member` and has that key. */
#define CH_FIELD(Struct, member, TYPE, text)                                                       \
    .key = #member, .offset = offsetof(Struct, member), .type = CH_FIELD_##TYPE, .label = (text)

/* A column of numbers in a field of rows. */
#define CH_COLUMN(text, DIMENSION)                                                                 \
    {                                                                                              \
        .key = (text), .label = (text), .dimension = CH_DIMENSION_##DIMENSION                      \
    }

#define CH_BIT(index) (1U << (index))

/* The three translations and three rotations of a node. */
extern const ChChoice CH_FREEDOM_CHOICES[];

static inline gpointer ch_field_slot(const ChField *field, gconstpointer data)
{
    return (char *)data + field->offset;
}

int ch_field_count_columns(const ChField *field);

/* "Length (m), Bore (m)" */
char *ch_field_dup_headings(const ChField *field, ChUnits units);

/* What turns one cell of rows into other units. `row` holds the numbers of its row. */
double ch_field_cell_factor(const ChField *field, int column, const double *row, ChUnits from,
                            ChUnits to);

json_t *ch_field_dup_value(const ChField *field, gconstpointer data);

/* Leaves `data` alone on failure. The message reads on from the field's name: "must be …". */
gboolean ch_field_set_value(const ChField *field, gpointer data, const json_t *value,
                            GError **error);

/* Converts the numbers of a field of named rows, rounding them to `digits`. */
void ch_field_convert_named_rows(const ChField *field, gpointer data, ChUnits from, ChUnits to,
                                 int digits);

/* Gives an empty slot its initial value, converted to `units`. */
void ch_field_initialise(const ChField *field, gpointer data, ChUnits units);

/* After a shallow copy of `data`, makes the copy own its value. */
void ch_field_detach(const ChField *field, gpointer data);
void ch_field_clear(const ChField *field, gpointer data);

/* "greater than 0", or NULL if any value will do. */
char *ch_field_dup_range_text(const ChField *field);
