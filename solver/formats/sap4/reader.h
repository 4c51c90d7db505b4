/* One data case of a SAP IV deck on its way to being a model. Ids of elements run on from group to
 * group. */
#pragma once

#include "formats/import_beams.h"
#include "formats/import_links.h"
#include "formats/import_loads.h"

enum {
    CH_SAP_CASES = 4, /* the element load cases, A to D */
    CH_SAP_WIDEST = 40
};

typedef struct {
    gboolean is_defined;
    int codes[6];
    ChVec3 point;
    double temperature;
} ChSapNode;

typedef struct {
    ChLines *in;
    ChImport *import;
    int node_count, group_count, case_count, modes, analysis;
    ChSapNode *nodes;                /* by their ids */
    const char *cases[CH_SAP_CASES]; /* NULL in a dynamic analysis */
    /* What multiplies the temperatures of the nodes in each; see ch_sap_heat(). */
    double nodal_heat[CH_SAP_CASES];
    GArray *heats;
    double ring; /* 2π in an axisymmetric model, whose loads are for one radian; else 1 */
} ChSapReader;

/* The numbers of one element's cards, or of a property's. */
typedef struct {
    double at[CH_SAP_WIDEST];
    ChPlace place;
    gboolean is_generated;
} ChSapRecord;

/* One group of elements. */
typedef struct {
    ChSapReader *reader;
    ChCard control;
    char *name;
    int count;
    GArray *materials, *properties, *loads; /* ChSapRecord */
    ChVec3 gravity[CH_SAP_CASES];
    double heat[CH_SAP_CASES], pressure[CH_SAP_CASES];
} ChSapGroup;

/* Reads the fields of a card into a record from `first` on. */
void ch_sap_read_record(ChSapReader *reader, const char *widths, const char *name,
                        ChSapRecord *record, int first);
/* `count` cards, whose first fields are their numbers. */
void ch_sap_read_list(ChSapReader *reader, GArray *list, int count, const char *widths,
                      const char *name);
/* The first with this number; zeros with a failure if there is none. */
const double *ch_sap_find(ChSapReader *reader, const GArray *list, double number, const char *name);
/* Between the records of a material, which have the temperature in their second field. */
ChSapRecord ch_sap_material_at(ChSapGroup *group, double number, double temperature);

/* A card of four multipliers for each letter: x, y and z for gravity, t and p. */
void ch_sap_read_multipliers(ChSapGroup *group, const char *order);

typedef struct {
    void (*read)(ChSapGroup *group, ChSapRecord *element);
    void (*add)(ChSapGroup *group, const ChSapRecord *element);
    int first_node, node_count, step; /* where its record has them */
} ChSapElements;

/* Those that are left out follow from the one before them. */
void ch_sap_read_elements(ChSapGroup *group, const ChSapElements *kind);

ChSapNode *ch_sap_node(ChSapReader *reader, double id);
/* Adds an element on the ids in `nodes`; `temperature` gets the mean of theirs. */
int ch_sap_add_element(ChSapGroup *group, const char *shape, const double *nodes, int count,
                       double *temperature);
/* Sends loads to an element load case. FALSE if there is none. */
gboolean ch_sap_enter(ChSapReader *reader, int load_case);
/* Heats an element by the mean temperature of its nodes less `reference`, and if it is `smooth` by
 * their variation too. */
void ch_sap_heat(ChSapGroup *group, int element, double mean, double reference, gboolean smooth);
/* The density to give a material, and its element's loads of gravity. */
double ch_sap_weigh(ChSapGroup *group, int element, double weight, double mass);

/* `c` is E, ν and G by threes and then the expansions, where a strain is −ν σ / E of the stress. */
const char *ch_sap_orthotropic(ChSapGroup *group, double number, const double *c, double density,
                               const ChVec3 *axes);
const char *ch_sap_isotropic(ChSapGroup *group, double number, double modulus, double ratio,
                             double expansion, double density);

void ch_sap_read_trusses(ChSapGroup *group);
void ch_sap_read_beams(ChSapGroup *group);
void ch_sap_read_planes(ChSapGroup *group);
void ch_sap_read_bricks(ChSapGroup *group);
void ch_sap_read_plates(ChSapGroup *group);
void ch_sap_read_boundaries(ChSapGroup *group);
void ch_sap_read_solids(ChSapGroup *group);
void ch_sap_read_pipes(ChSapGroup *group);
void ch_sap_read_group(ChSapReader *reader, int number);
void ch_sap_finish_heats(ChSapReader *reader);

void ch_sap_read_analysis(ChSapReader *reader);
