/* The types of element. */
#include "formats/abaqus/reader.h"

#define REDUCED "\"integration\": \"reduced\""
#define FULL "\"integration\": \"full\""
#define SOLID(options) "SOLIDSECTION", "solid", "{" options "}"
#define SHELL "SHELLSECTION", "shell", "{}"
#define MEMBRANE "MEMBRANESECTION", "membrane", "{}"
#define BEAM "BEAMSECTION", "beam", "{}"
#define SLENDER "BEAMSECTION", "beam", "{\"shear\": false, \"rotary_inertia\": false}"
#define TRUSS "SOLIDSECTION", "truss", "{}"
#define AXIAL "spring", "{\"direction\": \"axial\"}"
#define PLANE(state, options) "SOLIDSECTION", "plane", "{\"state\": \"" state "\", " options "}"
#define PLANES(name, state)                                                                        \
    {name "3", "tri3", PLANE(state, FULL)}, {name "4", "quad4", PLANE(state, FULL)},               \
        {name "4R", "quad4", PLANE(state, REDUCED)},                                               \
        {name "4I", "quad4", PLANE(state, "\"integration\": \"incompatible\"")},                   \
        {name "6/" name "6M", "tri6", PLANE(state, FULL)},                                         \
        {name "8", "quad8", PLANE(state, FULL)},                                                   \
    {                                                                                              \
        name "8R", "quad8", PLANE(state, REDUCED)                                                  \
    }

#define CONDUCTORS(name, state)                                                                    \
    {name "3", "tri3", PLANE(state, FULL)}, {name "4", "quad4", PLANE(state, FULL)},               \
        {name "6", "tri6", PLANE(state, FULL)},                                                    \
    {                                                                                              \
        name "8", "quad8", PLANE(state, FULL)                                                      \
    }

static const ChInpType TYPES[] = {
    {"C3D4/C3D4T/DC3D4", "tet4", SOLID("")},
    {"C3D10/C3D10M/C3D10HS/C3D10I/C3D10T/C3D10MT/DC3D10", "tet10", SOLID("")},
    {"C3D6/C3D6T/DC3D6", "wedge6", SOLID(REDUCED)},
    {"C3D15/DC3D15", "wedge15", SOLID("")},
    {"C3D15V", "wedge18", SOLID("")},
    {"C3D8/C3D8T/DC3D8", "hex8", SOLID(FULL)},
    {"C3D8I", "hex8", SOLID("")},
    {"C3D8R/C3D8RT", "hex8", SOLID(REDUCED)},
    {"C3D20/C3D20T/DC3D20", "hex20", SOLID("")},
    {"C3D20R/C3D20RT", "hex20", SOLID("\"integration\": \"plain\"")},
    {"C3D27", "hex27", SOLID("")},
    {"C3D27R", "hex27", SOLID(REDUCED)},
    {"S3/S3R/STRI3", "tri3", SHELL},
    {"S6/STRI65", "tri6", SHELL},
    {"S4/S4R/S4R5", "quad4", SHELL},
    {"S8/S8R/S8R5", "quad8", SHELL},
    {"S9R5", "quad9", SHELL},
    {"DS3", "tri3", SHELL},
    {"DS6", "tri6", SHELL},
    {"DS4", "quad4", SHELL},
    {"DS8", "quad8", SHELL},
    {"M3D3", "tri3", MEMBRANE},
    {"M3D6", "tri6", MEMBRANE},
    {"M3D4/M3D4R", "quad4", MEMBRANE},
    {"M3D8/M3D8R", "quad8", MEMBRANE},
    {"M3D9/M3D9R", "quad9", MEMBRANE},
    PLANES("CPS", "stress"),
    PLANES("CPE", "strain"),
    PLANES("CAX", "axisymmetric"),
    CONDUCTORS("DC2D", "stress"),
    CONDUCTORS("DCAX", "axisymmetric"),
    {"B31/B31R/PIPE31", "line2", BEAM},
    {"B32/B32R/PIPE32", "line3", BEAM},
    {"B33", "line2", SLENDER},
    {"B21/PIPE21", "line2", BEAM, TRUE},
    {"B22/PIPE22", "line3", BEAM, TRUE},
    {"B23", "line2", SLENDER, TRUE},
    {"T3D2/DC1D2", "line2", TRUSS},
    {"T2D2", "line2", TRUSS, TRUE},
    {"MASS", "point", "MASS", "mass", "{}"},
    {"ROTARYI", "point", "ROTARYINERTIA", "mass", "{}"},
    {"SPRINGA", "line2", "SPRING", AXIAL},
    {"SPRING1", "point", "SPRING", "spring", "{}"},
    {"SPRING2", "line2", "SPRING", "spring", "{}"},
    {"DASHPOTA", "line2", "DASHPOT", AXIAL},
    {"DASHPOT1", "point", "DASHPOT", "spring", "{}"},
    {"DASHPOT2", "line2", "DASHPOT", "spring", "{}"},
    /* What Gmsh calls the edges of a quadratic solid. */
    {"T3D3", "line3", NULL, "", "{}"},
};

const ChInpType *ch_inp_find_type(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(TYPES); i++)
        if (ch_words_find(TYPES[i].names, name) == 0)
            return &TYPES[i];
    return NULL;
}
