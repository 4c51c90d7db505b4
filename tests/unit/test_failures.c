/* When the machine or the input is at fault: a clear message, and nothing lost. */
#include "base/safe_file.h"
#include "fuzz/targets.h"
#include "support/command.h"
#include "support/responses.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define EARLIER "what was there before"

/* A sanitizer takes terabytes of address space. */
#if defined(__SANITIZE_ADDRESS__)
#define CAPPED "env"
#else
#define CAPPED "prlimit --as=1000000000"
#endif

static void save_model(const char *journal)
{
    g_free(write_scratch("model.journal", journal));
    g_free(output_of("chladni script model.journal -o model.chladni"));
}

static void assert_fails(const char *line, const char *message)
{
    g_auto(Run) result = run(line);
    assert_contains(result.err, message);
    g_assert_cmpint(result.status, ==, 1);
}

static void assert_intact(const char *path)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, EARLIER);
}

static int count_files(void)
{
    g_autofree char *path = scratch_path(".");
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    int count = 0;
    for (const char *name; (name = g_dir_read_name(folder));)
        count += g_str_has_prefix(name, "out");
    return count;
}

/* A limit on the size of files fails a write part of the way, as a full disk does. */
static void test_full_disk_leaves_the_earlier_file(void)
{
    static const char *const WRITERS[][2] = {{"solve model.chladni -o", "out.h5"},
                                             {"convert model.chladni", "out.chladni"},
                                             {"convert model.chladni", "out.inp"},
                                             {"plot model.chladni -o", "out.pdf"}};
    save_model(BRACKET);
    for (gsize i = 0; i < G_N_ELEMENTS(WRITERS); i++) {
        g_autofree char *path = write_scratch(WRITERS[i][1], EARLIER);
        g_autofree char *line =
            g_strjoin(" ", "prlimit --fsize=200 chladni", WRITERS[i][0], WRITERS[i][1], NULL);
        assert_fails(line, "cannot be written");
        assert_intact(path);
        g_assert_cmpint(count_files(), ==, i + 1);
    }
}

static void test_read_only_folder_is_named(void)
{
    save_model(BRACKET);
    g_autofree char *folder = scratch_path(".");
    g_autofree char *path = write_scratch("out.h5", EARLIER);
    g_chmod(folder, 0555);
    g_auto(Run) result =
        run(geteuid() == 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-all "
                             "chladni solve model.chladni -o out.h5"
                           : "chladni solve model.chladni -o out.h5");
    g_chmod(folder, 0755);
    assert_contains(result.err, "out.h5: cannot be written");
    assert_contains(result.out, "Frequency");
    assert_intact(path);
}

static void die(int cause)
{
    raise(SIGKILL);
}

static void test_kill_during_a_save_leaves_the_earlier_file(void)
{
    g_autofree char *path = write_scratch("out.chladni", EARLIER);
    pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, die);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100});
        _exit(ch_safe_file_write(path, (char[1000]){0}, 1000, NULL));
    }
    int status = 0;
    waitpid(child, &status, 0);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    assert_intact(path);
}

static void test_cut_and_newer_files_are_refused(void)
{
    save_model(BRACKET);
    g_free(output_of("chladni solve model.chladni -o results.h5"));
    g_free(output_of("truncate -s -1000 results.h5"));
    assert_fails("chladni check results.h5", "cut short");
    g_free(output_of("sed -i /version/s/1/99/ model.chladni"));
    assert_fails("chladni check model.chladni", "newer");
    g_free(output_of("truncate -s 300 model.chladni"));
    assert_fails("chladni check model.chladni", "model.chladni:");
}

static void test_missing_programs_are_named(void)
{
    g_autofree char *path = write_scratch("out.mp4", EARLIER);
    g_free(write_cad("cube.step", "Box(1) = {0, 0, 0, 1, 1, 1};"));
    g_free(write_scratch("cad.journal", "add part P cad file=cube.step"));
    save_model(BRACKET);
    assert_fails("env PATH=/nonexistent chladni plot model.chladni -o out.mp4", "ffmpeg");
    assert_fails("env PATH=/nonexistent chladni script cad.journal -o cad.chladni", "Gmsh");
    assert_intact(path);
}

