/* What the user states about a beam. */
#pragma once

#include "elements/family.h"
#include "elements/profile.h"

/* Freedoms are along and about the beam and the axes of its section. */
typedef struct {
    ChVec3 offset;
    guint released;
    ChVec3 springs, rotary_springs;
} ChBeamEnd;

typedef enum {
    CH_BEAM_USUAL,
    CH_BEAM_REDUCED,
    CH_BEAM_FULL
} ChBeamForm;

typedef struct {
    char *set, *material;
    ChProfile profile;
    ChVec3 axis_1; /* zero for the usual choice */
    gboolean shear, rotary_inertia, massless_twist;
    GArray *diameters; /* of a shaft */
    int form;          /* ChBeamForm */
    gboolean dynamic, jointed;
    double added_mass, shifts[2];
    char *joints;
    ChBeamEnd ends[2];
    double pressure, contents; /* of a pipe */
} ChBeamSection;

extern const ChField CH_BEAM_FIELDS[], CH_SHAFT_FIELDS[], CH_PIPE_FIELDS[];

const char *ch_beam_section_find_conflict(gconstpointer data);

const char *ch_pipe_section_find_conflict(gconstpointer data);

/* Sets the beam's direction and the section's axes 1 and 2, a right-handed frame. FALSE if the
 * stated axis 1 runs along the beam. */
gboolean ch_beam_section_frame(const ChBeamSection *section, ChVec3 tangent, ChVec3 *frame);
