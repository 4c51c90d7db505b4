/* The library of sections of PBARL and PBEAML. In its drawings y is up, and z to the right. */
#include "base/json.h"
#include "elements/profile.h"
#include "formats/nastran/reader.h"

#include <math.h>

enum {
    ROD,
    TUBE,
    TUBE2,
    BAR,
    BOX,
    BOX1,
    GIRDER,
    GIRDER1,
    COLUMN,
    CHAN,
    CHAN1,
    CHAN2,
    TEE,
    TEE1,
    TEE2,
    ANGLE,
    CROSS,
    ZED,
    HAT
};

static const char NAMES[] =
    "ROD TUBE TUBE2 BAR BOX BOX1 I I1 H CHAN CHAN1 CHAN2 T T1 T2 L CROSS Z HAT";
static const int SIZES[] = {1, 2, 2, 2, 4, 6, 6, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4};

/* The dimensions and then the added mass, as means over the stations of a PBEAML. */
static void read_sizes(ChNasReader *reader, const ChBulkCard *card, int count, double *d)
{
    for (int k = 0; k <= count; k++) {
        double start = ch_bulk_real(card, 8 + k, 0);
        double before[] = {0, start};
        d[k] = start;
        for (int field = 9 + count; field < card->count && before[0] < 1; field += count + 3) {
            double at = ch_bulk_real(card, field + 1, 1);
            double value = ch_bulk_real(card, field + 2 + k, start);
            d[k] += (at - before[0]) * ((value + before[1]) / 2 - start);
            before[0] = at;
            before[1] = value;
        }
        if (d[k] != start)
            ch_import_remark(reader->import, CH_WARNING, CH_NAS_TAPERED);
        if (k < count && !(d[k] > 0) && k != 1)
            ch_bulk_fail(card, "DIM%d must be greater than 0", k + 1);
    }
}

/* Those that are a profile of our own once they are turned. */
static ChProfile find_walled(int type, const double *d, int *quarters)
{
    double flange = (d[3] - d[2]) / 2;
    const struct {
        ChProfileShape shape;
        int quarters;
        double width, height, web, flange;
    } all[] = {
        [GIRDER1] = {CH_PROFILE_I, 1, d[0] + d[1], d[3], d[1], flange},
        [COLUMN] = {CH_PROFILE_I, 0, d[2], d[0] + d[1], d[3], d[1] / 2},
        [CHAN] = {CH_PROFILE_CHANNEL, 1, d[0], d[1], d[2], d[3]},
        [CHAN1] = {CH_PROFILE_CHANNEL, 1, d[0] + d[1], d[3], d[1], flange},
        [CHAN2] = {CH_PROFILE_CHANNEL, 0, d[2], d[3], d[1], d[0]},
        [TEE] = {CH_PROFILE_TEE, 3, d[0], d[1], d[3], d[2]},
        [TEE1] = {CH_PROFILE_TEE, 0, d[0], d[1] + d[2], d[3], d[2]},
        [TEE2] = {CH_PROFILE_TEE, 1, d[0], d[1], d[3], d[2]},
        [ANGLE] = {CH_PROFILE_ANGLE, 0, d[1], d[0], d[2], d[3]},
    };
    *quarters = all[type].quarters;
    return (ChProfile){all[type].shape, .width = all[type].width, .height = all[type].height,
                       .web = all[type].web, .flange = all[type].flange};
}

