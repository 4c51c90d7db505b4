/* chladni [FILE] */
#include "command.h"
#include "widgets/application.h"

int ch_command_window(int argc, char **argv)
{
    return ch_application_run(argc > 1 ? argv[1] : NULL);
}
