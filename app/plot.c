#include "command.h"
int ch_command_plot(int argc, char **argv) { return 0; }
int ch_command_window(int argc, char **argv) { return 0; }