/* A bar twists about its centroid, and the nodes of a beam lie at its shear centre. */
static json_t *describe_walled(ChNasReader *reader, const ChBulkCard *card,
                               const ChProfile *profile)
{
    static const char *const KEYS[] = {[CH_PROFILE_I] = "i",
                                       [CH_PROFILE_CHANNEL] = "channel",
                                       [CH_PROFILE_TEE] = "tee",
                                       [CH_PROFILE_ANGLE] = "angle"};
    if (ch_profile_find_conflict(profile))
        ch_bulk_fail(card, "its walls fill the whole section");
    ChProfileProperties p = ch_profile_properties(profile, 0.3);
    double c = cos(p.principal_angle);
    double s = sin(p.principal_angle);
    if (ch_bulk_is(card, "PBARL") && profile->shape != CH_PROFILE_I)
        return ch_import_general(
            reader->import, (ChImportProfile){p.area, c * c * p.inertia_1 + s * s * p.inertia_2,
                                              c * c * p.inertia_2 + s * s * p.inertia_1,
                                              s * c * (p.inertia_2 - p.inertia_1), p.torsion,
                                              p.shear_factor_1, p.shear_factor_2});
    return json_pack("{sssfsfsfsfsoso}", "profile", KEYS[profile->shape], "width", profile->width,
                     "height", profile->height, "web", profile->web, "flange", profile->flange,
                     "shift_1", ch_json_number(s * p.shear_centre[1] - c * p.shear_centre[0]),
                     "shift_2", ch_json_number(0 - s * p.shear_centre[0] - c * p.shear_centre[1]));
}

static json_t *describe_strips(ChNasReader *reader, const ChBulkCard *card, int type,
                               const double *d)
{
    double centroid[2];
    double top = d[3] / 2;
    double half = d[1] / 2;
    const double cross[][4] = {{-d[2] / 2, -half, d[2] / 2, half},
                               {-top, half, top, half + d[0] / 2},
                               {-top, -half, top, -half - d[0] / 2}};
    const double zed[][4] = {{-top, -half, top, half},
                             {d[2] / 2, -half, top, -half - d[0]},
                             {-d[2] / 2, half, -top, half + d[0]}};
    const double hat[][4] = {{d[0] - d[1], d[1], d[0], d[2] - d[1]},
                             {0, 0, d[0], d[1]},
                             {0, d[2] - d[1], d[0], d[2]},
                             {0, -d[3], d[1], 0},
                             {0, d[2], d[1], d[2] + d[3]}};
    if (type == HAT && ch_bulk_is(card, "PBEAML"))
        ch_bulk_fail(card, "a HAT is supported only in a PBARL");
    return ch_import_general(reader->import, ch_profile_of_strips(type == CROSS ? cross
                                                                  : type == ZED ? zed
                                                                                : hat,
                                                                  type == HAT ? 5 : 3, centroid));
}

static json_t *describe_girder(ChNasReader *reader, const ChBulkCard *card, const double *d)
{
    double centre[2];
    json_t *values = ch_import_girder(reader->import, d[0], d[3], d + 1, d + 4, centre);
    if (ch_bulk_is(card, "PBARL"))
        json_object_del(values, "shear_centre_2");
    else
        json_object_set_new(values, "shift_2", ch_json_number(centre[0] - centre[1]));
    return values;
}

json_t *ch_nas_library(ChNasReader *reader, const ChBulkCard *card, int *quarters)
{
    ch_bulk_choose(card, 2, "MSCBML0/MSCBMLO");
    int type = ch_bulk_choose(card, 3, NAMES);
    double d[7] = {0};
    read_sizes(reader, card, SIZES[type], d);
    json_t *values = NULL;
    if (type == ROD) {
        values = json_pack("{sssf}", "profile", "round", "diameter", 2 * d[0]);
    } else if (type <= TUBE2) {
        values = json_pack("{sssfsf}", "profile", "tube", "diameter", 2 * d[0], "wall",
                           type == TUBE ? d[0] - d[1] : d[1]);
    } else if (type == BAR) {
        values = json_pack("{sssfsf}", "profile", "rectangle", "width", d[1], "height", d[0]);
    } else if (type <= BOX1) {
        values = ch_import_box(reader->import, d[1], d[0],
                               type == BOX ? (double[]){d[2], d[3], d[2], d[3]}
                                           : (double[]){d[2], d[4], d[3], d[5]},
                               (double[2]){0});
    } else if (type == GIRDER) {
        values = describe_girder(reader, card, d);
        *quarters = 3;
    } else if (type <= ANGLE) {
        ChProfile profile = find_walled(type, d, quarters);
        values = describe_walled(reader, card, &profile);
    } else {
        values = describe_strips(reader, card, type, d);
    }
    json_object_set_new(values, "added_mass", json_real(reader->mass_factor * d[SIZES[type]]));
    return values;
}
