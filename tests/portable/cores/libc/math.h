// Debian's compiler for Xtensa comes with no C library.
#pragma once

extern "C" double fabs(double);
