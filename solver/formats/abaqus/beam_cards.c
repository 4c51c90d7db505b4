/* The sections of beams, and their releases. */
#include "base/json.h"
#include "formats/abaqus/reader.h"
#include "formats/import_beams.h"

#include <math.h>

typedef struct {
    json_t *values;
    double centroid[2]; /* from the nodes */
    double sizes[2];    /* of which CalculiX's offsets are shares */
} Profile;

/* Abaqus gives a radius; CalculiX gives the two axes of an ellipse. */
static Profile make_round(ChInpReader *reader, const double *d)
{
    gboolean is_radius = reader->deck->fields->len == 1;
    if (is_radius && !reader->is_abaqus)
        ch_import_remark(reader->import, CH_WARNING,
                         "the one size of a CIRC section is read as a radius, as in Abaqus; for "
                         "CalculiX’s diameter, give it twice");
    double a = is_radius ? d[0] : d[0] / 2;
    double b = is_radius ? d[0] : d[1] / 2;
    double area = G_PI * a * b;
    return (Profile){
        a == b ? json_pack("{sssf}", "profile", "round", "diameter", 2 * a)
               : ch_import_general(reader->import,
                                   (ChImportProfile){area, area * b * b / 4, area * a * a / 4, 0,
                                                     area * pow(a * b, 2) / (a * a + b * b), 0.89,
                                                     0.89}),
        .sizes = {2 * a, 2 * b}};
}

static Profile read_profile(ChInpReader *reader, int shape)
{
    static const struct {
        int least, most;
        const char *what;
    } ROWS[] = {{5, 5, "A, I11, I12, I22 and J"},
                {2, 2, "width and height"},
                {2, 2, "outer radius and wall thickness"},
                {1, 2, "a radius, or two diameters"},
                {6, 6, "width, height and four wall thicknesses"},
                {7, 7, "l, h, b1, b2, t1, t2 and t3"},
                {4, 4, "a, b, t1 and t2"}};
    ChImport *import = reader->import;
    ch_deck_expect_row(reader->deck, ROWS[shape].least, ROWS[shape].most, ROWS[shape].what);
    double d[7];
    for (int i = 0; i < 7; i++)
        d[i] = ch_deck_number(reader->deck, i, 0);
    Profile profile = {.sizes = {d[0], d[1]}};
    if (shape == 0) {
        profile.values =
            ch_import_general(import, (ChImportProfile){d[0], d[1], d[3], d[2], d[4], 1, 1});
    } else if (shape == 1) {
        profile.values =
            json_pack("{sssfsf}", "profile", "rectangle", "width", d[0], "height", d[1]);
    } else if (shape == 2) {
        profile =
            (Profile){json_pack("{sssfsf}", "profile", "tube", "diameter", 2 * d[0], "wall", d[1]),
                      .sizes = {2 * d[0], 2 * d[0]}};
    } else if (shape == 3) {
        profile = make_round(reader, d);
    } else if (shape == 4) {
        profile.values = ch_import_box(import, d[0], d[1], d + 2, profile.centroid);
    } else if (shape == 5) {
        double centre[2];
        profile.values = ch_import_girder(import, d[1], d[6], d + 2, d + 4, centre);
        profile.centroid[1] = centre[0] - d[0];
    } else {
        ch_profile_of_strips((const double[][4]){{0, 0, d[0], d[2]}, {0, d[2], d[3], d[1]}}, 2,
                             profile.centroid);
        profile.values = json_pack("{sssfsfsfsf}", "profile", "angle", "width", d[0], "height",
                                   d[1], "flange", d[2], "web", d[3]);
    }
    return profile;
}

/* From the current row; an empty one gives the usual direction. */
static void place_profile(ChInpReader *reader, const Profile *profile)
{
    ChDeck *deck = reader->deck;
    ChVec3 axis = ch_vec3(0, 0, -1);
    if (deck->fields->len > 0 && ch_deck_check_row(deck, 1, 3, "the direction of axis 1"))
        axis = ch_deck_vector(deck, 0);
    json_object_set_new(profile->values, "axis_1", ch_import_vector(ch_inp_aim(reader, axis)));
    for (int i = 0; i < 2; i++)
        json_object_set_new(
            profile->values, i ? "shift_2" : "shift_1",
            ch_json_number(profile->centroid[i] -
                           profile->sizes[i] *
                               ch_deck_parameter_number(deck, i ? "OFFSET2" : "OFFSET1", 0)));
}

#define SHAPES "GENERAL RECT PIPE CIRC BOX I L"

static void read_beam_section(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    double density = 0;
    ch_deck_require(deck, "SECTION");
    const char *material =
        ch_inp_use_material(reader, ch_deck_require(deck, "MATERIAL"), NULL, &density);
    Profile profile = read_profile(reader, ch_deck_choose(deck, "SECTION", SHAPES));
    ch_deck_next_row(deck);
    place_profile(reader, &profile);
    ch_deck_next_row(deck); /* points of integration, which an elastic beam needs not */
    json_object_set_new(profile.values, "material", json_string(material));
    ch_inp_assign(reader, "BEAMSECTION", profile.values, density);
}

