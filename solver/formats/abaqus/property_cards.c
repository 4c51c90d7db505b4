/* Materials and sections. */
#include "formats/abaqus/reader.h"

#include "model/set.h"

static void set_number(ChInpEntry *entry, const char *key, double value)
{
    json_object_set_new(entry->values, key, ch_json_number(value));
}

static void set_word(ChInpEntry *entry, const char *key, const char *word)
{
    json_object_set_new(entry->values, key, json_string(word));
}

static void read_material(ChInpReader *reader)
{
    const char *name = ch_deck_require(reader->deck, "NAME");
    reader->material = ch_inp_add_entry(reader, reader->materials, name);
    set_number(reader->material, "density", 0);
    if (!g_hash_table_insert(reader->materials_by_key, ch_deck_dup_key(name), reader->material))
        ch_deck_fail(reader->deck, "the material “%s” is defined twice", name);
}

static void refuse_more_rows(ChDeck *deck)
{
    if (ch_deck_next_row(deck))
        ch_deck_fail(deck,
                     "%s takes one line here; values that depend on temperature are not supported",
                     deck->spelling);
}

static void read_elastic(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    if (ch_deck_parameter(deck, "TYPE") && !ch_deck_parameter_is(deck, "TYPE", "ISO") &&
        !ch_deck_parameter_is(deck, "TYPE", "ISOTROPIC"))
        ch_deck_fail(deck, "*ELASTIC, TYPE=%s is not supported; only isotropic materials are",
                     ch_deck_parameter(deck, "TYPE"));
    ch_deck_expect_row(deck, 1, 3, "Young’s modulus and Poisson’s ratio");
    set_number(reader->material, "youngs_modulus", ch_deck_number(deck, 0, 0));
    set_number(reader->material, "poissons_ratio", ch_deck_number(deck, 1, 0));
    ch_deck_number(deck, 2, 0);
    refuse_more_rows(deck);
}

static void read_density(ChInpReader *reader)
{
    ch_deck_expect_row(reader->deck, 1, 2, "the density");
    set_number(reader->material, "density", ch_deck_number(reader->deck, 0, 0));
    ch_deck_number(reader->deck, 1, 0);
    refuse_more_rows(reader->deck);
}

static ChInpEntry *open_section(ChInpReader *reader, const char *keyword, gboolean needs_material)
{
    static const char *const OFFSETS[] = {"OFFSET", "OFFSET1", "OFFSET2"};
    ChDeck *deck = reader->deck;
    ChInpEntry *section =
        ch_inp_add_entry(reader, reader->sections, ch_deck_require(deck, "ELSET"));
    section->keyword = g_strdup(keyword);
    section->material = needs_material ? g_strdup(ch_deck_require(deck, "MATERIAL")) : NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(OFFSETS); i++) {
        const char *text = ch_deck_parameter(deck, OFFSETS[i]);
        double offset = 0;
        if (text && (!ch_number_parse(text, &offset) || offset != 0))
            ch_deck_fail(deck,
                         "%s=%s is not supported; the nodes must lie in the middle of the section",
                         OFFSETS[i], text);
    }
    return section;
}

static void read_solid_section(ChInpReader *reader)
{
    ChInpEntry *section = open_section(reader, "SOLIDSECTION", TRUE);
    if (ch_deck_next_row(reader->deck) &&
        ch_deck_check_row(reader->deck, 1, 1, "at most the area of a truss"))
        set_number(section, "area", ch_deck_number(reader->deck, 0, 0));
}

static void read_shell_section(ChInpReader *reader)
{
    ChInpEntry *section = open_section(reader, "SHELLSECTION", TRUE);
    ch_deck_expect_row(reader->deck, 1, 2, "the thickness");
    set_number(section, "thickness", ch_deck_number(reader->deck, 0, 0));
    ch_deck_integer(reader->deck, 1,
                    0); /* points through the thickness, which an elastic shell does not need */
}

