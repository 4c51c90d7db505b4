/* Lines of data in the three layouts, and the numbered lists that elements refer to. */
#include "formats/stars/reader.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PLIES = 10000
};

static const char *const NAMES[] = {"a coordinate system",
                                    "a stack",
                                    "a material angle",
                                    "a line property",
                                    "an end condition",
                                    "a thickness",
                                    "a material",
                                    "a temperature",
                                    "a pressure",
                                    "a prestress",
                                    "a spin"};

static gboolean is_heading(const char *line)
{
    return line[strspn(line, " \t")] == '$';
}

gboolean ch_stars_has_data(ChStarsReader *reader)
{
    const char *line = NULL;
    while ((line = ch_lines_look(reader->in)) && !*line)
        ch_lines_take(reader->in);
    return line && !is_heading(line);
}

/* In columns, a blank line is one of zeros. */
ChCard ch_stars_card(ChStarsReader *reader, const char *widths, const char *name)
{
    widths = reader->incfor == 2 ? NULL : widths;
    for (const char *line;
         (line = ch_lines_look(reader->in)) && (is_heading(line) || (!*line && !widths));)
        ch_lines_take(reader->in);
    return ch_card_take(reader->in, widths, name);
}

void ch_stars_numbers(ChStarsReader *reader, int count, int per_line, double *numbers,
                      const char *name)
{
    for (int done = 0; done < count && !reader->in->error;) {
        ChCard card = ch_stars_card(reader, per_line == 7 ? "7*10" : "6*10", name);
        int on_line = card.is_free && count > per_line ? card.count : per_line;
        if (on_line == CH_CARD_FIELDS && count - done > on_line)
            ch_lines_fail(reader->in, "a line may have at most %d numbers; go on in the next",
                          CH_CARD_FIELDS - 1);
        for (int i = 0; i < on_line && done < count; i++)
            numbers[done++] = ch_card_real(&card, i);
    }
}

const double *ch_stars_entry(ChStarsReader *reader, ChStarsList list, int id)
{
    static const double ZEROS[CH_STARS_WIDEST] = {0};
    const double *entry = g_hash_table_lookup(reader->lists[list], GINT_TO_POINTER(id));
    if (!entry)
        ch_lines_fail(reader->in, "this names %s %d, which is not defined", NAMES[list], id);
    return entry ? entry : ZEROS;
}

static double *add_entry(ChStarsReader *reader, ChStarsList list, int id, int size)
{
    double *entry = g_new0(double, MAX(size, CH_STARS_WIDEST));
    if (!g_hash_table_insert(reader->lists[list], GINT_TO_POINTER(id), entry))
        ch_lines_fail(reader->in, "this is %s %d, which is defined twice", NAMES[list], id);
    return entry;
}

static ChVec3 vector_at(const double *numbers)
{
    return ch_vec3(numbers[0], numbers[1], numbers[2]);
}

/* Makes the three vectors at `numbers` orthonormal, from the first two. */
static void square_up(ChStarsReader *reader, double *numbers)
{
    ChVec3 axes[3] = {ch_vec3_unit(vector_at(numbers))};
    if (ch_vec3_length(axes[0]) == 0)
        ch_lines_fail(reader->in, "the first axis has no direction");
    axes[1] = ch_import_across(reader->import, axes[0], vector_at(numbers + 3));
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
    memcpy(numbers, axes, sizeof axes);
}

void ch_stars_axes(ChStarsReader *reader, int frame, ChVec3 point, ChVec3 *axes)
{
    const double *entry = frame ? ch_stars_entry(reader, CH_STARS_FRAMES, frame) : NULL;
    for (gsize i = 0; i < 3; i++)
        axes[i] = entry && !reader->in->error ? vector_at(entry + 4 + 3 * i) : ch_vec3_axis((int)i);
    ChVec3 arm = entry ? ch_vec3_subtract(point, vector_at(entry + 1)) : point;
    ChVec3 out = ch_vec3_reject(arm, axes[2]);
    if (!entry || entry[0] == 0 || ch_vec3_length(out) <= 1e-12 * ch_vec3_length(arm))
        return;
    axes[1] = ch_vec3_cross(axes[2], ch_vec3_unit(out));
    axes[0] = ch_vec3_unit(entry[0] == 1 ? out : arm);
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
}

