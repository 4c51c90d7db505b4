/* Systems of consistent units. The solver never converts: these label numbers, check them, and
 * convert what the user types. */
#pragma once

#include <glib.h>

typedef enum {
    CH_UNITS_NONE,
    CH_UNITS_SI,
    CH_UNITS_MM_TONNE,
    CH_UNITS_INCH_POUND,
    CH_UNITS_COUNT,
} ChUnits;

typedef enum {
    CH_DIMENSION_NONE,
    CH_DIMENSION_LENGTH,
    CH_DIMENSION_AREA,
    CH_DIMENSION_SECOND_MOMENT,
    CH_DIMENSION_ANGLE,
    CH_DIMENSION_MASS,
    CH_DIMENSION_INERTIA,
    CH_DIMENSION_DENSITY,
    CH_DIMENSION_FORCE,
    CH_DIMENSION_MOMENT,
    CH_DIMENSION_STRESS,
    CH_DIMENSION_STIFFNESS,
    CH_DIMENSION_ROTARY_STIFFNESS,
    CH_DIMENSION_ACCELERATION,
    CH_DIMENSION_FREQUENCY,
    CH_DIMENSION_SPEED,
    CH_DIMENSION_DAMPING,
    CH_DIMENSION_TIME,
    CH_DIMENSION_RATE,
    CH_DIMENSION_UNBALANCE,
    CH_DIMENSION_VELOCITY,
    CH_DIMENSION_RADIANS,
    CH_DIMENSION_ANGULAR_VELOCITY,
    CH_DIMENSION_ENERGY,
    CH_DIMENSION_LINE_FORCE,
    CH_DIMENSION_LINE_MOMENT,
    CH_DIMENSION_TEMPERATURE,
    CH_DIMENSION_TEMPERATURE_SLOPE,
    CH_DIMENSION_EXPANSION,
    CH_DIMENSION_LINE_MASS,
    CH_DIMENSION_AREA_MASS,
    CH_DIMENSION_ROTARY_DAMPING,
    CH_DIMENSION_DEGREES, /* a temperature, and not a difference of two */
    CH_DIMENSION_POWER,
    CH_DIMENSION_HEAT_FLUX,
    CH_DIMENSION_POWER_DENSITY,
    CH_DIMENSION_CONDUCTIVITY,
    CH_DIMENSION_SPECIFIC_HEAT,
    CH_DIMENSION_FILM,
    CH_DIMENSION_RADIANCE,
    CH_DIMENSION_COUNT,
} ChDimension;

/* The powers of length, mass, time and angle in a dimension. A frequency is turns in a time. */
typedef struct {
    int length, mass, time, angle;
} ChPowers;

ChPowers ch_dimension_powers(ChDimension dimension);

/* "kg/m³", or "" where there is nothing to show. */
const char *ch_units_symbol(ChUnits units, ChDimension dimension);

/* One such unit in SI, with angles in radians. A model without units counts as SI. */
double ch_units_in_si(ChUnits units, ChDimension dimension);

/* What turns a number in one system into one in another. */
double ch_units_factor(ChUnits from, ChUnits to, ChDimension dimension);