/* Abaqus gives a radius; CalculiX gives the two axes of an ellipse. */
static void read_circle(ChInpReader *reader, ChInpEntry *section)
{
    ChDeck *deck = reader->deck;
    ch_deck_expect_row(deck, 1, 2, "a radius, or two diameters");
    double first = ch_deck_number(deck, 0, 0);
    if (ch_deck_number(deck, 1, first) != first)
        ch_deck_fail(deck, "an elliptic section is not supported");
    if (deck->fields->len == 1)
        ch_messages_add(reader->messages, CH_WARNING, deck->place,
                        "the one size of this CIRC section is read as a radius, as in Abaqus; for "
                        "CalculiX’s diameter, give it twice");
    set_word(section, "profile", "round");
    set_number(section, "diameter", deck->fields->len == 1 ? 2 * first : first);
}

static void read_box(ChDeck *deck, ChInpEntry *section)
{
    ch_deck_expect_row(deck, 6, 6, "width, height and four wall thicknesses");
    if (ch_deck_number(deck, 2, 0) != ch_deck_number(deck, 4, 0) ||
        ch_deck_number(deck, 3, 0) != ch_deck_number(deck, 5, 0))
        ch_deck_fail(deck, "a box whose opposite walls differ is not supported");
    set_word(section, "profile", "box");
    const char *const keys[] = {"width", "height", "web", "flange"};
    for (int i = 0; i < 4; i++)
        set_number(section, keys[i], ch_deck_number(deck, i, 0));
}

static void read_general(ChDeck *deck, ChInpEntry *section)
{
    ch_deck_expect_row(deck, 5, 5, "A, I11, I12, I22 and J");
    if (ch_deck_number(deck, 2, 0) != 0)
        ch_deck_fail(deck, "a product of inertia is not supported; use the principal axes");
    set_word(section, "profile", "general");
    set_number(section, "area", ch_deck_number(deck, 0, 0));
    set_number(section, "inertia_1", ch_deck_number(deck, 1, 0));
    set_number(section, "inertia_2", ch_deck_number(deck, 3, 0));
    set_number(section, "torsion", ch_deck_number(deck, 4, 0));
    set_number(section, "shear_factor_1", 1);
    set_number(section, "shear_factor_2", 1);
}

static void read_profile(ChInpReader *reader, ChInpEntry *section, gboolean general_allowed)
{
    ChDeck *deck = reader->deck;
    if (ch_deck_parameter_is(deck, "SECTION", "RECT")) {
        ch_deck_expect_row(deck, 2, 2, "width and height");
        set_word(section, "profile", "rectangle");
        set_number(section, "width", ch_deck_number(deck, 0, 0));
        set_number(section, "height", ch_deck_number(deck, 1, 0));
    } else if (ch_deck_parameter_is(deck, "SECTION", "PIPE")) {
        ch_deck_expect_row(deck, 2, 2, "outer radius and wall thickness");
        set_word(section, "profile", "tube");
        set_number(section, "diameter", 2 * ch_deck_number(deck, 0, 0));
        set_number(section, "wall", ch_deck_number(deck, 1, 0));
    } else if (ch_deck_parameter_is(deck, "SECTION", "CIRC")) {
        read_circle(reader, section);
    } else if (ch_deck_parameter_is(deck, "SECTION", "BOX")) {
        read_box(deck, section);
    } else if (general_allowed && (!ch_deck_parameter(deck, "SECTION") ||
                                   ch_deck_parameter_is(deck, "SECTION", "GENERAL"))) {
        read_general(deck, section);
    } else {
        ch_deck_fail(deck, "SECTION=%s is not supported; RECT, CIRC, PIPE and BOX are",
                     ch_deck_require(deck, "SECTION"));
    }
}

/* From the current row; an empty one gives the usual direction. */
static void set_axis(ChDeck *deck, ChInpEntry *section)
{
    ChVec3 axis = ch_vec3(0, 0, -1);
    if (deck->fields->len > 0 && ch_deck_check_row(deck, 1, 3, "the direction of axis 1"))
        for (int i = 0; i < 3; i++)
            axis.at[i] = ch_deck_number(deck, i, 0);
    json_object_set_new(section->values, "axis_1", ch_json_numbers(axis.at, 3));
}

static void read_beam_section(ChInpReader *reader)
{
    ChInpEntry *section = open_section(reader, "BEAMSECTION", TRUE);
    read_profile(reader, section, FALSE);
    ch_deck_next_row(reader->deck);
    set_axis(reader->deck, section);
}

