/* What the user states about a beam. */
#pragma once

#include "elements/family.h"
#include "elements/profile.h"

typedef struct {
    char *set, *material;
    ChProfile profile;
    ChVec3 axis_1; /* zero for the usual choice */
    gboolean shear, rotary_inertia;
} ChBeamSection;

extern const ChField CH_BEAM_FIELDS[], CH_SHAFT_FIELDS[];

const char *ch_beam_section_find_conflict(gconstpointer data);

/* Sets the beam's direction and the section's axes 1 and 2, a right-handed frame. FALSE if the
 * stated axis 1 runs along the beam. */
gboolean ch_beam_section_frame(const ChBeamSection *section, ChVec3 tangent, ChVec3 *frame);