/* The cards that complete a general section. */
static void read_details(ChInpReader *reader, json_t *values, double shear_modulus)
{
    static const char *const KEYS[][3] = {
        {"CENTROID", "shift_1", "shift_2"},
        {"SHEARCENTER", "shear_centre_1", "shear_centre_2"},
        {"TRANSVERSESHEARSTIFFNESS", "shear_factor_2", "shear_factor_1"},
        {"SECTIONPOINTS"}};
    ChDeck *deck = reader->deck;
    double found[3][2] = {0};
    gboolean is_general = json_object_get(values, "area") != NULL;
    for (int k = 0; k < 4; k++) {
        if (!ch_inp_take_card(reader, KEYS[k][0]))
            continue;
        if (k < 3 && !is_general)
            ch_deck_fail(deck, "%s needs SECTION=GENERAL", deck->card->spelling);
        while (ch_deck_next_row(deck))
            for (int i = 0; i < 2 && k < 3; i++)
                found[k][i] = ch_deck_number(deck, i, k == 2 ? found[k][0] : 0);
        k = -1;
    }
    double rigidity = shear_modulus * json_number_value(json_object_get(values, "area"));
    for (int i = 0; i < 2; i++) {
        const double all[] = {found[0][i], found[1][i] - found[0][i], found[2][i] / rigidity};
        for (int k = 0; k < 3 && is_general; k++)
            if (all[k] != 0)
                json_object_set_new(values, KEYS[k][1 + i], ch_json_number(all[k]));
    }
}

/* It states its own material, by E, G and α. */
static void read_general_section(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    const ChDeckCard *card = deck->card;
    double density = ch_deck_parameter_number(deck, "DENSITY", 0);
    g_autofree char *name = g_strdup_printf("%s section", ch_deck_require(deck, "ELSET"));
    Profile profile = read_profile(reader, ch_deck_choose(deck, "SECTION", SHAPES));
    ch_deck_expect_row(deck, 1, 3, "the direction of axis 1");
    place_profile(reader, &profile);
    ch_deck_expect_row(
        deck, 2, 3,
        "Young’s modulus and the shear modulus, after a line with the direction of axis 1");
    double shear_modulus = ch_deck_number(deck, 1, 0);
    json_object_set_new(
        profile.values, "material",
        json_string(ch_import_isotropic(reader->import, name, ch_deck_number(deck, 0, 0),
                                        shear_modulus, density, ch_deck_number(deck, 2, 0))));
    read_details(reader, profile.values, shear_modulus);
    ch_deck_leave(deck);
    ch_deck_enter(deck, card);
    while (ch_deck_next_text(deck))
        continue;
    ch_inp_assign(reader, "BEAMSECTION", profile.values, density);
}

static void read_releases(ChInpReader *reader)
{
    static const guint FORCES[] = {020, 040, 010, 060, 030, 050, 070};
    ChDeck *deck = reader->deck;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 3, "an element, an end and a code")) {
        g_autoptr(GArray) ids = ch_inp_dup_ids(reader, TRUE, ch_deck_field(deck, 0));
        int end = ch_words_find("S1 S2", ch_deck_field(deck, 1));
        int code = ch_words_find("M1 M2 T M1-M2 M1-T M2-T ALLM", ch_deck_field(deck, 2));
        if (end < 0 || code < 0) {
            ch_deck_fail(
                deck,
                "the end must be S1 or S2, and the code M1, M2, T, M1-M2, M1-T, M2-T or ALLM");
            return;
        }
        for (guint i = 0; i < ids->len; i++)
            ch_inp_element(reader, g_array_index(ids, int, i))->released[end] |= FORCES[code];
    }
}

const ChInpCard CH_INP_BEAM_CARDS[] = {
    {"BEAMSECTION", CH_INP_SECTIONS, CH_INP_MODEL,
     "ELSET MATERIAL SECTION OFFSET1 OFFSET2 TEMPERATURE POISSON", read_beam_section},
    {"BEAMGENERALSECTION", CH_INP_SECTIONS, CH_INP_MODEL, "ELSET SECTION DENSITY POISSON ZERO",
     read_general_section},
    {"CENTROID", CH_INP_SECTIONS, CH_INP_FOLLOWS, ""},
    {"SHEARCENTER", CH_INP_SECTIONS, CH_INP_FOLLOWS, ""},
    {"TRANSVERSESHEARSTIFFNESS", CH_INP_SECTIONS, CH_INP_FOLLOWS, ""},
    {"SECTIONPOINTS", CH_INP_SECTIONS, CH_INP_FOLLOWS, ""},
    {"RELEASE", CH_INP_DEFINITIONS, CH_INP_MODEL, "", read_releases},
    {0},
};