static void read_frame(ChStarsReader *reader, const ChCard *card)
{
    double *entry = add_entry(reader, CH_STARS_FRAMES, ch_card_int(card, 0), 0);
    gboolean by_points = ch_card_within(card, 1, 1, 2, "IDMOD") == 1;
    entry[0] = ch_card_within(card, 2, 0, 2, "ICTYP");
    ch_stars_numbers(reader, by_points ? 9 : 12, 6, entry + 1, card->name);
    for (int i = 0; i < 6 && by_points; i++)
        entry[4 + i] -= entry[1 + i % 3];
    square_up(reader, entry + 4);
}

static void read_stack(ChStarsReader *reader, const ChCard *card)
{
    int count = ch_card_within(card, 1, 1, MOST_PLIES, "NLAYER");
    double *entry = add_entry(reader, CH_STARS_STACKS, ch_card_int(card, 0),
                              2 + 3 * count + CH_STARS_SUBSTACKS);
    entry[0] = count;
    int substacks =
        reader->iprob == 10 ? ch_card_within(card, 2, 0, CH_STARS_SUBSTACKS, "NSUBST") : 0;
    int left = count;
    for (int i = 0; i < substacks; i++) {
        int size = ch_card_within(card, 3 + i, 1, MOST_PLIES, "the count of plies in a substack");
        entry[1 + 3 * count + i] = size;
        left -= size;
    }
    if (substacks > 0 && left != 0)
        ch_lines_fail(reader->in, "the substacks must have all the %d plies of their stack", count);
    for (gsize i = 0; i < (gsize)count && !reader->in->error; i++) {
        ChCard ply = ch_stars_card(reader, "5 10 5", "a ply");
        memcpy(entry + 1 + 3 * i,
               (double[]){ch_card_int(&ply, 0), ch_card_real(&ply, 1), ch_card_int(&ply, 2)},
               3 * sizeof(double));
    }
}

static void read_angle(ChStarsReader *reader, const ChCard *card)
{
    double *entry = add_entry(reader, CH_STARS_ANGLES, ch_card_int(card, 0), 0);
    entry[0] = ch_card_within(card, 1, 1, 2, "IMAMD");
    ch_stars_numbers(reader, entry[0] == 1 ? 9 : 1, 6, entry + 1, card->name);
    if (entry[0] == 2)
        return;
    int frame = ch_card_int(card, 2);
    ChVec3 axes[3];
    if (frame && ch_stars_entry(reader, CH_STARS_FRAMES, frame)[0] != 0)
        ch_lines_fail(reader->in, "a material angle needs a rectangular coordinate system");
    ch_stars_axes(reader, frame, ch_vec3(0, 0, 0), axes);
    for (gsize i = 0; i < 2; i++)
        memcpy(entry + 1 + 3 * i, ch_vec3_combine(axes, entry + 1 + 3 * i, 3).at, sizeof(ChVec3));
    square_up(reader, entry + 1);
}

static void read_material(ChStarsReader *reader, const ChCard *card)
{
    static const int COUNTS[] = {6, 13, 28, 10, 25, 11, 41, 44};
    double *entry = add_entry(reader, CH_STARS_MATERIALS, ch_card_int(card, 0), 0);
    int type = MAX(ch_card_int(card, 1), 1);
    int kind = type == 11 || type == 12 ? 1 : type == 22 ? 2 : type;
    if (kind > 8) {
        ch_lines_fail(reader->in, "a material of type %d is not supported", type);
        return;
    }
    entry[0] = type;
    entry[1] = ch_card_within(card, 2, 0, 1, "ISSSR");
    reader->is_axisymmetric |= type == 12;
    ch_stars_numbers(reader, COUNTS[kind - 1], kind == 4 || kind == 5 ? 6 : 7, entry + 2,
                     card->name);
}

