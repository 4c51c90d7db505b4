/* Exported figures, read back by other programs. */
#include "render/ink.h"
#include "render/offscreen.h"
#include "support/command.h"
#include "support/responses.h"

#define SOLID                                                                                      \
    "set settings title=\"A <b> & B\" units=si\nadd part P hollow-cylinder\nadd set P part "       \
    "part=P\n" ADD_STEEL "add section S solid set=P material=Steel\n"                              \
    "add set Foot plane normal=[0,0,1]\nadd support F clamped set=Foot\nadd analysis Modes modal " \
    "modes=6\nadd load G gravity acceleration=[900,0,0]\nadd analysis Static static\n"

/* A fold on two beams. A third plate and one beam pass through it, in the middle of its elements.
 */
#define FOLD                                                                                       \
    "set settings merge_tolerance=1e-6\nadd part A plate length=1 width=0.6 element=quad4 "        \
    "divisions_1=3 divisions_2=2\n"                                                                \
    "add part B plate length=1 width=0.5 element=quad4 divisions_1=3 divisions_2=2 "               \
    "origin=[0,0.6,0] rotation=[70,0,0]\n"                                                         \
    "add part C plate length=0.9 width=0.9 element=quad4 divisions_1=1 divisions_2=1 "             \
    "origin=[0.2,0.05,-0.3] rotation=[10,-50,5]\n"                                                 \
    "add part L line points=[[0,0,0],[1,0,0]] divisions_1=3\nadd part M line "                     \
    "points=[[0.8,0.2,-0.4],[0.9,0.4,0.5]] divisions_1=1\nadd set All box from=[-9,-9,-9] "        \
    "to=[9,9,9]\n" ADD_STEEL                                                                       \
    "add section S shell set=All material=Steel thickness=0.003\nadd section Bars beam set=All "   \
    "material=Steel profile=i width=0.06 height=0.1 web=0.01 flange=0.01\n"                        \
    "add set C part part=C\nadd set M part part=M\nadd set Root plane normal=[1,0,0]\nadd "        \
    "support Root clamped set=Root\nadd support C clamped set=C\nadd support M clamped "           \
    "set=M\nadd analysis Modes modal modes=3\n"

static void solve_to(const char *name, const char *journal)
{
    g_autoptr(ChModel) model = build("%s", journal);
    g_autoptr(ChResults) results = solve(model);
    g_autofree char *path = scratch_path(name);
    g_assert_true(ch_contents_write(&(ChContents){model, results}, path, NULL, NULL));
}

static G_GNUC_PRINTF(1, 2) char *dup_output(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return output_of(line);
}

#define DO(...) g_free(dup_output(__VA_ARGS__))

static cairo_surface_t *load_png(const char *name)
{
    g_autofree char *path = scratch_path(name);
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    return image;
}

static const guchar *get_pixel(cairo_surface_t *image, int x, int y)
{
    return cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image) + 4 * x;
}

/* Whether a colour lies outside the range of those at and beside this place of the other image. */
static gboolean is_foreign(const guchar *colour, cairo_surface_t *other, int x, int y)
{
    enum {
        TOLERANCE = 14
    };
    for (int channel = 0; channel < 3; channel++) {
        int low = 255;
        int high = 0;
        for (int i = 0; i < 9; i++) {
            low = MIN(low, get_pixel(other, x + i % 3 - 1, y + i / 3 - 1)[channel]);
            high = MAX(high, get_pixel(other, x + i % 3 - 1, y + i / 3 - 1)[channel]);
        }
        if (colour[channel] < low - TOLERANCE || colour[channel] > high + TOLERANCE)
            return TRUE;
    }
    return FALSE;
}

