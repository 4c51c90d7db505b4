/* Ties the nodes that a shell leaves out to those that it has. */
#pragma once

#include "elements/shell_strain.h"

/* Restates the strains of the parent, whose nodes lie at `x`, over the element's own freedoms. */
void ch_shell_tie_omitted(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *directors,
                          ChShellStrain *strains);