/* It states its own material, by E and G. */
static void read_general_section(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpEntry *section = open_section(reader, "BEAMSECTION", FALSE);
    section->material = g_strdup_printf("%s section", section->name);
    ChInpEntry *material = ch_inp_add_entry(reader, reader->materials, section->material);
    g_hash_table_insert(reader->materials_by_key, ch_deck_dup_key(material->name), material);
    double density = 0;
    if (ch_deck_parameter(deck, "DENSITY") &&
        !ch_number_parse(ch_deck_parameter(deck, "DENSITY"), &density))
        ch_deck_fail(deck, "DENSITY must be a number");
    read_profile(reader, section, TRUE);
    ch_deck_expect_row(deck, 1, 3, "the direction of axis 1");
    set_axis(deck, section);
    ch_deck_expect_row(
        deck, 2, 3,
        "Young’s modulus and the shear modulus, after a line with the direction of axis 1");
    set_number(material, "density", density);
    set_number(material, "youngs_modulus", ch_deck_number(deck, 0, 0));
    set_number(material, "poissons_ratio",
               ch_deck_number(deck, 0, 0) / (2 * ch_deck_number(deck, 1, 0)) - 1);
}

static void read_mass(ChInpReader *reader)
{
    ChInpEntry *section = open_section(reader, "MASS", FALSE);
    ch_deck_expect_row(reader->deck, 1, 1, "the mass");
    set_number(section, "mass", ch_deck_number(reader->deck, 0, 0));
}

static void read_rotary_inertia(ChInpReader *reader)
{
    ChInpEntry *section = open_section(reader, "ROTARYINERTIA", FALSE);
    ch_deck_expect_row(reader->deck, 1, 6, "I11, I22, I33, I12, I13 and I23");
    double tensor[6];
    for (int i = 0; i < 6; i++)
        tensor[i] = ch_deck_number(reader->deck, i, 0);
    set_number(section, "mass", 0);
    json_object_set_new(section->values, "inertia", ch_json_numbers(tensor, 3));
    json_object_set_new(section->values, "products", ch_json_numbers(tensor + 3, 3));
}

/* An axial spring has one line; the others have their freedoms on a line before it. */
static void read_spring(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpEntry *section = open_section(reader, "SPRING", FALSE);
    ch_deck_expect_row(deck, 1, 3, "the stiffness");
    double first = ch_deck_number(deck, 0, 0);
    double second = ch_deck_number(deck, 1, first);
    int count = (int)deck->fields->len;
    if (!ch_deck_next_row(deck)) {
        set_number(section, "stiffness", first);
        return;
    }
    if (first != floor(first) || first < 1 || first > 6 || second != first) {
        deck->place = deck->card_place;
        ch_deck_fail(
            deck,
            "*SPRING needs one freedom from 1 to 6, the same at both nodes, and one stiffness");
        return;
    }
    ch_deck_check_row(deck, 1, 3, "the stiffness");
    section->freedom_count = count;
    set_word(section, "direction", CH_FREEDOM_CHOICES[(int)first - 1].key);
    set_number(section, first > 3 ? "rotary_stiffness" : "stiffness", ch_deck_number(deck, 0, 0));
    refuse_more_rows(deck);
}

static void check_fit(ChDeck *deck, const ChInpEntry *section, const ChInpElement *element)
{
    const ChInpType *type = element->type;
    if (!type->keyword)
        ch_deck_fail(deck, "element %d is a %s, which is not supported", element->id, type->name);
    else if (!g_str_equal(type->keyword, section->keyword))
        ch_deck_fail(deck, "this section does not suit element %d, which is a %s", element->id,
                     type->name);
    else if (g_str_equal(type->family, "truss") && !json_object_get(section->values, "area"))
        ch_deck_fail(deck, "the section of a truss needs a line with its area");
    else if (g_str_equal(type->family, "spring") &&
             section->freedom_count !=
                 (g_str_equal(type->name, "SPRINGA") ? 0 : ch_shape_node_count(type->shape)))
        ch_deck_fail(deck,
                     "element %d is a %s: SPRINGA takes no freedom, SPRING1 one and SPRING2 two",
                     element->id, type->name);
}

/* The elements of one section whose types ask the same of it. */
typedef struct {
    const ChInpType *type;
    GArray *ids;
} Share;

static void clear_share(gpointer data)
{
    g_array_unref(((Share *)data)->ids);
}