/* As a share of the pixels that are not white. */
static double find_disagreement(const char *one, const char *other)
{
    g_autoptr(cairo_surface_t) a = load_png(one);
    g_autoptr(cairo_surface_t) b = load_png(other);
    int width = cairo_image_surface_get_width(a);
    int height = cairo_image_surface_get_height(a);
    g_assert_cmpint(cairo_image_surface_get_width(b), ==, width);
    g_assert_cmpint(cairo_image_surface_get_height(b), ==, height);
    double inked = 0;
    double foreign = 0;
    for (int y = 1; y < height - 1; y++) {
        for (int x = 1; x < width - 1; x++) {
            inked += get_pixel(a, x, y)[0] < 240 || get_pixel(a, x, y)[2] < 240;
            foreign +=
                is_foreign(get_pixel(a, x, y), b, x, y) || is_foreign(get_pixel(b, x, y), a, x, y);
        }
    }
    g_assert_cmpfloat(inked, >, 0.01 * width * height);
    g_test_message("%s and %s differ in %.2f %%", one, other, 100 * foreign / inked);
    return foreign / inked;
}

static const struct {
    const char *name, *journal, *options, *otherwise;
} PICTURES[] = {
    {"a-solid", SOLID, "--mode 3 --field ux --perspective", "--mode 4"},
    {"a-folded-shell-with-beams", FOLD, "--mode 1", "--mode 2"},
    {"parts-that-intersect", FOLD, "--field none --amplitude 0 --view right",
     "--cut y --cut-at 80"},
    {"a-section-cut", SOLID,
     "--analysis Static --field von-mises --cut-normal 1,-1,0.6 --logarithmic", "--cut-at 60"},
    {"isolines", SOLID, "--analysis Static --field szz --contours isolines --style shaded",
     "--bands 20"},
    {"hidden-lines", FOLD, "--style hidden-line", "--style wireframe"},
    {"a-rotor", DAMPED_ROTOR "add analysis A complex speed=4000\n", "--mode 3", "--mode 1"},
    {"the-phase-of-a-rotor", DAMPED_ROTOR "add analysis A complex speed=4000\n",
     "--mode 3 --field uz --part phase", "--field uy"},
};

/* Each format is rasterised by a program of its own. The last step shows that the measure can fail.
 */
static void test_drawings_agree_with_opengl(gconstpointer data)
{
    static const char SIZE[] = "--size 1200x900 --no-captions --no-legend --no-axes";
    int i = GPOINTER_TO_INT(data);
    g_autoptr(ChOffscreen) offscreen = ch_offscreen_new();
    g_assert_nonnull(offscreen);
    solve_to("a.h5", PICTURES[i].journal);
    for (const char *const *format = (const char *[]){"png", "pdf", "svg", "eps", NULL}; *format;
         format++)
        DO("chladni plot a.h5 %s %s -o a.%s", SIZE, PICTURES[i].options, *format);
    DO("pdftocairo -r 96 -png -singlefile a.pdf pdf");
    DO("rsvg-convert a.svg -o svg.png");
    DO("gs -q -dSAFER -dEPSCrop -r288 -dDownScaleFactor=3 -sDEVICE=png16m -o eps.png a.eps");
    g_assert_cmpfloat(find_disagreement("a.png", "pdf.png"), <, 0.01);
    g_assert_cmpfloat(find_disagreement("a.png", "svg.png"), <, 0.01);
    /* It cannot blend, so its faint lines are thin ones. */
    g_assert_cmpfloat(find_disagreement("a.png", "eps.png"), <, 0.05);
    DO("chladni plot a.h5 %s %s %s -o b.png", SIZE, PICTURES[i].options, PICTURES[i].otherwise);
    g_assert_cmpfloat(find_disagreement("b.png", "pdf.png"), >, 0.05);
}

static void test_drawings_have_their_size_their_text_as_text_and_no_image(void)
{
    solve_to("a.h5", SOLID);
    for (const char *const *format = (const char *[]){"png", "pdf", "svg", "eps", NULL}; *format;
         format++)
        DO("chladni plot a.h5 --size 127x76.2mm --font-size 9 --dpi 200 --ghost -o a.%s", *format);
    g_autofree char *info = output_of("pdfinfo a.pdf");
    assert_contains(info, "360 x 216 pts");
    g_autofree char *title =
        output_of("xmllint --xpath //*[@font-size='9'][starts-with(.,'A')]/text() a.svg");
    assert_contains(title, "A &lt;b&gt; &amp; B");
    g_autofree char *eps = output_of("cat a.eps");
    assert_contains(eps, "%%BoundingBox: 0 0 360 216");
    g_assert_null(strstr(eps, "Fallback Image"));
    g_autofree char *words = output_of("gs -q -dSAFER -sDEVICE=txtwrite -o - a.eps");
    assert_contains(words, "Displacement");
    g_autofree char *images = output_of("pdfimages -list a.pdf");
    g_assert_null(strstr(images, " image "));
    g_autofree char *png =
        output_of("identify -units PixelsPerInch -format %wx%h@%[fx:round(resolution.x)] a.png");
    g_assert_cmpstr(png, ==, "1000x600@200");
}

