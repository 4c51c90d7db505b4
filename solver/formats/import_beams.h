/* The profiles of a deck's beams, as the values of a section. */
#pragma once

#include "formats/import.h"

typedef struct {
    double area, inertia_1, inertia_2, product, torsion;
    double shear_1, shear_2; /* the shares of the area that carry shear, or 0 for no deformation */
} ChImportProfile;

/* A second moment or torsion constant of 0 becomes a billionth of the largest, with a note. */
json_t *ch_import_general(ChImport *import, ChImportProfile profile);

/* Of rectangles that do not overlap, each from (x₁, x₂) to (x₁, x₂). The torsion constant is that
 * of an open section. */
ChImportProfile ch_profile_of_strips(const double (*strips)[4], int count, double *centroid);

/* A box, from the walls at +x₁, +x₂, −x₁ and −x₂. `centroid` is from its middle. */
json_t *ch_import_box(ChImport *import, double width, double height, const double *walls,
                      double *centroid);

/* An I, from the width and thickness of its flanges at −x₂ and +x₂. `centre` gets the heights of
 * its centroid and its shear centre above its foot. */
json_t *ch_import_girder(ChImport *import, double height, double web, const double *widths,
                         const double *flanges, double *centre);

/* For `end` 0 or 1, with a bit for each of N, V1, V2, T, M1 and M2. */
void ch_import_release(json_t *section, int end, guint forces);
void ch_import_offset(json_t *section, int end, ChVec3 arm);

/* The part of `toward` at right angles to the line, or a failure if there is none. */
ChVec3 ch_import_across(ChImport *import, ChVec3 line, ChVec3 toward);
