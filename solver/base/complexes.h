/* Complex numbers. The C library defines CMPLX for GCC alone. */
#pragma once

#include <complex.h>

#ifndef CMPLX
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#endif