static void test_an_image_can_be_transparent_and_larger_than_a_framebuffer(void)
{
    solve_to("a.h5", FOLD);
    DO("chladni plot a.h5 --transparent --size 600x400 -o clear.png");
    g_autoptr(cairo_surface_t) clear = load_png("clear.png");
    int counts[3] = {0};
    for (int i = 0; i < 600 * 400; i++)
        counts[(get_pixel(clear, i % 600, i / 600)[3] + 253) / 254]++;
    g_assert_true(counts[0] > 100000 && counts[1] > 500 && counts[2] > 20000);
    DO("chladni plot a.h5 --size 3600x2400 --font-size 40 -o large.png");
    DO("chladni plot a.h5 --size 900x600 --font-size 10 -o small.png");
    DO("convert large.png -scale 25%% shrunk.png");
    g_assert_cmpfloat(find_disagreement("small.png", "shrunk.png"), <, 0.03);
    DO("chladni plot a.h5 --size 17000x100 --font-size 7 -o long.png");
    g_autoptr(cairo_surface_t) strip = load_png("long.png");
    g_assert_cmpint(cairo_image_surface_get_width(strip), ==, 17000);
    g_auto(Run) refused = run("chladni plot a.h5 --size 30000x30000 -o huge.png");
    assert_contains(refused.err, "too many");
}

static void test_a_cycle_runs_round_without_a_seam(void)
{
    solve_to("a.h5", FOLD);
    DO("chladni plot a.h5 --animate --seconds 0.48 --size 301x201 -o f.png");
    /* Its last frame is as far before the first as its second is after. */
    g_assert_cmpfloat(find_disagreement("f-02.png", "f-12.png"), <, 1e-4);
    g_assert_cmpfloat(find_disagreement("f-01.png", "f-07.png"), >, 0.1);
    g_auto(Run) same = run("cmp f-01.png f-12.png");
    g_assert_cmpint(same.status, ==, 1);
    for (int i = 0; i < 2; i++) {
        DO("chladni plot a.h5 --seconds 0.48 --size 301x201 --output=-a;b.%s", i ? "mp4" : "gif");
        g_autofree char *stream = dup_output("ffprobe -v error -count_frames -show_entries "
                                             "stream=codec_name,nb_read_frames -of csv ./-a;b.%s",
                                             i ? "mp4" : "gif");
        assert_contains(stream, i ? "h264,12" : "gif,12");
    }
    g_autofree char *loops = output_of("grep -c NETSCAPE2.0 ./-a;b.gif");
    g_assert_cmpstr(loops, ==, "1\n");
}

static void test_a_sheet_labels_its_modes_and_a_report_tells_all(void)
{
    solve_to("a.h5", SOLID
             "add function F amplitude\nadd load H gravity acceleration=[1,0,0] function=F\nadd "
             "analysis Shaker harmonic modes=2 damping_ratio=0.02 max_frequency=90000\n");
    DO("chladni plot a.h5 --sheet --mode 1,3-5 -o sheet.pdf");
    g_autofree char *sheet = output_of("pdftotext sheet.pdf -");
    assert_contains(sheet, "Mode 5 · ");
    g_assert_null(strstr(sheet, "Mode 2"));
    DO("chladni plot a.h5 --report -o report.pdf");
    g_autofree char *report = output_of("pdftotext -layout report.pdf -");
    static const char *const PARTS[] = {
        "A <b> & B",           "Warnings",        "has modes only up to",       "Centre of gravity",
        "Density: 8000 kg/m³", "Mode 6 · ",       "Modes and effective masses", "Von Mises stress",
        "Equilibrium",         "Response at node"};
    for (gsize i = 0; i < G_N_ELEMENTS(PARTS); i++)
        assert_contains(report, PARTS[i]);
}

