/* The Debian package, unpacked where nothing of the checkout is. */
#include "support/command.h"
#include "support/support.h"

static void test_package_holds_a_program_that_works(void)
{
    g_autofree char *script =
        g_test_build_filename(G_TEST_DIST, "..", "packaging", "make-deb", NULL);
    g_autofree char *build_folder = g_test_build_filename(G_TEST_BUILT, "..", NULL);
    g_autofree char *path = NULL;
    int status = 0;
    g_assert_true(g_spawn_sync(NULL, (char *[]){script, build_folder, NULL}, NULL, G_SPAWN_DEFAULT,
                               NULL, NULL, &path, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    g_autofree char *copy = scratch_path("a.deb");
    g_assert_cmpint(symlink(g_strstrip(path), copy), ==, 0);
    g_autofree char *depends = output_of("dpkg-deb --field a.deb Depends");
    assert_contains(depends, "libgtk-4-1");
    assert_contains(depends, "libmumps-seq");
    g_free(output_of("dpkg-deb --extract a.deb ."));
    g_autofree char *table =
        output_of("usr/bin/chladni solve usr/share/chladni/examples/fork.chladni -o fork.h5");
    assert_contains(table, "Frequency");
    g_free(output_of("usr/bin/chladni plot fork.h5 -o fork.png"));
    g_free(output_of("desktop-file-validate usr/share/applications/org.chladni.Chladni.desktop"));
    g_free(output_of("xmllint --noout usr/share/metainfo/org.chladni.Chladni.metainfo.xml "
                     "usr/share/mime/packages/org.chladni.Chladni.xml "
                     "usr/share/icons/hicolor/scalable/apps/org.chladni.Chladni.svg"));
    g_free(output_of("gzip -t usr/share/man/man1/chladni.1.gz"));
    g_free(write_scratch("complete", ". usr/share/bash-completion/completions/chladni\n"
                                     "COMP_WORDS=(chladni \"$@\") COMP_CWORD=$#\n"
                                     "_chladni usr/bin/chladni; echo \"${COMPREPLY[@]}\""));
    g_autofree char *commands = output_of("bash complete c");
    g_autofree char *options = output_of("bash complete solve --m");
    g_assert_cmpstr(commands, ==, "check convert\n");
    g_assert_cmpstr(options, ==, "--modes --matrices\n");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/package/package-holds-a-program-that-works",
                    test_package_holds_a_program_that_works);
    return g_test_run();
}