/* A second pressure of one number acts along the z of a line. Returns how many the line has. */
static int read_pressures(ChStarsReader *reader, const ChCard *card)
{
    int count = 0;
    for (; count < 5 && ch_card_int(card, 2 * count); count++) {
        int id = ch_card_int(card, 2 * count);
        double *earlier =
            g_hash_table_lookup(reader->lists[CH_STARS_PRESSURES], GINT_TO_POINTER(id));
        *(earlier ? earlier + 1 : add_entry(reader, CH_STARS_PRESSURES, id, 0)) =
            ch_card_real(card, 2 * count + 1);
    }
    return count;
}

static void read_spin(ChStarsReader *reader, const ChCard *card)
{
    double *entry = add_entry(reader, CH_STARS_SPINS, ch_card_int(card, 0), 0);
    int frame = ch_card_int(card, 4);
    ChVec3 origin =
        frame ? vector_at(ch_stars_entry(reader, CH_STARS_FRAMES, frame) + 1) : ch_vec3(0, 0, 0);
    ChVec3 axes[3];
    ch_stars_axes(reader, frame, origin, axes);
    memcpy(entry, (ChVec3[]){ch_vec3_combine(axes, ch_card_vector(card, 1).at, 3), origin},
           2 * sizeof(ChVec3));
}

/* Returns how many entries it has read. */
static int read_entries(ChStarsReader *reader, ChStarsList list)
{
    static void (*const SPECIAL[CH_STARS_LIST_COUNT])(ChStarsReader *, const ChCard *) = {
        read_frame, read_stack,
        read_angle, [CH_STARS_MATERIALS] = read_material, [CH_STARS_SPINS] = read_spin};
    gboolean in_pairs = list == CH_STARS_PRESSURES && !reader->is_axisymmetric;
    ChCard card = ch_stars_card(reader,
                                in_pairs                 ? "5 10 5 10 5 10 5 10 5 10"
                                : list == CH_STARS_HEATS ? "5 3*10 5 3*10"
                                : list == CH_STARS_SPINS ? "5 3*10 5"
                                : SPECIAL[list]          ? "8*5"
                                                         : "5 6*10",
                                NAMES[list]);
    if (in_pairs)
        return MAX(read_pressures(reader, &card), 1);
    if (SPECIAL[list]) {
        SPECIAL[list](reader, &card);
        return 1;
    }
    int count = list == CH_STARS_HEATS && ch_card_int(&card, 4) ? 2 : 1;
    for (int n = 0; n < count; n++) {
        double *entry = add_entry(reader, list, ch_card_int(&card, 4 * n), 0);
        for (int i = 0; i < (list == CH_STARS_HEATS ? 3 : 6); i++)
            entry[i] = ch_card_real(&card, 4 * n + 1 + i);
        /* Those of a quadrilateral ring go on in a line without a number. */
        const char *next =
            list == CH_STARS_PRESSURES && !ch_card_has(&card, 5) ? ch_lines_look(reader->in) : NULL;
        if (next &&
            (g_str_has_prefix(next, "     ") || (reader->incfor == 2 && !is_heading(next)))) {
            card = ch_stars_card(reader, "x5 4*10", NAMES[list]);
            for (int i = 0; i < 4; i++)
                entry[4 + i] = ch_card_real(&card, i);
        }
    }
    return count;
}

void ch_stars_read_list(ChStarsReader *reader, ChStarsList list)
{
    for (int done = 0; done < reader->counts[list] && !reader->in->error;) {
        if (done > 0 && !ch_stars_has_data(reader))
            ch_lines_fail(reader->in, "this list ends after %d of its %d entries, each %s", done,
                          reader->counts[list], NAMES[list]);
        done += read_entries(reader, list);
    }
    while (list == CH_STARS_PRESSURES && reader->counts[list] && !reader->is_axisymmetric &&
           ch_stars_has_data(reader))
        read_entries(reader, list);
}