static GArray *divide(ChInpReader *reader, const ChInpEntry *section, const GArray *ids)
{
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(Share));
    g_array_set_clear_func(shares, clear_share);
    for (guint i = 0; i < ids->len; i++) {
        int index = ch_mesh_find_element(reader->mesh, g_array_index(ids, int, i));
        const ChInpElement *element = &g_array_index(reader->elements, ChInpElement, index);
        check_fit(reader->deck, section, element);
        if (reader->deck->error)
            break;
        guint s = 0;
        while (
            s < shares->len &&
            !(g_str_equal(g_array_index(shares, Share, s).type->family, element->type->family) &&
              g_str_equal(g_array_index(shares, Share, s).type->options, element->type->options)))
            s++;
        if (s == shares->len)
            g_array_append_vals(
                shares, (&(Share){element->type, g_array_new(FALSE, FALSE, sizeof(int))}), 1);
        g_array_append_val(g_array_index(shares, Share, s).ids, element->id);
    }
    return shares;
}

static void add_section(ChInpReader *reader, const ChInpEntry *section)
{
    ChDeck *deck = reader->deck;
    deck->place = section->place;
    const ChInpSet *set = ch_inp_find_set(reader, TRUE, section->name);
    g_autofree char *key = section->material ? ch_deck_dup_key(section->material) : NULL;
    const ChInpEntry *material = key ? g_hash_table_lookup(reader->materials_by_key, key) : NULL;
    if (!set || (key && !material)) {
        ch_deck_fail(deck, "there is no %s “%s”", set ? "material" : "element set",
                     set ? section->material : section->name);
        return;
    }
    g_autoptr(GArray) shares = divide(reader, section, ((const ChIdSet *)set->item->data)->ids);
    for (guint s = 0; s < shares->len; s++) {
        const Share *share = &g_array_index(shares, Share, s);
        g_autofree char *wish = g_strdup_printf("%s %s", set->name, share->type->name);
        const ChItem *members =
            shares->len == 1 ? set->item
                             : ch_inp_add_id_set(reader, wish, TRUE, share->ids, section->place);
        g_autoptr(json_t) values = json_loads(share->type->options, 0, NULL);
        json_object_update(values, section->values);
        json_object_set_new(values, "set", json_string(members->name));
        if (material)
            json_object_set_new(values, "material", json_string(material->name));
        if (g_str_equal(share->type->family, "solid"))
            json_object_del(values, "area");
        ch_inp_add_item(reader, CH_SECTIONS, share->type->family, members->name, values,
                        section->place);
    }
}

void ch_inp_finish_properties(ChInpReader *reader)
{
    for (guint i = 0; i < reader->materials->len; i++) {
        const ChInpEntry *material = reader->materials->pdata[i];
        reader->deck->place = material->place;
        if (!json_object_get(material->values, "youngs_modulus"))
            ch_deck_fail(reader->deck, "the material “%s” has no *ELASTIC", material->name);
        ch_inp_add_item(reader, CH_MATERIALS, "isotropic", material->name, material->values,
                        material->place);
    }
    for (guint i = 0; i < reader->sections->len && !reader->deck->error; i++)
        add_section(reader, reader->sections->pdata[i]);
}

const ChInpCard CH_INP_PROPERTY_CARDS[] = {
    {"MATERIAL", CH_INP_MODEL, " NAME ", read_material},
    {"ELASTIC", CH_INP_MATERIAL, " TYPE ", read_elastic},
    {"DENSITY", CH_INP_MATERIAL, "", read_density},
    {"SOLIDSECTION", CH_INP_MODEL, " ELSET MATERIAL ", read_solid_section},
    {"SHELLSECTION", CH_INP_MODEL, " ELSET MATERIAL OFFSET ", read_shell_section},
    {"BEAMSECTION", CH_INP_MODEL, " ELSET MATERIAL SECTION OFFSET1 OFFSET2 TEMPERATURE POISSON ",
     read_beam_section},
    {"BEAMGENERALSECTION", CH_INP_MODEL, " ELSET SECTION DENSITY POISSON ", read_general_section},
    {"MASS", CH_INP_MODEL, " ELSET ", read_mass},
    {"ROTARYINERTIA", CH_INP_MODEL, " ELSET ", read_rotary_inertia},
    {"SPRING", CH_INP_MODEL, " ELSET ", read_spring},
    {0},
};
