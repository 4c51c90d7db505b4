#include "model/units.h"

#include <math.h>

static const struct {
    int length, mass; /* exponents; time is in seconds in every system */
    const char *symbols[CH_UNITS_COUNT];
} DIMENSIONS[CH_DIMENSION_COUNT] = {
    [CH_DIMENSION_NONE] = {0, 0, {"", "", "", ""}},
    [CH_DIMENSION_LENGTH] = {1, 0, {"", "m", "mm", "in"}},
    [CH_DIMENSION_AREA] = {2, 0, {"", "m²", "mm²", "in²"}},
    [CH_DIMENSION_SECOND_MOMENT] = {4, 0, {"", "m⁴", "mm⁴", "in⁴"}},
    [CH_DIMENSION_ANGLE] = {0, 0, {"°", "°", "°", "°"}},
    [CH_DIMENSION_MASS] = {0, 1, {"", "kg", "t", "lbf·s²/in"}},
    [CH_DIMENSION_INERTIA] = {2, 1, {"", "kg·m²", "t·mm²", "lbf·s²·in"}},
    [CH_DIMENSION_DENSITY] = {-3, 1, {"", "kg/m³", "t/mm³", "lbf·s²/in⁴"}},
    [CH_DIMENSION_STRESS] = {-1, 1, {"", "Pa", "MPa", "psi"}},
    [CH_DIMENSION_STIFFNESS] = {0, 1, {"", "N/m", "N/mm", "lbf/in"}},
    [CH_DIMENSION_ROTARY_STIFFNESS] = {2, 1, {"", "N·m/rad", "N·mm/rad", "lbf·in/rad"}},
    [CH_DIMENSION_FREQUENCY] = {0, 0, {"Hz", "Hz", "Hz", "Hz"}},
};

static const struct {
    double metres, kilograms;
} BASES[CH_UNITS_COUNT] = {
    [CH_UNITS_NONE] = {1, 1},
    [CH_UNITS_SI] = {1, 1},
    [CH_UNITS_MM_TONNE] = {1e-3, 1e3},
    [CH_UNITS_INCH_POUND] = {0.0254, 4.4482216152605 / 0.0254},
};

const char *ch_units_symbol(ChUnits units, ChDimension dimension)
{
    return DIMENSIONS[dimension].symbols[units];
}

double ch_units_in_si(ChUnits units, ChDimension dimension)
{
    return pow(BASES[units].metres, DIMENSIONS[dimension].length) *
           pow(BASES[units].kilograms, DIMENSIONS[dimension].mass);
}