static void test_pictures_are_drawn_without_opengl(void)
{
    save_model(BRACKET);
    g_free(output_of("env __EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent chladni plot model.chladni "
                     "--size 300x200 -o out.png"));
    g_autofree char *colours = output_of("identify -format %k out.png");
    g_assert_cmpint(g_ascii_strtoll(colours, NULL, 10), >, 20);
}

static void test_names_are_only_text(void)
{
    save_model(BRACKET "set settings title=\"`touch out1` $(touch out2)\"");
    g_free(output_of(
        "chladni plot model.chladni --size 120x90 --seconds 0.2 -o ./-a;>out3'$(>out4)%d.gif"));
    g_autofree char *path = scratch_path("-a;>out3'$(>out4)%d.gif");
    g_assert_true(g_file_test(path, G_FILE_TEST_EXISTS));
    g_assert_cmpint(count_files(), ==, 0);
}

static void test_limits_are_refused_in_a_gigabyte(void)
{
    static const char *const CASES[][2] = {
        {"nodes.inp", "20 000 000"}, {"cycle.inp", "cycle.inp:2"}, {"endless.inp", "/dev/zero"},
        {"nodes.msh", "nodes.msh:"}, {"nodes.stars", "NN"},        {"cells.chladni", "elements"},
        {"deep.chladni", "depth"}};
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *path = g_test_build_filename(G_TEST_DIST, "limits", CASES[i][0], NULL);
        g_autofree char *text = NULL;
        g_autofree char *line = g_strconcat(CAPPED " chladni check ", CASES[i][0], NULL);
        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
        g_free(write_scratch(CASES[i][0], text));
        assert_fails(line, CASES[i][1]);
    }
    g_autofree char *brackets = g_strnfill(100000, '[');
    g_autofree char *deep = g_strconcat("{\"format\":\"chladni-model\",\"parts\":", brackets, NULL);
    g_free(write_scratch("a.chladni", deep));
    assert_fails(CAPPED " chladni check a.chladni", "depth");
    g_free(output_of("truncate -s 3G a.inp"));
    assert_fails(CAPPED " chladni check a.inp", "larger than 2 GB");
}

static void test_inputs_that_once_broke_a_parser(void)
{
    g_autofree char *root = g_test_build_filename(G_TEST_DIST, "fuzz", "inputs", NULL);
    g_autoptr(GDir) parsers = g_dir_open(root, 0, NULL);
    for (const char *parser; (parser = g_dir_read_name(parsers));) {
        g_autofree char *path = g_build_filename(root, parser, NULL);
        g_autoptr(GDir) inputs = g_dir_open(path, 0, NULL);
        for (const char *name; (name = g_dir_read_name(inputs));) {
            g_autofree char *input = g_build_filename(path, name, NULL);
            g_autoptr(GError) error = NULL;
            gboolean is_read = fuzz_parse(parser, input, &error);
            g_assert_true(is_read ? !error : g_utf8_validate(error->message, -1, NULL));
        }
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/failures/full-disk-leaves-the-earlier-file",
                    test_full_disk_leaves_the_earlier_file);
    g_test_add_func("/failures/read-only-folder-is-named", test_read_only_folder_is_named);
    g_test_add_func("/failures/kill-during-a-save-leaves-the-earlier-file",
                    test_kill_during_a_save_leaves_the_earlier_file);
    g_test_add_func("/failures/cut-and-newer-files-are-refused",
                    test_cut_and_newer_files_are_refused);
    g_test_add_func("/failures/missing-programs-are-named", test_missing_programs_are_named);
    g_test_add_func("/failures/pictures-are-drawn-without-opengl",
                    test_pictures_are_drawn_without_opengl);
    g_test_add_func("/failures/names-are-only-text", test_names_are_only_text);
    g_test_add_func("/failures/limits-are-refused-in-a-gigabyte",
                    test_limits_are_refused_in_a_gigabyte);
    g_test_add_func("/failures/inputs-that-once-broke-a-parser",
                    test_inputs_that_once_broke_a_parser);
    return g_test_run();
}