static void test_a_saved_view_is_drawn_by_its_name(void)
{
    solve_to("a.h5", SOLID "add view Inside view analysis=Modes step=4 field=uz azimuth=0 "
                           "elevation=0 cut=x cut_at=30 colours=grey amplitude=0.5\n");
    DO("chladni plot a.h5 --view Inside --bands 5 --size 400x300 -o saved.png");
    DO("chladni plot a.h5 --mode 4 --field uz --view right --cut x --cut-at 30 --colours grey "
       "--amplitude 0.5 --bands 5 --size 400x300 -o spelt.png");
    g_assert_cmpfloat(find_disagreement("saved.png", "spelt.png"), ==, 0);
    static const char *const WRONG[][2] = {{"--view Outside", "--view must be"},
                                           {"--cut-at 101", "--cut-at"},
                                           {"--minimum 2 --maximum 1", "below the maximum"},
                                           {"--size 9x9", "--size"},
                                           {"--pin 99999", "no node 99999"},
                                           {"--report", "must end in .pdf"}};
    for (gsize i = 0; i < G_N_ELEMENTS(WRONG); i++) {
        g_autofree char *line = g_strconcat("chladni plot a.h5 -o wrong.png ", WRONG[i][0], NULL);
        g_auto(Run) refused = run(line);
        g_assert_cmpint(refused.status, !=, 0);
        assert_contains(refused.err, WRONG[i][1]);
    }
}

/* The nodes of a block count along x, then y, then z. */
static void test_numbers_hide_when_behind_or_crowded(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_HEX8, ch_vec3(1, 1, 1), 3, 3, 3));
    add_section(&model, "solid", "'integration': 'full'");
    g_autofree char *path = scratch_path("cube.chladni");
    g_assert_true(ch_contents_write(&(ChContents){model}, path, NULL, NULL));
    static const char *const OPTIONS[] = {"--node-numbers", "--element-numbers",
                                          "--element-numbers --view top --cut z",
                                          "--node-numbers --size 90x90"};
    static const double SEEN[][2] = {{37, 37}, {27, 27}, {9, 9}, {4, 25}};
    for (int i = 0; i < 4; i++) {
        DO("chladni plot cube.chladni --undeformed --no-axes --no-captions %s -o cube.svg",
           OPTIONS[i]);
        g_autofree char *count = output_of("grep -c <text cube.svg");
        g_assert_cmpfloat(g_ascii_strtod(count, NULL), >=, SEEN[i][0]);
        g_assert_cmpfloat(g_ascii_strtod(count, NULL), <=, SEEN[i][1]);
    }
}

#define ADD(name, function) g_test_add_func("/figures/" name, function)

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(PICTURES); i++) {
        g_autofree char *path =
            g_strconcat("/figures/drawings-agree-with-opengl/", PICTURES[i].name, NULL);
        g_test_add_data_func(path, GINT_TO_POINTER(i), test_drawings_agree_with_opengl);
    }
    ADD("drawings-have-their-size-their-text-as-text-and-no-image",
        test_drawings_have_their_size_their_text_as_text_and_no_image);
    ADD("an-image-can-be-transparent-and-larger-than-a-framebuffer",
        test_an_image_can_be_transparent_and_larger_than_a_framebuffer);
    ADD("a-cycle-runs-round-without-a-seam", test_a_cycle_runs_round_without_a_seam);
    ADD("a-sheet-labels-its-modes-and-a-report-tells-all",
        test_a_sheet_labels_its_modes_and_a_report_tells_all);
    ADD("a-saved-view-is-drawn-by-its-name", test_a_saved_view_is_drawn_by_its_name);
    ADD("numbers-hide-when-behind-or-crowded", test_numbers_hide_when_behind_or_crowded);
    return g_test_run();
}
