#include "model/units.h"

#include <math.h>

static const struct {
    ChPowers powers;
    const char *symbols[CH_UNITS_COUNT];
    double radians; /* in the unit of angle, where there is one */
} DIMENSIONS[CH_DIMENSION_COUNT] = {
    [CH_DIMENSION_NONE] = {{0}, {"", "", "", ""}},
    [CH_DIMENSION_LENGTH] = {{1}, {"", "m", "mm", "in"}},
    [CH_DIMENSION_AREA] = {{2}, {"", "m²", "mm²", "in²"}},
    [CH_DIMENSION_SECOND_MOMENT] = {{4}, {"", "m⁴", "mm⁴", "in⁴"}},
    [CH_DIMENSION_ANGLE] = {{.angle = 1}, {"°", "°", "°", "°"}, G_PI / 180},
    [CH_DIMENSION_MASS] = {{0, 1}, {"", "kg", "t", "lbf·s²/in"}},
    [CH_DIMENSION_INERTIA] = {{2, 1}, {"", "kg·m²", "t·mm²", "lbf·s²·in"}},
    [CH_DIMENSION_DENSITY] = {{-3, 1}, {"", "kg/m³", "t/mm³", "lbf·s²/in⁴"}},
    [CH_DIMENSION_FORCE] = {{1, 1, -2}, {"", "N", "N", "lbf"}},
    [CH_DIMENSION_MOMENT] = {{2, 1, -2}, {"", "N·m", "N·mm", "lbf·in"}},
    [CH_DIMENSION_STRESS] = {{-1, 1, -2}, {"", "Pa", "MPa", "psi"}},
    [CH_DIMENSION_STIFFNESS] = {{0, 1, -2}, {"", "N/m", "N/mm", "lbf/in"}},
    [CH_DIMENSION_ROTARY_STIFFNESS] = {{2, 1, -2, -1},
                                       {"", "N·m/rad", "N·mm/rad", "lbf·in/rad"},
                                       1},
    [CH_DIMENSION_ACCELERATION] = {{1, 0, -2}, {"", "m/s²", "mm/s²", "in/s²"}},
    [CH_DIMENSION_FREQUENCY] = {{0, 0, -1, 1}, {"Hz", "Hz", "Hz", "Hz"}, 2 * G_PI},
    [CH_DIMENSION_SPEED] = {{0, 0, -1, 1}, {"rpm", "rpm", "rpm", "rpm"}, G_PI / 30},
    [CH_DIMENSION_DAMPING] = {{0, 1, -1}, {"", "N·s/m", "N·s/mm", "lbf·s/in"}},
    [CH_DIMENSION_TIME] = {{0, 0, 1}, {"s", "s", "s", "s"}},
    [CH_DIMENSION_RATE] = {{0, 0, -1}, {"1/s", "1/s", "1/s", "1/s"}},
    [CH_DIMENSION_UNBALANCE] = {{1, 1}, {"", "kg·m", "t·mm", "lbf·s²"}},
    [CH_DIMENSION_VELOCITY] = {{1, 0, -1}, {"", "m/s", "mm/s", "in/s"}},
    [CH_DIMENSION_RADIANS] = {{.angle = 1}, {"rad", "rad", "rad", "rad"}, 1},
    [CH_DIMENSION_ANGULAR_VELOCITY] = {{0, 0, -1, 1}, {"rad/s", "rad/s", "rad/s", "rad/s"}, 1},
    [CH_DIMENSION_ENERGY] = {{2, 1, -2}, {"", "J", "mJ", "lbf·in"}},
    [CH_DIMENSION_LINE_FORCE] = {{0, 1, -2}, {"", "N/m", "N/mm", "lbf/in"}},
    [CH_DIMENSION_LINE_MOMENT] = {{1, 1, -2}, {"", "N·m/m", "N·mm/mm", "lbf·in/in"}},
    [CH_DIMENSION_LINE_MASS] = {{-1, 1}, {"", "kg/m", "t/mm", "lbf·s²/in²"}},
    [CH_DIMENSION_AREA_MASS] = {{-2, 1}, {"", "kg/m²", "t/mm²", "lbf·s²/in³"}},
    [CH_DIMENSION_ROTARY_DAMPING] = {{2, 1, -1, -1},
                                     {"", "N·m·s/rad", "N·mm·s/rad", "lbf·in·s/rad"},
                                     1},
    /* Every system takes temperatures in degrees Celsius, and their differences in kelvin. */
    [CH_DIMENSION_DEGREES] = {{0}, {"", "°C", "°C", "°C"}},
    [CH_DIMENSION_POWER] = {{2, 1, -3}, {"", "W", "mW", "lbf·in/s"}},
    [CH_DIMENSION_HEAT_FLUX] = {{0, 1, -3}, {"", "W/m²", "mW/mm²", "lbf/(in·s)"}},
    [CH_DIMENSION_POWER_DENSITY] = {{-1, 1, -3}, {"", "W/m³", "mW/mm³", "lbf/(in²·s)"}},
    [CH_DIMENSION_CONDUCTIVITY] = {{1, 1, -3}, {"", "W/(m·K)", "mW/(mm·K)", "lbf/(s·K)"}},
    [CH_DIMENSION_SPECIFIC_HEAT] = {{2, 0, -2}, {"", "J/(kg·K)", "mJ/(t·K)", "in²/(s²·K)"}},
    [CH_DIMENSION_FILM] = {{0, 1, -3}, {"", "W/(m²·K)", "mW/(mm²·K)", "lbf/(in·s·K)"}},
    [CH_DIMENSION_RADIANCE] = {{0, 1, -3}, {"", "W/(m²·K⁴)", "mW/(mm²·K⁴)", "lbf/(in·s·K⁴)"}},
    [CH_DIMENSION_TEMPERATURE] = {{0}, {"", "K", "K", "K"}},
    [CH_DIMENSION_TEMPERATURE_SLOPE] = {{-1}, {"", "K/m", "K/mm", "K/in"}},
    [CH_DIMENSION_EXPANSION] = {{0}, {"", "1/K", "1/K", "1/K"}},
};

/* Time is in seconds in every system. */
static const struct {
    double metres, kilograms;
} BASES[CH_UNITS_COUNT] = {
    [CH_UNITS_NONE] = {1, 1},
    [CH_UNITS_SI] = {1, 1},
    [CH_UNITS_MM_TONNE] = {1e-3, 1e3},
    [CH_UNITS_INCH_POUND] = {0.0254, 4.4482216152605 / 0.0254},
};

ChPowers ch_dimension_powers(ChDimension dimension)
{
    return DIMENSIONS[dimension].powers;
}

const char *ch_units_symbol(ChUnits units, ChDimension dimension)
{
    return DIMENSIONS[dimension].symbols[units];
}

double ch_units_in_si(ChUnits units, ChDimension dimension)
{
    ChPowers powers = DIMENSIONS[dimension].powers;
    return pow(BASES[units].metres, powers.length) * pow(BASES[units].kilograms, powers.mass) *
           pow(DIMENSIONS[dimension].radians, powers.angle);
}

double ch_units_factor(ChUnits from, ChUnits to, ChDimension dimension)
{
    return ch_units_in_si(from, dimension) / ch_units_in_si(to, dimension);
}
