/* A deck of two problems, from opening to its export for another program. */
#include "gui/driver.h"

#define PROBLEM(title, end)                                                                        \
    "PROB\nTITL\n" title "\nMESH\n2,011111,1,1,2\nDYNA\n0,3,0,1\nMASS\n1\nEXIT\n"                  \
    "NODE\nCOOR\n1\n2,0,1\nBCND\n1,100000\n2,000000\nEXIT\n"                                       \
    "ELEM\nELST\n1,121,1\nMATL\n1,100,0.3,2\nGEOM\n1,0,0,0,1\nCNTV\n1,2\n1,1,"                     \
    "2\nEXIT\nALGO\nEIGV\n\n" end "\n"

static void test_a_problem_is_chosen_and_exported_with_its_losses(void)
{
    g_autofree char *deck =
        write_scratch("two.dat", PROBLEM("First", "EXIT") PROBLEM("Second", "STOP"));
    g_autofree char *mesh = scratch_path("bar.msh");
    g_auto(Driver) driver = start_window(NULL);
    press("ctrl+o");
    choose_file(deck);
    click("1. First");
    click("2. Second");
    click("Open");
    wait_until(g_strcmp0(ch_model_settings(driver.state->model)->title, "Second") == 0);
    settle(&driver);
    click("Main Menu");
    click("Export For");
    click("Gmsh…");
    choose_file(mesh);
    find_control("Exported with Warnings");
    click("Close");
    g_autoptr(ChContents) contents = ch_contents_read(mesh, NULL, NULL, NULL);
    g_assert_cmpint(contents->model->mesh->element_count, ==, 1);
}

int main(int argc, char **argv)
{
    start_gui_tests(&argc, &argv);
    g_test_add_func("/decks/a-problem-is-chosen-and-exported-with-its-losses",
                    test_a_problem_is_chosen_and_exported_with_its_losses);
    return g_test_run();
}
